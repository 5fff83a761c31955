//! Searches from scratch, for budgets far longer than one search can use.

use rand::{RngExt, SeedableRng};

use super::budget::Stage;
use super::{Context, Incumbent, Limit, Problem, Rng, Tally, parallel};
use crate::config::Config;
use crate::realize::realize;

type Search = fn(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally;

/// The share of the stage that goes to restarts. The rest continues from the best of them.
const RESTART_SHARE: f64 = 0.8;

/// Runs `search` once, or several times if the stage is long enough.
pub(super) fn best_of(
    context: &Context<'_>,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: Search,
) -> Tally {
    let count = restart_count(context, stage.budget.limit);
    if count < 2 {
        return search(context, stage, rng);
    }
    let mut tally = Tally::default();
    if !context.is_warm {
        tally = side_by_side(context, count, &stage.take(RESTART_SHARE), rng, search);
    }
    // Each leg starts from the best plan of all threads so far.
    for left in (1..=count.div_ceil(if context.is_warm { 1 } else { 4 })).rev() {
        if stage.is_over() || context.fibers_are_least() {
            break;
        }
        tally += from_best(context, &stage.take(1.0 / left as f64), rng, |warm, stage, rng| {
            side_by_side(warm, 1, stage, rng, search)
        });
    }
    tally
}

/// Runs `search` from the routes of the best plan.
pub(super) fn from_best(
    context: &Context<'_>,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: impl FnOnce(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally,
) -> Tally {
    if stage.is_over() {
        return Tally::default();
    }
    context.incumbent.settle();
    let problem = context.problem;
    let routes = problem.network.routes_of(problem.instance, &context.incumbent.plan());
    search(&Context { first_routes: &routes, is_warm: true, ..*context }, stage, rng)
}

/// A longer budget gives both more restarts and longer ones.
fn restart_count(context: &Context<'_>, limit: Limit) -> usize {
    const SECONDS_PER_PATH: f64 = 2e-6;
    const SECONDS_PER_LINK: f64 = 0.3e-6;
    const SECONDS_PER_DISTANCE: f64 = 4e-9;
    let problem = context.problem;
    let routing = context.first_routes.len() as f64
        * (SECONDS_PER_PATH + SECONDS_PER_LINK * context.mean_route_length());
    let measuring = SECONDS_PER_DISTANCE * (problem.chains.graph.node_count() as f64).powi(2);
    let passes = match limit {
        Limit::Seconds(seconds) => seconds / (routing + measuring),
        Limit::Iterations(iterations) => iterations as f64 / problem.services().len() as f64,
    };
    match problem.config.restart_passes {
        0 => 1,
        enough => (passes / enough as f64).powf(0.75).min(1e4) as usize,
    }
}

/// Each thread runs `count` searches of its own. A repeatable run keeps its threads on one plan.
fn side_by_side(
    context: &Context<'_>,
    count: usize,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: Search,
) -> Tally {
    let lanes = if stage.budget.is_repeatable() { 1 } else { context.threads };
    let context = &Context { threads: context.threads / lanes, ..*context };
    let lane = |(number, mut rng): (usize, Rng)| -> Tally {
        let searches = (1..=count).rev().map(|left| {
            let holds_sketch = !context.is_warm && (number + left).is_multiple_of(2);
            let config = varied(context.problem.config, holds_sketch, &mut rng);
            let problem = &context.problem.with_config(&config);
            search(&Context { problem, ..*context }, &stage.take(1.0 / left as f64), &mut rng)
        });
        searches.sum()
    };
    let seeds = (0..lanes).map(|number| (number, Rng::from_rng(rng)));
    parallel::map(seeds, lane).into_iter().sum()
}

/// No one setting suits all networks. Where the sketch is nearly right, it pays to hold its fibers
/// and negotiate with patience; elsewhere it pays to close and buy many.
fn varied(config: &Config, holds_sketch: bool, rng: &mut Rng) -> Config {
    let mut config = config.clone();
    // There is time for more of the moves that no conflict asks for.
    config.refresh_share *= 2.0;
    config.temperature_start *= 1.5;
    if holds_sketch {
        (config.close_target, config.drain_price, config.sketch_spare) = (0.0, 0.0, 0.0);
        config.sketch_stretch *= rng.random_range(0.55..0.85);
        config.conflict_price_start *= 2.5;
        config.patience *= 300.0;
    } else {
        config.sketch_stretch *= rng.random_range(0.9..1.5);
        config.tolerance /= 10.0;
        config.patience /= 2.5;
    }
    config
}

pub(super) fn is_tiny(problem: &Problem<'_>) -> bool {
    const PATHS_TIMES_EDGES: usize = 1000;
    problem.service_of.len() * problem.instance.edges().len() < PATHS_TIMES_EDGES
}

/// Repeats a short `search` of a tiny instance until it has long found nothing better.
pub(super) fn until_exhausted(
    context: &Context<'_>,
    stage: &Stage<'_>,
    mut search: impl FnMut(&Context<'_>, &Stage<'_>) -> Tally,
) -> Tally {
    const ITERATIONS_PER_PATH: u64 = 200;
    /// Fruitless restarts that end it, plus one for each path.
    const PATIENCE: usize = 20;
    let (problem, paths) = (context.problem, context.first_routes.len());
    let first_plan = realize(problem.instance, problem.network, context.first_routes);
    let best = || context.incumbent.bill().total;
    let (mut tally, mut fruitless) = (Tally::default(), 0);
    while fruitless < PATIENCE + paths && !stage.is_over() && !context.is_solved() {
        // With an incumbent of its own, each restart polishes its own layout.
        let incumbent = Incumbent::new(problem, stage.budget, &drop, first_plan.clone());
        let restart = Context { incumbent: &incumbent, threads: 1, is_warm: false, ..*context };
        tally += search(&restart, &stage.within(ITERATIONS_PER_PATH * paths as u64));
        let (plan, bill) = (incumbent.plan(), incumbent.bill());
        fruitless = if bill.total < best() { 0 } else { fruitless + 1 };
        context.incumbent.offer_plan(bill, || (*plan).clone());
    }
    tally
}
