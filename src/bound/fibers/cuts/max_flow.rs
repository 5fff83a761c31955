//! Augmenting paths that cost only as much as the part of the graph they touch.

use crate::bound::effort::Meter;
use crate::model::NodeId;
use crate::network::{Graph, LinkId};

/// A link with less room than this is full.
const LEAST_ROOM: f64 = 1e-3;

pub(super) struct MaxFlow<'a> {
    graph: &'a Graph,
    capacity: Vec<f64>,
    /// From a link's lower node to its higher.
    flow: Vec<f64>,
    used: Vec<LinkId>,
    /// The nodes of the last search, and the link that led to each.
    reached: Vec<NodeId>,
    reached_by: Vec<Option<LinkId>>,
}

impl<'a> MaxFlow<'a> {
    pub fn new(graph: &'a Graph, capacity: Vec<f64>) -> Self {
        Self {
            graph,
            flow: vec![0.0; capacity.len()],
            capacity,
            used: Vec::new(),
            reached: Vec::new(),
            reached_by: vec![None; graph.node_count()],
        }
    }

    /// Removes all flow. Widened links stay so.
    pub fn reset(&mut self) {
        self.used.drain(..).for_each(|link| self.flow[link.index()] = 0.0);
    }

    pub fn widen(&mut self, links: &[LinkId], by: f64) {
        links.iter().for_each(|link| self.capacity[link.index()] += by);
    }

    /// After a `send` that fell short, the source's side of a minimum cut.
    pub fn reached(&self) -> &[NodeId] {
        &self.reached
    }

    /// Sends `amount` more, to within `tolerance`. Returns what did not fit.
    pub fn send(
        &mut self,
        source: NodeId,
        is_sink: impl Fn(NodeId) -> bool,
        mut amount: f64,
        tolerance: f64,
        meter: &Meter,
    ) -> f64 {
        while amount > tolerance && !meter.spent() {
            let sink = self.search(source, &is_sink);
            meter.charge(50 + 25 * self.reached.len());
            let Some(sink) = sink else { break };
            let route: Vec<_> = self.route_to(sink).collect();
            let sent = route.iter().map(|&arc| self.room(arc)).fold(amount, f64::min);
            for (from, to, link) in route {
                self.flow[link.index()] += if from < to { sent } else { -sent };
                self.used.push(link);
            }
            amount -= sent;
        }
        amount
    }

    fn room(&self, (from, to, link): (NodeId, NodeId, LinkId)) -> f64 {
        let flow = self.flow[link.index()];
        self.capacity[link.index()] - if from < to { flow } else { -flow }
    }

    fn search(&mut self, source: NodeId, is_sink: impl Fn(NodeId) -> bool) -> Option<NodeId> {
        self.reached.drain(..).for_each(|node| self.reached_by[node.index()] = None);
        self.reached.push(source);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for arc in self.graph.arcs(node) {
                let unseen = arc.to != source && self.reached_by[arc.to.index()].is_none();
                if unseen && self.room((node, arc.to, arc.link)) > LEAST_ROOM {
                    self.reached_by[arc.to.index()] = Some(arc.link);
                    self.reached.push(arc.to);
                    if is_sink(arc.to) {
                        return Some(arc.to);
                    }
                }
            }
        }
        None
    }

    fn route_to(&self, sink: NodeId) -> impl Iterator<Item = (NodeId, NodeId, LinkId)> {
        let arc_to = |to: NodeId| {
            self.reached_by[to.index()].map(|link| (self.graph.across(link, to), to, link))
        };
        std::iter::successors(arc_to(sink), move |&(from, ..)| arc_to(from))
    }
}
