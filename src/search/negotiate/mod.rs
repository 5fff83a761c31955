//! The main loop: rip up the services on overloaded links, reroute them in random order, and
//! change the grants by a cooling schedule.

mod census;
mod grants;
mod pricing;
mod ripup;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::budget::Stage;
use super::crew::{Crew, Task};
use super::heat::Heat;
use super::layout::Layout;
use super::moves::{Guides, Worker};
use super::sketch::Sketch;
use super::state::State;
use super::tally::Tally;
use super::{Context, Rng};
use crate::route::Estimates;
use census::Census;
use grants::Grants;
use pricing::Pricing;
use ripup::RipUp;

pub(super) struct Negotiation<'a> {
    context: &'a Context<'a>,
    crew: Crew<Worker<'a>>,
    guides: Guides<'a>,
    pricing: Pricing,
}

impl<'a> Negotiation<'a> {
    /// An empty network with the fibers and prices of `sketch`.
    pub fn new(
        context: &'a Context<'a>,
        sketch: &Sketch,
        estimates: Estimates<'a>,
        rng: &mut Rng,
    ) -> Self {
        let problem = context.problem;
        let mut guides = Guides { estimates, heat: Heat::new(problem.channels(), rng) };
        let pricing = Pricing::new(context, &sketch.prices);
        let mut state = State::new(problem);
        for (link, &fibers) in problem.links().zip(&sketch.fibers) {
            state.edit_tariff(link, |tariff| tariff.full = fibers);
        }
        pricing.publish(&mut state, &mut guides, 0.0);
        let workers = std::iter::repeat_n(state, context.threads)
            .map(|state| Worker::new(state, Rng::from_rng(rng)));
        Self { context, crew: Crew::new(workers, problem.services().len()), guides, pricing }
    }

    /// The greedy plan: each service in turn takes its cheapest routes, in random order.
    pub fn seed_greedily(&mut self, stage: &Stage<'_>, rng: &mut Rng) {
        let mut tasks: Vec<_> = self
            .context
            .problem
            .services()
            .map(|service| Task { service, conflicts_only: false })
            .collect();
        tasks.shuffle(rng);
        self.crew.perform(&tasks, &self.guides, stage, || {});
        self.lay_first_routes();
    }

    /// Starts from the user's plan instead, with the fibers that it has.
    pub fn seed_warm(&mut self, layout: &Layout) {
        self.lay_first_routes();
        let state = &mut self.crew.leader().state;
        for link in self.context.problem.links() {
            let fibers = state.usage(link).fibers();
            state.edit_tariff(link, |tariff| tariff.full = fibers);
        }
        for _ in 0..10 {
            self.pricing.rebase(state, layout, 1.0);
        }
        self.pricing.publish(state, &mut self.guides, 0.0);
    }

    pub fn anneal(&mut self, layout: &mut Layout, stage: &Stage<'_>, rng: &mut Rng) {
        let Self { context, crew, guides, pricing } = self;
        let mut grants = Grants::new(&crew.leader().state, layout, context.slot());
        let (mut census, mut rip_up) = (Census::default(), RipUp::new(context.problem));
        let mut since_rebase = 0;
        let mut shown = 0.0;
        let mut average = (0u64, 0u64);
        for round in 0u64.. {
            let progress = stage.progress();
            if progress >= 1.0 || context.fibers_are_least() {
                break;
            }
            let state = &mut crew.leader().state;
            if since_rebase as f64
                >= knob!("rebase", 1.0)
                    * context
                        .problem
                        .services()
                        .len()
                        .max(context.problem.chains.graph.node_count().pow(2) / 2000)
                        as f64
            {
                pricing.rebase(state, grants.layout, progress);
                pricing.publish(state, guides, progress);
                if knob!("learn", 1) > 0.0 {
                    grants.layout.learn_cuts(&|| stage.is_over());
                }
                since_rebase = 0;
            }
            census.take(state);
            let (steps, routes) = (crew.leader().tally.steps, crew.leader().tally.routes);
            let state = &mut crew.leader().state;
            if knob!("trace", 0) > 0.0 && progress >= shown {
                shown += 0.0999;
                let p = context.problem;
                let sum = |f: &dyn Fn(crate::network::LinkId) -> u32| {
                    p.links()
                        .map(|l| f(l).saturating_sub(p.network.link(l).edges.len() as u32))
                        .sum::<u32>()
                };
                eprintln!(
                    "{:6.1}s round {round} its {} conflicts {} over {} closes {} buys {} granted {} best {} byload {} load {} steps {steps} routes {routes}",
                    stage.budget.seconds(),
                    stage.budget.iterations(),
                    census.conflicts,
                    census.overloaded.len(),
                    grants.closes,
                    grants.buys,
                    sum(&|l| state.granted(l) as u32),
                    context.incumbent.fibers(),
                    sum(&|l| state.usage(l).load.div_ceil(p.channels() as u32)),
                    p.links().map(|l| state.usage(l).load).sum::<u32>() / p.channels() as u32
                );
            }
            if progress > 0.7 {
                average = (average.0 + census.conflicts as u64, average.1 + 1);
            }
            if knob!("fixed", 0) > 0.0 && progress > 0.95 {
                println!("{}", 10 * average.0 / average.1);
                std::process::exit(0);
            }
            let narrowed =
                knob!("fixed", 0) == 0.0 && grants.revise(state, &mut census, progress, rng);
            if census.conflicts == 0 && census.overloaded.is_empty() {
                break;
            }
            pricing.penalize(state, &census, progress);
            let tasks = rip_up.choose(state, &census, narrowed || round == 0, rng);
            since_rebase += tasks.len();
            crew.perform(tasks, guides, stage, || {});
            let state = &crew.leader().state;
            context.incumbent.offer_routes(state.added_fibers(), state.routes());
        }
    }

    pub fn report(self, tally: &mut Tally) {
        self.crew.members().for_each(|worker| tally.absorb(&worker.tally));
    }

    /// Gives every service without routes its first ones.
    fn lay_first_routes(&mut self) {
        let context = self.context;
        for service in context.problem.services() {
            if self.crew.leader().state.routes_of(service)[0].links.is_empty() {
                self.crew.replace(service, &context.first_routes[context.problem.paths(service)]);
            }
        }
        let state = &self.crew.leader().state;
        context.incumbent.offer_routes(state.added_fibers(), state.routes());
    }
}
