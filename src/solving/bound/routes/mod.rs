//! The bound on amplifiers and edges: no service beats its cheapest routes on an empty network.

mod estimate;
mod labels;
mod router;

use fxhash::FxHashMap;

use super::demands::{Demand, Demands};
use super::distances::Distances;
use super::effort::Meter;
use super::plant::Plant;
use crate::model::{Reach, Service, lower_first};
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
    /// For each demand, the least that the paths of one service cost. `None` if it has no routes.
    least: Vec<Option<u64>>,
    estimated_batches: usize,
    /// For each demand, the passes that it needs no more.
    passes: Vec<usize>,
}

impl<'a> RouteBound<'a> {
    pub fn new(plant: &'a Plant, meter: &Meter) -> Self {
        let services = plant.instance.services().iter().enumerate();
        meter.charge(100 * services.len());
        let services = services.filter(|&(number, _)| plant.counts[number].circuits > 0);
        let services = services.map(|(number, &service)| (service, plant.kinds[number], 1));
        let demands = Demands::new(plant, plant.instance.node_count(), services);
        Self {
            plant,
            least: rough_costs(plant, &demands.all).into_iter().map(Some).collect(),
            distances: Distances::new(&plant.network.graph, meter),
            estimated_batches: 0,
            passes: vec![0; demands.all.len()],
            demands,
        }
    }

    /// By service: the least that it pays for routes and equipment. `None` if it has no routes.
    pub fn prices(&self) -> Vec<Option<u64>> {
        let Plant { instance, rules, counts, kinds, .. } = self.plant;
        let key =
            |one: &Demand| (lower_first([one.source, one.target]), one.traffic.widest, one.kind);
        let least: FxHashMap<_, _> = self.demands.all.iter().map(key).zip(&self.least).collect();
        let price = |number: usize| {
            if counts[number].circuits == 0 {
                return Some(0);
            }
            let Service { source, target, paths } = instance.services()[number];
            let key = (lower_first([source, target]), paths, kinds[number]);
            let routes = least.get(&key).map_or(Some(0), |&&least| least)?;
            let ends = rules.service_terms(number).mode.map_or(0, |mode| mode.path_price);
            let circuit = ends.saturating_mul(paths.into()).saturating_add(routes);
            Some(circuit.saturating_mul(counts[number].circuits.into()))
        };
        (0..counts.len()).map(price).collect()
    }

    /// The least present value of those prices, and the services that have no routes in any mode.
    pub fn conclusion(&self) -> (u64, Vec<usize>) {
        let (Plant { rules, counts, .. }, prices) = (self.plant, self.prices());
        let (mut payments, mut unroutable) = (vec![0u64; rules.terms.years()], Vec::new());
        let mut first = 0;
        for alternatives in counts.chunk_by(|_, next| next.is_alternative) {
            let payment = &mut payments[rules.service_terms(first).year];
            match prices[first..][..alternatives.len()].iter().flatten().min() {
                Some(&price) => *payment = payment.saturating_add(price),
                None => unroutable.push(first),
            }
            first += alternatives.len();
        }
        (rules.present_value(payments), unroutable)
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
                least[index] =
                    least[index].max(Some(each.saturating_mul(demand.traffic.widest.into())));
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
                        least[index] = least[index].max(Some(found.price));
                        if found.routes.is_none() && (owed.is_some() || meter.spent()) {
                            passes[index] = pass + 1;
                        }
                    } else {
                        least[index] = None;
                    }
                    if meter.share() >= share {
                        return;
                    }
                }
            }
        }
    }
}
