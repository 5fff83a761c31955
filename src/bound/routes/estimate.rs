//! A lower estimate of what the rest of a route costs.

use crate::bound::demands::Demand;
use crate::bound::distances::{Distances, FAR, Metric};
use crate::bound::effort::Meter;
use crate::bound::landmarks::Landmarks;
use crate::bound::plant::Plant;
use crate::model::{NodeId, PriceList, Reach};

/// For each demand, the least that one of its paths costs by landmarks. It takes linear time.
pub(super) fn rough_costs(plant: &Plant, demands: &[Demand]) -> Vec<u64> {
    let landmarks = |part| {
        let lengths = shortest_edges(plant, part);
        Landmarks::new(&plant.network.graph, |link| lengths[link.index()] as u32)
    };
    let (edges, distance, hops) =
        (landmarks(|_| 1), landmarks(|r| r.distance), landmarks(|r| r.hops));
    let (reach, prices) = (plant.instance.reach(), &plant.rules.prices);
    let cost = |&Demand { source, target, .. }: &Demand| {
        let by_distance = amplifiers(distance.apart(source, target), reach.distance);
        let by_hops = amplifiers(hops.apart(source, target), reach.hops);
        prices.of_routes(by_distance.max(by_hops), edges.apart(source, target).max(1))
    };
    demands.iter().map(cost).collect()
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
    prices: PriceList,
    reach: Reach,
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
    pub fn new(plant: &Plant, distances: &'a Distances, meter: &Meter) -> Self {
        let measure = |lengths: Vec<u64>| {
            let total: u128 = lengths.iter().copied().map(u128::from).sum();
            let unit = (total / u128::from(FAR)) as u64 + 1;
            let weights: Vec<_> = lengths.iter().map(|length| (length / unit) as u32).collect();
            Measure { metric: distances.under(&weights, meter), unit }
        };
        let cheapest = |link| plant.cables_of(link).iter().map(|cable| cable.crossing_price).min();
        let crossings: Vec<u64> = plant.network.graph.links().filter_map(cheapest).collect();
        Self {
            prices: plant.rules.prices,
            reach: plant.instance.reach(),
            edges: measure(shortest_edges(plant, |_| 1)),
            distance: measure(shortest_edges(plant, |reach| reach.distance)),
            hops: measure(shortest_edges(plant, |reach| reach.hops)),
            crossings: crossings.iter().any(|&price| price > 0).then(|| measure(crossings)),
        }
    }

    /// Makes `goals` the ends that [`Self::remaining`] speaks of, unless the budget runs out.
    #[must_use]
    pub fn aim_at(&mut self, goals: &[NodeId], meter: &Meter) -> bool {
        let measures = [&mut self.edges, &mut self.distance, &mut self.hops].into_iter();
        measures.chain(&mut self.crossings).all(|measure| measure.metric.search(goals, meter))
    }

    /// From `node`, with `span` used since the last amplifier, to the goal in `lane`.
    #[inline]
    pub fn remaining(&self, lane: usize, node: NodeId, span: Reach) -> u64 {
        let distance = u64::from(span.distance) + self.distance.of(lane, node);
        let hops = u64::from(span.hops) + self.hops.of(lane, node);
        let count =
            amplifiers(distance, self.reach.distance).max(amplifiers(hops, self.reach.hops));
        let crossings = self.crossings.as_ref().map_or(0, |crossings| crossings.of(lane, node));
        self.prices.of_routes(count, self.edges.of(lane, node)).saturating_add(crossings)
    }
}

impl Measure<'_> {
    #[inline]
    fn of(&self, lane: usize, node: NodeId) -> u64 {
        self.unit.saturating_mul(self.metric.distance(lane, node).into())
    }
}
