//! One demand's turn in a pass of shortest routes.

use super::balance::LEAST_GAP;
use super::bush::Bush;
use super::pruner::Pruner;
use super::rebuild::Rebuilder;
use super::shortest::RouteSearch;
use crate::solving::bound::demands::Demand;
use crate::solving::bound::distances::Metric;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::fibers::backbone::Backbone;
use crate::solving::bound::fibers::certificate::Certificate;

/// An unused detour of up to this, in average fibers, stays for a while. Without such detours, most
/// passes would only find again what the last one dropped.
const CLOSE_DETOUR: f64 = 0.3;

pub(super) struct Rerouter<'a> {
    certificate: &'a Certificate<'a>,
    /// The weights, with the surcharges of the demand at hand.
    lengths: Vec<u32>,
    backbone: &'a Backbone,
    /// For each link, the surcharges that were left out of the distances.
    pub refunds: Vec<u64>,
    pruner: Pruner,
    search: RouteSearch<'a>,
    rebuilder: Rebuilder<'a>,
}

impl<'a> Rerouter<'a> {
    pub fn new(backbone: &'a Backbone, certificate: &'a Certificate<'a>) -> Self {
        let graph = &backbone.graph;
        Self {
            certificate,
            lengths: certificate.weights.clone(),
            backbone,
            refunds: vec![0; graph.link_count()],
            pruner: Pruner::default(),
            search: RouteSearch::new(graph),
            rebuilder: Rebuilder::new(graph),
        }
    }

    /// Returns the demand's distance, and adds its shortest route to the bush if that `may_grow`.
    pub fn reroute(
        &mut self,
        demand: &Demand,
        bush: &mut Bush,
        metric: &Metric,
        may_grow: bool,
        meter: &Meter,
    ) -> u32 {
        let Self { certificate, lengths, pruner, search, rebuilder, .. } = self;
        for arc in bush.surcharged_arcs() {
            lengths[arc.link.index()] += certificate.surcharge_of(demand, arc.link, arc.surcharge);
        }
        let known = pruner.measure(bush, lengths);
        let stays = pruner.choose_segments(bush, certificate.units(CLOSE_DETOUR));
        meter.charge(100 + 4 * bush.arcs.len() + 20 * bush.segments.len());

        let shortest = search.shorter_than(known, demand, lengths, metric, meter).unwrap_or(known);
        let grows = may_grow && known - shortest > certificate.units(LEAST_GAP.into());
        let route = if grows { &search.route[..] } else { &[] };
        let rebuilt = (grows || stays.contains(&false))
            .then(|| rebuilder.rebuild(bush, stays, demand.source, route, lengths));

        let distance = self.withdraw_surcharges(demand, bush, shortest, metric);
        if let Some(rebuilt) = rebuilt {
            *bush = rebuilt;
            meter.charge(300 + 20 * bush.arcs.len() + 60 * bush.segments.len());
        }
        distance
    }

    /// Takes the demand's surcharges off the lengths. Returns the distance that the proof counts:
    /// `shortest` less a path's part of the caps, or the one without surcharges, if these cost the bound more than they add.
    fn withdraw_surcharges(
        &mut self,
        demand: &Demand,
        bush: &Bush,
        shortest: u32,
        metric: &Metric,
    ) -> u32 {
        let Self { certificate, lengths, backbone, refunds, .. } = self;
        let surcharges = || {
            bush.surcharged_arcs().map(|arc| {
                let surcharge = certificate.surcharge_of(demand, arc.link, arc.surcharge);
                (arc.link.index(), u64::from(surcharge), backbone.cap(demand, arc.link))
            })
        };
        let (mut on_floors, mut on_caps) = (0, 0);
        for (link, surcharge, cap) in surcharges() {
            lengths[link] = certificate.weights[link];
            match cap {
                Some(cap) => on_caps += surcharge * u64::from(cap),
                None => on_floors += surcharge * u64::from(backbone.floors[link]),
            }
        }
        let (plain, paths) =
            (metric.distance(demand.lane, demand.target), u64::from(demand.traffic.widest));
        if paths * u64::from(shortest - plain) >= on_floors + on_caps {
            return shortest - on_caps.div_ceil(paths) as u32;
        }
        for (link, surcharge, _) in surcharges().filter(|(.., cap)| cap.is_none()) {
            refunds[link] += surcharge * u64::from(demand.services());
        }
        plain
    }
}
