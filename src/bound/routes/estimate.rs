//! A lower estimate of what the rest of a route costs.

use crate::bound::demands::Demand;
use crate::bound::distances::{Distances, FAR, Metric};
use crate::bound::effort::Meter;
use crate::bound::landmarks::Landmarks;
use crate::model::{Instance, NodeId, PriceList, Reach};
use crate::network::Network;

/// For each demand, the least that one of its paths costs by landmarks. It takes linear time.
pub(super) fn rough_costs(
    instance: &Instance,
    network: &Network,
    prices: &PriceList,
    demands: &[Demand],
) -> Vec<u64> {
    let landmarks = |part| {
        let lengths: Vec<u32> = shortest_edges(instance, network, part).collect();
        Landmarks::new(&network.graph, |link| lengths[link.index()])
    };
    let (edges, distance, hops) =
        (landmarks(|_| 1), landmarks(|r| r.distance), landmarks(|r| r.hops));
    let cost = |&Demand { source, target, .. }: &Demand| {
        let by_distance = amplifiers(distance.apart(source, target), instance.reach().distance);
        let by_hops = amplifiers(hops.apart(source, target), instance.reach().hops);
        prices.of_routes(by_distance.max(by_hops), edges.apart(source, target).max(1))
    };
    demands.iter().map(cost).collect()
}

/// For each link, the least `part` of the reach that one of its edges uses up.
fn shortest_edges(
    instance: &Instance,
    network: &Network,
    part: fn(Reach) -> u32,
) -> impl Iterator<Item = u32> + Clone {
    network.links.iter().map(move |link| {
        let lengths = link.edges.iter().map(|edge| instance.edges()[edge.index()].length);
        lengths.map(part).min().unwrap_or(0)
    })
}

#[inline]
fn amplifiers(length: u64, limit: u32) -> u64 {
    length.saturating_sub(1) / u64::from(limit)
}

/// Takes the fewest edges, the least distance and the fewest hops, each on its own best route.
pub(super) struct Estimate<'a> {
    pub prices: PriceList,
    edges: Metric<'a>,
    distance: Resource<'a>,
    hops: Resource<'a>,
}

/// One of the two reach limits. Lengths are rounded down to `unit`s, so that sums fit 32 bits.
struct Resource<'a> {
    metric: Metric<'a>,
    unit: u64,
    limit: u32,
}

impl<'a> Estimate<'a> {
    pub fn new(
        instance: &Instance,
        network: &Network,
        prices: PriceList,
        distances: &'a Distances,
        meter: &Meter,
    ) -> Self {
        let resource = |part: fn(Reach) -> u32| {
            let shortest = shortest_edges(instance, network, part).map(u64::from);
            let unit = shortest.clone().sum::<u64>() / u64::from(FAR) + 1;
            let weights: Vec<_> = shortest.map(|length| (length / unit) as u32).collect();
            let limit = part(instance.reach());
            Resource { metric: distances.under(&weights, meter), unit, limit }
        };
        Self {
            prices,
            edges: distances.under(&vec![1; network.links.len()], meter),
            distance: resource(|reach| reach.distance),
            hops: resource(|reach| reach.hops),
        }
    }

    /// Makes `goals` the ends that [`Self::remaining`] speaks of, unless the budget runs out.
    #[must_use]
    pub fn aim_at(&mut self, goals: &[NodeId], meter: &Meter) -> bool {
        let metrics = [&mut self.edges, &mut self.distance.metric, &mut self.hops.metric];
        metrics.into_iter().all(|metric| metric.search(goals, meter))
    }

    /// From `node`, with `span` used since the last amplifier, to the goal in `lane`.
    #[inline]
    pub fn remaining(&self, lane: usize, node: NodeId, span: Reach) -> u64 {
        let by_distance = self.distance.amplifiers(lane, node, span.distance);
        let by_hops = self.hops.amplifiers(lane, node, span.hops);
        self.prices.of_routes(by_distance.max(by_hops), self.edges.distance(lane, node).into())
    }
}

impl Resource<'_> {
    #[inline]
    fn amplifiers(&self, lane: usize, node: NodeId, used: u32) -> u64 {
        let length = u64::from(used) + self.unit * u64::from(self.metric.distance(lane, node));
        amplifiers(length, self.limit)
    }
}
