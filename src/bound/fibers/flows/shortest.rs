//! A demand's shortest route under the links' weights and its own surcharges.
//!
//! It is found by A*. The distances without surcharges are the estimate, so the search keeps to
//! the routes that the surcharges have brought into play.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bound::demands::Demand;
use crate::bound::distances::Metric;
use crate::bound::effort::Meter;
use crate::model::NodeId;
use crate::network::{Graph, LinkId};

pub(super) struct RouteSearch<'a> {
    graph: &'a Graph,
    /// From the target, or `u32::MAX`.
    distance: Vec<u32>,
    reached_by: Vec<LinkId>,
    reached: Vec<NodeId>,
    /// The estimated length in the high half, and the node in the low half.
    queue: BinaryHeap<Reverse<u64>>,
    /// The last route found.
    pub route: Vec<LinkId>,
}

impl<'a> RouteSearch<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            distance: vec![u32::MAX; graph.node_count()],
            reached_by: vec![LinkId(0); graph.node_count()],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            route: Vec::new(),
        }
    }

    /// The length of the shortest route, if it is below `limit`. No link's length may be less than
    /// its weight in `metric`.
    pub fn shorter_than(
        &mut self,
        limit: u32,
        demand: &Demand,
        lengths: &[u32],
        metric: &Metric,
        meter: &Meter,
    ) -> Option<u32> {
        let remaining = |node| metric.distance(demand.lane, node);
        self.reached.drain(..).for_each(|node| self.distance[node.index()] = u32::MAX);
        self.queue.clear();
        self.distance[demand.target.index()] = 0;
        self.reached.push(demand.target);
        let mut next =
            Some((remaining(demand.target), demand.target)).filter(|next| next.0 < limit);
        while let Some((total, node)) = next.take().or_else(|| self.pop()) {
            let here = self.distance[node.index()];
            if node == demand.source {
                self.trace(demand);
                return Some(here);
            }
            if here + remaining(node) < total {
                continue;
            }
            for arc in self.graph.arcs(node) {
                let there = here.saturating_add(lengths[arc.link.index()]);
                let estimate = there.saturating_add(remaining(arc.to));
                if estimate < limit && there < self.distance[arc.to.index()] {
                    self.distance[arc.to.index()] = there;
                    self.reached_by[arc.to.index()] = arc.link;
                    self.reached.push(arc.to);
                    // A step along a shortest route needs no queue.
                    if estimate == total && next.is_none() {
                        next = Some((estimate, arc.to));
                    } else {
                        self.queue.push(Reverse(u64::from(estimate) << 32 | u64::from(arc.to.0)));
                    }
                }
            }
            meter.charge(25 + 8 * self.graph.arcs(node).len());
        }
        None
    }

    fn pop(&mut self) -> Option<(u32, NodeId)> {
        self.queue.pop().map(|Reverse(key)| ((key >> 32) as u32, NodeId(key as u32)))
    }

    fn trace(&mut self, demand: &Demand) {
        self.route.clear();
        let mut node = demand.source;
        while node != demand.target {
            self.route.push(self.reached_by[node.index()]);
            node = self.graph.across(self.reached_by[node.index()], node);
        }
    }
}
