//! What a plan, or a part of one, buys.

use super::{Cost, Instance, Plan, PriceList};

/// The amounts that a plan pays for, and their total at some prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bill {
    pub total: u64,
    pub amounts: Cost,
    /// The distances of the added fibers, summed.
    pub km: u64,
}

impl PriceList {
    pub(crate) fn bill(&self, instance: &Instance, plan: &Plan) -> Bill {
        let distances =
            plan.added.iter().map(|edge| instance.edges()[edge.index()].length.distance);
        self.bill_for(plan.cost(), distances.map(u64::from).sum())
    }

    pub(crate) fn bill_for(&self, amounts: Cost, km: u64) -> Bill {
        let fibers = [self.fiber.saturating_mul(amounts.fibers), self.fiber_km.saturating_mul(km)];
        let routes = self.of_routes(amounts.amplifiers, amounts.edges);
        Bill { total: fibers.into_iter().fold(routes, u64::saturating_add), amounts, km }
    }
}

impl Bill {
    /// What is left without a `part` of it.
    pub fn without(self, part: Self) -> Self {
        let amounts = Cost {
            fibers: self.amounts.fibers - part.amounts.fibers,
            amplifiers: self.amounts.amplifiers - part.amounts.amplifiers,
            edges: self.amounts.edges - part.amounts.edges,
        };
        Self { total: self.total - part.total, amounts, km: self.km - part.km }
    }

    /// The share of the total that a plan as cheap as `bound` would save.
    pub fn gap(self, bound: u64) -> f64 {
        self.total.saturating_sub(bound) as f64 / self.total.max(1) as f64
    }
}
