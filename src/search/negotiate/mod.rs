//! The main loop: rip up services on overloaded links, reroute them in random order, and
//! change the grants by a cooling schedule.

mod bases;
mod buy;
mod census;
mod close;
mod fit;
mod grants;
mod penalties;
mod ripup;
mod volunteers;

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};

use super::budget::{Stage, cool};
use super::crew::{Crew, Task};
use super::heat::Heat;
use super::layout::Layout;
use super::moves::{Guides, Worker};
use super::sketch::Sketch;
use super::state::State;
use super::tally::Tally;
use super::{Context, Rng};
use crate::network::Route;
use crate::route::{Estimates, MAX_LINK_PRICE};
use bases::Bases;
use census::Census;
use fit::fit_channels;
use grants::Grants;
use penalties::Penalties;
use ripup::RipUp;

/// The most that the greedy plan may take of a stage. Services it misses keep their sketched routes.
const GREEDY_SHARE: f64 = 0.25;
/// Until this progress, a service that stays too wide is left to show where a fiber is missing.
const FLOWS_FROM: f64 = 0.7;
/// Routes that overload more links will soon be bettered, and copying them holds up all threads.
/// They are kept only when prices change.
const NEARLY_SETTLED: usize = 20;

pub(super) struct Negotiation<'a> {
    context: &'a Context<'a>,
    crew: Crew<Worker<'a>>,
    guides: Guides<'a>,
    bases: Bases,
    penalties: Penalties,
    grants: Grants,
}

impl<'a> Negotiation<'a> {
    /// An empty network with the fibers and prices of `sketch`.
    pub fn new(
        context: &'a Context<'a>,
        sketch: &Sketch,
        layout: Layout,
        estimates: Estimates<'a>,
        rng: &mut Rng,
    ) -> Self {
        let problem = context.problem;
        let mut state = State::new(problem);
        for (link, &fibers) in problem.links().zip(&sketch.fibers) {
            state.edit_tariff(link, |tariff| tariff.full = fibers);
        }
        let penalties = Penalties::new(context, &mut state);
        let grants = Grants::new(&state, layout, context.slot());
        let guides =
            Guides { estimates, heat: Heat::new(problem.channels(), rng), flow_chance: 0.0 };
        let states = std::iter::repeat_n(state, context.threads);
        let workers = states.map(|state| Worker::new(state, Rng::from_rng(rng)));
        let crew = Crew::new(workers, problem.services().len());
        let bases = Bases::new(&sketch.prices, problem, context.slot());
        Self { context, crew, guides, bases, penalties, grants }
    }

    /// The greedy plan: each service in turn takes its cheapest routes, roughly the longest first.
    pub fn seed_greedily(&mut self, sketched: Vec<Route>, stage: &Stage<'_>, rng: &mut Rng) {
        self.publish_prices(0.0);
        let problem = self.context.problem;
        let mut tasks = Task::whole_pass(problem.services(), rng);
        tasks.sort_by_cached_key(|task| {
            let first = problem.paths(task.service).start;
            Reverse(problem.links_in_channel(first, &sketched) * rng.random_range(100..130))
        });
        // A first path that is routed freely may leave the others no separate way.
        self.fit(tasks.iter().filter(|task| problem.is_protected(task.service)), &sketched);
        self.crew.perform(&tasks, &self.guides, &stage.take(GREEDY_SHARE), || {});
        self.fit(tasks.iter(), &sketched);
    }

    /// Gives the services that have no routes yet their `sketched` ones.
    fn fit<'t>(&mut self, tasks: impl Iterator<Item = &'t Task>, sketched: &[Route]) {
        let problem = self.context.problem;
        for &Task { service, .. } in tasks {
            let state = &self.crew.leader().state;
            if state.routes_of(service)[0].links.is_empty() {
                let routes = fit_channels(state, &sketched[problem.paths(service)]);
                self.crew.replace(service, &routes);
            }
        }
    }

    /// Starts from the context's routes instead, with the fibers that they need.
    pub fn seed_warm(&mut self) {
        let Context { problem, first_routes, .. } = self.context;
        for service in problem.services() {
            self.crew.replace(service, &first_routes[problem.paths(service)]);
        }
        let state = &mut self.crew.leader().state;
        for link in self.context.problem.links() {
            self.grants.grant(state, link, state.usage(link).fibers());
        }
        self.bases.start_over(state, &self.grants.layout);
        self.publish_prices(0.0);
    }

    pub fn anneal(mut self, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
        let problem = self.context.problem;
        let (mut census, mut rip_up) =
            (Census::default(), RipUp::new(problem, self.context.threads));
        let mut since_repricing = 0;
        while !stage.is_over() && !self.context.fibers_are_least() {
            let too_wide: Vec<_> =
                self.crew.members_mut().flat_map(|worker| worker.too_wide.drain(..)).collect();
            let progress = stage.progress();
            census.take(&self.crew.leader().state);
            if since_repricing == 0 || census.overloaded.len() <= NEARLY_SETTLED {
                self.keep_best();
            }
            let state = &mut self.crew.leader().state;
            self.grants.revise(state, &mut census, progress, rng);
            if census.conflicts == 0 && census.overloaded.is_empty() {
                break; // Every added fiber is forced by a bridge or a cut.
            }
            self.penalties.raise(state, &census);
            let tasks = rip_up.choose(state, &census, &too_wide, rng);
            self.guides.flow_chance =
                if progress < FLOWS_FROM { 0.0 } else { problem.config.flow_share };
            self.crew.perform(tasks, &self.guides, stage, || {});

            since_repricing += tasks.len();
            if since_repricing >= self.repricing_interval() && !stage.is_over() {
                since_repricing = 0;
                self.grants.layout.learn_cuts(stage);
                self.bases.update(&self.crew.leader().state, &self.grants.layout, progress);
                self.publish_prices(progress);
            }
        }
        self.keep_best();
        self.crew.members().map(|worker| worker.tally).sum::<Tally>() + self.grants.into_tally()
    }

    fn keep_best(&mut self) {
        let state = &self.crew.leader().state;
        self.context.incumbent.offer_routes(state.outlay(), state.routes());
    }

    /// Half a pass's worth of rip-ups, or more where measuring all distances would outweigh them.
    fn repricing_interval(&self) -> usize {
        const DISTANCES_PER_RIP_UP: usize = 4000;
        let half_a_pass = self.context.problem.services().len().div_ceil(2);
        half_a_pass.max(self.guides.estimates.size() / DISTANCES_PER_RIP_UP)
    }

    /// Sets the tariffs, the temperature and the estimates for this point of the schedule.
    fn publish_prices(&mut self, progress: f64) {
        let (problem, slot) = (self.context.problem, self.context.slot());
        let (config, state) = (problem.config, &mut self.crew.leader().state);
        let units = |slots: f64| ((slots * slot).round() as u16).clamp(1, MAX_LINK_PRICE);
        let conflict = cool(config.conflict_price_start, config.conflict_price_end, progress);
        for (link, &base) in problem.links().zip(&self.bases.prices) {
            let weight = f64::from(problem.fiber_weight(link));
            let last = (config.last_place_price * weight * slot).round() as u16;
            state.edit_tariff(link, |tariff| {
                tariff.base = units(base.into());
                // On a lone fiber every place is the last, and charging it would only blunt A*.
                tariff.last = last.min(MAX_LINK_PRICE - tariff.base) * u16::from(tariff.full > 1);
                tariff.conflict = units(conflict * weight) + tariff.last;
            });
        }
        self.guides
            .heat
            .set(slot * cool(config.temperature_start, config.temperature_end, progress));
        self.guides
            .estimates
            .measure(|link| state.prices().tariff(link).base, self.context.threads);
    }
}
