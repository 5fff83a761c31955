//! A* run once for each channel, in 32 bits. It takes over where the kernel's labels saturate.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::query::{Answer, Query};
use crate::model::NodeId;
use crate::network::LinkId;

const UNREACHED: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct ScalarSearch {
    labels: Vec<u32>,
    labelled: Vec<NodeId>,
    /// The key in the high half, the junction in the low half.
    queue: BinaryHeap<Reverse<u64>>,
}

impl ScalarSearch {
    pub fn new(junctions: usize) -> Self {
        Self { labels: vec![UNREACHED; junctions], labelled: Vec::new(), queue: BinaryHeap::new() }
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
                let label =
                    |node: NodeId| Some(self.labels[node.index()]).filter(|&l| l != UNREACHED);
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
        for node in self.labelled.drain(..) {
            self.labels[node.index()] = UNREACHED;
        }
        self.queue.clear();
        for gate in query.entries {
            let label = query.start[channel].saturating_add(query.gate_price(gate, channel));
            self.relax(query, gate.junction, label, bound);
        }
        let mut best = None;
        while let Some(Reverse(entry)) = self.queue.pop() {
            let (key, node) = ((entry >> 32) as u32, NodeId(entry as u32));
            let label = self.labels[node.index()];
            if key >= bound {
                break;
            }
            if key > label + u32::from((query.estimate)(node)) {
                continue;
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
        if label >= self.labels[node.index()] {
            return;
        }
        let key = label.saturating_add(u32::from((query.estimate)(node)));
        if key < bound {
            self.labels[node.index()] = label;
            self.labelled.push(node);
            self.queue.push(Reverse(u64::from(key) << 32 | u64::from(node.0)));
        }
    }
}
