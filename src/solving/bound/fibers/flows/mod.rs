//! The demands as flows that may split, over routes generated as they become the shortest.

mod balance;
mod bush;
mod pruner;
mod rebuild;
mod reroute;
mod shortest;

use super::backbone::Backbone;
use super::certificate::Certificate;
use super::links::Links;
use crate::model::network::LinkId;
use crate::solving::bound::demands::Demand;
use crate::solving::bound::distances::{Distances, Metric};
use crate::solving::bound::effort::Meter;
use balance::Balancer;
use bush::Bush;
use reroute::Rerouter;
use shortest::RouteSearch;

/// Memory for the bushes, in bytes. It grows where there are more demands than in the contest.
const LEAST_ROOM: usize = 64 << 20;
const ROOM_PER_DEMAND: usize = 2 << 10;
/// The sweeps that a bush sits out when it is found in balance. Most are, most of the time.
const REST: u8 = 3;

pub(super) struct Flows<'a> {
    backbone: &'a Backbone,
    distances: Distances,
    /// One for each demand. One that found no room stays empty, and its load never moves.
    bushes: Vec<Bush>,
    /// The bytes that the bushes may still take.
    room: isize,
}

impl<'a> Flows<'a> {
    pub fn new(backbone: &'a Backbone, meter: &Meter) -> Self {
        let demands = &backbone.demands.all;
        Self {
            backbone,
            distances: Distances::new(&backbone.graph, meter),
            bushes: demands.iter().map(|_| Bush::default()).collect(),
            room: LEAST_ROOM.max(ROOM_PER_DEMAND * demands.len()) as isize,
        }
    }

    /// Each surcharge that a link's price must cover, with the link and the services that pay it.
    pub fn surcharges(&self) -> impl Iterator<Item = (LinkId, f32, u32)> {
        self.bushes.iter().zip(&self.backbone.demands.all).flat_map(|(bush, demand)| {
            let services = demand.services();
            let arcs =
                bush.surcharged_arcs().filter(|arc| self.backbone.cap(demand, arc.link).is_none());
            arcs.map(move |arc| (arc.link, arc.surcharge, services))
        })
    }

    /// Puts each demand on its shortest route, and adds it to `load`. Returns the volume.
    pub fn place(&mut self, certificate: &Certificate, load: &mut [f64], meter: &Meter) -> u64 {
        let Backbone { graph, channels, .. } = self.backbone;
        let (mut search, weights) = (RouteSearch::new(graph), &certificate.weights);
        self.volume(weights, meter, |demand, bush, metric, has_room| {
            let distance = search.shorter_than(u32::MAX, demand, weights, metric, meter);
            let fibers = f64::from(demand.traffic.paths) / *channels as f64;
            search.route.iter().for_each(|link| load[link.index()] += fibers);
            if has_room {
                *bush = Bush::along(&search.route, demand.traffic.widest);
            }
            distance
        })
    }

    /// Gives each demand its shortest route if it has none as short. Returns the volume.
    pub fn reroute(&mut self, certificate: &mut Certificate, meter: &Meter) -> u64 {
        let mut rerouter = Rerouter::new(self.backbone, certificate);
        let volume = self.volume(&certificate.weights, meter, |demand, bush, metric, has_room| {
            (!bush.arcs.is_empty()).then(|| rerouter.reroute(demand, bush, metric, has_room, meter))
        });
        let refunds = rerouter.refunds;
        certificate.refund(&refunds);
        volume
    }

    /// The shortest distances of all paths, summed; less if the budget runs out. `visit` sees each
    /// demand while its distances under `weights` are at hand, and may know a longer one.
    fn volume(
        &mut self,
        weights: &[u32],
        meter: &Meter,
        mut visit: impl FnMut(&Demand, &mut Bush, &Metric, bool) -> Option<u32>,
    ) -> u64 {
        let (mut metric, mut volume) = (self.distances.under(weights, meter), 0);
        let demands = &self.backbone.demands;
        for batch in &demands.batches {
            if !metric.search(&batch.sources, meter) {
                break;
            }
            for index in batch.demands.clone() {
                let (demand, bush) = (&demands.all[index], &mut self.bushes[index]);
                let mut distance = metric.distance(demand.lane, demand.target);
                if !meter.spent() {
                    let bytes = bush.bytes();
                    distance = visit(demand, bush, &metric, self.room > 0).unwrap_or(distance);
                    self.room += bytes - bush.bytes();
                }
                volume += u64::from(demand.traffic.paths) * u64::from(distance);
            }
        }
        volume
    }

    /// Lets each demand shift flow toward its cheapest routes, and moves the multipliers.
    pub fn balance(&mut self, links: &mut Links, meter: &Meter) {
        let mut balancer = Balancer::new(self.backbone, links, meter);
        meter.charge(5 * self.bushes.len());
        for (bush, demand) in self.bushes.iter_mut().zip(&self.backbone.demands.all) {
            if bush.rest > 0 {
                bush.rest -= 1;
            } else if bush.is_split() && !meter.spent() && !balancer.shift_flow(bush, demand) {
                bush.rest = REST;
            }
            if demand.traffic.widest > 1 {
                balancer.update_surcharges(bush, demand);
            }
        }
        links.update_weights();
    }
}
