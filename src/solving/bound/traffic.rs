//! The services up to one year, and what they force on bridges.

use super::count::{times, together};
use super::plant::Plant;
use crate::model::Service;
use crate::model::network::{Crossing, LinkId, Network};

pub(super) struct Traffic {
    /// Each with its number in the instance. None is left out of the fibers by its count.
    pub services: Vec<(usize, Service)>,
    /// Each with the traffic across it and the fibers that it lacks.
    pub bridges: Vec<(LinkId, Crossing, u32)>,
}

impl Traffic {
    pub fn up_to(plant: &Plant, year: usize) -> Self {
        let all = plant.instance.services().iter().copied().enumerate();
        let is_due = |at: usize| plant.rules.service_terms(at).year <= year;
        let services: Vec<_> =
            all.filter(|&(at, _)| is_due(at) && plant.counts[at].channels > 0).collect();
        let across = across_bridges(plant, &services);
        let bridges = plant.network.graph.links().zip(across).filter_map(|(link, traffic)| {
            let traffic = plant.under_rules(traffic?);
            Some((link, traffic, plant.lacking(&[link], traffic)))
        });
        Self { services, bridges: bridges.collect() }
    }

    pub fn bridge_fibers(&self) -> u64 {
        self.bridges.iter().map(|&(.., lacking)| u64::from(lacking)).sum()
    }

    /// What the bridges' fibers cost, on top of those `elsewhere`.
    pub fn cost_with_bridges(&self, plant: &Plant, elsewhere: u64) -> u64 {
        let costs = self.bridges.iter().map(|&(link, _, lacking)| plant.price_of(link, lacking));
        costs.fold(elsewhere, u64::saturating_add)
    }
}

/// By link that is a bridge. A network counts each path once, so widths are added bit by bit.
fn across_bridges(plant: &Plant, services: &[(usize, Service)]) -> Vec<Option<Crossing>> {
    let links = plant.network.links.iter();
    let mut across: Vec<_> = links.map(|link| link.bridge.map(|_| Crossing::default())).collect();
    let bits = services.iter().fold(0, |bits, &(at, _)| bits | plant.counts[at].channels);
    for bit in (0..u32::BITS).map(|place| 1 << place).filter(|bit| bits & bit != 0) {
        let part = services.iter().filter(|&&(at, _)| plant.counts[at].channels & bit != 0);
        let part: Vec<_> = part.map(|&(_, service)| service).collect();
        let of_part = (part.len() < plant.instance.services().len()).then(|| {
            Network::new(&plant.instance.with_copies(&[], part))
                .expect("the ends of every service are connected")
        });
        for (sum, link) in across.iter_mut().zip(&of_part.as_ref().unwrap_or(&plant.network).links)
        {
            *sum = sum.zip(link.bridge).map(|(sum, more)| together(sum, times(more, bit)));
        }
    }
    across
}
