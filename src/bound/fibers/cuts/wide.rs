//! Cuts with fewer fibers than a crossing service has paths, found exactly by maximum flows.
//!
//! The ends of the services join a hub one by one, widest first. An end that can send K to the hub
//! can send it to any node of the hub, and the hub is soon near, so most flows are local.

use std::cmp::Reverse;

use rand::seq::SliceRandom;

use super::max_flow::MaxFlow;
use super::{Context, LEAST_VIOLATION};
use crate::model::NodeId;

/// Any cut of the backbone has two links, so it has room for two paths.
const NARROW: u32 = 2;
/// Cuts taken around one end in one round. Further ones rest on too much guessed widening.
const MOST_NESTED: usize = 8;

pub(super) fn separate(context: &mut Context) {
    let backbone = context.region.backbone;
    let mut wide: Vec<_> =
        backbone.demands.all.iter().filter(|demand| demand.traffic.widest > NARROW).collect();
    wide.shuffle(context.rng);
    wide.sort_by_key(|demand| Reverse(demand.traffic.widest));
    context.meter.charge(40 * wide.len() + 5 * context.fibers.len());
    let Some(first) = wide.first() else { return };

    let mut flow = MaxFlow::new(&backbone.graph, context.fibers.to_vec());
    let mut in_hub = vec![false; backbone.graph.node_count()];
    in_hub[first.source.index()] = true;
    for demand in wide {
        let (ends, paths) = ([demand.source, demand.target], demand.traffic.widest);
        for end in ends {
            if in_hub[end.index()] {
                continue;
            }
            if !connect(context, &mut flow, end, |node| in_hub[node.index()], paths) {
                connect(context, &mut flow, ends[0], |node| node == ends[1], paths);
                break;
            }
            in_hub[end.index()] = true;
        }
        if context.meter.spent() {
            return;
        }
    }
}

/// Keeps the violated cuts between `source` and the sinks, and widens each to expose the next.
/// Returns false if a cut is in the way that its own traffic does not overload.
fn connect(
    context: &mut Context,
    flow: &mut MaxFlow,
    source: NodeId,
    is_sink: impl Fn(NodeId) -> bool,
    paths: u32,
) -> bool {
    flow.reset();
    let mut missing = f64::from(paths);
    for _ in 0..MOST_NESTED {
        missing = flow.send(source, &is_sink, missing, LEAST_VIOLATION, context.meter);
        if missing <= LEAST_VIOLATION || context.meter.spent() {
            break;
        }
        context.region.clear();
        for &node in flow.reached() {
            context.region.toggle(node, context.fibers, context.meter);
        }
        if context.region.depth().is_none() {
            return false;
        }
        let border = context.keep_border();
        flow.widen(&border, missing / border.len() as f64);
    }
    true
}
