//! What a sweep runs on, and one run on it.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use serde_json::Number;

use super::record::Figures;
use super::{Manifest, Outcome, Record, Run};
use crate::check::check_under;
use crate::model::config::Config;
use crate::model::study::{Study, Verdict};
use crate::model::{Instance, Rules};
use crate::solving::solver::{Solution, Solver, StopReason};

pub(crate) struct Subject {
    /// As the sweep file names it, which is the same on every machine.
    pub name: String,
    pub input: Input,
}

pub(crate) enum Input {
    Instance(Instance, Rules),
    Study(Study),
}

type Solved = Result<Figures, Box<dyn Error>>;

impl Subject {
    pub(super) fn digest(&self) -> String {
        match &self.input {
            Input::Instance(instance, rules) => instance.digest_under(rules),
            Input::Study(study) => study.digest(),
        }
    }
}

impl Run {
    /// A plan that misses a rule or a limit is a failure, since it may be cheaper than a valid one.
    /// `None` once interrupted: a run that was cut short says nothing of its configuration.
    pub fn execute(
        &self,
        manifest: &Manifest,
        instances: &[Subject],
        interrupt: &AtomicBool,
    ) -> Option<Record> {
        if interrupt.load(Relaxed) {
            return None;
        }
        let attempt = || {
            let mut config = manifest.candidates[self.candidate].config()?;
            config.seed = manifest.seed_of(self.round);
            match &instances[manifest.instance_of(self.round)].input {
                Input::Instance(instance, rules) => solve(instance, rules, &config, interrupt),
                Input::Study(study) => plan(study, &config, interrupt),
            }
        };
        let started = Instant::now();
        let outcome = match catch_unwind(AssertUnwindSafe(attempt)) {
            Ok(Ok(figures)) => Outcome::Ok(figures),
            Ok(Err(error)) => Outcome::Failed { error: error.to_string() },
            Err(_) => Outcome::Failed { error: "the solver panicked".into() },
        };
        let seconds = started.elapsed().as_secs_f64();
        (!interrupt.load(Relaxed)).then(|| Record::new(manifest, self, seconds, outcome))
    }
}

fn solve(instance: &Instance, rules: &Rules, config: &Config, interrupt: &AtomicBool) -> Solved {
    let Solution { plan, cost, bound, stop, iterations, routes, .. } =
        Solver::new(instance, config).under(rules.clone()).interrupted_by(interrupt).run()?;
    let stop = unless_failed(&stop)?;
    let total = check_under(instance, &plan, rules, config.max_added)
        .map_err(|violation| format!("invalid plan: {violation}"))?;
    Ok(Figures {
        cost: total.into(),
        fibers: cost.fibers,
        amplifiers: cost.amplifiers,
        edges: cost.edges,
        bound: bound.into(),
        iterations,
        routes,
        stop,
    })
}

fn plan(study: &Study, config: &Config, interrupt: &AtomicBool) -> Solved {
    let (outcome, search) = study.planner(config).interrupted_by(interrupt).run_recorded()?;
    let (summary, stop) = (&outcome.tables.summary, unless_failed(&search.stop)?);
    if let Some(miss) = summary.misses.iter().find(|miss| miss.verdict != Verdict::Lit) {
        return Err(format!("the plan misses a limit: {}", miss.message).into());
    }
    let number = |amount: f64| match amount as u64 {
        whole if whole as f64 == amount => Ok(whole.into()),
        _ => Number::from_f64(amount).ok_or("the cost is not a number"),
    };
    Ok(Figures {
        cost: number(summary.cost)?,
        fibers: summary.bill.fibers,
        amplifiers: summary.bill.amplifiers,
        edges: search.amounts.last().map_or(0, |amounts| amounts.edges),
        bound: number(summary.bound)?,
        iterations: summary.run.iterations,
        routes: search.routes,
        stop,
    })
}

fn unless_failed(stop: &StopReason) -> Result<String, String> {
    if matches!(stop, StopReason::Failed(_)) { Err(stop.to_string()) } else { Ok(stop.to_string()) }
}
