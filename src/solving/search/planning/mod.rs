//! The rules, in the form that the search asks for them. The contest is one setting of the answers.
//!
//! | a stage that | asks |
//! |---|---|
//! | prices a place on a link | [`Problem::link_price`] |
//! | weighs one fiber against another | [`Problem::fiber_weight`], [`Problem::level_weight`] |
//! | adds a fiber | [`Link::most_fibers`](crate::network::Link::most_fibers) |
//! | compares whole sets of routes | [`Problem::estimate`] |
//! | gives a path a new route | [`Problem::scope_among`], for `Router::find_within` |
//! | counts what is bought by each year | [`Problem::layers`] |
//! | gives a path a channel | [`Problem::is_open`] |
//! | takes a path from its present place | [`Problem::leaving_price`] |
//! | gives a service new routes at once | [`Problem::allows`] |
//!
//! The first routes show what can be had, and set each service's limits. Every later route keeps
//! within them, so no plan of the search misses a service's limit that the first one met.
//!
//! A path that may move is one of the search's, with a [place](places). The channels of the other
//! lit paths are taken in [`Link::lit`](crate::network::Link::lit). They count in loads and
//! in the uses of a slot, but are no path of the state. `lit` has what counts cannot say.

mod disjoint;
mod fences;
mod first_routes;
mod groups;
mod lit;
mod places;
mod pricing;
mod risks;
#[cfg(test)]
mod tests;
mod untangle;
mod years;

use fxhash::FxHashMap;

use super::problem::Problem;
use crate::model::network::{LinkId, Network, Route};
use crate::model::{Disjoint, Instance, Plan, Rules};
use crate::solving::route::Scope;
pub(super) use disjoint::DisjointRoutes;
use fences::Fence;
use groups::Group;
use places::Present;
pub(super) use pricing::Pricing;
use risks::{Risks, Sharing};
pub(super) use years::Layer;

/// Tells whether a share has passed of the time that a plan of so many steps leaves.
pub(crate) type IsLate<'a> = &'a dyn Fn(f64, usize) -> bool;

#[derive(Clone, Debug)]
pub(super) struct Planning {
    pricing: Pricing,
    layers: Vec<Layer>,
    risks: Risks,
    /// By link.
    distances: Vec<u32>,
    /// By service. Empty if nothing limits any route.
    limits: Vec<Limits>,
    /// By path. Empty if none has a place.
    present: Vec<Option<Present>>,
    groups: FxHashMap<u32, Group>,
    has_reserved: bool,
    /// Whether time ran out before every service had been tried for routes within its limits.
    was_hurried: bool,
    /// Whether some service's limits had to be widened.
    misses_a_limit: bool,
}

#[derive(Clone, Debug, Default)]
struct Limits {
    fence: Fence,
    /// `None` if its paths may share anything but fibers.
    sharing: Option<Sharing>,
    /// Whether no routes were found that keep off reserved channels.
    takes_reserved: bool,
    /// Whether the fence or the sharing allow more than the rules do.
    is_widened: bool,
}

impl Planning {
    /// Also changes the `routes` of the services that miss a limit, as far as time allows.
    pub fn new(
        instance: &Instance,
        network: &Network,
        rules: &Rules,
        routes: &mut [Route],
        is_late: IsLate<'_>,
    ) -> Self {
        let distance = |link: &crate::model::network::Link| {
            instance.edges()[link.copied.index()].length.distance
        };
        let pricing = Pricing::new(instance, network, rules);
        let mut planning = Self {
            present: places::present(instance, network, rules, pricing.unit),
            groups: groups::groups(rules),
            pricing,
            layers: years::layers(rules, instance.services().len()),
            risks: Risks::new(instance, network, rules),
            distances: network.links.iter().map(distance).collect(),
            limits: Vec::new(),
            has_reserved: network.links.iter().any(|link| !link.reserved.is_empty()),
            was_hurried: false,
            misses_a_limit: false,
        };
        let protects =
            rules.disjoint != Disjoint::Fiber && routes.len() > instance.services().len();
        let ties_services = !planning.present.is_empty() || !planning.groups.is_empty();
        if protects
            || ties_services
            || planning.has_reserved
            || rules.terms.services.iter().any(Fence::is_asked_by)
        {
            (planning.limits, planning.was_hurried) =
                first_routes::establish((instance, network, rules), &planning, routes, is_late);
            let is_widened = |limits: &Limits| limits.is_widened || limits.takes_reserved;
            planning.misses_a_limit = planning.limits.iter().any(is_widened);
        }
        planning
    }

    /// `limits`, given way just so far that they hold `routes`.
    fn widened(&self, mut limits: Limits, routes: &[impl AsRef<[LinkId]>]) -> Limits {
        limits.fence.widen_for(&self.distances, routes);
        limits.is_widened |= limits.fence.is_widened;
        if let Some(sharing) = &mut limits.sharing {
            let overrun = self.risks.overrun(sharing, routes);
            limits.is_widened |= !overrun.is_empty();
            sharing.excused.extend(overrun);
        }
        limits
    }

    pub fn layer_count(&self) -> usize {
        self.layers.len()
    }

    pub fn repriced(&self, change: impl FnOnce(&Pricing) -> Pricing) -> Self {
        Self { pricing: change(&self.pricing), ..self.clone() }
    }
}

impl Problem<'_> {
    pub fn was_hurried(&self) -> bool {
        self.planning.was_hurried
    }

    /// The bound is for plans that meet every limit, so it says nothing of those that do not.
    pub fn misses_a_limit(&self) -> bool {
        self.planning.misses_a_limit
    }

    /// The years that the search tells apart. The last layer has all services.
    pub(super) fn layers(&self) -> &[Layer] {
        &self.planning.layers
    }

    pub(super) fn is_last(&self, layer: Layer) -> bool {
        self.layers().last() == Some(&layer)
    }

    /// The factor on the prices of `layer`. The greatest is 1.
    pub(super) fn layer_weight(&self, layer: Layer) -> f64 {
        /// Below this, rounding would hide a layer's prices.
        const LEAST: f64 = 0.05;
        let most = self.layers().iter().map(|layer| layer.share).fold(f64::MIN_POSITIVE, f64::max);
        (self.config.year_emphasis * layer.share / most).clamp(LEAST, 1.0)
    }

    #[inline]
    pub(super) fn is_in(&self, layer: Layer, service: usize) -> bool {
        self.rules.service_terms(service).year <= layer.last_year
    }

    /// Whether the paths of `service` must keep to separate cables, ducts or sites.
    #[inline]
    pub(super) fn is_protected(&self, service: usize) -> bool {
        self.planning.limits.get(service).is_some_and(|limits| limits.sharing.is_some())
    }

    /// Whether `service` has no place to keep, and no rival to keep apart from.
    pub(super) fn is_independent(&self, service: usize) -> bool {
        self.rules.service_terms(service).diverse.is_none()
            && self.paths(service).all(|path| self.present(path).is_none())
    }

    /// Whether any routes will do for any service.
    #[inline]
    pub(super) fn is_unlimited(&self) -> bool {
        self.planning.limits.is_empty()
    }

    /// Where a path of `service` may run beside `siblings`. One that is not laid has no links.
    #[inline]
    pub(super) fn scope<'r>(
        &self,
        service: usize,
        siblings: impl IntoIterator<Item = &'r Route>,
    ) -> Scope<'_> {
        let Planning { risks, distances, limits, .. } = &self.planning;
        let Some(Limits { fence, sharing, .. }) = limits.get(service) else {
            return Scope::default();
        };
        let siblings = siblings.into_iter().map(|sibling| &sibling.links[..]);
        let laid: Vec<_> = siblings.filter(|links| !links.is_empty()).collect();
        let crowded =
            sharing.as_ref().map(|sharing| risks.crowded(sharing, &laid)).unwrap_or_default();
        Scope {
            barred: risks.links_of(&crowded, &fence.avoided),
            most_distance: fence.most_distance(distances, &laid),
            distances,
        }
    }

    /// Whether no link of `links` reserves a channel that `service` would take from `first` up.
    #[inline]
    pub(super) fn is_open(&self, service: usize, links: &[LinkId], first: usize) -> bool {
        !self.planning.has_reserved
            || self.network.is_open(links, self.rules.channels(service, first))
    }

    /// Whether `service` may have these routes.
    pub(super) fn allows(&self, service: usize, routes: &[Route]) -> bool {
        let Planning { risks, distances, limits, .. } = &self.planning;
        limits.get(service).is_none_or(|Limits { fence, sharing, takes_reserved, .. }| {
            let links = links_of(routes);
            fence.holds(distances, &links)
                && sharing.as_ref().is_none_or(|sharing| risks.overrun(sharing, &links).is_empty())
                && (*takes_reserved
                    || routes
                        .iter()
                        .all(|route| self.is_open(service, &route.links, route.channel)))
        })
    }

    /// The first service that may not have its `routes`, which are by path.
    pub(super) fn first_disallowed(&self, routes: &[Route]) -> Option<usize> {
        self.services().find(|&service| {
            !self.allows(service, &routes[self.paths(service)])
                || !self.shared_with_rivals(service, routes).is_empty()
        })
    }

    /// The first service that may not have the routes that a valid `plan` gives it.
    pub fn first_out_of_limits(&self, plan: &Plan) -> Option<usize> {
        let routes = (!self.is_unlimited()).then(|| self.network.routes_of(self.instance, plan))?;
        self.first_disallowed(&routes)
    }
}

fn links_of(routes: &[Route]) -> Vec<&[LinkId]> {
    routes.iter().map(|route| &route.links[..]).collect()
}
