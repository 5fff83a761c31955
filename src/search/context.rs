//! What every stage of a search reads, and where it reports.

use super::incumbent::Incumbent;
use super::problem::Problem;
use crate::bound::Bound;
use crate::model::{Bill, PriceList};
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
        self.incumbent.outlay().fiber_cost <= self.bound.fiber_cost && !self.incumbent.is_over_cap()
    }

    pub(super) fn is_solved(&self) -> bool {
        self.is_least(self.incumbent.bill())
    }

    /// Whether no plan can be better than one with this `bill`.
    pub(super) fn is_least(&self, bill: Bill) -> bool {
        bill.total <= self.bound.cost && bill.amounts.fibers <= self.problem.config.max_added
    }

    /// Only the polish sees amplifiers exactly, so it gets more time where prices make them count.
    pub(super) fn polish_share(&self) -> f64 {
        /// If routes are all of the cost.
        const MOST: f64 = 0.5;
        let usual = self.problem.config.polish_share;
        if self.problem.prices() == PriceList::default() {
            return usual;
        }
        usual.max(MOST * self.bound.route_cost as f64 / self.bound.cost.max(1) as f64)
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
