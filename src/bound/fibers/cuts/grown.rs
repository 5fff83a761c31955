//! Regions grown from a node, each time by a neighbor that leaves the border tight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;

use super::{Context, walk};
use crate::model::NodeId;

const LEAST_SIZE: f64 = 6.0;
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
    let size = ((LEAST_SIZE / rng.random::<f64>()) as usize).min(graph.node_count() * 2 / 3);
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
        // Small stages are always tight, so one counts only if it is violated.
        let tightness = if 3 * taken.len() >= size { -looseness } else { f64::NEG_INFINITY };
        let promise = region.depth().unwrap_or(tightness);
        if promise > best.0 {
            best = (promise, taken.len());
        }
        if taken.len() >= size || meter.spent() {
            break;
        }
        for arc in graph.arcs(node).iter().filter(|arc| !region.contains(arc.to)) {
            let change = region.slack_change(arc.to, fibers) + noise * rng.random::<f64>();
            frontier.push((Reverse((change * 1024.0) as i32), arc.to));
            meter.charge(120 + 3 * region.ties(arc.to));
        }
    }
    taken[best.1..].iter().for_each(|&node| region.toggle(node, fibers, meter));
    if best.0 > 0.0 || region.slack() < MOST_SLACK {
        walk::from_region(context);
    }
}
