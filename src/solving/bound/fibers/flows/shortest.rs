//! A demand's shortest route under the links' weights and its own surcharges.
//!
//! It is found by A*. The distances without surcharges are the estimate, so the search keeps to
//! the routes that the surcharges have brought into play.

use crate::model::network::{Dijkstra, Graph, LinkId};
use crate::solving::bound::demands::Demand;
use crate::solving::bound::distances::Metric;
use crate::solving::bound::effort::Meter;

pub(super) struct RouteSearch<'a> {
    graph: &'a Graph,
    /// From the target.
    search: Dijkstra<'a>,
    /// The last route found.
    pub route: Vec<LinkId>,
}

impl<'a> RouteSearch<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, search: Dijkstra::new(graph), route: Vec::new() }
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
        let remaining = |node| u64::from(metric.distance(demand.lane, node));
        if remaining(demand.target) >= limit.into() {
            return None;
        }
        self.search.start(demand.target);
        while let Some((node, here)) = self.search.settle() {
            if node == demand.source {
                self.route.clear();
                self.route.extend(self.search.steps_back(node).map(|(_, link)| link));
                return Some(here as u32);
            }
            let total = here + remaining(node);
            for arc in self.graph.arcs(node) {
                let (there, rest) =
                    (here + u64::from(lengths[arc.link.index()]), remaining(arc.to));
                if there + rest == total {
                    self.search.offer_first(arc.to, there, rest, arc.link);
                } else if there + rest < limit.into() {
                    self.search.offer(arc.to, there, rest, arc.link);
                }
            }
            meter.charge(25 + 8 * self.graph.arcs(node).len());
        }
        None
    }
}
