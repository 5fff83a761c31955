//! The exact bound for one demand alone: a minimum-cost flow.
//!
//! Every cut between the demand's ends has at least the fibers that the demand needs. By Menger's
//! theorem, the fibers of any plan therefore hold that many disjoint routes. Where most services
//! share their ends this is the optimum, which the linear program would only creep up on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::backbone::Backbone;
use crate::bound::demands::Demand;
use crate::bound::effort::Meter;
use crate::model::NodeId;
use crate::network::Step;

/// A demand with less than this share of all paths says little about the whole.
const LEAST_SHARE: f64 = 0.2;

/// What the added fibers cost at least, by the heaviest demand, under the links' `prices`.
pub(super) fn least_cost(backbone: &Backbone, prices: &[u128], meter: &Meter) -> u128 {
    let by_ends =
        backbone.demands.all.chunk_by(|a, b| (a.source, a.target) == (b.source, b.target));
    let heaviest = by_ends.map(merged).max_by_key(|demand| demand.traffic.paths);
    let least_paths = LEAST_SHARE * f64::from(backbone.paths);
    let Some(demand) = heaviest.filter(|d| f64::from(d.traffic.paths) >= least_paths) else {
        return 0;
    };

    let mut flow = Flow::new(backbone, prices);
    let (mut missing, mut cost) = (demand.traffic.fibers_needed(backbone.channels), 0);
    while missing > 0 {
        let (route, price) = flow.cheapest_route(&demand, meter);
        // No later route is cheaper, so with no time left all the rest may count at this price.
        let room = route.iter().map(|&step| flow.next_units(step).1).fold(missing, u32::min);
        let units = if meter.spent() { missing } else { room };
        route.iter().for_each(|&step| flow.send(step, units));
        (missing, cost) = (missing - units, cost + price * u128::from(units));
    }
    cost
}

fn merged(same_ends: &[Demand]) -> Demand {
    let mut all = same_ends[0];
    for Demand { traffic, .. } in &same_ends[1..] {
        all.traffic.paths += traffic.paths;
        all.traffic.pairs += traffic.pairs;
        all.traffic.widest = all.traffic.widest.max(traffic.widest);
    }
    all
}

/// Successive shortest paths. A link is free up to its floor, in either direction.
struct Flow<'a> {
    backbone: &'a Backbone,
    prices: &'a [u128],
    /// From each link's first end to its second.
    flow: Vec<i32>,
    /// They keep the reduced costs from being negative. The source's stays 0.
    potentials: Vec<i128>,
}

impl<'a> Flow<'a> {
    fn new(backbone: &'a Backbone, prices: &'a [u128]) -> Self {
        let potentials = vec![0; backbone.graph.node_count()];
        Self { backbone, prices, flow: vec![0; prices.len()], potentials }
    }

    /// What one more unit along `step` costs, and how many can go at that cost.
    fn next_units(&self, step: Step) -> (i128, u32) {
        let link = step.1.index();
        let (floor, price) = (self.backbone.floors[link] as i32, self.prices[link] as i128);
        match self.flow[link] * self.backbone.graph.direction(step) {
            flow if flow < -floor => (-price, flow.abs_diff(-floor)),
            flow if flow < floor => (0, flow.abs_diff(floor)),
            _ => (price, u32::MAX),
        }
    }

    fn send(&mut self, step: Step, units: u32) {
        self.flow[step.1.index()] += self.backbone.graph.direction(step) * units as i32;
    }

    /// Dijkstra's algorithm on the reduced costs. Returns the route, and what a unit costs on it.
    fn cheapest_route(&mut self, demand: &Demand, meter: &Meter) -> (Vec<Step>, u128) {
        let graph = &self.backbone.graph;
        let mut distance = vec![i128::MAX; graph.node_count()];
        let mut reached_by: Vec<Option<Step>> = vec![None; graph.node_count()];
        let mut queue = BinaryHeap::from([(Reverse(0), demand.source)]);
        distance[demand.source.index()] = 0;
        while let Some((Reverse(here), node)) = queue.pop().filter(|top| top.1 != demand.target) {
            if here > distance[node.index()] {
                continue;
            }
            for arc in graph.arcs(node) {
                let rise = self.potentials[arc.to.index()] - self.potentials[node.index()];
                let there = here + self.next_units((node, arc.link)).0 - rise;
                if there < distance[arc.to.index()] {
                    distance[arc.to.index()] = there;
                    reached_by[arc.to.index()] = Some((node, arc.link));
                    queue.push((Reverse(there), arc.to));
                }
            }
            meter.charge(60 + 15 * graph.arcs(node).len());
        }
        meter.charge(5 * graph.node_count());
        let to_target = distance[demand.target.index()];
        for (potential, distance) in self.potentials.iter_mut().zip(distance) {
            *potential += distance.min(to_target);
        }
        let step_to = |node: NodeId| reached_by[node.index()];
        let route = std::iter::successors(step_to(demand.target), |&(from, _)| step_to(from));
        (route.collect(), self.potentials[demand.target.index()] as u128)
    }
}
