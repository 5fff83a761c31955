//! The bound on the fibers added to links that are not bridges.

use super::demands::Demands;
use super::distances::Distances;
use super::effort::Meter;
use crate::model::Instance;
use crate::network::Network;

/// The paths' shortest routes fill this many fibers more than the floors hold.
pub(super) fn by_volume(instance: &Instance, network: &Network, meter: &Meter) -> u64 {
    let demands = Demands::new(instance.node_count(), instance.services().iter().copied());
    let distances = Distances::new(&network.graph, meter);
    let weights: Vec<_> = network.links.iter().map(|link| link.bridge.is_none().into()).collect();
    let mut metric = distances.under(&weights, meter);
    let mut slots = 0;
    for batch in &demands.batches {
        if !metric.search(&batch.sources, meter) {
            break;
        }
        for demand in &demands.all[batch.demands.clone()] {
            let links = metric.distance(demand.lane, demand.target);
            slots += u64::from(demand.traffic.paths) * u64::from(links);
        }
    }
    let floors = network.links.iter().zip(weights).map(|(link, w)| u64::from(link.floor * w));
    slots.div_ceil(instance.channels() as u64).saturating_sub(floors.sum())
}
