//! The routes that a negotiation starts from: a greedy plan, or those of an earlier one.

use std::cmp::Reverse;

use fxhash::FxHashSet;
use rand::{RngExt, SeedableRng};

use super::fit::fit_channels;
use super::sketches::Sketches;
use super::{Controller, Negotiation};
use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::network::{LinkId, Route};
use crate::solving::route::Estimates;
use crate::solving::search::budget::Stage;
use crate::solving::search::context::Origin;
use crate::solving::search::heat::Heat;
use crate::solving::search::moves::{Guides, Worker};
use crate::solving::search::replicas::{Replicas, Task};
use crate::solving::search::restarts::Cycle;
use crate::solving::search::sketch::{self, Sketch};
use crate::solving::search::state::State;
use crate::solving::search::{Context, Rng, Tally, WarmStart, scale};

/// The most that the greedy plan may take of a stage. Services it misses keep their sketched routes.
const GREEDY_SHARE: f64 = 0.25;
/// In percent of a route's length: the greedy order is only roughly by length.
const ORDER_NOISE: usize = 30;

/// The share of the whole budget that a sketch gets in `cycle`, if it deserves `share`.
fn length_in(cycle: &Cycle<'_>, share: f64) -> f64 {
    sketch::part_of(cycle, share) * cycle.stage.share()
}

impl<'a> Negotiation<'a> {
    pub fn new(context: &'a Context<'a>, rng: &mut Rng) -> Self {
        let (problem, slot) = (context.problem, scale::slot(context));
        let estimates = Estimates::new(&problem.chains, &problem.network.graph);
        let mut state = State::new(problem);
        let controllers = problem.layers().iter().enumerate().map(|(number, &layer)| {
            Controller::new(
                context,
                state.nth_layer_mut(number),
                slot * problem.layer_weight(layer),
                rng,
            )
        });
        let controllers = controllers.collect();
        let guides = Guides { estimates, heat: Heat::new(problem, rng), slot: slot as f32 };
        let states = std::iter::repeat_n(state, context.threads);
        let workers = states.map(|state| Worker::new(state, Rng::from_rng(rng)));
        Self {
            context,
            replicas: Replicas::new(workers, problem.services().len()),
            guides,
            controllers,
            slot,
            start: 0.0,
            haste: 0.0,
            best: None,
            sketches: Sketches::default(),
            tally: Tally::default(),
        }
    }

    /// Takes the routes to cool from: the best so far, or a greedy plan on a sketch that promises more.
    pub fn seed(&mut self, cycle: &Cycle<'_>, rng: &mut Rng) {
        let (Context { problem, warm, .. }, stage) = (*self.context, &cycle.stage);
        self.haste = if scale::has_range_to_spare(self.slot) { cycle.haste } else { 0.0 };
        let Some(best) = cycle.best else {
            let sketch = self.sketch(cycle, rng);
            return self.greedy(&sketch, stage, rng);
        };
        // What the bundles left to do is done in the first cycle.
        let warm = warm.filter(|_| !self.state().is_complete()).unwrap_or(WarmStart::FROM_PLAN);
        let unplaced: FxHashSet<_> = warm.unplaced.iter().collect();
        let placed = problem.services().filter(|service| !unplaced.contains(service));
        for service in placed.take_while(|_| !stage.is_over()) {
            self.replicas.replace(service, &best[problem.paths(service)]);
        }
        if self.has_time_for_a_better_sketch(cycle) {
            let sketch = self.sketch(cycle, rng);
            let to_beat = self.sketches.to_beat(sketch.share, self.state().estimate());
            if problem.rank(sketch.estimate) < problem.rank(to_beat) {
                return self.greedy(&sketch, stage, rng);
            }
        }
        self.resume(&warm.fibers, cycle);
        self.insert(warm.unplaced.iter().copied(), best, stage, rng);
    }

    /// Takes the best routes so far as they are, for trials without a cooling.
    pub fn hold(&mut self, cycle: &Cycle<'_>) {
        self.context.incumbent.announce("negotiation");
        self.take_routes(cycle.best.unwrap_or(self.context.first_routes));
        self.resume(&[], cycle);
        self.keep_best(self.state().estimate());
    }

    /// A sketch would undo what an earlier stage of this run has packed.
    fn has_time_for_a_better_sketch(&self, cycle: &Cycle<'_>) -> bool {
        self.context.warm.is_none_or(|warm| warm.origin == Origin::Plan)
            && self.context.problem.config.sketch_share > 0.0
            && !cycle.is_short
            && !cycle.stage.is_over()
            && self.sketches.can_be_bettered(|share| length_in(cycle, share))
    }

    fn sketch(&mut self, cycle: &Cycle<'_>, rng: &mut Rng) -> Sketch {
        let layout = &mut self.controllers.last_mut().expect("there is a year").capacities.layout;
        let sketch = sketch::draw(self.context, layout, &mut self.guides.estimates, cycle, rng);
        self.sketches.drawn(sketch.share, sketch.passes, length_in(cycle, sketch.share));
        self.tally += sketch.tally;
        sketch
    }

    /// On the fibers and prices of `sketch`, each service in turn takes its cheapest routes.
    fn greedy(&mut self, sketch: &Sketch, stage: &Stage<'_>, rng: &mut Rng) {
        if stage.is_over() {
            return;
        }
        let problem = self.context.problem;
        let unlaid = vec![Route::default(); MAX_PATHS_PER_SERVICE as usize];
        problem.services().for_each(|service| self.replicas.replace(service, &unlaid));
        let mut layers = sketch.fibers.iter().zip(&sketch.prices);
        self.in_each_layer(|controller, state| {
            let (fibers, prices) = layers.next().expect("a sketch has every layer");
            controller.penalties.forget(state);
            controller.set_capacities(state, |_, link| fibers[link.index()]);
            controller.base_prices.start_from_sketch(problem, prices);
        });
        self.sketches.adopted(sketch.estimate);
        self.start = 0.0;
        self.publish_prices(&self.schedule(0.0));
        self.insert(problem.services(), &sketch.routes, stage, rng);
    }

    /// Gives each link the fibers for the present routes, or the `least` if more.
    fn resume(&mut self, least: &[u16], cycle: &Cycle<'_>) {
        if cycle.stage.is_over() {
            return;
        }
        self.start = 1.0
            - if cycle.is_short {
                self.context.problem.config.short_reheat
            } else {
                self.context.reheat()
            };
        let schedule = self.schedule(self.start);
        self.in_each_layer(|controller, state| {
            // A fiber that the earlier years do not need is given up in their first round.
            let least = |link: LinkId| least.get(link.index()).copied().unwrap_or(0);
            controller
                .set_capacities(state, |state, link| state.usage(link).fibers().max(least(link)));
            controller.base_prices.start_from_routes(
                state,
                &controller.capacities.layout,
                &schedule,
            );
        });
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
        let is_bound = |task: &&Task| {
            problem.is_protected(task.service) || !problem.is_independent(task.service)
        };
        self.fit(tasks.iter().filter(is_bound), drafts, stage);
        problem.keep_one_member_each(&mut tasks);
        // Routes so long that memory is short take minutes to find afresh, and pile up on a few
        // channels. Channels fitted to their drafts are better.
        if !tasks.is_empty() && !stage.is_over() && problem.memory.allows_interim_plans {
            self.replicas.perform(&tasks, &self.guides, &stage.take(GREEDY_SHARE), || {});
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
                self.replicas.replace(
                    service,
                    if is_allowed { &fitted } else { &self.context.first_routes[paths] },
                );
            }
        }
    }
}
