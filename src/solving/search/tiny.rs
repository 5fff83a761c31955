//! Instances so small that short searches, repeated, soon find nothing better.

use super::budget::Stage;
use super::starts::start;
use super::{Context, Problem, Rng, Tally};

pub(super) fn is_tiny(problem: &Problem<'_>) -> bool {
    const PATHS_TIMES_EDGES: usize = 1000;
    problem.service_of.len() * problem.instance.edges().len() < PATHS_TIMES_EDGES
}

/// Repeats a short `search` of a tiny instance until it has long found nothing better. While a
/// cable has more fibers than it holds, it goes on, and each search is longer than the last.
pub(super) fn until_exhausted(
    context: &Context<'_>,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: impl Fn(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally,
) -> Tally {
    const ITERATIONS_PER_PATH: usize = 200;
    /// Fruitless starts that end it, plus one for each path.
    const PATIENCE: usize = 20;
    let paths = context.first_routes.len();
    let (mut tally, mut fruitless) = (Tally::default(), 0);
    for number in 0.. {
        let (before, is_overfull) = (context.incumbent.bill(), context.may_yet_fit_the_cables());
        let length = ITERATIONS_PER_PATH * paths * if is_overfull { 1 + number / 4 } else { 1 };
        let part = &stage.within(length as u64);
        tally += start(context, part, number, rng, |context, rng| search(context, part, rng));
        fruitless = if context.incumbent.bill() == before { fruitless + 1 } else { 0 };
        // Not before one polish: the cheapest plans may differ in length.
        let is_exhausted = fruitless >= PATIENCE + paths && !context.may_yet_fit_the_cables();
        if is_exhausted || stage.is_over() || context.is_solved() {
            break;
        }
    }
    tally
}
