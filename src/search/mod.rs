//! The search. `docs/algorithm.md` explains each stage.

#[macro_use]
mod knob;
mod budget;
mod context;
mod crew;
mod heat;
mod incumbent;
mod layout;
mod moves;
mod negotiate;
mod parity;
mod plain;
mod polish;
mod problem;
mod restarts;
mod sketch;
mod state;
mod tally;

use rand::SeedableRng;

pub(crate) use budget::{Budget, Limit};
pub(crate) use context::{Context, thread_count};
pub(crate) use incumbent::Incumbent;
pub(crate) use plain::plain_routes;
pub(crate) use problem::Problem;
pub(crate) use tally::Tally;

use crate::route::Estimates;
use budget::Stage;
use layout::Layout;
use negotiate::Negotiation;
use sketch::Sketcher;

type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Improves the context's incumbent until the budget ends or nothing is left to gain.
pub(crate) fn run(context: &Context<'_>, budget: &Budget<'_>) -> Tally {
    let mut rng = Rng::seed_from_u64(context.problem.config.seed);
    if restarts::is_tiny(context.problem) {
        return restarts::until_exhausted(context, &budget.rest(), &mut rng, search);
    }
    search(context, &budget.rest(), &mut rng)
}

fn search(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    let polish_share = if restarts::is_tiny(context.problem) { 0.5 } else { knob!("polish", 0.02) };
    let mut tally = Tally::default();
    save_fibers(context, &stage.take(1.0 - polish_share), rng, &mut tally);
    context.incumbent.settle();
    tally.absorb(&polish::polish(context, &context.incumbent.best().0, stage, Rng::from_rng(rng)));
    tally
}

fn save_fibers<'a>(context: &'a Context<'a>, stage: &Stage<'_>, rng: &mut Rng, tally: &mut Tally) {
    if context.fibers_are_least() || stage.is_over() || !context.counts_fit() {
        return;
    }
    let problem = context.problem;
    let mut layout = Layout::new(problem, Rng::from_rng(rng));
    let mut estimates = Estimates::new(&problem.chains, &problem.network.graph);
    let sketch = Sketcher::new(context, &mut layout, &mut estimates).draw(stage, rng, tally);

    let mut negotiation = Negotiation::new(context, &sketch, estimates, rng);
    if context.is_warm {
        negotiation.seed_warm();
    } else {
        negotiation.seed_greedily(stage, rng);
    }
    negotiation.anneal(&mut layout, &stage.take(1.0), rng);
    negotiation.report(tally);
}
