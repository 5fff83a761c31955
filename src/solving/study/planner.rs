//! A whole run: from a study to a checked result.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::budget::Budget;
use super::explain::{self, Explanation};
use super::saving::SaveSchedule;
use super::searches::{Log, Proof, Searches};
use super::timing::{self, Finish};
use super::{diagnose, modes};
use crate::model::Cost;
use crate::model::config::{Config, ConfigError};
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Outcome, Remark, Run, Study, Tables, Verdict};
use crate::reading::study::limits_by_name;
use crate::solving::solver::{MoveStats, StopReason};

/// [`Study::plan`] or [`Study::explain`], with a way to interrupt it, or an observer.
#[must_use]
pub struct Planner<'a> {
    study: &'a Study,
    config: &'a Config,
    started: Instant,
    interrupt: &'a AtomicBool,
    is_traced: bool,
    observer: Box<dyn FnMut(Progress) + 'a>,
    saver: Option<Saver<'a>>,
}

type Saver<'a> = Box<dyn FnMut(&Outcome) + 'a>;

/// What the search did. [`Outcome::history`] and the summary's `run` have the rest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchRecord {
    /// Why the run ended.
    pub stop: StopReason,
    /// No plan adds fewer fibers.
    pub bound_fibers: u64,
    /// Route searches done.
    pub routes: u64,
    /// What the plan pays for, at each entry of [`Outcome::history`].
    pub amounts: Vec<Cost>,
    /// What each move did.
    pub moves: Vec<MoveStats>,
}

/// How a run is going.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the budget that is spent, from 0 to 1.
    pub done: f64,
    /// Of the best plan, once there is one.
    pub cost: Option<f64>,
    /// The stage under way, as `docs/algorithm.md` names it.
    pub stage: &'static str,
}

/// Why a study has no result. One whose limits cannot be met has a result, with misses.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The study is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A parameter is out of range.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// A bug in fiberplan.
    #[error("internal error: {0}")]
    Internal(String),
}

impl Study {
    /// Finds the cheapest plan it can within the budget of `config`, whose `max_added` it ignores.
    pub fn plan(&self, config: &Config) -> Result<Outcome, PlanError> {
        self.planner(config).run()
    }

    /// Finds what the best plan costs with one fiber fewer on each cable that `tables` buy fibers
    /// for, and with each unbuilt candidate built. The budget of `config` is for all answers.
    pub fn explain(&self, tables: &Tables, config: &Config) -> Result<Explanation, PlanError> {
        self.planner(config).explain(tables)
    }

    /// Prepares a run, and starts its clock.
    pub fn planner<'a>(&'a self, config: &'a Config) -> Planner<'a> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let (started, observer) = (Instant::now(), Box::new(|_| {}));
        let (interrupt, saver) = (&NEVER, None);
        Planner { study: self, config, started, interrupt, is_traced: false, observer, saver }
    }
}

impl<'a> Planner<'a> {
    /// Counts [`Config::seconds`] from an earlier moment.
    pub fn started_at(self, started: Instant) -> Self {
        Self { started, ..self }
    }

    /// Ends the run with its best plan soon after `flag` is set.
    pub fn interrupted_by(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Calls `observer` several times a second, on the calling thread.
    pub fn observed_by(self, observer: impl FnMut(Progress) + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Calls `save` with the best result so far, checked: first after a second, and then every few
    /// seconds if it has improved. Such a result has no bound yet. The calls are on the calling
    /// thread while the search goes on, and none begins so late that it would delay the end.
    pub fn saved_by(self, save: impl FnMut(&Outcome) + 'a) -> Self {
        Self { saver: Some(Box::new(save)), ..self }
    }

    /// Fills [`Outcome::trace`]. It changes no plan.
    pub fn traced(self) -> Self {
        Self { is_traced: true, ..self }
    }

    /// Searches until the budget ends, and returns the best plan, checked.
    pub fn run(self) -> Result<Outcome, PlanError> {
        Ok(self.run_recorded()?.0)
    }

    /// [`Study::explain`] in place of a run. After an interrupt, it returns the answers so far.
    pub fn explain(mut self, tables: &Tables) -> Result<Explanation, PlanError> {
        let (model, budget) = self.prepare()?;
        explain::explain(&model, tables, budget, &mut self.observer)
    }

    fn prepare(&self) -> Result<(Model, Budget<'a>), PlanError> {
        self.config.validate()?;
        let model = validate(self.study.clone(), &mut Notes::default())?;
        Ok((model, Budget::new(self.config, self.started, self.interrupt)))
    }

    /// [`Self::run`], which also tells what the search did.
    pub fn run_recorded(mut self) -> Result<(Outcome, SearchRecord), PlanError> {
        let ((model, budget), config, started) = (self.prepare()?, self.config, self.started);
        let saving = timing::postprocessing(&model, config, Finish::Write).seconds;
        let (mut schedule, mut saved) = (SaveSchedule::new(config, saving), None);
        let mut observer = |progress: Progress, best: &dyn Fn() -> Option<Tables>| {
            (self.observer)(progress);
            let began = started.elapsed().as_secs_f64();
            let is_due = progress.cost != saved && progress.done < 1.0 && schedule.is_due(began);
            if let Some(save) = self.saver.as_mut().filter(|_| is_due)
                && let Some(tables) = best()
            {
                let outcome = unproven(&model, tables, "saved during the search", config);
                save(&outcome);
                let is_met = outcome.tables.summary.is_met();
                schedule.note_save(began, started.elapsed().as_secs_f64(), is_met);
                saved = progress.cost;
            }
        };
        let mut searches = Searches::new(&model, budget, &mut observer);
        searches.is_traced = self.is_traced;
        let proof = modes::search(&mut searches, Finish::Write)?;
        let (tables, record, Log { history, trace, warnings, .. }) = conclude(searches, proof)?;
        let remarks = warnings.into_iter().map(Remark::Warning).collect();
        Ok((Outcome { study: model.study, tables, history, trace, remarks }, record))
    }
}

/// A result that has no bound, and whose misses nobody has tried to prove.
pub(super) fn unproven(model: &Model, mut tables: Tables, stop: &str, config: &Config) -> Outcome {
    let summary = &mut tables.summary;
    let broken = summary.misses.iter_mut().filter(|miss| miss.verdict == Verdict::Broken);
    broken.for_each(|miss| miss.verdict = Verdict::NotFound);
    summary.unnamed_limits = limits_by_name(&model.study);
    summary.bound_is_cut_short = true;
    summary.run = Run { stop: stop.into(), seed: config.seed, ..Run::default() };
    let (history, trace, remarks) = Default::default();
    Outcome { study: model.study.clone(), tables, history, trace, remarks }
}

/// The best plan with its bound, and with a verdict on each miss.
fn conclude(
    searches: Searches<'_>,
    proof: Proof<'_>,
) -> Result<(Tables, SearchRecord, Log), PlanError> {
    let stop = stop_reason(&searches, &proof);
    let Searches { model, budget, best, mut log, .. } = searches;
    let no_search = || PlanError::Internal("no search was run".into());
    let (best, record) = best.zip(log.record.take()).ok_or_else(no_search)?;
    let (Proof { lowered, bound, .. }, mut tables) = (&proof, best.tables);
    let (summary, seconds) = (&mut tables.summary, timing::seconds_to_diagnose(budget.config));
    diagnose::give_verdicts(&proof, &tables.routes, &mut summary.misses, seconds);
    let is_optimal = stop == StopReason::Optimal;
    let least = tidy_number(bound.cost as f64 / lowered.unit);
    summary.bound = if is_optimal { summary.cost } else { least.min(summary.cost) };
    summary.bound_is_cut_short = !is_optimal && bound.is_cut_short;
    summary.bottlenecks = proof.bottlenecks();
    summary.unnamed_limits = limits_by_name(&model.study);
    summary.run = Run {
        stop: stop.to_string(),
        seed: budget.config.seed,
        threads: log.threads,
        iterations: budget.iterations,
    };
    Ok((tables, SearchRecord { stop, bound_fibers: proof.fibers(), ..record }, log))
}

/// That of the whole run, which may differ from that of its last search.
fn stop_reason(searches: &Searches<'_>, proof: &Proof<'_>) -> StopReason {
    let budget = &searches.budget;
    let last = searches.log.record.as_ref().map(|record| record.stop.clone());
    // The search rounds prices down, so its proof is trusted where it counts all that is paid.
    let is_priced_alike = searches.best.as_ref().is_some_and(|best| {
        best.rank.is_met() && best.tables.moves.is_empty() && searches.log.searches == 1
    });
    let is_own_proof = searches.log.total <= proof.bound.cost;
    match last {
        _ if searches.has_reached(proof.as_cheap_as(proof.bound.cost)) => StopReason::Optimal,
        Some(StopReason::Optimal) if is_priced_alike && is_own_proof => StopReason::Optimal,
        Some(failure @ StopReason::Failed(_)) => failure,
        _ if budget.is_interrupted() => StopReason::Interrupted,
        Some(StopReason::Optimal) | None => StopReason::Exhausted,
        Some(stop) => stop,
    }
}
