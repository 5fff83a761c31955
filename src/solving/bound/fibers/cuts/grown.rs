//! Regions grown from a node, each time by a neighbor that leaves the border tight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;

use super::{Context, walk};
use crate::model::NodeId;

/// Smaller regions are met on the way to this size.
const LEAST_SIZE: f64 = 6.0;
/// The largest region, as a share of the nodes. A larger one is found from its other side.
const MOST_SIZE: f64 = 2.0 / 3.0;
/// Small stages are always tight, so one below this share of the size counts only if it is violated.
const EARLY_STAGE: f64 = 1.0 / 3.0;
/// The frontier orders its nodes by integers: so many for a fiber of slack.
const RANKS_PER_FIBER: f64 = 1024.0;
/// Each region draws the noise on its choices, in fibers of slack, from up to this.
const MOST_NOISE: f64 = 1.5;
/// What one more link in the border weighs against a fiber of slack.
const SLACK_PER_LINK: f64 = 0.5;
/// A walk from a looser border seldom finds anything.
const MOST_SLACK: f64 = 3.0;

/// Grows a region from a random node, and walks on from its most promising stage.
pub(super) fn from_random_node(context: &mut Context) {
    let Context { region, fibers, meter, rng, .. } = context;
    let graph = &region.backbone.graph;
    let seed = NodeId::at(rng.random_range(0..graph.node_count()));
    // Each scale of size gets about the same share of the time.
    let size =
        (LEAST_SIZE / rng.random::<f64>()).min(MOST_SIZE * graph.node_count() as f64).floor();
    let noise = MOST_NOISE * rng.random::<f64>();

    region.clear();
    let mut frontier = BinaryHeap::from([(Reverse(0), seed)]);
    let (mut taken, mut best) = (Vec::new(), (f64::NEG_INFINITY, 0));
    while let Some((_, node)) = frontier.pop() {
        if region.contains(node) {
            continue;
        }
        region.toggle(node, fibers, meter);
        taken.push(node);
        let looseness = region.slack() + SLACK_PER_LINK * f64::from(region.border_size());
        let grown = taken.len() as f64 / size;
        let tightness = if grown >= EARLY_STAGE { -looseness } else { f64::NEG_INFINITY };
        let promise = region.depth().unwrap_or(tightness);
        if promise > best.0 {
            best = (promise, taken.len());
        }
        if grown >= 1.0 || meter.spent() {
            break;
        }
        for arc in graph.arcs(node).iter().filter(|arc| !region.contains(arc.to)) {
            let change = region.slack_change(arc.to, fibers) + noise * rng.random::<f64>();
            frontier.push((Reverse((change * RANKS_PER_FIBER) as i32), arc.to));
            meter.charge(120 + 3 * region.ties(arc.to));
        }
    }
    taken[best.1..].iter().for_each(|&node| region.toggle(node, fibers, meter));
    if best.0 > 0.0 || region.slack() < MOST_SLACK {
        walk::from_region(context);
    }
}
