//! A whole run: from an instance to a checked plan.

mod job;
mod outcome;
#[cfg(test)]
mod tests;
mod watch;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use crate::config::Config;
use crate::model::{Instance, Plan};
use crate::search::{self, Clock};

pub use outcome::{Event, Improvement, MoveStats, Solution, SolveError, StopReason};

/// Finds the cheapest plan it can within the budget of `config`.
pub fn solve(instance: &Instance, config: &Config) -> Result<Solution, SolveError> {
    Solver::new(instance, config).run()
}

/// [`solve`], with a start plan, a way to interrupt it, or an observer.
#[must_use]
pub struct Solver<'a> {
    instance: &'a Instance,
    config: &'a Config,
    clock: Clock,
    interrupt: Option<&'a AtomicBool>,
    start_plan: Option<Plan>,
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
            start_plan: None,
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

    /// Continues from a valid plan. The result never costs more.
    pub fn starting_from(self, plan: Plan) -> Self {
        Self { start_plan: Some(plan), ..self }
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
