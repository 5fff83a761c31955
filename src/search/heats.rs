//! Independent searches from scratch, for budgets far longer than one search can use.

use rand::SeedableRng;

use super::budget::Stage;
use super::{Context, Limit, Rng, Tally};

pub(super) fn count(context: &Context<'_>, stage: &Stage<'_>) -> usize {
    const SECONDS_PER_LINK: f64 = 0.5e-6;
    let links: usize = context.first_routes.iter().map(|route| route.links.len()).sum();
    let passes = match stage.budget.limit {
        Limit::Seconds(seconds) => seconds / (links as f64 * SECONDS_PER_LINK),
        Limit::Iterations(iterations) => {
            iterations as f64 / context.problem.services().len() as f64
        }
    };
    if context.is_warm || super::restarts::is_tiny(context.problem) {
        return 0;
    }
    (passes / knob!("heat", 1000)) as usize
}

pub(super) fn race(
    context: &Context<'_>,
    heats: usize,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: fn(&Context<'_>, &Stage<'_>, &mut Rng, &mut Tally),
) -> Tally {
    let lanes = if stage.budget.is_repeatable() { 1 } else { context.threads };
    let context = &Context { threads: context.threads / lanes, ..*context };
    let run = |mut rng: Rng| {
        let mut tally = Tally::default();
        for left in (1..=heats).rev() {
            search(context, &stage.take(1.0 / left as f64), &mut rng, &mut tally);
        }
        tally
    };
    std::thread::scope(|scope| {
        let others: Vec<_> = (1..lanes)
            .map(|_| Rng::from_rng(rng))
            .map(|rng| scope.spawn(move || run(rng)))
            .collect();
        let mut tally = run(Rng::from_rng(rng));
        for other in others {
            tally.absorb(&other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        tally
    })
}
