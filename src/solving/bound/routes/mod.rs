//! The bound on amplifiers and edges: no service beats its cheapest routes on an empty network.

mod estimate;
mod labels;
mod router;

use super::demands::{Demand, Demands};
use super::distances::Distances;
use super::effort::Meter;
use super::plant::Plant;
use crate::model::Reach;
use estimate::{Estimate, rough_costs};

pub(super) use labels::Tariff;
pub(super) use router::Router;

/// The branchings that a protected service gets in each pass. The first pass is for single paths.
const BRANCHINGS: [usize; 4] = [0, 8, 64, 512];

/// Estimates every demand first, which is quick, and then makes one after another exact.
pub(super) struct RouteBound<'a> {
    plant: &'a Plant<'a>,
    demands: Demands,
    distances: Distances,
    /// For each demand, the least that the paths of one service cost.
    least: Vec<u64>,
    estimated_batches: usize,
    /// For each demand, the passes that it needs no more.
    passes: Vec<usize>,
    /// Those that were shown to have no routes within their rules.
    pub unroutable: Vec<Demand>,
}

impl<'a> RouteBound<'a> {
    pub fn new(plant: &'a Plant, meter: &Meter) -> Self {
        let services = plant.instance.services().iter().copied().zip(plant.kinds.iter().copied());
        meter.charge(100 * services.len());
        let demands = Demands::new(plant, plant.instance.node_count(), services);
        Self {
            plant,
            least: rough_costs(plant, &demands.all),
            distances: Distances::new(&plant.network.graph, meter),
            estimated_batches: 0,
            passes: vec![0; demands.all.len()],
            unroutable: Vec::new(),
            demands,
        }
    }

    /// The present value of the amplifiers and edges of all paths is at least this.
    pub fn cost(&self) -> u64 {
        let rules = self.plant.rules;
        let mut payments = vec![0u64; rules.terms.years()];
        for (demand, least) in self.demands.all.iter().zip(&self.least) {
            let payment = &mut payments[rules.service_terms(demand.kind).year];
            *payment = payment.saturating_add(least.saturating_mul(demand.services().into()));
        }
        rules.present_value(payments)
    }

    /// Whether more time would change nothing.
    pub fn is_done(&self) -> bool {
        self.passes.iter().all(|&passes| passes == BRANCHINGS.len())
    }

    /// Goes on until it [is done](Self::is_done), or `share` of the budget is used.
    pub fn improve(&mut self, meter: &Meter, share: f64) {
        if self.is_done() || meter.share() >= share {
            return;
        }
        let Self { plant, demands, least, passes, .. } = self;
        let mut estimate = Estimate::new(plant, &self.distances, meter);
        for batch in &demands.batches[self.estimated_batches..] {
            if meter.share() >= share || !estimate.aim_at(&batch.sources, meter) {
                return;
            }
            for index in batch.demands.clone() {
                let demand = &demands.all[index];
                let each = estimate.toward(demand).price_left(demand.target, Reach::default());
                least[index] = least[index].max(each.saturating_mul(demand.traffic.widest.into()));
            }
            self.estimated_batches += 1;
        }
        let mut router = Router::new(plant);
        for (pass, branchings) in BRANCHINGS.into_iter().enumerate() {
            for batch in &demands.batches {
                let due: Vec<_> = batch.demands.clone().filter(|&at| passes[at] == pass).collect();
                if !due.is_empty() && !estimate.aim_at(&batch.sources, meter) {
                    return;
                }
                for index in due {
                    let demand = &demands.all[index];
                    let (owed, tariff) = (router.owed(demand, meter), estimate.toward(demand));
                    passes[index] = BRANCHINGS.len();
                    if let Some(found) = router.cheapest(demand, (owed, branchings), &tariff, meter)
                    {
                        least[index] = least[index].max(found.price);
                        if found.routes.is_none() && (owed.is_some() || meter.spent()) {
                            passes[index] = pass + 1;
                        }
                    } else {
                        self.unroutable.push(*demand);
                    }
                    if meter.share() >= share {
                        return;
                    }
                }
            }
        }
    }
}
