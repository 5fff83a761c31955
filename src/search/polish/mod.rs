//! The last stage: fewer amplifiers and edges, with the fiber count held.

mod editor;
mod eject;
mod rebuild;
mod recopy;
mod shorten;
mod working_plan;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::budget::Stage;
use super::tally::{Move, Tally};
use super::{Context, Rng};
use crate::model::PriceList;
use crate::model::limits::MAX_CHANNELS;
use editor::Editor;

/// Of the time left. A `recopy` moves every path on a fiber, and must leave time for other moves.
const RECOPY_SHARE: f64 = 0.25;

/// Of the budget. Only the polish sees amplifiers exactly, so it gets more where prices make them count.
pub(super) fn share(context: &Context<'_>) -> f64 {
    /// If routes are all of the cost.
    const MOST: f64 = 0.5;
    let usual = context.problem.config.polish_share;
    if context.problem.prices() == PriceList::default() {
        return usual;
    }
    usual.max(MOST * context.bound.route_cost as f64 / context.bound.cost.max(1) as f64)
}

/// Improves the best plan until the stage ends or its cost is proven least.
pub(super) fn polish(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    context.incumbent.settle();
    let rng = Rng::from_rng(rng);
    if stage.is_over() || context.is_solved() {
        return Tally::default();
    }
    context.incumbent.announce("polish");
    match context.problem.channels() {
        ..=128 => passes::<2>(context, stage, rng),
        _ => passes::<{ MAX_CHANNELS / 64 }>(context, stage, rng),
    }
}

fn passes<const WORDS: usize>(context: &Context<'_>, stage: &Stage<'_>, rng: Rng) -> Tally {
    let mut editor = Editor::<WORDS>::new(context.problem, &context.incumbent.plan(), *stage, rng);
    let is_done = |editor: &Editor<'_, WORDS>| stage.is_over() || context.is_least(editor.bill());
    let config = context.problem.config;
    let mut order: Vec<usize> = (0..editor.working.paths().len()).collect();
    for pass in 0.. {
        if !is_done(&editor) {
            editor.recopy_all(&stage.take(RECOPY_SHARE));
        }
        order.shuffle(&mut editor.rng);
        for &path in &order {
            if is_done(&editor) {
                break;
            }
            // Most of the gain comes from the cheapest move, so it has the first pass to itself.
            let draw = if pass == 0 { 1.0 } else { editor.rng.random::<f64>() };
            if draw < config.eject_share {
                editor.attempt(Move::Eject, |editor| editor.eject(path));
            } else if draw < config.eject_share + config.rebuild_share {
                editor.attempt(Move::Rebuild, |editor| editor.rebuild(path));
            } else {
                editor.attempt(Move::Shorten, |editor| editor.shorten(path));
            }
            stage.spend(1);
        }
        context.incumbent.offer_plan(editor.bill(), || editor.working.to_plan());
        if is_done(&editor) {
            break;
        }
    }
    editor.tally.routes = editor.search.searches;
    editor.tally
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Network;
    use crate::search::{Budget, Problem, plain_routes};
    use crate::{Config, Instance, check};

    #[test]
    fn moves_and_their_undoing_keep_the_plan_valid_and_its_cost_exact() {
        let instance = Instance::parse(include_bytes!("../../../instances/small.txt")).unwrap();
        let (network, config) = (Network::new(&instance).unwrap(), Config::default());
        let problem = Problem::new(&instance, &network, &config);
        let plan = crate::realize::realize(&instance, &network, &plain_routes(&instance, &network));
        let budget = Budget::of_iterations(u64::MAX);
        let mut editor = Editor::<2>::new(&problem, &plan, budget.rest(), Rng::seed_from_u64(1));
        for path in 0..plan.paths.len() {
            let before = editor.bill();
            editor.attempt(Move::Eject, |editor| editor.eject(path));
            editor.attempt(Move::Rebuild, |editor| editor.rebuild(path));
            editor.attempt(Move::Shorten, |editor| editor.shorten(path));
            editor.recopy_all(&budget.rest());
            assert_eq!(check(&instance, &editor.working.to_plan()), Ok(editor.bill().amounts));
            assert!(editor.bill().total <= before.total);
        }
        assert!(editor.bill().total < plan.cost().total());
        assert!(editor.tally.by_name().any(|(_, record)| record.accepted < record.tries));
    }
}
