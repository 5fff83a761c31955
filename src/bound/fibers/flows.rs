//! The demands as flows that may split, over routes generated as they become the shortest.

use super::backbone::Backbone;
use super::bundle::Bundle;
use super::links::Links;
use crate::bound::demands::Demand;
use crate::bound::distances::{Distances, Metric};
use crate::bound::effort::Meter;
use crate::network::LinkId;

/// Memory for routes, in links: 32 MB, or more where there are many demands.
const LEAST_ROOM: usize = 8_000_000;
const ROOM_PER_DEMAND: usize = 400;

pub(super) struct Flows<'a> {
    backbone: &'a Backbone,
    distances: Distances,
    /// One for each demand. One that found no room stays empty, and its load never moves.
    bundles: Vec<Bundle>,
    /// The bundles with more than one route.
    split: Vec<usize>,
    placed: bool,
    stored_links: usize,
    room: usize,
    marks: Vec<u32>,
}

impl<'a> Flows<'a> {
    pub fn new(backbone: &'a Backbone, meter: &Meter) -> Self {
        let demands = &backbone.demands.all;
        Self {
            backbone,
            distances: Distances::new(&backbone.graph, meter),
            bundles: demands.iter().map(|_| Bundle::default()).collect(),
            split: Vec::new(),
            placed: false,
            stored_links: 0,
            room: LEAST_ROOM.max(ROOM_PER_DEMAND * demands.len()),
            marks: vec![0; backbone.graph.link_count()],
        }
    }

    /// The shortest distances of all paths under `weights`, summed; of only some paths if the
    /// budget runs out.
    pub fn volume(&self, weights: &[u32], meter: &Meter) -> u64 {
        for_each_distance(self.backbone, &self.distances, weights, meter, |_, _| {})
    }

    /// Like [`Self::volume`], and gives each demand its shortest route if it has none as short.
    /// The first call puts all flow on those routes. No weight may be zero.
    pub fn reroute(&mut self, weights: &[u32], links: &mut Links, meter: &Meter) -> u64 {
        let (backbone, mut route) = (self.backbone, Vec::new());
        let first = !std::mem::replace(&mut self.placed, true);
        let visit = |index: usize, metric: &Metric| {
            let (demand, bundle) = (&backbone.demands.all[index], &mut self.bundles[index]);
            self.stored_links -= bundle.size();
            bundle.drop_unused(&mut self.marks);
            let shortest = metric.distance(demand.lane, demand.target);
            if first || bundle.lightest(weights).is_some_and(|known| shortest < known) {
                trace(backbone, demand, metric, weights, &mut route, meter);
                meter.charge(4 * bundle.size());
                let paths = if first { demand.traffic.paths } else { 0 };
                let flow = f64::from(paths) / backbone.channels as f64;
                route.iter().for_each(|link| links.load[link.index()] += flow);
                if self.stored_links < self.room {
                    bundle.add(&route, flow, &mut self.marks);
                }
            }
            self.stored_links += bundle.size();
            meter.charge(100 + 2 * bundle.size());
        };
        let volume = for_each_distance(backbone, &self.distances, weights, meter, visit);
        self.split = (0..self.bundles.len()).filter(|&i| self.bundles[i].is_split()).collect();
        volume
    }

    /// Lets each demand shift flow toward its cheapest route once, and moves the prices.
    pub fn balance(&mut self, links: &mut Links, meter: &Meter) {
        let mut pressures = links.pressures();
        for &index in &self.split {
            let looked_at = self.bundles[index].balance(links, &mut pressures, &mut self.marks);
            meter.charge(80 + 2 * looked_at);
        }
        links.set_prices(&pressures);
    }
}

/// Calls `visit` with each demand's index while its distances are at hand. Returns their volume.
fn for_each_distance(
    backbone: &Backbone,
    distances: &Distances,
    weights: &[u32],
    meter: &Meter,
    mut visit: impl FnMut(usize, &Metric),
) -> u64 {
    if meter.spent() {
        return 0;
    }
    let (mut metric, mut volume) = (distances.under(weights, meter), 0);
    for batch in &backbone.demands.batches {
        if !metric.search(&batch.sources, meter) {
            break;
        }
        for index in batch.demands.clone() {
            let demand = &backbone.demands.all[index];
            let distance = metric.distance(demand.lane, demand.target);
            volume += u64::from(demand.traffic.paths) * u64::from(distance);
            if !meter.spent() {
                visit(index, &metric);
            }
        }
    }
    volume
}

/// Walks the distances back from the target.
fn trace(
    backbone: &Backbone,
    demand: &Demand,
    metric: &Metric,
    weights: &[u32],
    route: &mut Vec<LinkId>,
    meter: &Meter,
) {
    route.clear();
    let distance = |node| metric.distance(demand.lane, node);
    let mut node = demand.target;
    while let Some(arc) = (backbone.graph.arcs(node).iter())
        .find(|arc| distance(arc.to) + weights[arc.link.index()] == distance(node))
    {
        meter.charge(15 + backbone.graph.arcs(node).len());
        route.push(arc.link);
        node = arc.to;
    }
}
