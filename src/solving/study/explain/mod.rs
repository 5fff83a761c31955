//! Why a result buys a fiber, and whether a candidate is worth building.

mod answers;
mod question;
mod rounds;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

pub use answers::{Alternative, Explanation, FiberChange, Finding};

use super::budget::Budget;
use super::modes;
use super::planner::{PlanError, Progress, unproven};
use super::restriction::Restriction;
use super::searches::{Checked, lower};
use super::timing;
use crate::model::config::Config;
use crate::model::study::numbered::Model;
use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Study, Tables};
use question::{Subject, bought};
use rounds::Rounds;

/// [`Study::explain`], with a way to interrupt it, or an observer.
#[must_use]
pub struct Explainer<'a> {
    study: &'a Study,
    tables: &'a Tables,
    config: &'a Config,
    started: Instant,
    interrupt: Option<&'a AtomicBool>,
    observer: Box<dyn FnMut(Progress) + 'a>,
}

impl Study {
    /// Finds what the best plan costs with one fiber fewer on each cable that `tables` buy fibers
    /// for, and with each unbuilt candidate built. The budget of `config` is for all answers.
    pub fn explain(&self, tables: &Tables, config: &Config) -> Result<Explanation, PlanError> {
        self.explainer(tables, config).run()
    }

    /// Prepares [`Self::explain`], and starts its clock.
    pub fn explainer<'a>(&'a self, tables: &'a Tables, config: &'a Config) -> Explainer<'a> {
        let (started, observer) = (Instant::now(), Box::new(|_| {}));
        Explainer { study: self, tables, config, started, interrupt: None, observer }
    }
}

impl<'a> Explainer<'a> {
    /// Counts [`Config::seconds`] from an earlier moment.
    pub fn started_at(self, started: Instant) -> Self {
        Self { started, ..self }
    }

    /// Ends the run with the answers so far soon after `flag` is set.
    pub fn interrupted_by(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Calls `observer` as the run goes on, on the calling thread.
    pub fn observed_by(self, observer: impl FnMut(Progress) + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Searches until the budget ends.
    pub fn run(mut self) -> Result<Explanation, PlanError> {
        let (config, never) = (self.config, AtomicBool::new(false));
        config.validate()?;
        let model = validate(self.study.clone(), &mut Notes::default())?;
        let subject = subject(&model, self.tables)?;
        let budget = Budget::new(config, self.started, self.interrupt.unwrap_or(&never));
        let mut rounds = Rounds::new(&subject, budget);
        rounds.run(&mut self.observer)?;
        let Rounds { questions, budget, cheaper, .. } = rounds;
        let outcome = |best: Checked| unproven(&model, best.tables, "found by explain", config);
        Ok(Explanation {
            cost: subject.result.rank.cost,
            rows: questions.into_iter().map(|question| question.answer).collect(),
            cheaper: cheaper.map(|(_, best)| outcome(best)),
            was_interrupted: budget.is_interrupted(),
        })
    }
}

fn subject<'a>(model: &'a Model, tables: &Tables) -> Result<Subject<'a>, PlanError> {
    let modes = modes::in_routes(model, &tables.routes);
    let result = Checked::new(model, tables.clone(), &modes, Restriction::None).map_err(|why| {
        InputError::told("", format!("the result is no valid plan for this study: {why}"))
    })?;
    let is_tiny = timing::is_tiny(&lower(model, &modes, Restriction::None)?);
    Ok(Subject { model, bought: bought(model, tables), result, is_tiny })
}
