//! Cuts with fewer fibers than a crossing service has paths, found exactly by maximum flows.
//!
//! The ends of the services join a hub one by one, widest first. An end that can send K to the hub
//! can send it to any node of the hub, and the hub is soon near, so most flows are local.

use std::cmp::Reverse;

use rand::seq::SliceRandom;

use super::{Context, LEAST_VIOLATION};
use crate::model::NodeId;
use crate::model::network::{LargestFlow, LinkId};

/// Any cut of the backbone has two links, so it has room for two paths.
const NARROW: u32 = 2;
/// Cuts taken around one end in one round. Further ones rest on too much guessed widening.
const MOST_NESTED: usize = 8;
/// Flows are whole: so many units make a fiber.
const UNITS: f64 = 1024.0;

pub(super) fn separate(context: &mut Context) {
    let backbone = context.region.backbone;
    let mut wide: Vec<_> =
        backbone.demands.all.iter().filter(|demand| demand.traffic.widest > NARROW).collect();
    wide.shuffle(context.rng);
    wide.sort_by_key(|demand| Reverse(demand.traffic.widest));
    context.meter.charge(40 * wide.len() + 5 * context.fibers.len());
    let Some(&first) = wide.first() else { return };

    let capacities = context.fibers.iter().map(|fibers| (fibers * UNITS) as u32).collect();
    let mut flow = Widening { search: LargestFlow::new(&backbone.graph), capacities };
    let mut in_hub = vec![false; backbone.graph.node_count()];
    in_hub[first.source.index()] = true;
    for demand in wide {
        let (ends, paths) = ([demand.source, demand.target], demand.traffic.widest);
        for end in ends {
            if in_hub[end.index()] {
                continue;
            }
            if !flow.connect(context, [end, first.source], |node| in_hub[node.index()], paths) {
                flow.connect(context, ends, |_| false, paths);
                break;
            }
            in_hub[end.index()] = true;
        }
        if context.meter.spent() {
            return;
        }
    }
}

struct Widening {
    search: LargestFlow,
    capacities: Vec<u32>,
}

impl Widening {
    /// Keeps the violated cuts between `ends`, and widens each to expose the next. Returns false
    /// if a cut is in the way that its own traffic does not overload.
    fn connect(
        &mut self,
        context: &mut Context,
        ends: [NodeId; 2],
        is_sink: impl Fn(NodeId) -> bool,
        paths: u32,
    ) -> bool {
        let Self { search, capacities } = self;
        let graph = &context.region.backbone.graph;
        let (mut missing, mut nested) = (paths * UNITS as u32, 0);
        search.flow.clear();
        while f64::from(missing) > LEAST_VIOLATION * UNITS
            && nested < MOST_NESTED
            && !context.meter.spent()
        {
            let capacity = |link: LinkId| capacities[link.index()];
            match search.send(graph, ends, missing, capacity, |n, end| end == 1 && is_sink(n)) {
                Ok(sent) => missing -= sent,
                Err(side) => {
                    context.region.clear();
                    for &node in side.nodes {
                        context.region.toggle(node, context.fibers, context.meter);
                    }
                    if context.region.depth().is_none() {
                        return false;
                    }
                    let border = context.keep_border();
                    let more = missing.div_ceil(border.len() as u32);
                    border.iter().for_each(|link| capacities[link.index()] += more);
                    nested += 1;
                }
            }
            context.meter.charge(50 + 20 * search.reached_count());
        }
        true
    }
}
