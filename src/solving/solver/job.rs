//! The steps of a run: the first plan, the bound, the search.
//!
//! A job owns all that it needs, so the thread that watches it never has to wait for it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::SolveError;
use super::opening::Opening;
use super::proofs;
use super::schedule::{Postprocessing, Schedule, Took};
use crate::check::{check_own, check_with_max_added};
use crate::model::config::Config;
use crate::model::network::step_count;
use crate::model::{Instance, Kept, Plan, Rules, TraceRow};
use crate::solving::bound::Bound;
use crate::solving::growth::Growth;
use crate::solving::search::{
    self, Bounds, Budget, Clock, Context, Incumbent, Problem, Tally, Tracer, Update, WarmStart,
};

/// Enough for the bound's first, cheap step. No run has less, however short.
pub(super) const LEAST_BOUND_MICROSECONDS: u64 = 5000;

pub(super) type Search = fn(&Context<'_>, &Budget) -> Tally;

pub(super) struct Job {
    pub instance: Instance,
    pub config: Config,
    pub rules: Rules,
    pub kept: Option<Kept>,
    pub start_plan: Option<Plan>,
    pub draft: Option<Plan>,
    pub postprocessing: Option<Postprocessing>,
    pub is_traced: bool,
    pub clock: Clock,
    pub interrupt: Arc<AtomicBool>,
    pub search: Search,
    pub outbox: Sender<Report>,
}

pub(super) enum Report {
    /// Sent just before the first plan.
    Schedule(Schedule),
    Bound(Bound),
    Trace(TraceRow),
    Search(Update),
}

impl Job {
    pub fn run(mut self) -> Result<Tally, SolveError> {
        let start_plan = self.start_plan.take();
        let opening = Opening::new(&self);
        let (instance, rules) = (&*opening.growth.part, &*opening.rules);
        let start_plan = start_plan.map(|plan| opening.admit(plan)).transpose()?;
        let network = opening.network(start_plan.is_some() || self.draft.is_some())?;
        let mut routes = match &start_plan {
            Some(plan) => network.routes_of(instance, plan),
            None => opening.plain_routes(&network)?,
        };
        let drafted = self.draft.as_ref().map(|draft| opening.adopt(draft, &network, &mut routes));
        let is_late = self.lateness();
        let config = Config { max_added: opening.cap(), ..self.config.clone() };
        let began = self.clock.seconds();
        let problem = Problem::under((instance, &network, rules), &config, &mut routes, &is_late);

        let scouted = self.clock.seconds();
        let first = problem.realize(&routes);
        self.check_first(&opening, &first)?;
        let threads = problem.memory.threads;
        let took = Took { scouting: scouted - began, making: self.clock.seconds() - scouted };
        let schedule = self.schedule(took, step_count(&routes), threads, &problem);
        let budget = Arc::clone(&schedule.budget);
        self.report(Report::Schedule(schedule));

        let listener =
            |update| self.report(Report::Search(self.of_the_whole(&opening.growth, update)));
        let incumbent = Incumbent::new(&problem, &budget, &listener, first);
        let start_plan = start_plan.filter(|plan| problem.first_out_of_limits(plan).is_none());
        let warm = start_plan.is_some().then_some(WarmStart::FROM_PLAN).or(drafted.as_ref());
        if let Some(plan) = start_plan {
            incumbent.offer_plan(problem.bill(&plan), || plan);
        }
        incumbent.announce("bound");
        let bounds = &Bounds::new(opening.quick_bound()?);
        let (problem, incumbent, first_routes) = (&problem, &incumbent, &routes);
        let send_row = |row| self.report(Report::Trace(row));
        let tracer = self.is_traced.then(|| Tracer::new(&send_row));
        let context = Context {
            problem,
            bounds,
            incumbent,
            first_routes,
            warm,
            threads,
            tracer: tracer.as_ref(),
        };
        self.improve(&opening, context, &budget)
    }

    /// From the first plan and its quick bound to the end of the budget.
    fn improve(
        &self,
        opening: &Opening<'_>,
        context: Context<'_>,
        budget: &Budget,
    ) -> Result<Tally, SolveError> {
        let Context { problem, incumbent, bounds, .. } = context;
        let report_bound = |bound: &Bound| {
            self.report(Report::Bound(opening.growth.whole_bound(bound, &self.rules)));
        };
        report_bound(context.bound());
        // Even the start of a search would only take time from writing the plan.
        if budget.progress() >= 1.0 {
            return Ok(Tally::default());
        }
        let mut tally = Tally::default();
        let counting = incumbent.is_over_cap().then(|| problem.seeking_fewest_fibers());
        // Where memory allows only one cycle, that cycle needs all the time.
        if let Some(problem) = counting.as_ref().filter(|_| problem.memory.allows_interim_plans) {
            tally += search::get_under_cap(&Context { problem, ..context }, budget);
            incumbent.announce("bound");
        }
        let has_ended = AtomicBool::new(false);
        let prove = |effort, is_first: bool| {
            // The first is finished even if the search ends early, so that its plan has a gap.
            let is_needless = || has_ended.load(Relaxed) && (!is_first || context.is_solved());
            let bound = opening.prove(effort, &|| budget.progress() >= 1.0 || is_needless())?;
            bounds.offer(bound).inspect(|&bound| report_bound(bound));
            Ok::<_, SolveError>(())
        };
        let problem = counting.as_ref().filter(|_| incumbent.is_over_cap()).unwrap_or(problem);
        let search = || (self.search)(&Context { problem, ..context }, budget);
        // Over the cap, the bound may show that there is nothing to search for.
        if context.threads == 1 || budget.is_repeatable() || incumbent.is_over_cap() {
            prove(proofs::all_at_once(&self.config), true)?;
            tally += search();
        } else {
            let has_time_to_spare = search::has_time_to_spare(&context, budget);
            let (first, start, second) = proofs::alongside(&context, has_time_to_spare);
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    prove(first, true)?;
                    while budget.progress() < start && !has_ended.load(Relaxed) {
                        std::thread::sleep(Duration::from_millis(5));
                    }
                    let may_rise = context.bound().is_cut_short && !has_ended.load(Relaxed);
                    if may_rise { prove(second, false) } else { Ok(()) }
                });
                // A search that fails must not leave the run waiting for the second proof.
                let searched = catch_unwind(AssertUnwindSafe(search));
                has_ended.store(true, Relaxed);
                tally += searched.unwrap_or_else(|panic| resume_unwind(panic));
            });
        }
        incumbent.flush();
        Ok(tally)
    }

    fn report(&self, report: Report) {
        // Nobody listens to a job that has overrun.
        self.outbox.send(report).ok();
    }

    fn check_first(
        &self,
        Opening { growth, rules, .. }: &Opening<'_>,
        plan: &Plan,
    ) -> Result<(), SolveError> {
        check_own(&growth.part, plan, rules).map_err(SolveError::Internal)?;
        let whole = growth.completed(plan);
        match self.rules.bill(growth.whole, whole.as_ref().unwrap_or(plan)).total {
            u64::MAX => Err(SolveError::TooDear),
            _ => Ok(()),
        }
    }

    /// The search's update, with a plan for the growth made whole and checked as such.
    fn of_the_whole(&self, growth: &Growth<'_>, update: Update) -> Update {
        let Update::Best(part, _, seconds) = &update else { return update };
        let Some(plan) = growth.completed(part) else { return update };
        if let Err(violation) = check_with_max_added(growth.whole, &plan, u64::MAX) {
            return Update::Rejected(violation.to_string());
        }
        let bill = self.rules.bill(growth.whole, &plan);
        Update::Best(Arc::new(plan), bill, *seconds)
    }
}
