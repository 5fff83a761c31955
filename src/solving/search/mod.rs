//! The search. A greedy plan seeds a loop that rips up services on overloaded links, reroutes
//! them in random order and accepts by an annealing schedule. `docs/algorithm.md` has the reasons.

mod budget;
mod clock;
mod context;
mod crowding;
mod heat;
mod incumbent;
mod layout;
mod memory;
mod moves;
mod negotiate;
mod parity;
mod passes;
mod plain;
mod planning;
mod polish;
mod problem;
mod replicas;
mod restarts;
mod scale;
mod sketch;
mod spread;
mod starts;
mod state;
mod tally;
#[cfg(test)]
mod testing;
mod tiny;
mod trace;
mod update;
mod wavebands;

use rand::SeedableRng;

pub(crate) use budget::{Budget, Limit};
pub(crate) use clock::Clock;
pub(crate) use context::{Bounds, Context, WarmStart};
pub(crate) use incumbent::Incumbent;
pub(crate) use memory::usable_cpus;
use plain::plain_routes;
pub(crate) use plain::plain_routes_within;
pub(crate) use problem::Problem;
pub(crate) use restarts::has_time_to_spare;
pub(crate) use tally::Tally;
pub(crate) use trace::Tracer;
pub(crate) use update::Update;

use budget::Stage;
use polish::polish;
use restarts::Restarts;
use wavebands::Wavebands;

type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Improves the context's incumbent until the budget ends or nothing is left to gain.
pub(crate) fn run(context: &Context<'_>, budget: &Budget) -> Tally {
    let (config, whole) = (context.problem.config, budget.rest());
    let rng = &mut Rng::seed_from_u64(config.seed);
    if tiny::is_tiny(context.problem) {
        return tiny::until_exhausted(context, &whole, rng, |context, stage, rng| {
            save_fibers(context, &stage.take(0.5), Restarts::none(), rng)
                + polish(context, stage, rng)
        });
    }
    let main = &whole.take(1.0 - polish::share(context));
    let short_search = |context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng| {
        pinned_first(context, &stage.take(1.0 - polish::share(context)), rng)
            + polish(context, stage, rng)
    };
    let mut tally = match starts::try_several(context, main, rng, short_search) {
        Some(tally) => {
            let routes = &context.incumbent.routes();
            let warm = &context.continuing(routes, WarmStart::FROM_PLAN);
            tally + pinned_first(warm, &main.take(1.0), rng)
        }
        None => restarts::while_stuck(context, &main.take(1.0), |stage| {
            pinned_first(context, stage, rng)
        }),
    };
    if context.incumbent.is_over_cap() && !whole.is_over() {
        let routes = &context.incumbent.routes();
        let warm = context.continuing(routes, WarmStart::FROM_PLAN);
        tally += save_fibers(&warm, &whole.take(1.0), Restarts::none(), rng);
    }
    tally + polish(context, &whole, rng)
}

/// Plans around the paths that have a place, and then moves those that pay for it. So a price for
/// moving never makes a plan dearer than it would be with no moves at all.
fn pinned_first(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    /// Of what is left, each.
    const FOR_THE_PINNED: f64 = 0.3;
    const FOR_CHEAP_MOVES: f64 = 0.6;
    let Some(problem) = &context.problem.with_places_pinned() else {
        return coarse_to_fine(context, stage, rng);
    };
    let mut tally =
        coarse_to_fine(&Context { problem, ..*context }, &stage.take(FOR_THE_PINNED), rng);
    if context.problem.moves_are_cheap() {
        let routes = &context.incumbent.routes();
        let warm = &context.continuing(routes, WarmStart::FROM_PLAN);
        tally += coarse_to_fine(warm, &stage.take(FOR_CHEAP_MOVES), rng);
    }
    let (routes, stage) = (&context.incumbent.routes(), &stage.take(1.0));
    let warm = &context.continuing(routes, WarmStart::FROM_PLAN);
    if !can_negotiate(warm, stage) {
        return tally;
    }
    // Only a trial counts each move at its price, and takes back those that do not pay.
    tally
        + Restarts::affordable(warm, stage).run(warm, stage, rng, |negotiation, cycle, rng| {
            negotiation.hold(cycle);
            negotiation.move_corridors(&cycle.stage.take(1.0), rng);
        })
}

/// Starts from something quicker than a search of all services, where that pays.
fn coarse_to_fine(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    let search = |context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng| {
        save_fibers(context, stage, Restarts::affordable(context, stage), rng)
    };
    if let Some(wavebands) = Wavebands::find(context) {
        // Bundles are no plan until single services have filled their gaps, so that is done twice.
        let shares = restarts::trial_share(context, stage).into_iter().chain([1.0]);
        let runs = shares.map(|share| {
            let stage = &stage.take(share);
            let (routes, warm, coarse) = wavebands.plan(context, stage, rng, search);
            coarse + search(&context.continuing(&routes, &warm), &stage.take(1.0), rng)
        });
        return runs.sum();
    }
    if let Some(routes) = spread::if_hurried(context, stage) {
        return search(&Context { first_routes: &routes, ..*context }, &stage.take(1.0), rng);
    }
    search(context, stage, rng)
}

/// The search for the fewest fibers: a sketch, a greedy plan, and the negotiation that it seeds.
fn save_fibers(
    context: &Context<'_>,
    stage: &Stage<'_>,
    restarts: Restarts,
    rng: &mut Rng,
) -> Tally {
    if !can_negotiate(context, stage) {
        return Tally::default();
    }
    let for_trials = negotiate::trials::share(context.problem);
    restarts.run(context, stage, rng, |negotiation, cycle, rng| {
        negotiation.seed(cycle, rng);
        negotiation.anneal(&cycle.stage.take(1.0 - for_trials), rng);
        if for_trials > 0.0 {
            negotiation.move_corridors(&cycle.stage.take(1.0), rng);
        }
    })
}

fn can_negotiate(context: &Context<'_>, stage: &Stage<'_>) -> bool {
    let fits = context.fits_in_memory() && scale::counts_fit(context);
    !context.fibers_are_least() && !stage.is_over() && fits
}

/// The shortest search that is of use. It shows whether a search that heeds prices can keep the cap.
pub(crate) fn get_under_cap(context: &Context<'_>, budget: &Budget) -> Tally {
    /// Two for the sketch, one for the greedy plan, and the rest to negotiate.
    const PASSES: u64 = 5;
    let spread = spread::if_hurried(context, &budget.rest());
    let context =
        &Context { first_routes: spread.as_deref().unwrap_or(context.first_routes), ..*context };
    let stage = budget.rest().within(PASSES * context.problem.services().len() as u64);
    let rng = &mut Rng::seed_from_u64(context.problem.config.seed);
    let tally = save_fibers(context, &stage, Restarts::none(), rng);
    context.incumbent.flush();
    tally
}
