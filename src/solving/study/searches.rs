//! The searches of one run, each for one choice of modes, and the best checked plan among them.

use std::time::Instant;

use super::budget::Budget;
use super::lower::{Circuit, Lowered, circuits};
use super::planner::{PlanError, Progress, SearchRecord};
use super::restriction::Restriction;
use crate::check::study::{Findings, judge};
use crate::model::config::Config;
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::{Bottleneck, InputError, Tables, Verdict};
use crate::model::{Plan, TraceRow};
use crate::solving::bound::{Bound, Count};
use crate::solving::solver::{Event, Postprocessing, Solution, SolveError, Solver, StopReason};

/// It gets the progress, and a way to have the best plan so far checked.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Progress, &dyn Fn() -> Option<Tables>);

pub(super) struct Searches<'a> {
    pub model: &'a Model,
    pub budget: Budget<'a>,
    pub restriction: Restriction,
    pub is_traced: bool,
    pub best: Option<Checked>,
    pub log: Log,
    observer: Observer<'a>,
}

/// A plan as the checker has judged it.
#[derive(Clone)]
pub(super) struct Checked {
    /// By choice of the model.
    pub modes: Vec<usize>,
    pub tables: Tables,
    pub rank: Rank,
}

/// Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Rank {
    /// Of the restriction.
    pub violation: u32,
    pub misses: usize,
    pub cost: f64,
}

/// What all searches did, with costs in the study's currency.
#[derive(Default)]
pub(super) struct Log {
    pub record: Option<SearchRecord>,
    pub history: Vec<(f64, f64)>,
    pub trace: Vec<TraceRow>,
    pub warnings: Vec<String>,
    pub threads: usize,
    pub searches: usize,
    /// Of the last search's plan, in the search's unit.
    pub total: u64,
}

/// A bound, with the problem whose edges and services it names.
pub(super) struct Proof<'a> {
    pub lowered: Lowered<'a>,
    /// By service: what it stands for.
    pub counts: Vec<Count>,
    pub bound: Bound,
}

impl<'a> Searches<'a> {
    pub fn new(model: &'a Model, budget: Budget<'a>, observer: Observer<'a>) -> Self {
        let (restriction, log) = Default::default();
        Self { model, budget, restriction, is_traced: false, best: None, log, observer }
    }

    /// One search with these `modes`. If it `is_warm`, it starts from the best plan as far as that
    /// fits. The plan that it finds may become the best. Its proof holds only for its modes.
    pub fn search(
        &mut self,
        modes: &[usize],
        config: Config,
        is_warm: bool,
        postprocessing: Postprocessing,
    ) -> Result<Proof<'a>, PlanError> {
        let (started, began) = (Instant::now(), self.budget.seconds());
        let lowered = self.lower(modes)?;
        let best = self.best.as_ref().filter(|_| is_warm);
        let mut draft = best.map(|best| lowered.plan_of(&best.tables.routes));
        // If all of the result that the study starts from still fits, that is the plan to beat.
        if self.best.is_none() && !self.model.study.start.is_empty() {
            let start = lowered.plan_of(&self.model.study.start);
            if start.paths.iter().all(|path| !path.edges.is_empty()) {
                self.best = checked(&lowered, &start, modes, self.restriction).ok();
                draft = Some(start);
            }
        }
        let config = Config { max_added: 1_000_000_000, ..config };
        let mut solver = Solver::new(&lowered.instance, &config)
            .under(lowered.rules.clone())
            .started_at(started)
            .followed_by(postprocessing)
            .interrupted_by(self.budget.interrupt);
        if let Some(draft) = draft {
            solver = solver.completing(draft);
        }
        if self.is_traced {
            solver = solver.traced();
        }
        let mut solution = self.observe(solver, &lowered, modes, self.budget.share_of(&config))?;
        let found = checked(&lowered, &solution.plan, modes, self.restriction)?;
        let bound = solution.proof.take().unwrap_or_default();
        self.log.note(solution, lowered.unit, began, &mut self.budget.iterations);
        if self.best.as_ref().is_none_or(|best| found.rank < best.rank) {
            self.best = Some(found);
        }
        Ok(Proof { counts: Count::of_services(&lowered.instance, &lowered.rules), lowered, bound })
    }

    pub fn lower(&self, modes: &[usize]) -> Result<Lowered<'a>, PlanError> {
        lower(self.model, circuits(self.model, modes), self.restriction)
    }

    /// Whether the best plan meets the study, and costs no more than `least`, a bound.
    pub fn has_reached(&self, least: f64) -> bool {
        self.best.as_ref().is_some_and(|best| best.rank.is_met() && best.rank.cost <= least)
    }

    /// Tells the observer of the `stage` that follows, between two searches.
    pub fn announce(&mut self, stage: &'static str) {
        let best = self.best.as_ref();
        let cost = best.map(|best| best.rank.cost);
        let progress = Progress { done: 1.0 - self.budget.left(), cost, stage };
        (self.observer)(progress, &|| best.map(|best| best.tables.clone()));
    }

    /// Runs a `solver` that has `share` of the budget.
    fn observe(
        &mut self,
        solver: Solver<'_>,
        lowered: &Lowered,
        modes: &[usize],
        share: f64,
    ) -> Result<Solution, PlanError> {
        let Self { budget, best, restriction, observer, .. } = self;
        let (before, best_cost) = (1.0 - budget.left(), best.as_ref().map(|best| best.rank.cost));
        let observe = |event: Event<'_>| match event {
            Event::Preparing => {
                observer(Progress { done: before, cost: best_cost, stage: "first plan" }, &|| None);
            }
            Event::Progress { done, total, stage, plan, .. } => {
                let cost = (total as f64 / lowered.unit).min(best_cost.unwrap_or(f64::INFINITY));
                let done = (before + share * done).min(1.0);
                observer(Progress { done, cost: Some(cost), stage }, &|| {
                    let found = checked(lowered, plan, modes, *restriction).ok()?;
                    let better = best.as_ref().filter(|best| best.rank <= found.rank);
                    Some(better.map_or(found.tables, |best| best.tables.clone()))
                });
            }
            Event::Improved(_) => {}
        };
        solver.observed_by(observe).run().map_err(|error| match error {
            SolveError::TooDear => {
                InputError::told("", "the prices are too high; use a larger unit").into()
            }
            SolveError::Internal(why) => PlanError::Internal(why),
            other => PlanError::Internal(other.to_string()),
        })
    }
}

/// The study with these `circuits`, as the search takes it.
pub(super) fn lower<'a>(
    model: &'a Model,
    circuits: Vec<Circuit<'a>>,
    restriction: Restriction,
) -> Result<Lowered<'a>, PlanError> {
    let mut lowered = Lowered::new(model, circuits).map_err(|why| InputError::told("", why))?;
    restriction.impose(&mut lowered);
    Ok(lowered)
}

fn checked(
    lowered: &Lowered,
    plan: &Plan,
    modes: &[usize],
    restriction: Restriction,
) -> Result<Checked, PlanError> {
    Checked::new(lowered.model, lowered.lift(plan), modes, restriction).map_err(PlanError::Internal)
}

impl Checked {
    /// Fails with the first miss that is not of a limit, and so makes the plan invalid.
    pub fn new(
        model: &Model,
        mut tables: Tables,
        modes: &[usize],
        restriction: Restriction,
    ) -> Result<Self, String> {
        restriction.complete(model, &mut tables);
        let Findings { summary, marks, .. } = judge(model, &tables);
        let misses = summary.misses.iter().filter(|miss| miss.verdict != Verdict::Lit);
        if let Some(bug) = misses.clone().find(|miss| !miss.rule.is_limit()) {
            return Err(bug.message.clone());
        }
        let violation = restriction.violation(|cable| summary.cables[cable].new_fibers);
        let rank = Rank { violation, misses: misses.count(), cost: summary.cost };
        tables.routes.iter_mut().for_each(|route| route.misses.clear());
        marks.into_iter().for_each(|(row, mark)| tables.routes[row].misses.push(mark));
        Ok(Self { modes: modes.into(), tables: Tables { summary, ..tables }, rank })
    }
}

impl Proof<'_> {
    /// The most that a plan costs if it is as cheap as a `bound`, which is in the search's unit. The
    /// search rounds prices down.
    pub fn as_cheap_as(&self, bound: u64) -> f64 {
        (bound as f64 + 1.0) * (1.0 + 1e-9) / self.lowered.unit
    }

    /// No plan adds fewer. The bound counts a fiber once in each section of its cable.
    pub fn fibers(&self) -> u64 {
        let most_sections = self.lowered.model.sections.iter().map(Vec::len).max();
        self.bound.fibers.div_ceil(most_sections.unwrap_or(1) as u64)
    }

    pub fn bottlenecks(&self) -> Vec<Bottleneck> {
        self.bound.bottlenecks.iter().map(|cut| self.lowered.name_bottleneck(cut)).collect()
    }
}

impl Rank {
    pub fn is_met(self) -> bool {
        self.violation == 0 && self.misses == 0
    }
}

impl Log {
    /// Adds a search that `began` so many seconds into the run, after so many `iterations`.
    fn note(&mut self, solution: Solution, unit: f64, began: f64, iterations: &mut u64) {
        let before = self.history.last().map_or(f64::INFINITY, |&(_, cost)| cost);
        let cost = |total: f64| tidy_number(total / unit);
        let record = self.record.get_or_insert_with(|| SearchRecord {
            stop: solution.stop.clone(),
            bound_fibers: 0,
            routes: 0,
            amounts: Vec::new(),
            moves: Vec::new(),
        });
        for best in solution.history.iter().filter(|best| cost(best.total as f64) < before) {
            self.history.push((began + best.seconds, cost(best.total as f64)));
            record.amounts.push(best.cost);
        }
        self.trace.extend(solution.trace.into_iter().map(|row| TraceRow {
            seconds: began + row.seconds,
            iterations: *iterations + row.iterations,
            best: cost(row.best).min(before),
            ..row
        }));
        for more in solution.moves {
            match record.moves.iter_mut().find(|known| known.name == more.name) {
                Some(known) => {
                    known.tries += more.tries;
                    known.accepted += more.accepted;
                    known.gain = known.gain.saturating_add(more.gain);
                }
                None => record.moves.push(more),
            }
        }
        let failure = matches!(solution.stop, StopReason::Failed(_))
            .then(|| format!("{}; the plan is the best from before", solution.stop));
        self.warnings.extend(solution.warnings.into_iter().chain(failure));
        self.warnings.dedup();
        (record.stop, record.routes) = (solution.stop, record.routes + solution.routes);
        (self.searches, self.total) = (self.searches + 1, solution.total);
        self.threads = self.threads.max(solution.threads);
        *iterations += solution.iterations;
    }
}
