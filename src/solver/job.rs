//! The steps of a run: the first plan, the bound, the search.
//!
//! A job owns all that it needs, so the thread that watches it never has to wait for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::SolveError;
use super::opening::Opening;
use super::proofs;
use crate::bound::Bound;
use crate::check::{check_own, check_with_max_added};
use crate::config::Config;
use crate::keep::{Growth, Kept};
use crate::model::{Disjoint, Instance, Plan, Rules};
use crate::search::{
    self, Bounds, Budget, Clock, Context, Incumbent, Limit, News, Problem, Tally, WarmStart,
};

/// Enough for the bound's first, cheap step. No run has less, however short.
pub(super) const LEAST_BOUND_MICROSECONDS: u64 = 5000;

/// About what it takes to make, judge and write a plan, for each edge of its paths.
const SECONDS_TO_FINISH_A_STEP: f64 = 150e-9;

pub(super) type Search = fn(&Context<'_>, &Budget) -> Tally;

pub(super) struct Job {
    pub instance: Instance,
    pub config: Config,
    pub rules: Rules,
    pub kept: Option<Kept>,
    pub start_plan: Option<Plan>,
    pub seconds_left_for_a_step: f64,
    pub clock: Clock,
    pub interrupt: Arc<AtomicBool>,
    pub search: Search,
    pub outbox: Sender<Report>,
}

pub(super) enum Report {
    /// Sent just before the first plan.
    Schedule(Schedule),
    Bound(Bound),
    Search(News),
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

impl Job {
    pub fn run(mut self) -> Result<Tally, SolveError> {
        let start_plan = self.start_plan.take();
        let opening = Opening::new(&self);
        let (instance, rules) = (&*opening.growth.part, &*opening.rules);
        let start_plan = start_plan.map(|plan| opening.admit(plan)).transpose()?;
        let network = opening.network(start_plan.is_some())?;
        let mut routes = match &start_plan {
            Some(plan) => network.routes_of(instance, plan),
            None => opening.plain_routes(&network)?,
        };
        let steps: usize = routes.iter().map(|route| route.links.len()).sum();
        let is_late = |share| self.is_past(share, SECONDS_TO_FINISH_A_STEP * steps as f64);
        let config = Config { max_added: opening.cap(), ..self.config.clone() };
        let problem = Problem::under((instance, &network, rules), &config, &mut routes, &is_late);

        let began = self.clock.seconds();
        let first = problem.realize(&routes);
        self.check_first(&opening, &first)?;
        let threads = search::thread_count(&problem, &routes);
        let schedule = self.schedule(self.clock.seconds() - began, steps, threads, &problem);
        let budget = Arc::clone(&schedule.budget);
        self.report(Report::Schedule(schedule));

        let listener = |news| self.report(Report::Search(self.of_the_whole(&opening.growth, news)));
        let incumbent = Incumbent::new(&problem, &budget, &listener, first);
        let start_plan = start_plan.filter(|plan| problem.first_out_of_limits(plan).is_none());
        let warm = start_plan.is_some().then_some(WarmStart::FROM_PLAN);
        if let Some(plan) = start_plan {
            incumbent.offer_plan(problem.bill(&plan), || plan);
        }
        incumbent.announce("bound");
        let bounds = &Bounds::new(opening.quick_bound()?);
        let (problem, incumbent, first_routes) = (&problem, &incumbent, &routes);
        let context = Context { problem, bounds, incumbent, first_routes, warm, threads };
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
        let mut tally = Tally::default();
        let counting = incumbent.is_over_cap().then(|| problem.seeking_fewest_fibers());
        if let Some(problem) = &counting {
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
                tally += search();
                has_ended.store(true, Relaxed);
            });
        }
        incumbent.settle();
        Ok(tally)
    }

    fn report(&self, report: Report) {
        // Nobody listens to a job that has overrun.
        self.outbox.send(report).ok();
    }

    /// Whether the run is interrupted, or has spent this share of its seconds but for a `reserve`.
    fn is_past(&self, share: f64, reserve: f64) -> bool {
        let is_timed = self.config.iterations == 0;
        self.interrupt.load(Relaxed)
            || is_timed && self.clock.seconds() > share * (self.config.seconds - reserve)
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

    /// The search's news, with a plan for the growth made whole and checked as such.
    fn of_the_whole(&self, growth: &Growth<'_>, news: News) -> News {
        let News::Best(part, _, seconds) = &news else { return news };
        let Some(plan) = growth.completed(part) else { return news };
        if let Err(violation) = check_with_max_added(growth.whole, &plan, u64::MAX) {
            return News::Rejected(violation.to_string());
        }
        let bill = self.rules.bill(growth.whole, &plan);
        News::Best(Arc::new(plan), bill, *seconds)
    }

    /// Sets time aside at the end: for the search's last step and last plan, then for writing it.
    fn schedule(
        &self,
        making: f64,
        steps: usize,
        threads: usize,
        problem: &Problem<'_>,
    ) -> Schedule {
        /// The longest step that cannot be cut short, by node of the network.
        const STEP_PER_NODE: f64 = 10e-6;
        let Config { seconds, iterations, .. } = self.config;
        let cores = search::usable_cpus();
        let for_a_busy_machine = scheduling_margin(seconds, threads.div_ceil(cores));
        let (last_plan, writing) = finishing_times(making);
        // Protection is judged once more for the verdict, and once for the summary.
        let judging = if self.rules.disjoint != Disjoint::Fiber { 2.0 * making } else { 0.0 };
        let all_steps = (steps + problem.rules.terms.lit.len()) as f64;
        let for_the_caller = (self.seconds_left_for_a_step * all_steps).min(seconds / 2.0);
        let cut_off = seconds - for_a_busy_machine - writing - judging - for_the_caller;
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
/// They take about as long as the first, and a third as long. A short time varies by its whole
/// length and more, while a long one averages out.
pub(super) fn finishing_times(making: f64) -> (f64, f64) {
    const MOST_SLACK: f64 = 2.0;
    let allow = |share: f64| share * making + making.min(MOST_SLACK);
    (allow(1.0), allow(0.5))
}

/// The seconds that the thread which writes the plan may have to wait for a core.
pub(super) fn scheduling_margin(seconds: f64, threads_per_core: usize) -> f64 {
    let alone = (0.01 + 0.025 * seconds).min(0.1);
    (alone * threads_per_core as f64).min(0.01 + 0.1 * seconds)
}
