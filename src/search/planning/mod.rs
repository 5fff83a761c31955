//! The planning rules, in the form that the search asks for them. No stage reads [`Rules`] itself.
//!
//! | a stage that | asks |
//! |---|---|
//! | prices a place on a link | [`Problem::link_price`] |
//! | weighs one fiber against another | [`Problem::fiber_weight`] |
//! | compares whole sets of routes | `State::outlay` |
//! | gives a path a new route | [`Problem::barred`], for `Router::find_avoiding` |
//! | gives a service new routes at once | [`Problem::protects`] |
//! | would plan on an instance of its own making | [`Problem::has_rules`] |
//!
//! Lit paths cannot be moved: the search is given only the new services, and finds the channels of
//! the others taken in [`Link::lit`](crate::network::Link::lit). They count in loads and
//! in the uses of a slot, but are no path of the state. `lit` has what counts cannot say.

mod disjoint;
mod ducts;
mod lit;
mod pricing;
mod protection;
mod risks;

use super::problem::Problem;
use crate::model::{Bill, Disjoint, Instance, Plan, PriceList, Rules};
use crate::network::{LinkId, Network, Route};
pub(super) use disjoint::DisjointRoutes;
pub(super) use pricing::Outlay;
use pricing::Pricing;
use protection::Protection;

/// `None` stands for the contest's own rule.
#[derive(Debug)]
pub(crate) struct Planning {
    pricing: Option<Pricing>,
    protection: Option<Protection>,
}

impl Planning {
    pub const CONTEST: &Self = &Self { pricing: None, protection: None };

    /// Also gives protected routes to the services whose `routes` are not, as far as time allows:
    /// `is_late` tells whether a share of it has passed. What these routes achieve, the search keeps.
    pub fn new(
        instance: &Instance,
        network: &Network,
        rules: &Rules,
        routes: &mut [Route],
        is_late: &dyn Fn(f64) -> bool,
    ) -> Self {
        let is_priced = rules.prices != PriceList::default();
        let protection = || Protection::establish(instance, network, rules, routes, is_late);
        Self {
            pricing: is_priced.then(|| Pricing::new(instance, network, rules.prices)),
            protection: (rules.disjoint != Disjoint::Fiber).then(protection),
        }
    }
}

impl Problem<'_> {
    /// Whether prices, protection or lit paths set this apart from the contest's problem.
    pub(super) fn has_rules(&self) -> bool {
        let Planning { pricing, protection } = self.planning;
        pricing.is_some() || protection.is_some() || self.network.is_lit()
    }

    pub fn prices(&self) -> PriceList {
        self.planning.pricing.as_ref().map(|pricing| pricing.prices).unwrap_or_default()
    }

    pub fn bill(&self, plan: &Plan) -> Bill {
        Rules { prices: self.prices(), ..Rules::default() }.bill(self.instance, plan)
    }

    /// What a fiber on `link` costs, relative to the others. It is 1 at the contest's prices.
    #[inline]
    pub(super) fn fiber_weight(&self, link: LinkId) -> f32 {
        self.steering().map_or(1.0, |pricing| pricing.links[link.index()].weight)
    }

    /// What a path should pay on `link` if it takes `slots` slots' worth of the link's fibers:
    /// those at their weight, and its edge and amplifiers on top. In slots.
    #[inline]
    pub(super) fn link_price(&self, link: LinkId, slots: f32) -> f32 {
        self.steering().map_or(slots, |pricing| pricing.links[link.index()].price(slots))
    }

    #[inline]
    fn steering(&self) -> Option<&Pricing> {
        self.planning.pricing.as_ref().filter(|_| !self.seeks_fewest_fibers)
    }

    /// Whether the paths of `service` must keep to separate cables or ducts.
    #[inline]
    pub(super) fn is_protected(&self, service: usize) -> bool {
        self.planning.protection.is_some() && self.service(service).paths > 1
    }

    /// The links that a path of `service` may not take beside `siblings`, in order. A sibling
    /// that is not laid has no links.
    #[inline]
    pub(super) fn barred<'r>(
        &self,
        service: usize,
        siblings: impl IntoIterator<Item = &'r Route>,
    ) -> Vec<LinkId> {
        let Some(protection) = &self.planning.protection else { return Vec::new() };
        let siblings = siblings.into_iter().map(|sibling| &sibling.links[..]);
        let laid: Vec<_> = siblings.filter(|links| !links.is_empty()).collect();
        protection.barred(service, self.service(service).paths, &laid)
    }

    /// Whether `service` may have these routes.
    pub(super) fn protects(&self, service: usize, routes: &[Route]) -> bool {
        let protection = self.planning.protection.as_ref();
        protection.is_none_or(|protection| protection.allows(service, routes))
    }

    /// The first service that may not have the routes that a valid `plan` gives it.
    pub fn first_unprotected(&self, plan: &Plan) -> Option<usize> {
        self.planning.protection.as_ref()?;
        let routes = self.network.routes_of(self.instance, plan);
        self.services().find(|&service| !self.protects(service, &routes[self.paths(service)]))
    }
}
