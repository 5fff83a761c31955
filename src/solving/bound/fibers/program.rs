//! The linear program over the fibers of each link, and the certificates that its state suggests.

use super::backbone::Backbone;
use super::certificate::Certificate;
use super::flows::Flows;
use super::links::{Links, Penalty};
use super::pool::Pool;
use super::prices::FiberPrices;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::landmarks::Landmarks;

/// Between two passes of shortest routes, which take about as long as these together.
const SWEEPS: u32 = 10;

/// Each method that returns a number returns a proven bound, in steps.
pub(super) struct Program<'a> {
    backbone: &'a Backbone,
    pub prices: FiberPrices,
    pub links: Links,
    pub pool: Pool<'a>,
    flows: Option<Flows<'a>>,
}

impl<'a> Program<'a> {
    pub fn new(backbone: &'a Backbone, prices: FiberPrices) -> Self {
        let links = Links::new(backbone, &prices);
        Self { backbone, prices, links, pool: Pool::new(backbone), flows: None }
    }

    pub fn has_flows(&self) -> bool {
        self.flows.is_some()
    }

    /// Leaves the rows to go on alone.
    pub fn drop_flows(&mut self) {
        self.flows = None;
        self.links.unload(self.backbone);
    }

    /// By the load alone, with estimated distances. It takes no notice of the budget.
    pub fn estimate_load(&self, meter: &Meter) -> u128 {
        let mut certificate = Certificate::new(self.backbone, &self.prices, meter);
        certificate.take_weights(&self.links.cost);
        let Backbone { graph, demands, .. } = self.backbone;
        let landmarks = Landmarks::new(graph, |link| certificate.weights[link.index()]);
        let volumes = (demands.all.iter()).map(|demand| {
            u64::from(demand.traffic.paths) * landmarks.apart(demand.source, demand.target)
        });
        certificate.steps(volumes.sum())
    }

    /// By the load alone. Puts each demand on its cheapest route, and gives the links the fibers
    /// for that.
    pub fn place_demands(&mut self, meter: &Meter) -> u128 {
        let mut certificate = Certificate::new(self.backbone, &self.prices, meter);
        certificate.take_weights(&self.links.cost);
        let flows = self.flows.insert(Flows::new(self.backbone, meter));
        let volume = flows.place(&certificate, &mut self.links.load, meter);
        self.links.fit_to_load();
        certificate.steps(volume)
    }

    /// Moves the fibers, the flows and the multipliers toward the optimum.
    pub fn sweep(&mut self, penalty: Penalty, meter: &Meter) {
        self.links.set_penalty(penalty);
        self.pool.start_round(&self.links, meter);
        for _ in (0..SWEEPS).take_while(|_| !meter.spent()) {
            self.links.advance();
            self.pool.project(&mut self.links, meter);
            if let Some(flows) = &mut self.flows {
                flows.balance(&mut self.links, meter);
            }
            meter.charge(200 + 20 * self.links.count());
        }
    }

    /// By the rows that say nothing of the load. It takes no notice of the budget.
    pub fn certify_rows(&self, meter: &Meter) -> u128 {
        let mut certificate = Certificate::new(self.backbone, &self.prices, meter);
        let rows = self.pool.rows.iter().filter(|row| !row.is_odd_cut());
        certificate.take_rows(rows, &self.links.fit_of_rows(), meter);
        certificate.fill_with(&self.pool.rows);
        certificate.steps(0)
    }

    /// By all the multipliers. The same pass of shortest routes gives each demand its next one.
    pub fn certify_and_reroute(&mut self, meter: &Meter) -> u128 {
        let Some(flows) = self.flows.as_mut().filter(|_| !meter.spent()) else { return 0 };
        let mut certificate = Certificate::new(self.backbone, &self.prices, meter);
        let fit = self.links.fit();
        certificate.take_surcharges(flows.surcharges(), &fit, meter);
        certificate.take_rows(self.pool.rows.iter(), &fit, meter);
        certificate.take_weights(&self.links.weight);
        let volume = flows.reroute(&mut certificate, meter);
        certificate.fill_with(&self.pool.rows);
        certificate.steps(volume)
    }
}
