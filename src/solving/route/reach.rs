//! The cheapest route, amplifiers counted: a label-setting A* under the limits on reach and length.
//!
//! A label carries the set of channels that are free all along it, so one search covers them all.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::distances::Distances;
use crate::model::network::Graph;
use crate::model::{Channels, EdgeId, Instance, NodeId, Reach, Service};

/// A search gives up at this many labels.
const MOST_LABELS: usize = 50_000;
/// Distances kept for each of the three estimates.
const TABLE_BUDGET: usize = 2_000_000;
/// The estimates count distance and hops in this many parts of a span.
const SPAN_PARTS: u64 = 360;
const NO_LABEL: u32 = u32::MAX;

/// What every path pays. Prices are wide, so that a caller can rank several aims in one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tariff {
    pub edge: u128,
    /// No edge's surcharge is less than this for each unit of its distance.
    pub least_rate: u128,
}

/// What one path pays on one original edge, besides the [`Tariff`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage<const WORDS: usize> {
    pub surcharge: u128,
    /// Sets of channels, and the extra for each. The path may take no other channel.
    pub offers: [(Channels<WORDS>, u128); 3],
}

impl<const WORDS: usize> Passage<WORDS> {
    pub fn in_channels(channels: Channels<WORDS>, surcharge: u128) -> Self {
        Self { surcharge, offers: [(channels, 0), (Channels::NONE, 0), (Channels::NONE, 0)] }
    }
}

/// The trip that is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TripRequest<'a, const WORDS: usize> {
    pub service: &'a Service,
    pub channels: Channels<WORDS>,
    pub most_distance: Option<u64>,
    /// Between amplifiers, at most the instance's.
    pub reach: Reach,
    /// The price of one.
    pub amplifier: u128,
    /// The most that it may cost.
    pub budget: u128,
    /// Picks among equal trips.
    pub salt: u32,
}

#[derive(Clone, Copy, Debug)]
struct Label<const WORDS: usize> {
    node: NodeId,
    cost: u128,
    /// From the source, if it is limited. Else 0.
    distance: u64,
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
    tariff: Tariff,
    /// Its links are the original edges.
    graph: Graph,
    /// By distance, by hops and by edges.
    tables: [Distances; 3],
    labels: Vec<Label<WORDS>>,
    last_settled: Vec<u32>,
    /// By cost with its estimate, then by a random tie-break.
    queue: BinaryHeap<Reverse<(u128, u32)>>,
    /// Searches so far.
    pub searches: u64,
    /// Of two labels, in the last search.
    comparisons: Cell<usize>,
}

fn in_parts(length: u32, limit: u32) -> u64 {
    u64::from(length) * SPAN_PARTS / u64::from(limit)
}

impl<'a, const WORDS: usize> ReachSearch<'a, WORDS> {
    pub fn new(instance: &'a Instance, tariff: Tariff) -> Self {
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
            tariff,
            graph,
            tables,
            labels: Vec::new(),
            last_settled,
            queue: BinaryHeap::new(),
            searches: 0,
            comparisons: Cell::new(0),
        }
    }

    /// The cheapest trip for `request`. An edge without a `passage` is barred.
    pub fn cheapest(
        &mut self,
        TripRequest { service, channels, most_distance, reach, amplifier, budget, salt }: TripRequest<'_, WORDS>,
        passage: impl Fn(EdgeId) -> Option<Passage<WORDS>>,
    ) -> Option<Trip<WORDS>> {
        self.searches += 1;
        self.comparisons.set(0);
        for label in self.labels.drain(..) {
            self.last_settled[label.node.index()] = NO_LABEL;
        }
        self.queue.clear();
        let (limit, toward) = (
            self.instance.reach(),
            self.tables.each_ref().map(|table| table.toward(service.target)),
        );
        let tariff = self.tariff;
        // The tables count in parts of the instance's reach.
        let stretch = (u64::from(limit.distance) << 16) / u64::from(reach.distance);
        let way_left =
            |node| u64::from(toward[0].from(node)) * u64::from(limit.distance) / SPAN_PARTS;
        let remaining = |label: &Label<WORDS>| {
            let [distance, hops, edges] = toward.map(|table| u64::from(table.from(label.node)));
            let distance =
                ((distance * stretch) >> 16) + in_parts(label.span.distance, reach.distance);
            let parts = distance.max(hops + in_parts(label.span.hops, limit.hops));
            amplifier * u128::from(parts.saturating_sub(1) / SPAN_PARTS)
                + tariff.edge * u128::from(edges)
                + tariff.least_rate * u128::from(way_left(label.node))
        };
        let (node, span, edge) = (service.source, Reach::default(), EdgeId(0));
        self.labels.push(Label {
            node,
            cost: 0,
            distance: 0,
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
            label.channels = self.undominated(&label, amplifier);
            if label.channels.is_empty() {
                continue;
            }
            label.earlier = std::mem::replace(&mut self.last_settled[label.node.index()], index);
            self.labels[index as usize] = label;
            for arc in self.graph.arcs(label.node) {
                let edge = EdgeId(arc.link.0);
                let length = self.instance.edges()[edge.index()].length;
                let (span, amplified) = label.span.extended(length, reach);
                let cost = label.cost + tariff.edge + if amplified { amplifier } else { 0 };
                let distance =
                    most_distance.map_or(0, |_| label.distance + u64::from(length.distance));
                let next = Label { node: arc.to, distance, span, edge, parent: index, ..label };
                let key = cost + remaining(&next);
                if key > budget
                    || most_distance.is_some_and(|most| distance + way_left(arc.to) > most)
                {
                    continue;
                }
                let Some(Passage { surcharge, offers }) = passage(edge) else { continue };
                for (channels, extra) in offers {
                    let (channels, extra) = (label.channels & channels, surcharge + extra);
                    if channels.is_empty() || extra > budget - key {
                        continue;
                    }
                    let next = Label { cost: cost + extra, channels, ..next };
                    if !self.undominated(&next, amplifier).is_empty() {
                        self.queue.push(Reverse((key + extra, self.labels.len() as u32 ^ salt)));
                        self.labels.push(next);
                    }
                }
            }
        }
        None
    }

    /// The labels of the last search: a measure of work that repeats.
    pub fn label_count(&self) -> usize {
        self.labels.len()
    }

    /// What the last search took, in the time of one node of a breadth-first search. It repeats too.
    pub fn effort(&self) -> usize {
        4 * self.labels.len() + self.comparisons.get() / 8
    }

    /// The channels of `label` that no settled label serves as well. A label that returns to a
    /// node loses all of them to its own ancestor, so trips have no loops.
    fn undominated(&self, label: &Label<WORDS>, amplifier: u128) -> Channels<WORDS> {
        let (mut channels, mut next) = (label.channels, self.last_settled[label.node.index()]);
        let mut count = 0;
        while let Some(rival) = self.labels.get(next as usize) {
            let refresh = if rival.span.within(label.span) { 0 } else { amplifier };
            if rival.cost + refresh <= label.cost && rival.distance <= label.distance {
                channels = channels - rival.channels;
            }
            next = rival.earlier;
            count += 1;
        }
        self.comparisons.update(|before| before + count);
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
