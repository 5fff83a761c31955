//! The route with the fewest amplifiers and edges: a label-setting A* under both reach limits.
//!
//! A label carries the set of channels that are free all along it, so one search covers them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::channels::Channels;
use super::distances::Distances;
use crate::model::{EdgeId, Instance, NodeId, PriceList, Reach, Service};
use crate::network::Graph;

/// A search gives up at this many labels.
const MOST_LABELS: usize = 50_000;
/// Distances kept for each of the three estimates.
const TABLE_BUDGET: usize = 2_000_000;
/// The estimates count distance and hops in this many parts of a span.
const SPAN_PARTS: u64 = 360;
const NO_LABEL: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Label<const WORDS: usize> {
    node: NodeId,
    cost: u64,
    /// Since the last amplifier.
    span: Reach,
    channels: Channels<WORDS>,
    edge: EdgeId,
    parent: u32,
    /// The label settled before it at the same node.
    earlier: u32,
}

/// Original edges from source to target, and the channels in which that route is cheapest.
#[derive(Clone, Debug)]
pub(crate) struct Trip<const WORDS: usize> {
    pub edges: Vec<EdgeId>,
    pub channels: Channels<WORDS>,
}

#[derive(Debug)]
pub(crate) struct ReachSearch<'a, const WORDS: usize> {
    instance: &'a Instance,
    prices: PriceList,
    /// Its links are the original edges.
    graph: Graph,
    /// By distance, by hops and by edges.
    tables: [Distances; 3],
    labels: Vec<Label<WORDS>>,
    last_settled: Vec<u32>,
    /// By cost with its estimate, then by a random tie-break.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// Searches so far.
    pub searches: u64,
}

fn in_parts(length: u32, limit: u32) -> u64 {
    u64::from(length) * SPAN_PARTS / u64::from(limit)
}

impl<'a, const WORDS: usize> ReachSearch<'a, WORDS> {
    pub fn new(instance: &'a Instance, prices: PriceList) -> Self {
        let (edges, limit) = (instance.edges(), instance.reach());
        let graph = Graph::new(instance.node_count(), edges.iter().map(|edge| edge.ends).collect());
        let table = |weight: &dyn Fn(Reach) -> u64| {
            let weights: Vec<u16> = edges.iter().map(|edge| weight(edge.length) as u16).collect();
            let mut table = Distances::new(&graph, TABLE_BUDGET);
            table.measure(&graph, &weights, 1);
            table
        };
        let tables = [
            table(&|length| in_parts(length.distance, limit.distance)),
            table(&|length| in_parts(length.hops, limit.hops)),
            table(&|_| 1),
        ];
        let last_settled = vec![NO_LABEL; graph.node_count()];
        Self {
            instance,
            prices,
            graph,
            tables,
            labels: Vec::new(),
            last_settled,
            queue: BinaryHeap::new(),
            searches: 0,
        }
    }

    /// The cheapest trip in one of `channels` that costs at most `budget`. A channel that is not
    /// `free` on an edge costs a new fiber, and an edge for which that is `None` is barred. `salt`
    /// picks among equal trips.
    pub fn cheapest(
        &mut self,
        service: &Service,
        channels: Channels<WORDS>,
        free: impl Fn(EdgeId) -> Option<Channels<WORDS>>,
        budget: u64,
        salt: u32,
    ) -> Option<Trip<WORDS>> {
        self.searches += 1;
        for label in self.labels.drain(..) {
            self.last_settled[label.node.index()] = NO_LABEL;
        }
        self.queue.clear();
        let (limit, toward) = (
            self.instance.reach(),
            self.tables.each_ref().map(|table| table.toward(service.target)),
        );
        // A sum that saturates is then never within it.
        let (prices, budget) = (self.prices, budget.min(u64::MAX - 1));
        let remaining = |label: &Label<WORDS>| {
            let [distance, hops, edges] = toward.map(|table| u64::from(table.from(label.node)));
            let distance = distance + in_parts(label.span.distance, limit.distance);
            let parts = distance.max(hops + in_parts(label.span.hops, limit.hops));
            prices.of_routes(parts.saturating_sub(1) / SPAN_PARTS, edges)
        };
        let (node, span, edge) = (service.source, Reach::default(), EdgeId(0));
        self.labels.push(Label {
            node,
            cost: 0,
            span,
            channels,
            edge,
            parent: NO_LABEL,
            earlier: NO_LABEL,
        });
        self.queue.push(Reverse((0, salt)));
        while let Some(Reverse((_, salted))) =
            self.queue.pop().filter(|_| self.labels.len() < MOST_LABELS)
        {
            let index = salted ^ salt;
            let mut label = self.labels[index as usize];
            if label.node == service.target {
                return Some(self.trip(label));
            }
            label.channels = self.undominated(&label);
            if label.channels.is_empty() {
                continue;
            }
            label.earlier = std::mem::replace(&mut self.last_settled[label.node.index()], index);
            self.labels[index as usize] = label;
            for arc in self.graph.arcs(label.node) {
                let edge = EdgeId(arc.link.0);
                let original = &self.instance.edges()[edge.index()];
                let (span, amplified) = label.span.extended(original.length, limit);
                let cost = label.cost.saturating_add(prices.of_routes(amplified.into(), 1));
                let next = Label { node: arc.to, cost, span, edge, parent: index, ..label };
                let key = cost.saturating_add(remaining(&next));
                if key > budget {
                    continue;
                }
                let Some(free) = free(edge) else { continue };
                for (extra, channels) in
                    [(0, label.channels & free), (prices.of_copy(original), label.channels - free)]
                {
                    if extra > budget - key || channels.is_empty() {
                        continue;
                    }
                    let next = Label { cost: cost + extra, channels, ..next };
                    if !self.undominated(&next).is_empty() {
                        self.queue.push(Reverse((key + extra, self.labels.len() as u32 ^ salt)));
                        self.labels.push(next);
                    }
                }
            }
        }
        None
    }

    /// The channels of `label` that no settled label serves as well. A label that returns to a
    /// node loses all of them to its own ancestor, so trips have no loops.
    fn undominated(&self, label: &Label<WORDS>) -> Channels<WORDS> {
        let (mut channels, mut next) = (label.channels, self.last_settled[label.node.index()]);
        while let Some(rival) = self.labels.get(next as usize) {
            let refresh = if rival.span.within(label.span) { 0 } else { self.prices.amplifier };
            if rival.cost.saturating_add(refresh) <= label.cost {
                channels = channels - rival.channels;
            }
            next = rival.earlier;
        }
        channels
    }

    fn trip(&self, last: Label<WORDS>) -> Trip<WORDS> {
        let labels =
            std::iter::successors(Some(&last), |label| self.labels.get(label.parent as usize));
        let mut edges: Vec<_> = labels.map(|label| label.edge).collect();
        edges.pop();
        edges.reverse();
        Trip { edges, channels: last.channels }
    }
}
