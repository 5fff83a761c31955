//! The search. `docs/algorithm.md` explains each stage.

#[macro_use]
mod knob;
mod budget;
mod context;
mod crew;
mod heat;
mod heats;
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
    let fiber_stage = stage.take(1.0 - polish_share);
    let heats = heats::count(context, &fiber_stage);
    if heats > 0 {
        tally.absorb(&heats::race(
            context,
            heats,
            &fiber_stage.take(knob!("race", 0.7)),
            rng,
            save_fibers,
        ));
        context.incumbent.settle();
        let routes = context
            .problem
            .network
            .routes_of(context.problem.instance, &context.incumbent.best().0);
        if knob!("trace", 0) > 0.0 {
            eprintln!("raced {heats} heats: {}", context.incumbent.fibers());
        }
        let warm = Context { first_routes: &routes, is_warm: true, ..*context };
        tally.absorb(&heats::race(
            &warm,
            knob!("finals", 1) as usize,
            &fiber_stage.take(1.0),
            rng,
            save_fibers,
        ));
    } else {
        save_fibers(context, &fiber_stage, rng, &mut tally);
    }
    context.incumbent.settle();
    tally.absorb(&polish::polish(context, &context.incumbent.best().0, stage, Rng::from_rng(rng)));
    tally
}

fn save_fibers(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng, tally: &mut Tally) {
    if context.fibers_are_least() || stage.is_over() || !context.counts_fit() {
        return;
    }
    let problem = context.problem;
    let mut layout = Layout::new(problem, Rng::from_rng(rng));
    let mut estimates = Estimates::new(&problem.chains, &problem.network.graph);
    let sketch = Sketcher::new(context, &mut layout, &mut estimates).draw(
        &stage.take(if context.is_warm { 0.1 } else { 1.0 }),
        rng,
        tally,
    );

    let mut negotiation = Negotiation::new(context, &sketch, estimates, rng);
    if context.is_warm {
        negotiation.seed_warm(&layout);
    } else {
        negotiation.seed_greedily(stage, rng);
    }
    negotiation.anneal(&mut layout, &stage.take(1.0), rng);
    negotiation.report(tally);
}
