//! The routes that a negotiation starts from: a greedy plan, or those of an earlier one.

use std::cmp::Reverse;

use fxhash::FxHashSet;
use rand::{RngExt, SeedableRng};

use super::fit::fit_channels;
use super::{BasePrices, Grants, Negotiation, Penalties};
use crate::network::Route;
use crate::route::Estimates;
use crate::search::budget::Stage;
use crate::search::crew::{Crew, Task};
use crate::search::heat::Heat;
use crate::search::layout::Layout;
use crate::search::moves::{Guides, Worker};
use crate::search::sketch::Sketch;
use crate::search::state::State;
use crate::search::{Context, Rng, Tally, WarmStart, scale};

/// The most that the greedy plan may take of a stage. Services it misses keep their sketched routes.
const GREEDY_SHARE: f64 = 0.25;
/// In percent of a route's length: the greedy order is only roughly by length.
const ORDER_NOISE: usize = 30;

impl<'a> Negotiation<'a> {
    /// On the fibers and prices of `sketch`, each service in turn takes its cheapest routes.
    pub fn greedy(
        context: &'a Context<'a>,
        sketch: Sketch<'a>,
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) -> Self {
        let (problem, Sketch { fibers, prices, routes, tally, layout, estimates }) =
            (context.problem, sketch);
        let mut this = Self { tally, ..Self::empty(context, layout, estimates, rng) };
        if !stage.is_over() {
            for (link, fibers) in problem.links().zip(fibers) {
                this.grants.grant(&mut this.crew.leader().state, link, fibers);
            }
            this.base_prices.start_from_sketch(problem, &prices);
            this.publish_prices(&this.schedule(0.0));
            this.insert(problem.services(), &routes, stage, rng);
        }
        this
    }

    /// From the context's first routes, with the fibers that they need.
    pub fn warm(
        context: &'a Context<'a>,
        warm: &WarmStart,
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) -> Self {
        let Context { problem, first_routes, .. } = *context;
        let layout = Layout::new(problem, Rng::from_rng(rng));
        let estimates = Estimates::new(&problem.chains, &problem.network.graph);
        let mut this = Self::empty(context, layout, estimates, rng);
        let unplaced: FxHashSet<_> = warm.unplaced.iter().collect();
        let placed = problem.services().filter(|service| !unplaced.contains(service));
        this.resume(placed, first_routes, &warm.fibers, stage);
        this.insert(warm.unplaced.iter().copied(), first_routes, stage, rng);
        this
    }

    /// From `routes` again, with the penalties and cuts that it has learned.
    pub fn reheat(&mut self, routes: &[Route], stage: &Stage<'_>) {
        self.resume(self.context.problem.services(), routes, &[], stage);
    }

    fn empty(
        context: &'a Context<'a>,
        layout: Layout,
        estimates: Estimates<'a>,
        rng: &mut Rng,
    ) -> Self {
        let (problem, slot) = (context.problem, scale::slot(context));
        let mut state = State::new(problem);
        let penalties = Penalties::new(context, &mut state, slot);
        let guides = Guides { estimates, heat: Heat::new(problem.channels(), rng) };
        let states = std::iter::repeat_n(state, context.threads);
        let workers = states.map(|state| Worker::new(state, Rng::from_rng(rng)));
        Self {
            context,
            crew: Crew::new(workers, problem.services().len()),
            guides,
            base_prices: BasePrices::new(slot),
            penalties,
            grants: Grants::new(problem, layout, slot),
            slot,
            start: 0.0,
            best: None,
            tally: Tally::default(),
        }
    }

    /// Gives `services` their `routes`, and each link the fibers for them, or the `least` if more.
    fn resume(
        &mut self,
        services: impl Iterator<Item = usize>,
        routes: &[Route],
        least: &[u16],
        stage: &Stage<'_>,
    ) {
        let problem = self.context.problem;
        for service in services.take_while(|_| !stage.is_over()) {
            self.crew.replace(service, &routes[problem.paths(service)]);
        }
        if stage.is_over() {
            return;
        }
        self.start = 1.0 - self.context.reheat();
        let (schedule, state) = (self.schedule(self.start), &mut self.crew.leader().state);
        for link in problem.links() {
            let least = least.get(link.index()).copied().unwrap_or(0);
            self.grants.grant(state, link, state.usage(link).fibers().max(least));
        }
        self.grants.layout.learn_cuts(stage);
        self.base_prices.start_from_routes(state, &self.grants.layout, &schedule);
        self.publish_prices(&schedule);
    }

    /// Routes `services`, roughly the longest first. `drafts` are routes to fall back on.
    fn insert(
        &mut self,
        services: impl Iterator<Item = usize>,
        drafts: &[Route],
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) {
        let problem = self.context.problem;
        let mut tasks = Task::whole_pass(services, rng);
        tasks.sort_by_cached_key(|task| {
            let length = problem.links_in_channel(problem.paths(task.service).start, drafts);
            Reverse(length * rng.random_range(100..100 + ORDER_NOISE))
        });
        // A first path that is routed freely may leave the others no separate way.
        self.fit(tasks.iter().filter(|task| problem.is_protected(task.service)), drafts, stage);
        if !tasks.is_empty() && !stage.is_over() {
            self.crew.perform(&tasks, &self.guides, &stage.take(GREEDY_SHARE), || {});
        }
        self.fit(tasks.iter(), drafts, stage);
    }

    /// Gives the services that lack a route their `drafts`.
    fn fit<'t>(
        &mut self,
        tasks: impl Iterator<Item = &'t Task>,
        drafts: &[Route],
        stage: &Stage<'_>,
    ) {
        let problem = self.context.problem;
        for &Task { service, .. } in tasks {
            if self.state().routes_of(service).iter().any(|route| route.links.is_empty()) {
                if stage.budget.progress() >= 1.0 {
                    return;
                }
                let paths = problem.paths(service);
                let fitted = fit_channels(self.state(), service, &drafts[paths.clone()]);
                // The sketch does not see reserved channels.
                let is_allowed = problem.allows(service, &fitted);
                self.crew.replace(
                    service,
                    if is_allowed { &fitted } else { &self.context.first_routes[paths] },
                );
            }
        }
    }
}
