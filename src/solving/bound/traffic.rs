//! The services up to one year, and what they force on bridges.

use super::plant::Plant;
use crate::model::Service;
use crate::model::network::{Crossing, LinkId, Network};

pub(super) struct Traffic {
    /// Each with its number in the instance.
    pub services: Vec<(usize, Service)>,
    /// Each with the traffic across it and the fibers that it lacks.
    pub bridges: Vec<(LinkId, Crossing, u32)>,
}

impl Traffic {
    pub fn up_to(plant: &Plant, year: usize) -> Self {
        let all = plant.instance.services().iter().copied().enumerate();
        let services: Vec<_> =
            all.filter(|&(at, _)| plant.rules.service_terms(at).year <= year).collect();
        let of_part = (services.len() < plant.instance.services().len()).then(|| {
            let part = plant.instance.with_copies(&[], services.iter().map(|one| one.1).collect());
            Network::new(&part).expect("the ends of every service are connected")
        });
        let network = of_part.as_ref().unwrap_or(&plant.network);
        let bridges = network.graph.links().filter_map(|link| {
            let traffic = plant.under_rules(network.link(link).bridge?);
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
