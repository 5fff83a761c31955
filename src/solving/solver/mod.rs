//! A whole run: from an instance to a checked plan.

mod job;
mod opening;
mod outcome;
mod proofs;
mod schedule;
#[cfg(test)]
mod tests;
mod watch;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use crate::check::take_over;
use crate::model::config::Config;
use crate::model::{Instance, Kept, Plan, Rules};
use crate::solving::search::{self, Clock};

pub use outcome::{Event, Improvement, MoveStats, Solution, SolveError, StopReason};
pub(crate) use schedule::Postprocessing;

/// Finds the cheapest plan it can within the budget of `config`.
pub fn solve(instance: &Instance, config: &Config) -> Result<Solution, SolveError> {
    Solver::new(instance, config).run()
}

/// [`solve`], with planning rules, a lit network, a start plan, a way to interrupt it, or an observer.
#[must_use]
pub struct Solver<'a> {
    instance: &'a Instance,
    config: &'a Config,
    clock: Clock,
    interrupt: Option<&'a AtomicBool>,
    rules: Rules,
    kept: Option<Kept>,
    start_plan: Option<Plan>,
    draft: Option<Plan>,
    postprocessing: Option<Postprocessing>,
    is_traced: bool,
    observer: Box<dyn FnMut(Event<'_>) + 'a>,
}

impl<'a> Solver<'a> {
    /// Prepares a run, and starts its clock.
    pub fn new(instance: &'a Instance, config: &'a Config) -> Self {
        let observer = Box::new(|_: Event<'_>| {});
        Self {
            instance,
            config,
            clock: Clock::Wall(Instant::now()),
            interrupt: None,
            rules: Rules::default(),
            kept: None,
            start_plan: None,
            draft: None,
            postprocessing: None,
            is_traced: false,
            observer,
        }
    }

    /// Counts [`Config::seconds`] from an earlier moment. Time to write the plan is set aside.
    pub fn started_at(self, started: Instant) -> Self {
        Self { clock: Clock::Wall(started), ..self }
    }

    /// Ends the run with its best plan soon after `flag` is set.
    pub fn interrupted_by(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Plans at the prices of `rules`, and with their protection.
    ///
    /// ```
    /// use fiberplan::{Config, Instance, Rules, Solver, check_under};
    ///
    /// let instance = Instance::parse(&std::fs::read("instances/sample.txt")?)?;
    /// let text = "prices = { fiber = 500, fiber_km = 20 }\nprotection.disjoint = 'cable'";
    /// let rules = Rules::from_toml(text, &instance, &[])?;
    /// let config = Config::from_toml("iterations = 2000")?;
    ///
    /// let solution = Solver::new(&instance, &config).under(rules.clone()).run()?;
    /// assert!(solution.unprotected.is_empty());
    /// assert_eq!(check_under(&instance, &solution.plan, &rules, config.max_added)?, solution.total);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn under(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Plans growth on a network that `old_plan` has lit. Its fibers stay, and come first in the
    /// new plan. A service with the ends and K of one of `old` keeps that one's paths exactly.
    ///
    /// # Errors
    ///
    /// If `old_plan` is invalid, or the network is not that of `old` with more nodes and edges at
    /// the end of their lists.
    pub fn keeping(self, old: &Instance, old_plan: &Plan) -> Result<Self, SolveError> {
        let kept = take_over(old, old_plan, self.instance).map_err(SolveError::CannotKeep)?;
        Ok(self.around(Some(kept)))
    }

    pub(crate) fn around(self, kept: Option<Kept>) -> Self {
        Self { kept, ..self }
    }

    pub(crate) fn followed_by(self, postprocessing: Postprocessing) -> Self {
        Self { postprocessing: Some(postprocessing), ..self }
    }

    /// Continues from a valid plan. The result never costs more, unless the plan lacks the
    /// protection that the rules ask for.
    pub fn starting_from(self, plan: Plan) -> Self {
        Self { start_plan: Some(plan), ..self }
    }

    /// Starts from the routes and channels of a `draft`, whose paths may clash or have no edges.
    /// A service that lacks a path is routed afresh.
    pub(crate) fn completing(self, draft: Plan) -> Self {
        Self { draft: Some(draft), ..self }
    }

    /// Fills [`Solution::trace`]. It changes no plan.
    pub fn traced(self) -> Self {
        Self { is_traced: true, ..self }
    }

    /// Calls `observer`, on the calling thread, as the run goes on.
    pub fn observed_by(self, observer: impl FnMut(Event<'_>) + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Searches until the budget ends, and returns the best plan, checked.
    ///
    /// The search runs on threads of its own. Should a step of it overrun the deadline or an
    /// interrupt, this returns on time all the same, and those threads end after that step.
    pub fn run(self) -> Result<Solution, SolveError> {
        self.watch(search::run)
    }
}
