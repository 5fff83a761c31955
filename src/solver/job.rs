//! The steps of a run: the first plan, the bound, the search.
//!
//! A job owns all that it needs, so the thread that watches it never has to wait for it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::SolveError;
use crate::bound::{Bound, Effort, prove};
use crate::check::{check_own, check_with_max_added};
use crate::config::Config;
use crate::model::{Instance, Plan, PriceList};
use crate::network::{Disconnected, Network, Route};
use crate::realize::{realize, remove_loops};
use crate::search::{self, Budget, Clock, Context, Incumbent, Limit, News, Problem, Tally};

/// Enough for the bound's first, cheap step. No run has less, however short.
const LEAST_BOUND_MICROSECONDS: u64 = 5000;

pub(super) type Search = fn(&Context<'_>, &Budget) -> Tally;

pub(super) struct Job {
    pub instance: Instance,
    pub config: Config,
    pub start_plan: Option<Plan>,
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
}

impl Job {
    pub fn run(mut self) -> Result<Tally, SolveError> {
        let start_plan = self.start_plan.take();
        let (instance, config) = (&self.instance, &self.config);
        let network = Network::new(instance).map_err(|Disconnected { service, from, to }| {
            SolveError::Disconnected { service, from, to }
        })?;
        let problem = Problem::new(instance, &network, config);
        let start_plan = start_plan.map(|plan| self.admit(plan)).transpose()?;
        let routes = match &start_plan {
            Some(plan) => network.routes_of(instance, plan),
            None => self.plain_routes(&network)?,
        };
        let began = self.clock.seconds();
        let first = realize(instance, &network, &routes);
        check_own(instance, &first).map_err(SolveError::Internal)?;
        let threads = search::thread_count(&problem, &routes);
        let schedule = self.schedule(self.clock.seconds() - began, threads);
        let budget = Arc::clone(&schedule.budget);
        self.report(Report::Schedule(schedule));

        let listener = |news| self.report(Report::Search(news));
        let is_warm = start_plan.is_some();
        let incumbent = Incumbent::new(&problem, &budget, &listener, first);
        if let Some(plan) = start_plan {
            incumbent.offer_plan(plan.cost(), || plan);
        }
        let context = |bound| Context {
            problem: &problem,
            bound,
            incumbent: &incumbent,
            first_routes: &routes,
            is_warm,
            threads,
        };
        incumbent.announce("bound");
        let quick = self.prove(&network, Effort::work(LEAST_BOUND_MICROSECONDS), &|| false)?;
        self.report(Report::Bound(quick.clone()));
        let mut tally = Tally::default();
        if incumbent.is_over_cap() {
            tally += search::get_under_cap(&context(&quick), &budget);
            incumbent.announce("bound");
        }
        let full = self.prove(&network, bound_effort(config), &|| budget.progress() >= 1.0)?;
        let bound = if full.cost >= quick.cost { &full } else { &quick };
        self.report(Report::Bound(bound.clone()));
        tally += (self.search)(&context(bound), &budget);
        incumbent.settle();
        Ok(tally)
    }

    fn report(&self, report: Report) {
        // Nobody listens to a job that has overrun.
        self.outbox.send(report).ok();
    }

    fn admit(&self, mut start_plan: Plan) -> Result<Plan, SolveError> {
        check_with_max_added(&self.instance, &start_plan, u64::MAX)
            .map_err(|violation| SolveError::InvalidStart(violation.to_string()))?;
        remove_loops(&self.instance, &mut start_plan);
        Ok(start_plan)
    }

    fn plain_routes(&self, network: &Network) -> Result<Vec<Route>, SolveError> {
        let (instance, cap) = (&self.instance, self.config.max_added);
        let (edges, channels) = (instance.edges().len() as u64, instance.channels() as u64);
        search::plain_routes_within(instance, network, (edges + cap) * channels).or_else(|slots| {
            // The bound's reasons say more, where it finds them soon.
            self.prove(network, Effort::work(LEAST_BOUND_MICROSECONDS), &|| false)?;
            Err(SolveError::TooManyFibers {
                needed: slots.div_ceil(channels) - edges,
                cap,
                reason: format!(
                    "\n  the shortest routes cross {slots} edges, and an edge has {channels} channels"
                ),
            })
        })
    }

    /// A bound, or the error that it is above the cap.
    fn prove(
        &self,
        network: &Network,
        effort: Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Bound, SolveError> {
        let cap = self.config.max_added;
        let bound = prove(&self.instance, network, &PriceList::default(), effort.capped(cap), stop);
        if bound.fibers > cap {
            let (needed, reason) = (bound.fibers, bound.reason());
            return Err(SolveError::TooManyFibers { needed, cap, reason });
        }
        Ok(bound)
    }

    /// Sets time aside at the end: for the search's last step and last plan, then for writing it.
    /// A plan takes about as long to write as the first one took `making`.
    fn schedule(&self, making: f64, threads: usize) -> Schedule {
        /// The longest step that cannot be cut short, by node of the network.
        const STEP_PER_NODE: f64 = 10e-6;
        let Config { seconds, iterations, .. } = self.config;
        let for_a_busy_machine = (0.01 + 0.015 * seconds).min(0.1);
        let cut_off = seconds - for_a_busy_machine - 1.5 * making;
        let last_step =
            for_a_busy_machine / 2.0 + STEP_PER_NODE * self.instance.node_count() as f64;
        let (limit, cut_off) = match iterations {
            0 => (Limit::Seconds(cut_off - last_step - 2.0 * making), cut_off),
            _ => (Limit::Iterations(iterations), f64::INFINITY),
        };
        let budget = Budget::new(limit, self.clock.clone(), Arc::clone(&self.interrupt));
        Schedule { budget: Arc::new(budget), cut_off, making, threads }
    }
}

fn bound_effort(config: &Config) -> Effort {
    /// About what a rip-up takes.
    const MICROSECONDS_PER_ITERATION: f64 = 20.0;
    match config.iterations {
        0 => Effort::time(Duration::from_secs_f64(config.seconds * config.bound_share)),
        count => {
            Effort::work((count as f64 * MICROSECONDS_PER_ITERATION * config.bound_share) as u64)
        }
    }
}
