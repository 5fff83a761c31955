//! What every stage of a search reads, and where it reports.

use std::sync::OnceLock;

use super::incumbent::Incumbent;
use super::problem::Problem;
use super::trace::Tracer;
use crate::model::Bill;
use crate::model::network::{Route, step_count};
use crate::solving::bound::Bound;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub problem: &'a Problem<'a>,
    pub bounds: &'a Bounds,
    pub incumbent: &'a Incumbent<'a>,
    /// Those of the plain plan, or those to continue from.
    pub first_routes: &'a [Route],
    /// `None` for a search from scratch.
    pub warm: Option<&'a WarmStart>,
    pub threads: usize,
    pub tracer: Option<&'a Tracer<'a>>,
}

/// The bound that a search starts with, and better ones that may come while it runs.
#[derive(Debug, Default)]
pub(crate) struct Bounds {
    first: Bound,
    later: [OnceLock<Bound>; 2],
}

impl Bounds {
    pub fn new(first: Bound) -> Self {
        Self { first, ..Self::default() }
    }

    fn best(&self) -> &Bound {
        self.later.iter().rev().find_map(OnceLock::get).unwrap_or(&self.first)
    }

    /// Takes `bound` unless it is lower, twice at most.
    pub fn offer(&self, bound: Bound) -> Option<&Bound> {
        let place = self.later.iter().find(|place| place.get().is_none())?;
        (bound.cost >= self.best().cost).then(|| place.get_or_init(|| bound))
    }
}

/// What a search that continues from the first routes starts with, besides them.
#[derive(Debug)]
pub(crate) struct WarmStart {
    /// By link: fibers to keep even if the routes do not need them. It may be empty.
    pub(super) fibers: Vec<u16>,
    /// Services to route afresh.
    pub(super) unplaced: Vec<usize>,
    pub(super) origin: Origin,
}

/// What found the routes of a warm start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// An earlier run, of which nothing is known.
    Plan,
    Wavebands,
}

impl WarmStart {
    /// The routes are those of a plan, but for the `unplaced` services.
    pub fn but_for(unplaced: Vec<usize>) -> Self {
        Self { fibers: Vec::new(), unplaced, origin: Origin::Plan }
    }

    /// The routes are those of a plan.
    pub const FROM_PLAN: &Self =
        &Self { fibers: Vec::new(), unplaced: Vec::new(), origin: Origin::Plan };
}

impl<'a> Context<'a> {
    pub fn bound(&self) -> &'a Bound {
        self.bounds.best()
    }

    /// For a search that goes on from `routes`.
    pub(super) fn continuing(&self, routes: &'a [Route], warm: &'a WarmStart) -> Self {
        Self { first_routes: routes, warm: Some(warm), ..*self }
    }

    /// The share of the cooling schedule that a search goes through when it resumes from routes.
    pub(super) fn reheat(&self) -> f64 {
        let config = self.problem.config;
        match self.warm.map(|warm| warm.origin) {
            Some(Origin::Wavebands) => config.waveband_reheat,
            _ => config.reheat,
        }
    }

    /// Whether a stage has room for its copies of the first routes.
    pub(super) fn fits_in_memory(&self) -> bool {
        step_count(self.first_routes) <= self.problem.memory.most_steps
    }

    pub(super) fn fibers_are_least(&self) -> bool {
        let bill = self.incumbent.prospect();
        bill.fiber_cost <= self.bound().fiber_cost && self.meets_all_limits(bill)
    }

    /// Whether the best plan gives a cable more fibers than it holds, and no proof says that it must.
    pub(super) fn may_yet_fit_the_cables(&self) -> bool {
        self.incumbent.prospect().overfull > 0 && self.bound().obstacles.is_empty()
    }

    pub fn is_solved(&self) -> bool {
        self.is_least(self.incumbent.bill())
    }

    /// Whether no plan can be better than one with this `bill`.
    pub(super) fn is_least(&self, bill: Bill) -> bool {
        bill.total <= self.bound().cost && self.meets_all_limits(bill)
    }

    fn meets_all_limits(&self, bill: Bill) -> bool {
        bill.overfull == 0 && self.problem.excess(bill) == 0 && !self.problem.misses_a_limit()
    }
}
