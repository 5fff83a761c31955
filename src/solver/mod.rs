//! A whole run: from an instance to a checked plan.

mod outcome;
mod run;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use crate::config::Config;
use crate::model::{Instance, Plan};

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
    started: Instant,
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
            started: Instant::now(),
            interrupt: None,
            start_plan: None,
            observer,
        }
    }

    /// Counts [`Config::seconds`] from an earlier moment. Time to write the plan is set aside.
    pub fn started_at(self, started: Instant) -> Self {
        Self { started, ..self }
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
}
