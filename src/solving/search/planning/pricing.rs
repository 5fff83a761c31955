//! Prices as the stages that work on links need them.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::model::network::{LinkId, Network};
use crate::model::{Bill, Instance, Plan, Rules, ServiceTerms};
use crate::solving::search::Rng;
use crate::solving::search::problem::Problem;

/// Even a fiber that is nearly free is worth avoiding a little, and one very dear link must not
/// use up the range of the router's prices.
const LEAST_WEIGHT: f64 = 0.05;
const MOST_WEIGHT: f64 = 16.0;

#[derive(Clone, Debug)]
pub(in crate::solving::search) struct Pricing {
    /// By link, as are the others.
    costs: Vec<LinkCosts>,
    weights: Vec<Weights>,
    /// What a candidate's first fiber weighs on top.
    build_weights: Vec<f32>,
    /// The mean deviation of the fibers' prices, as a share of their mean.
    spread: f64,
    /// What a slot and a crossing cost on the mean link.
    pub unit: f64,
    mean_bandwidth: f32,
    /// The present value of the transponders, which no route changes.
    transponders: u64,
}

#[derive(Clone, Copy, Debug)]
struct LinkCosts {
    /// One more fiber, and what the first costs on top.
    fiber: u64,
    build: u64,
    /// One more slot: its share of a path's edge, and of the amplifier of that path's span.
    crossing: f64,
}

/// The costs of a slot and of a crossing, scaled so that on the mean link they are 1 together.
#[derive(Clone, Copy, Debug)]
struct Weights {
    slot: f32,
    crossing: f32,
}

impl Pricing {
    pub fn new(instance: &Instance, network: &Network, rules: &Rules) -> Self {
        let (channels, mut kinds) = (instance.channels() as f64, BTreeMap::<_, f64>::new());
        let (mut slots, mut transponders) = (0.0, vec![0u64; rules.terms.years()]);
        for (path, service) in instance.path_services().enumerate() {
            let kind = (rules.reach(instance, service).distance, rules.amplifier_price(service));
            *kinds.entry(kind).or_default() += 1.0;
            slots += f64::from(rules.width(service));
            let ServiceTerms { mode, year, .. } = *rules.service_terms(service);
            let bought = mode.filter(|_| rules.place(path).is_none_or(|place| !place.is_lit));
            transponders[year] =
                transponders[year].saturating_add(bought.map_or(0, |mode| mode.path_price));
        }
        let costs = network.links.iter().map(|link| {
            let length = instance.edges()[link.copied.index()].length;
            let by_hops = f64::from(length.hops) / f64::from(instance.reach().hops);
            let crossing = |(&(reach, amplifier), paths): (&(u32, u64), &f64)| {
                let spans = (f64::from(length.distance) / f64::from(reach)).max(by_hops);
                (rules.crossing_price(link.copied) as f64 + amplifier as f64 * spans)
                    * (paths / slots)
            };
            LinkCosts {
                fiber: rules.fiber_price(instance, link.copied),
                build: rules.cable_terms(link.copied).build_price.unwrap_or(0),
                crossing: kinds.iter().map(crossing).sum(),
            }
        });
        let costs: Vec<_> = costs.collect();
        let sum: f64 = costs.iter().map(|cost| cost.fiber as f64 / channels + cost.crossing).sum();
        let unit = (sum / costs.len() as f64).max(f64::MIN_POSITIVE);
        let weight = |price: u64| (price as f64 / channels / unit).min(1e12);
        let weights = costs.iter().map(|cost| Weights {
            slot: weight(cost.fiber).clamp(LEAST_WEIGHT, MOST_WEIGHT) as f32,
            crossing: (cost.crossing / unit).min(MOST_WEIGHT) as f32,
        });
        let build_weights = costs.iter().map(|cost| weight(cost.build) as f32).collect();
        let prices = || costs.iter().map(|cost| cost.fiber as f64);
        let mean = prices().sum::<f64>() / costs.len().max(1) as f64;
        let deviations: f64 = prices().map(|price| (price - mean).abs()).sum();
        let spread = deviations / prices().sum::<f64>().max(1.0);
        Self {
            weights: weights.collect(),
            build_weights,
            spread,
            costs,
            unit,
            mean_bandwidth: (slots / instance.path_count().max(1) as f64).max(1.0) as f32,
            transponders: rules.present_value(transponders),
        }
    }

    /// Fibers weigh next to nothing, against those that a cable has no room for.
    pub fn free(&self) -> Self {
        let weights = vec![Weights { slot: 0.1, crossing: 0.0 }; self.costs.len()];
        Self { weights, ..self.flat() }
    }

    /// Each fiber weighs somewhat more or less, and each candidate far more or less. What a plan
    /// costs stays the same.
    pub fn noisy(&self, rng: &mut Rng) -> Self {
        const FIBER_NOISE: f32 = 0.4;
        /// The last keeps a candidate unbuilt. A third of the time, all candidates get it.
        const BUILD_FACTORS: [f32; 4] = [0.3, 1.0, 3.0, 1000.0];
        let mut noisy = self.clone();
        for weights in &mut noisy.weights {
            weights.slot *= rng.random_range(-FIBER_NOISE..FIBER_NOISE).exp();
        }
        let factors = if rng.random_ratio(1, 3) { &BUILD_FACTORS[3..] } else { &BUILD_FACTORS };
        for weight in &mut noisy.build_weights {
            *weight *= factors.choose(rng).expect("there are factors");
        }
        noisy
    }

    /// All fibers weigh alike, and routes are free.
    pub fn flat(&self) -> Self {
        let (links, costs) = (self.costs.len(), self.costs.clone());
        Self {
            costs,
            weights: vec![Weights { slot: 1.0, crossing: 0.0 }; links],
            build_weights: vec![0.0; links],
            spread: 0.0,
            ..*self
        }
    }
}

impl Problem<'_> {
    pub fn bill(&self, plan: &Plan) -> Bill {
        self.rules.bill(self.instance, plan)
    }

    /// What a fiber on `link` costs, relative to the others.
    #[inline]
    pub(in crate::solving::search) fn fiber_weight(&self, link: LinkId) -> f32 {
        self.planning.pricing.weights[link.index()].slot
    }

    /// How far the prices of fibers differ: 0 if all are alike, and 1 if as much as those by km.
    pub(in crate::solving::search) fn unevenness(&self) -> f64 {
        const SPREAD_BY_KM: f64 = 0.375;
        let Pricing { spread, build_weights, .. } = &self.planning.pricing;
        let has_candidates = build_weights.iter().any(|&weight| weight > 0.0);
        (spread / SPREAD_BY_KM).clamp(if has_candidates { 0.1 } else { 0.0 }, 1.0)
    }

    /// The channels that a path takes on average. Counts of slots are divided by it to count paths.
    #[inline]
    pub(in crate::solving::search) fn mean_bandwidth(&self) -> f32 {
        self.planning.pricing.mean_bandwidth
    }

    /// What the transponders cost, whatever the routes.
    pub(in crate::solving::search) fn transponder_cost(&self) -> u64 {
        self.planning.pricing.transponders
    }

    /// What building a candidate costs, in the same unit.
    pub(in crate::solving::search) fn build_weight(&self, link: LinkId) -> f32 {
        self.planning.pricing.build_weights[link.index()]
    }

    /// The weight of fiber number `level`, from 1, with that of building a candidate up to a limit.
    #[inline]
    pub(in crate::solving::search) fn level_weight(&self, link: LinkId, level: u16) -> f32 {
        let build = if level == 1 { self.build_weight(link).min(MOST_WEIGHT as f32) } else { 0.0 };
        self.fiber_weight(link) + build
    }

    /// What a path should pay on `link` if it takes `slots` slots' worth of the link's fibers:
    /// those at their weight, and its edge and amplifiers on top. In slots.
    #[inline]
    pub(in crate::solving::search) fn link_price(&self, link: LinkId, slots: f32) -> f32 {
        let Weights { slot, crossing } = self.planning.pricing.weights[link.index()];
        slots * slot + crossing
    }

    /// The price of fiber number `level` of `link`, if it has to be added.
    #[inline]
    pub(in crate::solving::search) fn level_price(&self, link: LinkId, level: u16) -> u64 {
        let LinkCosts { fiber, build, .. } = self.planning.pricing.costs[link.index()];
        fiber.saturating_add(if level == 1 { build } else { 0 })
    }

    /// The present value of the [`estimate`](Self::estimate) for each of the layers.
    pub(in crate::solving::search) fn over_the_years(
        &self,
        mut of_layer: impl FnMut(usize) -> Bill,
    ) -> Bill {
        let mut sum = Bill { total: self.transponder_cost(), ..Bill::default() };
        for (number, layer) in self.layers().iter().enumerate() {
            let bill = of_layer(number);
            let part = |price: u64| {
                if layer.share == 1.0 { price } else { (price as f64 * layer.share).ceil() as u64 }
            };
            let (total, fiber_cost) = (
                sum.total.saturating_add(part(bill.total)),
                sum.fiber_cost.saturating_add(part(bill.fiber_cost)),
            );
            sum = Bill { total, fiber_cost, ..bill };
        }
        sum
    }

    /// The bill for routes, as far as counts can tell: amplifiers are reckoned by distance, and
    /// not counted in its amounts. `of_link` gives a link's fibers and the search's slots on it.
    pub(in crate::solving::search) fn estimate(
        &self,
        of_link: impl Fn(LinkId) -> (u32, u32),
    ) -> Bill {
        let (mut bill, mut crossings) = (Bill::default(), 0.0);
        for ((id, link), costs) in
            self.links().zip(&self.network.links).zip(&self.planning.pricing.costs)
        {
            let (fibers, paths) = of_link(id);
            let added = u64::from(fibers) - link.edges.len() as u64;
            let price =
                costs.fiber.saturating_mul(added).saturating_add(costs.build * added.min(1));
            bill.fiber_cost = bill.fiber_cost.saturating_add(price);
            bill.amounts.fibers += added;
            bill.overfull += u64::from(link.ceiling.map_or(0, |most| fibers.saturating_sub(most)));
            crossings += costs.crossing * f64::from(paths);
        }
        Bill { total: bill.fiber_cost.saturating_add(crossings as u64), ..bill }
    }
}
