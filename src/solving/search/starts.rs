//! Short searches from scratch, each at slightly different prices.
//!
//! A search stays near the layout that it began with. In a small network whose prices differ, such
//! layouts can be far apart in cost, so it pays to try several before the long search.

use rand::SeedableRng;

use super::budget::Stage;
use super::passes::passes;
use super::{Context, Incumbent, Problem, Rng, Tally};
use crate::model::parallel;

/// The passes that a start gets for each link of the network.
const PASSES_PER_LINK: f64 = 8.0;
/// With time for fewer rounds of starts than the first, one long search is better.
const ROUNDS: (usize, usize) = (3, 40);
/// While a cable has more fibers than it holds, starts go on up to this progress of the stage.
const LAST_CALL: f64 = 0.8;
/// The first such start has this much of the stage, and each later one this many times as much.
const FOR_FULL_CABLES: (f64, f64) = (0.03, 1.3);

/// Runs `search` from scratch while that is worth it. `None` if it did not run at all.
pub(super) fn try_several(
    context: &Context<'_>,
    stage: &Stage<'_>,
    rng: &mut Rng,
    search: impl Fn(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally + Sync,
) -> Option<Tally> {
    let problem = context.problem;
    let length = PASSES_PER_LINK * problem.network.links.len() as f64 / passes(context, stage);
    let affordable = ((problem.config.starts_share / length) as usize).min(ROUNDS.1);
    let pays = affordable >= ROUNDS.0 && problem.unevenness() > 0.0 && context.warm.is_none();
    let planned = if pays { affordable } else { 0 };
    // Threads would count iterations in an order that does not repeat.
    let threads = if stage.budget.is_repeatable() { 1 } else { context.threads };
    let mut tally = None;
    for round in 0.. {
        let is_overfull = context.may_yet_fit_the_cables() && stage.progress() < LAST_CALL;
        let length = match round < planned {
            _ if stage.is_over() || context.fibers_are_least() => break,
            true => length,
            false if is_overfull && problem.memory.allows_interim_plans => {
                length.min(FOR_FULL_CABLES.0) * FOR_FULL_CABLES.1.powi((round - planned) as i32)
            }
            false => break,
        };
        let part = &stage.take((length / (1.0 - stage.progress())).min(0.5));
        let starts = (0..threads).map(|thread| (round * threads + thread, Rng::from_rng(rng)));
        let tallies = parallel::map(starts, |(number, mut rng)| {
            start(context, part, number, &mut rng, |context, rng| search(context, part, rng))
        });
        *tally.get_or_insert_default() += tallies.into_iter().sum();
    }
    tally.filter(|_| planned > 0 || !context.may_yet_fit_the_cables())
}

/// Start `number`, on one thread. With an incumbent of its own, it polishes its own layout.
pub(super) fn start(
    context: &Context<'_>,
    stage: &Stage<'_>,
    number: usize,
    rng: &mut Rng,
    search: impl FnOnce(&Context<'_>, &mut Rng) -> Tally,
) -> Tally {
    let varied: Option<Problem<'_>> = match number {
        0 => None,
        _ if number % 2 == 1 && context.may_yet_fit_the_cables() => {
            Some(context.problem.with_free_fibers())
        }
        _ => context.problem.with_noisy_prices(rng),
    };
    let problem = varied.as_ref().unwrap_or(context.problem);
    let first_plan = problem.realize(context.first_routes);
    let incumbent = &Incumbent::new(problem, stage.budget, &drop, first_plan);
    let tally = search(&Context { problem, incumbent, threads: 1, warm: None, ..*context }, rng);
    incumbent.flush();
    context.incumbent.offer_plan(incumbent.bill(), || (*incumbent.plan()).clone());
    tally
}
