//! What every stage of a search reads, and where it reports.

use super::incumbent::Incumbent;
use super::problem::Problem;
use crate::bound::Bound;
use crate::network::Route;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub problem: &'a Problem<'a>,
    pub bound: &'a Bound,
    pub incumbent: &'a Incumbent<'a>,
    /// Those of the plain plan, or of the user's plan if `is_warm`.
    pub first_routes: &'a [Route],
    pub is_warm: bool,
    pub threads: usize,
}

impl Context<'_> {
    pub(super) fn fibers_are_least(&self) -> bool {
        self.incumbent.fibers() <= self.bound.fibers
    }

    /// Whether 16 bits can count the paths on a channel of any link, with room for the search.
    pub(super) fn counts_fit(&self) -> bool {
        const MOST_FIBERS: usize = 20_000;
        let links = &self.problem.network.links;
        let loads = self.problem.network.loads(self.first_routes);
        links.iter().zip(loads).all(|(link, load)| {
            link.floor as usize + load as usize / self.problem.channels() < MOST_FIBERS
        })
    }

    pub(super) fn mean_route_length(&self) -> f64 {
        let links: usize = self.first_routes.iter().map(|route| route.links.len()).sum();
        links as f64 / self.first_routes.len() as f64
    }

    /// Units of price in a slot: fewer where routes are so long that 16 bits would often saturate.
    pub(super) fn slot(&self) -> f64 {
        let longest = self.first_routes.iter().map(|route| route.links.len()).max().unwrap_or(0);
        (10_000.0 / longest as f64).clamp(4.0, 24.0)
    }
}
