//! What every stage of a search reads, and where it reports.

use super::incumbent::Incumbent;
use super::problem::Problem;
use crate::bound::Bound;
use crate::network::Route;

#[derive(Clone, Copy, Debug)]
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

    /// Units of price in a slot: fewer where routes are so long that 16 bits would often saturate.
    pub(super) fn slot(&self) -> f64 {
        let longest = self.first_routes.iter().map(|route| route.links.len()).max().unwrap_or(0);
        (10_000.0 / longest as f64).clamp(4.0, 24.0)
    }
}

/// The threads to search with.
pub(crate) fn thread_count(problem: &Problem<'_>) -> usize {
    /// Each thread replays the changes of all others, so more gain little.
    const MOST_BY_DEFAULT: usize = 8;
    match problem.config.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from).min(MOST_BY_DEFAULT),
        threads => threads,
    }
}
