//! The last stage: fewer amplifiers and edges, with the fiber count held.

mod aims;
mod editor;
mod eject;
mod ledger;
mod rebuild;
mod recopy;
mod shorten;
mod working_plan;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::budget::Stage;
use super::tally::{Move, Tally};
use super::trace::Acceptance;
use super::{Context, Rng};
use crate::model::TraceRow;
use crate::model::limits::MAX_CHANNELS;
use editor::Editor;

/// Of the time left. A `recopy` moves every path on a fiber, and must leave time for other moves.
const RECOPY_SHARE: f64 = 0.25;

/// Where short routes are asked for, the last passes of the stage only shorten, from this progress on.
const STRAIGHTENING: f64 = 0.6;

/// Of the budget. Only the polish sees amplifiers exactly, so it gets more where prices make them count.
pub(super) fn share(context: &Context<'_>) -> f64 {
    /// If routes are all of the cost.
    const MOST: f64 = 0.5;
    /// Even where the bound has no fibers, this many are at stake.
    const FIBERS_IN_DOUBT: f64 = 10.0;
    /// Enough for a few passes in a short run.
    const FOR_SHORT_ROUTES: f64 = 0.06;
    let (problem, bill) = (context.problem, context.incumbent.bill());
    let routes = (bill.total - bill.fiber_cost).saturating_sub(problem.transponder_cost()) as f64;
    let prices = problem.links().map(|link| problem.level_price(link, u16::MAX) as f64);
    let in_doubt =
        FIBERS_IN_DOUBT * prices.sum::<f64>() / problem.network.links.len().max(1) as f64;
    let for_routes =
        MOST * routes / (routes + context.bound().fiber_cost as f64 + in_doubt).max(1.0);
    let least = if problem.rules.terms.prefers_short_routes { FOR_SHORT_ROUTES } else { 0.0 };
    problem.config.polish_share.max(for_routes).max(least)
}

/// Improves the best plan until the stage ends or its cost is proven least.
pub(super) fn polish(context: &Context<'_>, stage: &Stage<'_>, rng: &mut Rng) -> Tally {
    context.incumbent.flush();
    let rng = Rng::from_rng(rng);
    if stage.is_over()
        || !context.fits_in_memory()
        || (context.is_solved() && !context.problem.rules.terms.prefers_short_routes)
    {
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
    let (config, straightens) =
        (context.problem.config, context.problem.rules.terms.prefers_short_routes);
    // Even the cheapest plan may have routes to shorten.
    let is_done = |editor: &Editor<'_, WORDS>, is_straight: bool| {
        stage.is_over() || (is_straight && context.is_least(editor.bill()))
    };
    let paths = 0..editor.working.paths().len();
    let mut order: Vec<usize> = paths.filter(|&path| !context.problem.is_pinned(path)).collect();
    let (mut is_straight, mut acceptance) = (!straightens, Acceptance::default());
    for pass in 0.. {
        if !is_done(&editor, is_straight) {
            editor.recopy_all(&stage.take(RECOPY_SHARE));
        }
        // Most of the gain comes from the cheapest move, so it has the first pass to itself.
        let only_shortens =
            pass == 0 || !is_straight || (straightens && stage.progress() > STRAIGHTENING);
        let before = editor.bill();
        order.shuffle(&mut editor.rng);
        for &path in &order {
            if is_done(&editor, !straightens) {
                break;
            }
            let draw = if only_shortens { 1.0 } else { editor.rng.random::<f64>() };
            let has_moved = context.problem.present(path).is_some() && !editor.working.stays(path);
            if has_moved {
                editor.attempt(Move::Restore, |editor| editor.restore(path));
            }
            if draw < config.eject_share {
                editor.attempt(Move::Eject, |editor| editor.eject(path));
            } else if draw < config.eject_share + config.rebuild_share {
                editor.attempt(Move::Rebuild, |editor| editor.rebuild(path));
            } else {
                editor.attempt(Move::Shorten, |editor| editor.shorten(path));
            }
            stage.spend(1);
            context.trace(stage, || TraceRow {
                acceptance: acceptance.of(editor.tally),
                fibers: editor.bill().amounts.fibers,
                ..TraceRow::default()
            });
        }
        context.incumbent.offer_plan(editor.bill(), || editor.working.to_plan());
        is_straight = !straightens || (only_shortens && editor.bill() == before);
        if order.is_empty() || is_done(&editor, is_straight) {
            break;
        }
    }
    editor.tally.routes = editor.search.searches;
    editor.tally
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::network::Network;
    use crate::solving::search::{Budget, Problem, plain_routes};
    use crate::{Config, Instance, check};

    #[test]
    fn moves_and_their_undoing_keep_the_plan_valid_and_its_cost_exact() {
        let instance = Instance::parse(include_bytes!("../../../../instances/small.txt")).unwrap();
        let (network, config) = (Network::new(&instance).unwrap(), Config::default());
        let problem = Problem::new(&instance, &network, &config);
        let plan = problem.realize(&plain_routes(&instance, &network, problem.rules));
        let budget = Budget::of_iterations(u64::MAX);
        let mut editor = Editor::<2>::new(&problem, &plan, budget.rest(), Rng::seed_from_u64(1));
        for path in 0..plan.paths.len() {
            let before = editor.bill();
            editor.attempt(Move::Eject, |editor| editor.eject(path));
            editor.attempt(Move::Rebuild, |editor| editor.rebuild(path));
            editor.attempt(Move::Shorten, |editor| editor.shorten(path));
            editor.recopy_all(&budget.rest());
            assert_eq!(check(&instance, &editor.working.to_plan()), Ok(editor.bill().amounts));
            assert_eq!(problem.bill(&editor.working.to_plan()), editor.bill());
            assert!(editor.bill().total <= before.total);
        }
        assert!(editor.bill().total < plan.cost().total());
        assert!(editor.tally.by_name().any(|(_, record)| record.accepted < record.tries));
    }
}
