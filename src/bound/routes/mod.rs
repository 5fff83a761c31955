//! The bound on amplifiers and edges: no path beats the cheapest route of an empty network.

mod estimate;
mod labels;

use super::demands::Demands;
use super::distances::Distances;
use super::effort::Meter;
use super::plant::Plant;
use crate::model::Reach;
use estimate::{Estimate, rough_costs};
use labels::LabelSearch;

/// Estimates every demand first, which is quick, and then makes one after another exact.
pub(super) struct RouteBound<'a> {
    plant: &'a Plant<'a>,
    /// Their kind is their year.
    demands: Demands,
    distances: Distances,
    /// For each demand, the least that one of its paths costs.
    least: Vec<u64>,
    estimated_batches: usize,
    exact_demands: usize,
}

impl<'a> RouteBound<'a> {
    pub fn new(plant: &'a Plant, meter: &Meter) -> Self {
        let services = plant.instance.services().iter().enumerate();
        meter.charge(100 * services.len());
        let services =
            services.map(|(number, &service)| (service, plant.rules.service_terms(number).year));
        let demands = Demands::new(plant, plant.instance.node_count(), services);
        Self {
            plant,
            least: rough_costs(plant, &demands.all),
            demands,
            distances: Distances::new(&plant.network.graph, meter),
            estimated_batches: 0,
            exact_demands: 0,
        }
    }

    /// The present value of the amplifiers and edges of all paths is at least this.
    pub fn cost(&self) -> u64 {
        let mut payments = vec![0u64; self.plant.rules.terms.years()];
        for (demand, least) in self.demands.all.iter().zip(&self.least) {
            let cost = least.saturating_mul(demand.traffic.paths.into());
            payments[demand.kind] = payments[demand.kind].saturating_add(cost);
        }
        self.plant.rules.present_value(payments)
    }

    /// Goes on until every route is exact, or `share` of the budget is used.
    pub fn improve(&mut self, meter: &Meter, share: f64) {
        if self.exact_demands == self.least.len() || meter.share() >= share {
            return;
        }
        let mut estimate = Estimate::new(self.plant, &self.distances, meter);
        for batch in &self.demands.batches[self.estimated_batches..] {
            if meter.share() >= share || !estimate.aim_at(&batch.sources, meter) {
                return;
            }
            for index in batch.demands.clone() {
                let demand = &self.demands.all[index];
                let cost = estimate.remaining(demand.lane, demand.target, Reach::default());
                self.least[index] = self.least[index].max(cost);
            }
            self.estimated_batches += 1;
        }
        let mut search = LabelSearch::new(self.plant);
        for batch in &self.demands.batches {
            if self.exact_demands < batch.demands.end && !estimate.aim_at(&batch.sources, meter) {
                return;
            }
            for index in self.exact_demands..batch.demands.end {
                let cost = search.cheapest(&self.demands.all[index], &estimate, meter);
                self.least[index] = self.least[index].max(cost);
                self.exact_demands += 1;
                if meter.share() >= share {
                    return;
                }
            }
        }
    }
}
