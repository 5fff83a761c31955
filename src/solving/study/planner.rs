//! A whole run: from a study to a checked result.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use crate::check::study::{Findings, judge};
use crate::model::config::{Config, ConfigError};
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::validate::validate;
use crate::model::study::{
    Cable, InputError, Notes, Outcome, Remark, Run, Service, Study, Summary, Tables, Verdict,
};
use crate::model::{Cost, Plan, TraceRow};
use crate::reading::study::limits_by_name;
use crate::solving::bound::Obstacle;
use crate::solving::solver::{
    Event, MoveStats, Postprocessing, Solution, SolveError, Solver, StopReason,
};
use crate::solving::study::diagnose;
use crate::solving::study::lower::Lowered;
use crate::solving::study::saving::SaveSchedule;

/// [`Study::plan`], with a way to interrupt it, or an observer.
#[must_use]
pub struct Planner<'a> {
    study: &'a Study,
    config: &'a Config,
    started: Instant,
    interrupt: Option<&'a AtomicBool>,
    is_traced: bool,
    observer: Box<dyn FnMut(Progress) + 'a>,
    saver: Option<Saver<'a>>,
}

type Saver<'a> = Box<dyn FnMut(&Outcome) + 'a>;

/// What the search did. [`Outcome::history`] and [`Summary::run`] have the rest.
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

    /// Prepares a run, and starts its clock.
    pub fn planner<'a>(&'a self, config: &'a Config) -> Planner<'a> {
        let (started, observer) = (Instant::now(), Box::new(|_| {}));
        let (interrupt, saver) = (None, None);
        Planner { study: self, config, started, interrupt, is_traced: false, observer, saver }
    }

    /// A budget that suits its size: a few seconds for a small study, and at most the default.
    pub fn default_seconds(&self) -> f64 {
        const LEAST: f64 = 3.0;
        const WORK_PER_SECOND: f64 = 700.0;
        // Routes grow with the root of the network.
        let work = self.path_count() * (self.cables.len() as f64).sqrt();
        (work / WORK_PER_SECOND).ceil().clamp(LEAST, Config::default().seconds)
    }

    /// Whether it asks for anything that a search with time enough may miss.
    fn has_limits(&self) -> bool {
        let limits_paths = |one: &Service| one.longest().is_some() || !one.avoid.is_empty();
        let limits_room = |one: &Cable| {
            one.max_fibers.is_some() || !one.reserved.is_empty() || !one.risks.is_empty()
        };
        self.services.iter().any(limits_paths) || self.cables.iter().any(limits_room)
    }

    fn path_count(&self) -> f64 {
        self.services.iter().map(|one| f64::from(one.circuits) * f64::from(one.paths)).sum()
    }
}

impl<'a> Planner<'a> {
    /// Counts [`Config::seconds`] from an earlier moment.
    pub fn started_at(self, started: Instant) -> Self {
        Self { started, ..self }
    }

    /// Ends the run with its best plan soon after `flag` is set.
    pub fn interrupted_by(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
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

    /// [`Self::run`], which also tells what the search did.
    pub fn run_recorded(self) -> Result<(Outcome, SearchRecord), PlanError> {
        self.config.validate()?;
        let model = validate(self.study.clone(), &mut Notes::default())?;
        let lowered = Lowered::new(&model, &model.default_modes())
            .map_err(|why| InputError::told("", why))?;
        let config = self.config;
        let solution = self.search(&model, &lowered)?;
        let tables = tables(&model, &lowered, &solution, config)?;
        let cost = |total: f64| tidy_number(total / lowered.unit);
        let history =
            solution.history.iter().map(|best| (best.seconds, cost(best.total as f64))).collect();
        let trace = solution.trace.into_iter().map(|row| TraceRow { best: cost(row.best), ..row });
        let trace = trace.collect();
        let failure = matches!(solution.stop, StopReason::Failed(_))
            .then(|| format!("{}; the plan is the best from before", solution.stop));
        let remarks = solution.warnings.into_iter().chain(failure).map(Remark::Warning).collect();
        let amounts = solution.history.iter().map(|best| best.cost).collect();
        let Solution { stop, bound_fibers, routes, moves, .. } = solution;
        let most_sections = model.sections.iter().map(Vec::len).max().unwrap_or(1);
        let bound_fibers = bound_fibers.div_ceil(most_sections as u64);
        let outcome = Outcome { study: model.study, tables, history, trace, remarks };
        Ok((outcome, SearchRecord { stop, bound_fibers, routes, amounts, moves }))
    }

    fn search(mut self, model: &Model, lowered: &Lowered) -> Result<Solution, PlanError> {
        let config = Config { max_added: 1_000_000_000, ..self.config.clone() };
        let postprocessing = postprocessing(model, &config);
        let mut schedule = SaveSchedule::new(&config, postprocessing.seconds);
        let (started, mut is_saved) = (self.started, false);
        let now = || started.elapsed().as_secs_f64();
        let observer = |event: Event<'_>| match event {
            Event::Preparing => {
                (self.observer)(Progress { done: 0.0, cost: None, stage: "first plan" })
            }
            Event::Progress { done, total, stage, plan, .. } => {
                (self.observer)(Progress { done, cost: Some(total as f64 / lowered.unit), stage });
                let began = now();
                let is_due = !is_saved && done < 1.0 && schedule.is_due(began);
                if let Some(save) = self.saver.as_mut().filter(|_| is_due) {
                    let outcome = so_far(model, lowered, plan, self.config);
                    outcome.iter().for_each(save);
                    let is_met = outcome.is_ok_and(|outcome| outcome.tables.summary.is_met());
                    schedule.note_save(began, now(), is_met);
                    is_saved = true;
                }
            }
            Event::Improved(_) => is_saved = false,
        };
        let never = AtomicBool::new(false);
        let solver =
            Solver::new(&lowered.instance, &config).started_at(started).followed_by(postprocessing);
        let solver = if self.is_traced { solver.traced() } else { solver };
        let solver =
            solver.under(lowered.rules.clone()).interrupted_by(self.interrupt.unwrap_or(&never));
        solver.observed_by(observer).run().map_err(|error| match error {
            SolveError::TooDear => {
                InputError::told("", "the prices are too high; use a larger unit").into()
            }
            SolveError::Internal(why) => PlanError::Internal(why),
            other => PlanError::Internal(other.to_string()),
        })
    }
}

/// What it takes on one core to check a result and to write all its files.
fn postprocessing(model: &Model, config: &Config) -> Postprocessing {
    const LEAST: f64 = 0.04;
    const PER_ROW: f64 = 3e-5;
    const PER_STEP: f64 = 0.5e-6;
    let study = &model.study;
    let rows =
        study.path_count() + (study.lit.len() + study.cables.len() + model.places.len()) as f64;
    let explaining = if study.has_limits() { seconds_to_explain(config) } else { 0.0 };
    Postprocessing { seconds: LEAST + explaining + PER_ROW * rows, seconds_per_step: PER_STEP }
}

/// For the proofs that misses cannot be met.
fn seconds_to_explain(config: &Config) -> f64 {
    const SHARE: f64 = 0.02;
    const LEAST: f64 = 0.03;
    const MOST: f64 = 0.5;
    if config.iterations > 0 { MOST } else { (SHARE * config.seconds).clamp(LEAST, MOST) }
}

/// The rows of `plan` and their figures, with a verdict on each miss.
fn checked(
    model: &Model,
    lowered: &Lowered,
    plan: &Plan,
    obstacles: &[Obstacle],
    seconds_to_explain: f64,
) -> Result<Tables, PlanError> {
    let mut tables = lowered.lift(plan);
    let Findings { mut summary, marks, .. } = judge(model, &tables);
    if let Some(bug) =
        summary.misses.iter().find(|miss| miss.verdict != Verdict::Lit && !miss.rule.is_limit())
    {
        return Err(PlanError::Internal(bug.message.clone()));
    }
    marks.into_iter().for_each(|(row, mark)| tables.routes[row].misses.push(mark));
    diagnose::explain(lowered, obstacles, &tables.routes, &mut summary.misses, seconds_to_explain);
    summary.unnamed_limits = limits_by_name(&model.study);
    Ok(Tables { summary, ..tables })
}

/// The result of a run that is still going on.
fn so_far(
    model: &Model,
    lowered: &Lowered,
    plan: &Plan,
    config: &Config,
) -> Result<Outcome, PlanError> {
    let mut tables = checked(model, lowered, plan, &[], 0.0)?;
    tables.summary.bound_is_cut_short = true;
    tables.summary.run =
        Run { stop: "saved during the search".into(), seed: config.seed, ..Run::default() };
    let (history, trace, remarks) = Default::default();
    Ok(Outcome { study: model.study.clone(), tables, history, trace, remarks })
}

fn tables(
    model: &Model,
    lowered: &Lowered,
    solution: &Solution,
    config: &Config,
) -> Result<Tables, PlanError> {
    let proof = solution.proof.as_ref();
    let obstacles = proof.map_or(&[][..], |proof| &proof.obstacles);
    let tables = checked(model, lowered, &solution.plan, obstacles, seconds_to_explain(config))?;
    let summary = tables.summary;
    let is_optimal = solution.stop == StopReason::Optimal && summary.is_met();
    let bound = tidy_number(solution.bound as f64 / lowered.unit);
    let summary = Summary {
        bound: if is_optimal { summary.cost } else { bound.min(summary.cost) },
        bound_is_cut_short: !is_optimal && proof.is_some_and(|proof| proof.is_cut_short),
        bottlenecks: (proof.iter().flat_map(|proof| &proof.bottlenecks))
            .map(|cut| lowered.name_bottleneck(cut))
            .collect(),
        run: Run {
            stop: solution.stop.to_string(),
            seed: config.seed,
            threads: solution.threads,
            iterations: solution.iterations,
        },
        ..summary
    };
    Ok(Tables { summary, ..tables })
}
