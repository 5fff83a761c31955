//! The bound on amplifiers and edges: no path beats the cheapest route of an empty network.

mod estimate;
mod labels;

use super::demands::Demands;
use super::distances::Distances;
use super::effort::Meter;
use crate::model::{Instance, PriceList, Reach};
use crate::network::Network;
use estimate::{Estimate, rough_costs};
use labels::LabelSearch;

/// Estimates every demand first, which is quick, and then makes one after another exact.
pub(super) struct RouteBound<'a> {
    instance: &'a Instance,
    network: &'a Network,
    prices: PriceList,
    demands: Demands,
    distances: Distances,
    /// For each demand, the least that one of its paths costs.
    least: Vec<u64>,
    estimated_batches: usize,
    exact_demands: usize,
}

impl<'a> RouteBound<'a> {
    pub fn new(
        instance: &'a Instance,
        network: &'a Network,
        prices: PriceList,
        meter: &Meter,
    ) -> Self {
        let demands = Demands::new(instance.node_count(), instance.services().iter().copied());
        meter.charge(100 * instance.services().len());
        Self {
            instance,
            network,
            prices,
            least: rough_costs(instance, network, &prices, &demands.all),
            demands,
            distances: Distances::new(&network.graph, meter),
            estimated_batches: 0,
            exact_demands: 0,
        }
    }

    /// Amplifiers and edges of all paths cost at least this.
    pub fn cost(&self) -> u64 {
        let demands = self.demands.all.iter().zip(&self.least);
        let costs =
            demands.map(|(demand, least)| least.saturating_mul(demand.traffic.paths.into()));
        costs.fold(0, u64::saturating_add)
    }

    /// Goes on until every route is exact, or `share` of the budget is used.
    pub fn improve(&mut self, meter: &Meter, share: f64) {
        if self.exact_demands == self.least.len() || meter.share() >= share {
            return;
        }
        let mut estimate =
            Estimate::new(self.instance, self.network, self.prices, &self.distances, meter);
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
        let mut search = LabelSearch::new(self.instance, self.network);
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
