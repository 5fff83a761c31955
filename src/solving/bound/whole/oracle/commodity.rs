//! Equal services, spread over the routings that were found for them.

use super::resources::Resources;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::line_search::{Hinge, line_search};
use crate::solving::bound::whole::needs::Need;

/// Routings whose prices differ by less, in paths of overuse, are in balance.
const LEAST_GAP: f32 = 0.005;

pub(super) struct Commodity<'a> {
    pub need: &'a Need,
    /// Of each service. They keep to one layer.
    pub paths: u32,
    pub services: u32,
    pub routings: Vec<Routing>,
}

/// All paths of a service.
pub(super) struct Routing {
    /// Resources, and how much it takes of each.
    pub uses: Vec<(u32, f32)>,
    /// Those that go this way.
    pub services: f32,
    /// Whether it was held against the rules that a flow does not see.
    pub is_checked: bool,
}

impl Routing {
    pub fn price(&self, resources: &Resources) -> f32 {
        let price_of = |&(resource, amount): &(u32, f32)| {
            amount * resources.excess[resource as usize].max(0.0)
        };
        self.uses.iter().map(price_of).sum()
    }

    /// Puts its services on the resources.
    pub fn load(&self, resources: &mut Resources) {
        for &(resource, amount) in &self.uses {
            resources.excess[resource as usize] += amount * self.services;
        }
    }
}

/// Shifts services so that the sum of the squares of all overuse falls.
#[derive(Default)]
pub(super) struct Balancer {
    /// By resource: how its use changes for each service that shifts. All 0 between shifts.
    changes: Vec<f32>,
    touched: Vec<usize>,
    changed: Vec<(usize, f32)>,
    hinges: Vec<Hinge>,
    prices: Vec<f32>,
}

impl Balancer {
    /// Moves services from each routing to the cheapest, until the two cost the same.
    pub fn balance(&mut self, routings: &mut [Routing], resources: &mut Resources, meter: &Meter) {
        if routings.len() < 2 {
            return;
        }
        self.prices.clear();
        self.prices.extend(routings.iter().map(|routing| routing.price(resources)));
        meter.charge(routings.iter().map(|routing| 10 + 4 * routing.uses.len()).sum());
        let by_price = |&a: &usize, &b: &usize| self.prices[a].total_cmp(&self.prices[b]);
        let cheapest = (0..routings.len()).min_by(by_price).unwrap_or(0);
        for dear in 0..routings.len() {
            if routings[dear].services > 0.0
                && self.prices[dear] > self.prices[cheapest] + LEAST_GAP
            {
                let shifted = self.shift([&routings[dear], &routings[cheapest]], resources);
                routings[dear].services -= shifted;
                routings[cheapest].services += shifted;
                meter.charge(100 + 10 * self.touched.len() + 15 * self.changed.len());
            }
        }
    }

    /// Returns how many services should go from the one routing to the other, and loads that.
    fn shift(&mut self, [from, to]: [&Routing; 2], resources: &mut Resources) -> f32 {
        let Self { changes, touched, changed, hinges, .. } = self;
        changes.resize(resources.all.len(), 0.0);
        touched.clear();
        for (routing, sign) in [(from, -1.0), (to, 1.0)] {
            for &(resource, amount) in &routing.uses {
                changes[resource as usize] += sign * amount;
                touched.push(resource as usize);
            }
        }
        changed.clear();
        let taken = touched.iter().map(|&at| (at, std::mem::take(&mut changes[at])));
        changed.extend(taken.filter(|&(_, change)| change != 0.0));
        hinges.clear();
        hinges.extend(changed.iter().map(|&(at, change)| Hinge {
            level: change.abs() * resources.excess[at],
            slope: change.abs() * change,
        }));
        let shift = line_search(hinges, from.services).clamp(0.0, from.services);
        changed.iter().for_each(|&(at, change)| resources.excess[at] += shift * change);
        shift
    }
}
