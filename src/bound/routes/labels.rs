//! The cheapest route under both reach limits: A* over labels that no other label dominates.
//!
//! Unlike the polish's search, it has exact estimates, and gives a lower bound when cut short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::estimate::Estimate;
use crate::bound::demands::Demand;
use crate::bound::effort::Meter;
use crate::model::{EdgeId, Instance, NodeId, PriceList, Reach};
use crate::network::Network;

/// A search with more labels than this settles for a lower bound, to keep memory small.
const MOST_LABELS: usize = 500_000;

/// A way to reach a node. Amplifiers are placed as late as possible.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Label {
    cost: u64,
    /// Used since the last amplifier.
    span: Reach,
}

impl Label {
    fn dominates(self, other: Self, prices: &PriceList) -> bool {
        let reset = if self.span.within(other.span) { 0 } else { prices.amplifier };
        self.cost.saturating_add(reset) <= other.cost
    }

    fn extended(self, by: Reach, limit: Reach, prices: &PriceList) -> Self {
        let (span, amplified) = self.span.extended(by, limit);
        Self { cost: self.cost.saturating_add(prices.of_routes(amplified.into(), 1)), span }
    }
}

pub(super) struct LabelSearch<'a> {
    instance: &'a Instance,
    network: &'a Network,
    /// For each link, the lengths of its edges that no other edge beats in both parts.
    lengths: Vec<Vec<Reach>>,
    labels: Vec<(NodeId, Label)>,
    /// For each node, its labels that none dominates.
    fronts: Vec<Vec<Label>>,
    /// By estimated total cost, and the newest label first among equals.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
}

impl<'a> LabelSearch<'a> {
    pub fn new(instance: &'a Instance, network: &'a Network) -> Self {
        let fronts = vec![Vec::new(); instance.node_count()];
        let lengths = network.links.iter().map(|link| undominated(instance, &link.edges)).collect();
        Self { instance, network, lengths, labels: Vec::new(), fronts, queue: BinaryHeap::new() }
    }

    /// What the cheapest route of `demand` costs, or less if the search is cut short.
    pub fn cheapest(&mut self, demand: &Demand, estimate: &Estimate, meter: &Meter) -> u64 {
        for (node, _) in self.labels.drain(..) {
            self.fronts[node.index()].clear();
        }
        self.queue.clear();
        self.offer(demand.target, Label { cost: 0, span: Reach::default() }, demand, estimate);
        while let Some((Reverse(total), index)) = self.queue.pop() {
            let (node, label) = self.labels[index as usize];
            if node == demand.source || self.labels.len() > MOST_LABELS {
                return total;
            }
            if !self.fronts[node.index()].contains(&label) {
                continue;
            }
            for arc in self.network.graph.arcs(node) {
                for edge in 0..self.lengths[arc.link.index()].len() {
                    if meter.spent() {
                        return total;
                    }
                    let length = self.lengths[arc.link.index()][edge];
                    let next = label.extended(length, self.instance.reach(), &estimate.prices);
                    self.offer(arc.to, next, demand, estimate);
                    meter.charge(60 + self.fronts[arc.to.index()].len());
                }
            }
        }
        0
    }

    fn offer(&mut self, node: NodeId, label: Label, demand: &Demand, estimate: &Estimate) {
        let front = &mut self.fronts[node.index()];
        if front.iter().any(|known| known.dominates(label, &estimate.prices)) {
            return;
        }
        front.retain(|&known| !label.dominates(known, &estimate.prices));
        front.push(label);
        let total = label.cost.saturating_add(estimate.remaining(demand.lane, node, label.span));
        self.queue.push((Reverse(total), self.labels.len() as u32));
        self.labels.push((node, label));
    }
}

fn undominated(instance: &Instance, edges: &[EdgeId]) -> Vec<Reach> {
    let mut lengths: Vec<Reach> =
        edges.iter().map(|e| instance.edges()[e.index()].length).collect();
    lengths.sort_unstable_by_key(|length| (length.distance, length.hops));
    lengths.dedup_by(|longer, kept| kept.within(*longer));
    lengths
}
