//! Instances so small that short searches, repeated, soon find nothing better.

use super::budget::Stage;
use super::{Context, Incumbent, Problem, Tally};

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
    let first_plan = problem.realize(context.first_routes);
    let (mut tally, mut fruitless) = (Tally::default(), 0);
    while fruitless < PATIENCE + paths && !stage.is_over() {
        // With an incumbent of its own, each restart polishes its own layout.
        let incumbent = Incumbent::new(problem, stage.budget, &drop, first_plan.clone());
        let restart = Context { incumbent: &incumbent, threads: 1, warm: None, ..*context };
        tally += search(&restart, &stage.within(ITERATIONS_PER_PATH * paths as u64));
        let (plan, bill) = (incumbent.plan(), incumbent.bill());
        fruitless = if context.incumbent.is_bettered_by(bill) { 0 } else { fruitless + 1 };
        context.incumbent.offer_plan(bill, || (*plan).clone());
        // Not before one polish: the cheapest plans may differ in length.
        if context.is_solved() {
            break;
        }
    }
    tally
}
