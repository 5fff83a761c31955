//! A random walk over cuts, which keeps their border tight and looks for one that rounds up.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Context;
use crate::solving::bound::fibers::pool::Family;

/// Rounding gains less than one fiber on a cut, which is too little for a wider one.
const MOST_LINKS: usize = 20;
/// Each walk draws its temperature, in fibers of slack, from up to this.
const MOST_TEMPERATURE: f64 = 0.45;
/// A walk has the time to try each link of its border many times, unless its region is tiny.
const MOVES_PER_LINK: usize = 30;
const MOVES_PER_NODE: usize = 10;

/// Walks from the cut of a random row.
pub(super) fn from_row(context: &mut Context) {
    context.meter.charge(50);
    let Some(row) = context.pool.rows.choose(context.rng) else { return };
    if row.family == Family::Cut && row.links.len() <= MOST_LINKS {
        context.region.enclose(&row.links, context.fibers, context.meter);
        from_region(context);
    }
}

/// Moves nodes across the border by the Metropolis rule, and keeps the most violated cut seen.
pub(super) fn from_region(context: &mut Context) {
    let Context { region, fibers, meter, rng, .. } = context;
    let graph = &region.backbone.graph;
    let mut border = region.border(meter);
    let temperature = MOST_TEMPERATURE * rng.random::<f64>();
    let mut moves = Vec::new();
    let mut best = region.depth().map(|depth| (depth, 0));
    let tries = if border.len() <= MOST_LINKS { MOVES_PER_LINK * border.len() } else { 0 };
    for _ in 0..tries.min(MOVES_PER_NODE * region.entries()) {
        let Some(&link) = border.choose(*rng) else { break };
        let node = graph.ends(link)[usize::from(rng.random::<bool>())];
        if meter.spent() {
            break;
        }
        // Moving a hub would leave the border too wide.
        if graph.arcs(node).len() > 2 * MOST_LINKS {
            continue;
        }
        meter.charge(80 + 3 * region.ties(node));
        if region.slack_change(node, fibers) > -temperature * rng.random::<f64>().ln() {
            continue;
        }
        region.toggle_with_border(node, &mut border, fibers, meter);
        moves.push(node);
        if let Some(depth) = region.depth().filter(|&d| best.is_none_or(|best| d > best.0)) {
            best = Some((depth, moves.len()));
        }
    }
    if let Some((_, kept)) = best {
        moves[kept..].iter().for_each(|&node| region.toggle(node, fibers, meter));
        context.keep_border();
    }
}
