//! Prices as the stages that work on links need them.

use crate::model::{Instance, Plan, PriceList};
use crate::network::{LinkId, Network};
use crate::search::problem::Problem;

/// Even a fiber that is nearly free is worth avoiding a little, and one very dear link must not
/// use up the range of the router's prices.
const LEAST_WEIGHT: f64 = 0.05;
const MOST_WEIGHT: f64 = 16.0;

#[derive(Debug)]
pub(super) struct Pricing {
    pub prices: PriceList,
    pub links: Vec<LinkCosts>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LinkCosts {
    /// One more fiber.
    fiber: u64,
    /// One more path: its edge, and the link's share of a span's amplifier.
    crossing: f64,
    /// The same two, scaled so that a slot and a crossing of the mean link cost 1 together.
    pub weight: f32,
    toll: f32,
}

/// What routes cost, as far as counts on links can tell. Only comparisons of it mean anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search) struct Outlay {
    pub fibers: u64,
    /// The price of those fibers.
    pub fiber_cost: u64,
    /// With the amplifiers and edges, unless prices are the contest's: there they hardly count.
    pub total: f64,
}

impl Pricing {
    pub fn new(instance: &Instance, network: &Network, prices: PriceList) -> Self {
        let (reach, channels) = (instance.reach(), instance.channels() as f64);
        let costs = network.links.iter().map(|link| {
            let edge = &instance.edges()[link.copied.index()];
            let by_distance = f64::from(edge.length.distance) / f64::from(reach.distance);
            let spans = by_distance.max(f64::from(edge.length.hops) / f64::from(reach.hops));
            (prices.of_copy(edge), prices.edge as f64 + prices.amplifier as f64 * spans)
        });
        let sum: f64 =
            costs.clone().map(|(fiber, crossing)| fiber as f64 / channels + crossing).sum();
        let unit = (sum / network.links.len() as f64).max(f64::MIN_POSITIVE);
        let links = costs.map(|(fiber, crossing)| LinkCosts {
            fiber,
            crossing,
            weight: (fiber as f64 / channels / unit).clamp(LEAST_WEIGHT, MOST_WEIGHT) as f32,
            toll: (crossing / unit).min(MOST_WEIGHT) as f32,
        });
        Self { prices, links: links.collect() }
    }
}

impl LinkCosts {
    #[inline]
    pub fn price(&self, slots: f32) -> f32 {
        slots * self.weight + self.toll
    }
}

impl Problem<'_> {
    /// The outlay on `added` fibers in all. `of_link` gives a link's added fibers and its paths.
    pub(in crate::search) fn outlay(
        &self,
        added: u64,
        of_link: impl Fn(LinkId) -> (u32, u32),
    ) -> Outlay {
        let Some(pricing) = &self.planning.pricing else {
            let fiber_cost = added * PriceList::default().fiber;
            return Outlay { fibers: added, fiber_cost, total: fiber_cost as f64 };
        };
        let (mut fiber_cost, mut crossings) = (0u64, 0.0);
        for (link, prices) in self.links().zip(&pricing.links) {
            let (fibers, paths) = of_link(link);
            fiber_cost = fiber_cost.saturating_add(prices.fiber.saturating_mul(fibers.into()));
            crossings += prices.crossing * f64::from(paths);
        }
        Outlay { fibers: added, fiber_cost, total: fiber_cost as f64 + crossings }
    }

    /// The outlay of a valid plan.
    pub(in crate::search) fn outlay_of(&self, plan: &Plan) -> Outlay {
        let mut counts = vec![(0, 0); self.network.links.len()];
        if self.planning.pricing.is_some() {
            let link = |edge| self.network.link_of(plan.original_of(edge, self.instance));
            plan.added
                .iter()
                .filter_map(|&edge| link(edge))
                .for_each(|at| counts[at.index()].0 += 1);
            let steps = plan.paths.iter().flat_map(|path| &path.edges);
            steps.filter_map(|&edge| link(edge)).for_each(|at| counts[at.index()].1 += 1);
        }
        self.outlay(plan.added.len() as u64, |link| counts[link.index()])
    }
}
