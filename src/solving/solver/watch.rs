//! The calling thread's side of a run: it keeps the last checked plan, tells the observer, and
//! hands that plan over on time even if the job fails or overruns.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::job::{Job, Report, Search};
use super::schedule::Schedule;
use super::{Event, Improvement, MoveStats, Solution, SolveError, Solver, StopReason};
use crate::check::unprotected;
use crate::model::{Bill, Plan, TraceRow};
use crate::solving::bound::Bound;
use crate::solving::search::{Tally, Update};

/// Between two looks at the clock and the interrupt flag.
const LOOK_INTERVAL: Duration = Duration::from_millis(10);
const EVENT_INTERVAL: Duration = Duration::from_millis(100);
/// The seconds that an interrupted job has to hand in its last plan, besides those of making it.
const GRACE: f64 = 0.4;

/// All that the job has reported.
#[derive(Default)]
struct Status {
    schedule: Option<Schedule>,
    bound: Option<Bound>,
    stage: &'static str,
    best: Option<(Arc<Plan>, Bill)>,
    /// Whether the observer has yet to see `best`.
    is_new: bool,
    history: Vec<Improvement>,
    /// `None` unless the run is traced.
    trace: Option<Vec<TraceRow>>,
    warnings: Vec<String>,
}

enum Ending {
    Done(Box<Tally>),
    Overran,
    Panicked(String),
}

impl Solver<'_> {
    pub(super) fn watch(mut self, search: Search) -> Result<Solution, SolveError> {
        let kept = self.kept.as_ref().map(|kept| self.rules.bill(self.instance, &kept.plan).total);
        let solution = self.follow(search)?;
        let unprotected = match self.postprocessing {
            Some(_) => Vec::new(),
            None => unprotected(self.instance, &solution.plan, &self.rules),
        };
        Ok(Solution { kept_total: kept.unwrap_or(0), unprotected, ..solution })
    }

    fn follow(&mut self, search: Search) -> Result<Solution, SolveError> {
        self.config.validate()?;
        let is_interrupted = || self.interrupt.is_some_and(|flag| flag.load(Relaxed));
        let interrupt = Arc::new(AtomicBool::new(is_interrupted()));
        let (outbox, inbox) = channel();
        let job = Job {
            instance: self.instance.clone(),
            config: self.config.clone(),
            rules: self.rules.clone(),
            kept: self.kept.take(),
            start_plan: self.start_plan.take(),
            draft: self.draft.take(),
            postprocessing: self.postprocessing,
            is_traced: self.is_traced,
            clock: self.clock.clone(),
            interrupt: Arc::clone(&interrupt),
            search,
            outbox,
        };
        let worker = std::thread::spawn(|| job.run());
        let mut status = Status { trace: self.is_traced.then(Vec::new), ..Status::default() };
        let (mut next_event, mut interrupted_at) = (Instant::now() + EVENT_INTERVAL, None);
        loop {
            let report = inbox.recv_timeout(LOOK_INTERVAL);
            let has_ended = matches!(report, Err(RecvTimeoutError::Disconnected));
            let had_no_plan = status.best.is_none();
            report.into_iter().chain(inbox.try_iter()).for_each(|report| status.note(report));
            let now = self.clock.wall_seconds().unwrap_or(0.0);
            if is_interrupted() {
                interrupt.store(true, Relaxed);
                interrupted_at.get_or_insert(now);
            }
            if has_ended {
                return status.conclude(join(worker)?);
            }
            if status.is_overdue(now, interrupted_at) {
                let solution = status.conclude(Ending::Overran);
                interrupt.store(true, Relaxed);
                return solution;
            }
            if Instant::now() >= next_event || (had_no_plan && status.best.is_some()) {
                status.tell(now, &mut self.observer);
                next_event = Instant::now() + EVENT_INTERVAL;
            }
        }
    }
}

fn join(worker: JoinHandle<Result<Tally, SolveError>>) -> Result<Ending, SolveError> {
    worker.join().map(|result| result.map(Box::new).map(Ending::Done)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
        let text = text.or_else(|| panic.downcast_ref::<String>().cloned());
        Ok(Ending::Panicked(text.unwrap_or_default()))
    })
}

impl Status {
    fn note(&mut self, report: Report) {
        match report {
            Report::Schedule(schedule) => self.schedule = Some(schedule),
            Report::Trace(row) => self.add_to_trace(row),
            Report::Bound(bound) => self.bound = Some(bound),
            Report::Search(Update::Stage(stage)) => {
                self.stage = stage;
                if self.trace.as_ref().is_some_and(Vec::is_empty) {
                    self.trace_best();
                }
            }
            Report::Search(Update::Best(plan, bill, seconds)) => {
                (self.best, self.is_new) = (Some((plan, bill)), true);
                self.history.push(Improvement { seconds, cost: bill.amounts, total: bill.total });
            }
            // One such fault is usually followed by many.
            Report::Search(Update::Rejected(why)) if self.warnings.is_empty() => {
                self.warnings.push(format!("a plan failed its check and was dropped: {why}"));
            }
            Report::Search(Update::Rejected(_)) => {}
        }
    }

    fn add_to_trace(&mut self, row: TraceRow) {
        if let (Some(rows), Some((_, best))) = (&mut self.trace, &self.best) {
            // Threads that search apart may report a little out of turn.
            let last = rows.last().map_or((0.0, 0), |last| (last.seconds, last.iterations));
            let (seconds, iterations) = (row.seconds.max(last.0), row.iterations.max(last.1));
            rows.push(TraceRow {
                seconds,
                iterations,
                stage: self.stage.into(),
                best: best.total as f64,
                ..row
            });
        }
    }

    /// A row for the best plan itself, which begins a trace and ends it.
    fn trace_best(&mut self) {
        if let (Some(Schedule { budget, .. }), Some(best), Some(_)) =
            (&self.schedule, self.history.last(), &self.trace)
        {
            let (seconds, iterations, fibers) =
                (best.seconds, budget.iterations(), best.cost.fibers);
            self.add_to_trace(TraceRow { seconds, iterations, fibers, ..TraceRow::default() });
        }
    }

    /// A job is never overdue before its first plan and its first, quick bound.
    fn is_overdue(&self, now: f64, interrupted_at: Option<f64>) -> bool {
        let (Some(schedule), Some(_)) = (&self.schedule, &self.bound) else { return false };
        let after_interrupt = interrupted_at.map(|then| then + GRACE + schedule.making);
        now >= after_interrupt.unwrap_or(f64::INFINITY).min(schedule.cut_off)
    }

    fn tell(&mut self, now: f64, observer: &mut dyn FnMut(Event<'_>)) {
        let (Some(schedule), Some((plan, best))) = (&self.schedule, &self.best) else {
            return observer(Event::Preparing);
        };
        if std::mem::take(&mut self.is_new) {
            observer(Event::Improved(plan));
        }
        let done = schedule.budget.progress_at(|| now).min(1.0);
        let Bill { amounts: best, total, .. } = *best;
        observer(Event::Progress { done, best, total, stage: self.stage, plan });
    }

    fn conclude(mut self, ending: Ending) -> Result<Solution, SolveError> {
        self.trace_best();
        let (
            Some(Schedule { budget, threads, was_hurried, misses_a_limit, .. }),
            Some((plan, bill)),
        ) = (self.schedule, self.best)
        else {
            let why = if let Ending::Panicked(why) = ending { why } else { String::new() };
            return Err(SolveError::Internal(format!("no first plan: {why}")));
        };
        let (bound, bound_fibers) =
            self.bound.as_ref().map_or((0, 0), |bound| (bound.cost, bound.fibers));
        let stop = match &ending {
            Ending::Panicked(why) => StopReason::Failed(why.clone()),
            _ if bill.total <= bound && bill.overfull == 0 && !misses_a_limit => {
                StopReason::Optimal
            }
            _ if budget.is_interrupted() => StopReason::Interrupted,
            Ending::Done(_) if budget.progress() < 1.0 => StopReason::Exhausted,
            _ if budget.is_repeatable() => StopReason::Iterations,
            _ => StopReason::Deadline,
        };
        let tally = if let Ending::Done(tally) = &ending { **tally } else { Tally::default() };
        let moves = tally.by_name().map(|(name, record)| MoveStats {
            name,
            tries: record.tries,
            accepted: record.accepted,
            resolved: record.resolved,
            gain: record.gain,
        });
        Ok(Solution {
            plan: Arc::unwrap_or_clone(plan),
            cost: bill.amounts,
            total: bill.total,
            kept_total: 0,
            unprotected: Vec::new(),
            bound,
            bound_fibers,
            proof: self.bound,
            stop,
            threads,
            iterations: budget.iterations(),
            routes: tally.routes,
            history: self.history,
            trace: self.trace.unwrap_or_default(),
            moves: moves.collect(),
            warnings: self.warnings,
            was_hurried,
            cut_off_in: matches!(ending, Ending::Overran).then_some(self.stage),
        })
    }
}
