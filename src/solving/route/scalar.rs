//! A* run once for each channel, in 32 bits. It takes over where the kernel's labels saturate.

use super::query::{Answer, Query};
use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph, LinkId};

#[derive(Debug)]
pub(super) struct ScalarSearch<'a> {
    search: Dijkstra<'a>,
}

impl<'a> ScalarSearch<'a> {
    pub fn new(junctions: &'a Graph) -> Self {
        Self { search: Dijkstra::new(junctions) }
    }

    /// The cheapest route below the query's bound. Each channel must beat the best so far.
    pub fn run<E: Fn(NodeId) -> u16>(
        &mut self,
        query: &Query<'_, E>,
        chains: &mut Vec<LinkId>,
    ) -> Option<Answer> {
        let mut best: Option<Answer> = None;
        for channel in 0..query.start.len() {
            let bound = best.map_or(query.bound, |answer| answer.price);
            if let Some(exit) = self.spread(query, channel, bound) {
                let label = |node| self.search.known_distance(node).map(|label| label as u32);
                best = query.trace(channel, exit, label, chains);
            }
        }
        best
    }

    fn spread<E: Fn(NodeId) -> u16>(
        &mut self,
        query: &Query<'_, E>,
        channel: usize,
        mut bound: u32,
    ) -> Option<usize> {
        self.search.clear();
        for gate in query.entries {
            let label = query.start[channel].saturating_add(query.gate_price(gate, channel));
            self.relax(query, gate.junction, label, bound);
        }
        let mut best = None;
        while let Some((node, label)) = self.search.settle() {
            let label = label as u32;
            if label + u32::from((query.estimate)(node)) >= bound {
                break;
            }
            for (exit, gate) in query.exits.iter().enumerate() {
                if gate.junction == node && label + query.gate_price(gate, channel) < bound {
                    (bound, best) = (label + query.gate_price(gate, channel), Some(exit));
                }
            }
            for arc in query.graph.arcs(node) {
                self.relax(query, arc.to, label + query.chain_price(arc.link, channel), bound);
            }
        }
        best
    }

    #[inline]
    fn relax<E: Fn(NodeId) -> u16>(
        &mut self,
        query: &Query<'_, E>,
        node: NodeId,
        label: u32,
        bound: u32,
    ) {
        if self.search.known_distance(node).is_some_and(|known| known <= label.into()) {
            return;
        }
        let estimate = (query.estimate)(node);
        if label.saturating_add(estimate.into()) < bound {
            self.search.offer(node, label.into(), estimate.into(), LinkId(0));
        }
    }
}
