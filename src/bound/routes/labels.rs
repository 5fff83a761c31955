//! The cheapest route under both reach limits: A* over labels that no other label dominates.
//!
//! Unlike the polish's search, it has exact estimates, and gives a lower bound when cut short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::estimate::Estimate;
use crate::bound::demands::Demand;
use crate::bound::effort::Meter;
use crate::bound::plant::Plant;
use crate::model::{NodeId, PriceList, Reach};
use crate::network::LinkId;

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

    fn extended(self, by: Way, plant: &Plant) -> Self {
        let (span, amplified) = self.span.extended(by.length, plant.instance.reach());
        let price = plant.rules.prices.of_routes(amplified.into(), 1).saturating_add(by.price);
        Self { cost: self.cost.saturating_add(price), span }
    }
}

/// An edge, by what it does to a label.
#[derive(Clone, Copy)]
struct Way {
    length: Reach,
    price: u64,
}

pub(super) struct LabelSearch<'a> {
    plant: &'a Plant<'a>,
    /// By link.
    ways: Vec<Vec<Way>>,
    labels: Vec<(NodeId, Label)>,
    /// For each node, its labels that none dominates.
    fronts: Vec<Vec<Label>>,
    /// By estimated total cost, and the newest label first among equals.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
}

impl<'a> LabelSearch<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        let fronts = vec![Vec::new(); plant.instance.node_count()];
        let ways = plant.network.graph.links().map(|link| undominated(plant, link)).collect();
        Self { plant, ways, labels: Vec::new(), fronts, queue: BinaryHeap::new() }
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
            for arc in self.plant.network.graph.arcs(node) {
                for edge in 0..self.ways[arc.link.index()].len() {
                    if meter.spent() {
                        return total;
                    }
                    let next = label.extended(self.ways[arc.link.index()][edge], self.plant);
                    self.offer(arc.to, next, demand, estimate);
                    meter.charge(60 + self.fronts[arc.to.index()].len());
                }
            }
        }
        0
    }

    fn offer(&mut self, node: NodeId, label: Label, demand: &Demand, estimate: &Estimate) {
        let (front, prices) = (&mut self.fronts[node.index()], &self.plant.rules.prices);
        if front.iter().any(|known| known.dominates(label, prices)) {
            return;
        }
        front.retain(|&known| !label.dominates(known, prices));
        front.push(label);
        let total = label.cost.saturating_add(estimate.remaining(demand.lane, node, label.span));
        self.queue.push((Reverse(total), self.labels.len() as u32));
        self.labels.push((node, label));
    }
}

/// The edges of `link`, less most of those that another beats in every way.
fn undominated(plant: &Plant, link: LinkId) -> Vec<Way> {
    let ways = plant.cables_of(link).iter().flat_map(|cable| {
        let lengths = cable.edges.iter().map(|edge| plant.instance.edges()[edge.index()].length);
        lengths.map(|length| Way { length, price: cable.crossing_price })
    });
    let mut ways: Vec<_> = ways.collect();
    ways.sort_unstable_by_key(|way| (way.length.distance, way.length.hops, way.price));
    ways.dedup_by(|longer, kept| kept.length.within(longer.length) && kept.price <= longer.price);
    ways
}
