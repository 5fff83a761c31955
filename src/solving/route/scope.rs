//! Routes that must keep off some links, or within a length.

use super::kernel::SATURATED;
use super::{Estimates, Layers, Request, Router};
use crate::model::network::{LinkId, Route};

/// Above the price of any real route, and a chain's worth of it fits in 32 bits.
const BAR: u32 = 1 << 24;
/// What a route of just the allowed length pays for it, in multiples of the price of the cheapest
/// route, at each try.
const LENGTH_PRICES: [f64; 3] = [1.0, 4.0, 16.0];

/// Where a route may run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope<'a> {
    /// None is listed twice.
    pub barred: Vec<LinkId>,
    pub most_distance: Option<u64>,
    /// By link.
    pub distances: &'a [u32],
}

impl Scope<'_> {
    pub fn holds(&self, links: &[LinkId]) -> bool {
        self.is_in_range(links) && !self.barred.iter().any(|link| links.contains(link))
    }

    fn is_in_range(&self, links: &[LinkId]) -> bool {
        let distance = || links.iter().map(|link| u64::from(self.distances[link.index()])).sum();
        self.most_distance.is_none_or(|most| most >= distance())
    }
}

impl Router<'_> {
    /// [`Self::find`], within `scope`. It tells whether there is a route; if not, `route` may hold
    /// anything.
    #[inline]
    pub fn find_within(
        &mut self,
        scope: &Scope<'_>,
        prices: Layers<'_>,
        estimates: &Estimates<'_>,
        request: &Request<'_>,
        route: &mut Route,
    ) -> bool {
        let bound = if scope.barred.is_empty() { request.bound } else { request.bound.min(BAR) };
        let (request, bars) =
            (&Request { bound, ..*request }, scope.barred.iter().map(|&link| (link, BAR)));
        self.surcharging(bars, |router| {
            router.find(prices, estimates, request, route).is_some_and(|cheapest| {
                scope.is_in_range(&route.links)
                    || router.find_shorter(scope, cheapest, (prices, estimates), request, route)
            })
        })
    }

    /// The `cheapest` route is too long, so length gets a price, which rises until a route fits.
    /// That is the Lagrangian relaxation of the limit: it may miss a route, but keeps the kernel.
    #[cold]
    fn find_shorter(
        &mut self,
        scope: &Scope<'_>,
        cheapest: u32,
        (prices, estimates): (Layers<'_>, &Estimates<'_>),
        request: &Request<'_>,
        route: &mut Route,
    ) -> bool {
        let (most, range) = (scope.most_distance.unwrap_or(0), u32::from(SATURATED));
        for factor in LENGTH_PRICES {
            let allowance = (factor * f64::from(cheapest)).min(f64::from(range / 2));
            let rate = allowance / most.max(1) as f64;
            let surcharge = |&distance: &u32| ((rate * f64::from(distance)) as u32).min(range);
            let surcharges = (0..).map(LinkId).zip(scope.distances.iter().map(surcharge));
            let bound = request.bound.saturating_add(allowance as u32).min(range);
            let surcharged = Request { bound, ..*request };
            if self
                .surcharging(surcharges, |router| {
                    router.find(prices, estimates, &surcharged, route)
                })
                .is_none()
            {
                return false;
            }
            if scope.is_in_range(&route.links) {
                return request.start[route.channel] + self.price(prices, route) < request.bound;
            }
        }
        false
    }

    /// Runs `search` with more surcharges on some links.
    #[inline]
    fn surcharging<T>(
        &mut self,
        extras: impl Iterator<Item = (LinkId, u32)> + Clone,
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        extras
            .clone()
            .for_each(|(link, extra)| self.set_surcharge(link, self.surcharge(&[link]) + extra));
        let found = search(self);
        extras.for_each(|(link, extra)| self.set_surcharge(link, self.surcharge(&[link]) - extra));
        found
    }
}
