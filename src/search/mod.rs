//! The search. A greedy plan seeds a loop that rips up services on overloaded links, reroutes
//! them in random order and accepts by an annealing schedule. `docs/algorithm.md` has the reasons.

mod budget;
mod clock;
mod context;
mod crew;
mod heat;
mod incumbent;
mod layout;
mod moves;
mod negotiate;
mod news;
mod parallel;
mod parity;
mod plain;
mod planning;
mod polish;
mod problem;
mod restarts;
mod sketch;
mod state;
mod tally;
mod threads;

use rand::SeedableRng;

pub(crate) use budget::{Budget, Limit};
pub(crate) use clock::Clock;
pub(crate) use context::Context;
pub(crate) use incumbent::Incumbent;
pub(crate) use news::News;
#[cfg(test)]
use plain::plain_routes;
pub(crate) use plain::plain_routes_within;
pub(crate) use planning::Planning;
pub(crate) use problem::Problem;
pub(crate) use tally::Tally;
pub(crate) use threads::thread_count;

use crate::route::Estimates;
use budget::Stage;
use layout::Layout;
use negotiate::Negotiation;
use polish::polish;
use sketch::Sketcher;

type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Improves the context's incumbent until the budget ends or nothing is left to gain.
pub(crate) fn run(context: &Context<'_>, budget: &Budget) -> Tally {
    let (config, whole) = (context.problem.config, budget.rest());
    let rng = &mut Rng::seed_from_u64(config.seed);
    if restarts::is_tiny(context.problem) {
        return restarts::until_exhausted(context, &whole, |context, stage| {
            save_fibers(context, &stage.take(0.5), rng) + polish(context, stage, rng)
        });
    }
    let fiber_stage = whole.take(1.0 - context.polish_share());
    let mut tally = restarts::best_of(context, &fiber_stage, rng, save_fibers);
    if context.incumbent.is_over_cap() {
        tally += restarts::from_best(context, &whole.take(1.0), rng, save_fibers);
    }
    tally + polish(context, &whole, rng)
}

/// The shortest search that is of use, for a first plan that adds more fibers than the cap allows.
pub(crate) fn get_under_cap(context: &Context<'_>, budget: &Budget) -> Tally {
    /// Two for the sketch, one for the greedy plan, and the rest to negotiate.
    const PASSES: u64 = 5;
    let stage = budget.rest().within(PASSES * context.problem.services().len() as u64);
    let tally = save_fibers(context, &stage, &mut Rng::seed_from_u64(context.problem.config.seed));
    context.incumbent.settle();
    tally
}

/// One search for the fewest fibers, from scratch or from the context's warm routes.
fn save_fibers(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    if context.fibers_are_least() || stage.is_over() || !context.counts_fit() {
        return Tally::default();
    }
    let problem = context.problem;
    context.incumbent.announce("sketch");
    let mut layout = Layout::new(problem, Rng::from_rng(rng));
    let mut estimates = Estimates::new(&problem.chains, &problem.network.graph);
    let sketch = Sketcher::new(context, &mut layout, &mut estimates).draw(stage, rng);
    if stage.is_over() {
        return sketch.tally;
    }

    context.incumbent.announce("negotiation");
    let mut negotiation = Negotiation::new(context, &sketch, layout, estimates, rng);
    if context.is_warm {
        negotiation.seed_warm();
    } else {
        negotiation.seed_greedily(sketch.routes, stage, rng);
    }
    sketch.tally + negotiation.anneal(&stage.take(1.0), rng)
}
