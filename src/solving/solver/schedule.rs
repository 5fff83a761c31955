//! The time that a run sets aside, so that its plan is out when the budget ends.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::job::Job;
use crate::model::Disjoint;
use crate::model::config::Config;
use crate::solving::search::{self, Budget, Limit, Problem};

/// About what it takes to make, judge and write a plan, for each edge of its paths.
const SECONDS_TO_FINISH_A_STEP: f64 = 150e-9;
/// On top under protection, to find what each service's paths share, and to judge that.
const SECONDS_PER_PROTECTED_STEP: f64 = 100e-9;
/// To finish a kept path, which the first plan's time does not show.
const SECONDS_PER_KEPT_STEP: f64 = 30e-9;
/// In seconds. A short time varies by its whole length and more, while a long one averages out.
const MOST_SLACK: f64 = 2.0;

/// What a caller does after the run and within its budget: it judges the plan's protection itself,
/// and writes a result.
#[derive(Clone, Copy)]
pub(crate) struct Postprocessing {
    pub seconds: f64,
    /// On top, for each edge of each path, lit ones too.
    pub seconds_per_step: f64,
}

impl Postprocessing {
    /// The seconds to set aside in a `budget`. The slack for a busy machine leaves the search at
    /// least half of what is to spare.
    pub(super) fn allowance(self, steps: usize, budget: f64) -> f64 {
        let need = self.seconds + self.seconds_per_step * steps as f64;
        need + (2.0 * need).min(MOST_SLACK).min((budget - need) / 2.0).max(0.0)
    }
}

pub(super) struct Schedule {
    pub budget: Arc<Budget>,
    /// The seconds from the start at which the plan must go out, whatever the search is doing.
    pub cut_off: f64,
    /// About the seconds that it takes to make and check a plan.
    pub making: f64,
    pub threads: usize,
    /// Whether time ran out before every service had been tried for routes within its limits.
    pub was_hurried: bool,
    pub misses_a_limit: bool,
}

/// The seconds of the first plan, which tell how long the last will take.
pub(super) struct Took {
    /// For routes within the limits.
    pub scouting: f64,
    pub making: f64,
}

impl Job {
    /// Tells whether the run is interrupted, or has spent a share of the seconds that a first plan
    /// of so many `steps` leaves.
    pub(super) fn lateness(&self) -> impl Fn(f64, usize) -> bool {
        let per_step = match self.rules.disjoint {
            Disjoint::Fiber => SECONDS_TO_FINISH_A_STEP,
            _ => SECONDS_TO_FINISH_A_STEP + SECONDS_PER_PROTECTED_STEP,
        };
        let (is_timed, for_postprocessing) =
            (self.config.iterations == 0, self.for_postprocessing());
        let seconds = self.config.seconds - per_step * self.kept_steps();
        move |share, steps| {
            let left = seconds - per_step * steps as f64 - for_postprocessing(steps);
            self.interrupt.load(Relaxed) || is_timed && self.clock.seconds() > share * left
        }
    }

    fn kept_steps(&self) -> f64 {
        self.kept.as_ref().map_or(0.0, |kept| kept.plan.cost().edges as f64)
    }

    /// The seconds to set aside, by the steps of the plan.
    fn for_postprocessing(&self) -> impl Fn(usize) -> f64 {
        let (lit, seconds) = (self.rules.terms.lit.count(), self.config.seconds);
        move |steps| {
            self.postprocessing
                .map_or(0.0, |postprocessing| postprocessing.allowance(steps + lit, seconds))
        }
    }

    /// Sets time aside at the end: for the search's last step and last plan, then for writing it.
    pub(super) fn schedule(
        &self,
        Took { scouting, making }: Took,
        steps: usize,
        threads: usize,
        problem: &Problem<'_>,
    ) -> Schedule {
        /// The longest step that cannot be cut short, by node of the network.
        const STEP_PER_NODE: f64 = 10e-6;
        /// As a share of the budget, and in seconds.
        const MOST_FOR_FLOWS: (f64, f64) = (0.05, 1.0);
        let Config { seconds, iterations, .. } = self.config;
        let making = making + SECONDS_PER_KEPT_STEP * self.kept_steps();
        let cores = search::usable_cpus();
        let for_a_busy_machine = scheduling_margin(seconds, threads.div_ceil(cores));
        let (last_plan, writing) = finishing_times(making);
        // Protection is judged for the verdict and for the summary, by flows like the scout's.
        let flows = (2.0 * scouting).min(MOST_FOR_FLOWS.0 * seconds).min(MOST_FOR_FLOWS.1);
        let judging = match self.rules.disjoint {
            Disjoint::Fiber => 0.0,
            _ => for_a_busy_machine / 2.0 + 2.0 * making + flows,
        };
        let postprocessing = self.for_postprocessing()(steps);
        let cut_off = seconds - for_a_busy_machine - writing - judging - postprocessing;
        let last_step =
            for_a_busy_machine / 2.0 + STEP_PER_NODE * self.instance.node_count() as f64;
        let (limit, cut_off) = match iterations {
            0 => (Limit::Seconds(cut_off - last_step - last_plan), cut_off),
            _ => (Limit::Iterations(iterations), f64::INFINITY),
        };
        let budget = Budget::new(limit, self.clock.clone(), Arc::clone(&self.interrupt));
        let (was_hurried, misses_a_limit) = (problem.was_hurried(), problem.misses_a_limit());
        Schedule { budget: Arc::new(budget), cut_off, making, threads, was_hurried, misses_a_limit }
    }
}

/// The seconds to allow for making the last plan and for writing it, if the first took `making`.
///
/// They take about as long as the first, and a third as long.
pub(super) fn finishing_times(making: f64) -> (f64, f64) {
    let allow = |share: f64| share * making + making.min(MOST_SLACK);
    (allow(1.0), allow(0.5))
}

/// The seconds that the thread which writes the plan may have to wait for a core.
pub(super) fn scheduling_margin(seconds: f64, threads_per_core: usize) -> f64 {
    let alone = (0.01 + 0.04 * seconds).min(0.1);
    (alone * threads_per_core as f64).min(0.01 + 0.14 * seconds)
}
