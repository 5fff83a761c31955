//! Tiny instances: short searches from scratch, until they have long found nothing better.

use super::budget::Stage;
use super::{Context, Incumbent, Problem, Rng, Tally};
use crate::realize::realize;

/// An instance is tiny while its paths times its edges stay under this.
const TINY: usize = 1000;
const ITERATIONS_PER_PATH: u64 = 200;
/// The search is exhausted after this many fruitless restarts, and one more for each path.
const PATIENCE: usize = 20;

pub(super) fn is_tiny(problem: &Problem<'_>) -> bool {
    problem.service_of.len() * problem.instance.edges().len() < TINY
}

pub(super) fn until_exhausted(
    context: &Context<'_>,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: impl Fn(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally,
) -> Tally {
    let (problem, paths) = (context.problem, context.first_routes.len());
    let first_plan = realize(problem.instance, problem.network, context.first_routes);
    let best = || context.incumbent.best().1.total();
    let (mut tally, mut fruitless) = (Tally::default(), 0);
    while fruitless < PATIENCE + paths && !stage.is_over() && best() > context.bound.cost {
        let incumbent = Incumbent::new(problem, stage.budget, first_plan.clone());
        let restart = Context { incumbent: &incumbent, threads: 1, is_warm: false, ..*context };
        tally.absorb(&search(&restart, &stage.within(ITERATIONS_PER_PATH * paths as u64), rng));
        let (plan, cost) = incumbent.best();
        fruitless = if cost.total() < best() { 0 } else { fruitless + 1 };
        context.incumbent.offer_plan(cost, || (*plan).clone());
    }
    tally
}
