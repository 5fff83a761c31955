//! A lower estimate of what the rest of a route costs.

use super::labels::Tariff;
use crate::model::network::LinkId;
use crate::model::{NodeId, PriceList, Reach};
use crate::solving::bound::demands::Demand;
use crate::solving::bound::distances::{Distances, FAR, Metric};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::landmarks::Landmarks;
use crate::solving::bound::plant::Plant;

/// For each demand, the least that the paths of one service cost by landmarks. It takes linear time.
pub(super) fn rough_costs(plant: &Plant, demands: &[Demand]) -> Vec<u64> {
    let landmarks = |part| {
        let lengths = shortest_edges(plant, part);
        Landmarks::new(&plant.network.graph, |link| lengths[link.index()] as u32)
    };
    let (edges, distance, hops) =
        (landmarks(|_| 1), landmarks(|r| r.distance), landmarks(|r| r.hops));
    let cost = |&Demand { source, target, traffic, kind, .. }: &Demand| {
        let (reach, prices) = terms_of(plant, kind);
        let by_distance = amplifiers(distance.apart(source, target), reach.distance);
        let by_hops = amplifiers(hops.apart(source, target), reach.hops);
        let each = prices.of_routes(by_distance.max(by_hops), edges.apart(source, target).max(1));
        each.saturating_mul(traffic.widest.into())
    };
    demands.iter().map(cost).collect()
}

/// The reach and the prices of the mode of `service`.
fn terms_of(plant: &Plant, service: usize) -> (Reach, PriceList) {
    let Plant { instance, rules, .. } = plant;
    let prices = PriceList { amplifier: rules.amplifier_price(service), ..rules.prices };
    (rules.reach(instance, service), prices)
}

/// For each link, the least `part` of the reach that one of its edges uses up.
fn shortest_edges(plant: &Plant, part: fn(Reach) -> u32) -> Vec<u64> {
    let shortest = plant.network.links.iter().map(|link| {
        let lengths = link.edges.iter().map(|edge| plant.instance.edges()[edge.index()].length);
        lengths.map(part).min().unwrap_or(0).into()
    });
    shortest.collect()
}

#[inline]
fn amplifiers(length: u64, limit: u32) -> u64 {
    length.saturating_sub(1) / u64::from(limit)
}

/// Takes the fewest edges, the least distance, the fewest hops and the least crossing prices, each
/// on its own best route.
pub(super) struct Estimate<'a> {
    plant: &'a Plant<'a>,
    edges: Measure<'a>,
    distance: Measure<'a>,
    hops: Measure<'a>,
    crossings: Option<Measure<'a>>,
}

/// Lengths that are rounded down to `unit`s, so that their sums fit 32 bits.
struct Measure<'a> {
    metric: Metric<'a>,
    unit: u64,
}

impl<'a> Estimate<'a> {
    pub fn new(plant: &'a Plant, distances: &'a Distances, meter: &Meter) -> Self {
        let measure = |lengths: Vec<u64>| {
            let total: u128 = lengths.iter().copied().map(u128::from).sum();
            let unit = (total / u128::from(FAR)) as u64 + 1;
            let weights: Vec<_> = lengths.iter().map(|length| (length / unit) as u32).collect();
            Measure { metric: distances.under(&weights, meter), unit }
        };
        let cheapest = |link| plant.cables_of(link).iter().map(|cable| cable.crossing_price).min();
        let crossings: Vec<u64> = plant.network.graph.links().filter_map(cheapest).collect();
        Self {
            plant,
            edges: measure(shortest_edges(plant, |_| 1)),
            distance: measure(shortest_edges(plant, |reach| reach.distance)),
            hops: measure(shortest_edges(plant, |reach| reach.hops)),
            crossings: crossings.iter().any(|&price| price > 0).then(|| measure(crossings)),
        }
    }

    /// Makes `goals` the ends that [`Self::toward`] speaks of, unless the budget runs out.
    #[must_use]
    pub fn aim_at(&mut self, goals: &[NodeId], meter: &Meter) -> bool {
        let measures = [&mut self.edges, &mut self.distance, &mut self.hops].into_iter();
        measures.chain(&mut self.crossings).all(|measure| measure.metric.search(goals, meter))
    }

    pub fn toward(&self, demand: &Demand) -> ByPrice<'_> {
        let (reach, prices) = terms_of(self.plant, demand.kind);
        ByPrice { estimate: self, lane: demand.lane, reach, prices }
    }
}

/// The prices of the rules.
pub(super) struct ByPrice<'a> {
    estimate: &'a Estimate<'a>,
    lane: usize,
    reach: Reach,
    prices: PriceList,
}

impl Tariff for ByPrice<'_> {
    fn amplifier(&self) -> u64 {
        self.prices.amplifier
    }

    fn crossing(&self, cable: LinkId) -> u64 {
        self.prices.edge.saturating_add(self.estimate.plant.cable(cable).crossing_price)
    }

    #[inline]
    fn price_left(&self, node: NodeId, span: Reach) -> u64 {
        let Self { estimate: Estimate { edges, hops, crossings, .. }, lane, reach, prices } = *self;
        let distance = u64::from(span.distance) + self.distance_left(node);
        let hops = u64::from(span.hops) + hops.of(lane, node);
        let count = amplifiers(distance, reach.distance).max(amplifiers(hops, reach.hops));
        let crossings = crossings.as_ref().map_or(0, |crossings| crossings.of(lane, node));
        prices.of_routes(count, edges.of(lane, node)).saturating_add(crossings)
    }

    #[inline]
    fn distance_left(&self, node: NodeId) -> u64 {
        self.estimate.distance.of(self.lane, node)
    }
}

impl Measure<'_> {
    #[inline]
    fn of(&self, lane: usize, node: NodeId) -> u64 {
        self.unit.saturating_mul(self.metric.distance(lane, node).into())
    }
}
