//! The cheapest route within all limits on length: A* over labels that no other label dominates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::network::LinkId;
use crate::model::{NodeId, Reach};
use crate::solving::bound::demands::Demand;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::plant::{Cable, Plant};

/// A search with more labels than this returns only a lower bound, to keep memory small.
const MOST_LABELS: usize = 500_000;

/// What a path pays, and lower estimates from each node to its demand's source.
pub(in crate::solving::bound) trait Tariff {
    fn amplifier(&self) -> u64;
    fn crossing(&self, cable: LinkId) -> u64;
    /// With `span` used since the last amplifier.
    fn price_left(&self, node: NodeId, span: Reach) -> u64;
    fn distance_left(&self, node: NodeId) -> u64;
}

/// What a search has shown of some paths.
#[derive(Clone)]
pub(in crate::solving::bound) struct Cheapest<Routes> {
    /// None cost less.
    pub price: u64,
    /// At that price, unless the search was cut short.
    pub routes: Option<Routes>,
}

/// A way to reach a node. Amplifiers are placed as late as possible.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Label {
    price: u64,
    /// Used since the last amplifier.
    span: Reach,
    /// Of the whole way, if that has a limit.
    distance: u64,
}

impl Label {
    fn dominates(self, other: Self, amplifier: u64) -> bool {
        let reset = if self.span.within(other.span) { 0 } else { amplifier };
        self.price.saturating_add(reset) <= other.price && self.distance <= other.distance
    }
}

#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    label: Label,
    /// The cable that led here, and the visit before it.
    from: Option<(LinkId, u32)>,
}

pub(super) struct LabelSearch<'a> {
    plant: &'a Plant<'a>,
    /// By cable: the lengths of its edges that no other beats in both parts.
    lengths: Vec<Vec<Reach>>,
    /// By cable: the reasons why the search may not take it.
    pub bars: Vec<u32>,
    visits: Vec<Visit>,
    /// For each node, its labels that none dominates.
    fronts: Vec<Vec<Label>>,
    /// By estimated total price, and the newest label first among equals.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
}

impl<'a> LabelSearch<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        Self {
            plant,
            lengths: plant.cables.iter().map(|cable| undominated(plant, cable)).collect(),
            bars: plant.cables.iter().map(|cable| u32::from(!cable.can_carry())).collect(),
            visits: Vec::new(),
            fronts: vec![Vec::new(); plant.instance.node_count()],
            queue: BinaryHeap::new(),
        }
    }

    /// For one path of `demand`, from its source. `None` if it has no route.
    pub fn cheapest(
        &mut self,
        demand: &Demand,
        most_distance: Option<u64>,
        tariff: &impl Tariff,
        meter: &Meter,
    ) -> Option<Cheapest<Vec<LinkId>>> {
        self.visits.drain(..).for_each(|visit| self.fronts[visit.node.index()].clear());
        self.queue.clear();
        let reach = self.plant.rules.reach(self.plant.instance, demand.kind);
        self.offer(Visit { node: demand.target, label: Label::default(), from: None }, tariff);
        while let Some((Reverse(price), index)) = self.queue.pop() {
            let Visit { node, label, .. } = self.visits[index as usize];
            if node == demand.source {
                return Some(Cheapest { price, routes: Some(self.route(index)) });
            }
            if !self.fronts[node.index()].contains(&label) {
                continue;
            }
            for arc in self.plant.graph.arcs(node) {
                let (cable, from) = (arc.link.index(), Some((arc.link, index)));
                for edge in 0..if self.bars[cable] == 0 { self.lengths[cable].len() } else { 0 } {
                    if meter.spent() || self.visits.len() > MOST_LABELS {
                        return Some(Cheapest { price, routes: None });
                    }
                    meter.charge(60 + self.fronts[arc.to.index()].len());
                    let length = self.lengths[cable][edge];
                    let (span, amplified) = label.span.extended(length, reach);
                    let amplifier = if amplified { tariff.amplifier() } else { 0 };
                    let price = label.price.saturating_add(tariff.crossing(arc.link));
                    let mut next =
                        Label { price: price.saturating_add(amplifier), span, distance: 0 };
                    if let Some(most) = most_distance {
                        next.distance = label.distance + u64::from(length.distance);
                        if next.distance + tariff.distance_left(arc.to) > most {
                            continue;
                        }
                    }
                    self.offer(Visit { node: arc.to, label: next, from }, tariff);
                }
            }
        }
        None
    }

    fn offer(&mut self, visit: Visit, tariff: &impl Tariff) {
        let (front, label) = (&mut self.fronts[visit.node.index()], visit.label);
        if front.iter().any(|known| known.dominates(label, tariff.amplifier())) {
            return;
        }
        front.retain(|&known| !label.dominates(known, tariff.amplifier()));
        front.push(label);
        let total = label.price.saturating_add(tariff.price_left(visit.node, label.span));
        self.queue.push((Reverse(total), self.visits.len() as u32));
        self.visits.push(visit);
    }

    fn route(&self, last: u32) -> Vec<LinkId> {
        let from = |index: u32| self.visits[index as usize].from;
        std::iter::successors(from(last), |&(_, index)| from(index)).map(|step| step.0).collect()
    }
}

fn undominated(plant: &Plant, cable: &Cable) -> Vec<Reach> {
    let mut lengths: Vec<Reach> =
        cable.edges.iter().map(|edge| plant.instance.edges()[edge.index()].length).collect();
    lengths.sort_unstable_by_key(|length| (length.distance, length.hops));
    lengths.dedup_by(|longer, kept| kept.within(*longer));
    lengths
}
