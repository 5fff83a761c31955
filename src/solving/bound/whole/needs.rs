//! What each demand's rules allow on each cable.

use crate::model::network::Dijkstra;
use crate::solving::bound::demands::{Demand, Demands};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::plant::{Owed, Plant, Risk};
use crate::solving::bound::routes::Router;
use crate::solving::bound::traffic::Traffic;

pub(super) struct Need {
    pub demand: Demand,
    pub owed: Option<Owed>,
    /// By cable: the most paths that one service may have there.
    pub most: Vec<u8>,
}

impl Need {
    /// `None` if the budget runs out.
    pub fn all(
        plant: &Plant,
        traffic: &Traffic,
        router: &mut Router,
        meter: &Meter,
    ) -> Option<Vec<Self>> {
        let services = traffic
            .services
            .iter()
            .map(|&(number, one)| (one, plant.kinds[number], plant.counts[number].channels));
        let demands = Demands::new(plant, plant.graph.node_count(), services).all.into_iter();
        demands.map(|one| (!meter.spent()).then(|| Self::new(plant, one, router, meter))).collect()
    }

    fn new(plant: &Plant, demand: Demand, router: &mut Router, meter: &Meter) -> Self {
        let owed = router.owed(&demand, meter);
        let most_on = |cable| match router.protection.as_mut().zip(owed) {
            _ if !plant.cable(cable).can_carry() => 0,
            Some((protection, owed)) => protection.most(&demand, owed, Risk::Cable(cable), meter),
            None => demand.traffic.widest,
        };
        let mut most: Vec<_> = plant.graph.links().map(most_on).map(|most| most as u8).collect();
        meter.charge(100 + 5 * most.len());
        plant.avoided(plant.rules.service_terms(demand.kind)).for_each(|at| most[at.index()] = 0);
        if let Some(most_distance) = router.most_distance(&demand) {
            close_detours(plant, &demand, most_distance, &mut most);
            meter.charge(100 * most.len());
        }
        Self { demand, owed, most }
    }

    pub fn widest(&self) -> u32 {
        self.demand.traffic.widest
    }
}

/// Closes the cables that lie on no route within `most_distance`.
fn close_detours(plant: &Plant, demand: &Demand, most_distance: u64, most: &mut [u8]) {
    let length = |cable| u64::from(plant.cable(cable).distance);
    let [mut near, mut far] = [demand.source, demand.target].map(|end| {
        let mut search = Dijkstra::new(&plant.graph);
        search.start(end);
        search
    });
    for cable in plant.graph.links() {
        let [a, b] = plant.graph.ends(cable);
        let mut through = |a, b| Some(near.distance(a, length)? + far.distance(b, length)?);
        let around = through(a, b).min(through(b, a));
        if around.is_none_or(|around| around + length(cable) > most_distance) {
            most[cable.index()] = 0;
        }
    }
}
