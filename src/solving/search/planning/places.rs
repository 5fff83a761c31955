//! Paths that lie somewhere already, and what it costs them to leave.
//!
//! Such a path starts at its present place. Any other route must save more than the price of the
//! move, and a pinned path has an endless price.

use super::fences::Surveyor;
use super::{Planning, links_of};
use crate::model::network::{LinkId, Network, Route};
use crate::model::{Bill, Instance, Rules};
use crate::solving::route::MAX_LINK_PRICE;
use crate::solving::search::problem::Problem;

#[derive(Clone, Debug)]
pub(in crate::solving::search) struct Present {
    pub route: Route,
    /// For leaving it, in slots.
    pub price: f32,
    /// The reserved slots that it lies on. The router charges for them, but a lit path may stay.
    reserved: u32,
}

/// By path, or empty. A slot costs `unit`.
pub(super) fn present(
    instance: &Instance,
    network: &Network,
    rules: &Rules,
    unit: f64,
) -> Vec<Option<Present>> {
    let places = rules.terms.places.iter().filter(|_| rules.terms.has_places());
    let present = places.zip(instance.path_services()).map(|(place, service)| {
        let place = place.as_ref()?;
        let price = place.move_price.map_or(f64::INFINITY, |price| price as f64 / unit);
        let route = network.route_at(place)?;
        let reserves = |channel| {
            route.links.iter().filter(|&&link| network.link(link).reserves(channel)).count()
        };
        let reserved: usize =
            rules.channels(service, route.channel).filter(|_| place.is_lit).map(reserves).sum();
        Some(Present { route, price: price as f32, reserved: reserved as u32 })
    });
    present.collect()
}

impl Planning {
    /// The same, but no path leaves its place. `None` if no move has a price that is worth that.
    pub fn pinning_places(&self) -> Option<Self> {
        let is_priced = |one: &Present| one.price > 0.0 && one.price.is_finite();
        let mut pinned = self.present.iter().flatten().any(is_priced).then(|| self.clone())?;
        pinned.present.iter_mut().flatten().for_each(|one| one.price = f32::INFINITY);
        Some(pinned)
    }
}

impl Problem<'_> {
    #[inline]
    pub(in crate::solving::search) fn has_places(&self) -> bool {
        !self.planning.present.is_empty()
    }

    /// Whether some path can leave its place for less than the price of a slot.
    pub(in crate::solving::search) fn moves_are_cheap(&self) -> bool {
        self.planning.present.iter().flatten().any(|present| present.price < 1.0)
    }

    #[inline]
    pub(in crate::solving::search) fn present(&self, path: usize) -> Option<&Present> {
        self.planning.present.get(path)?.as_ref()
    }

    #[inline]
    pub(in crate::solving::search) fn stays(&self, path: usize, route: &Route) -> bool {
        self.present(path).is_some_and(|present| present.route == *route)
    }

    #[inline]
    pub(in crate::solving::search) fn is_pinned(&self, path: usize) -> bool {
        self.rules.place(path).is_some_and(|place| place.move_price.is_none())
    }

    /// What `path` pays for giving up `route`, where a slot has so many units of price.
    #[inline]
    pub(in crate::solving::search) fn leaving_price(
        &self,
        path: usize,
        route: &Route,
        slot: f32,
    ) -> u32 {
        let present = self.present(path).filter(|present| present.route == *route);
        let reserved = f32::from(MAX_LINK_PRICE) * self.layers().len() as f32;
        present.map_or(0, |one| (one.price * slot + one.reserved as f32 * reserved) as u32)
    }

    /// `bill` with the moves of the paths that are not at their place, as `stays` tells.
    pub(in crate::solving::search) fn with_moves(
        &self,
        mut bill: Bill,
        stays: impl Fn(usize, &Route) -> bool,
    ) -> Bill {
        for (path, present) in self.planning.present.iter().enumerate() {
            if present.as_ref().is_some_and(|present| !stays(path, &present.route)) {
                let price = self.rules.place(path).and_then(|place| place.move_price);
                (bill.total, bill.moves) =
                    (bill.total.saturating_add(price.unwrap_or(0)), bill.moves + 1);
            }
        }
        bill
    }

    /// First routes are found for whole services. This gives back their places to the paths that
    /// `stayed` before that and can stay, and finds their siblings a way beside them.
    pub(in crate::solving::search) fn restore_places(
        &mut self,
        routes: &mut [Route],
        stayed: &[bool],
    ) {
        let distances = self.planning.distances.clone();
        let mut surveyor = Surveyor::new(self.instance, self.network, self.rules, &distances);
        for service in self.services() {
            let paths = self.paths(service);
            if paths.clone().all(|path| !stayed[path] || self.stays(path, &routes[path])) {
                continue;
            }
            let place = |path: usize| self.rules.place(path).filter(|_| stayed[path]);
            let is_lit = |&path: &usize| place(path).is_some_and(|place| place.is_lit);
            let may_stay = |path: &usize| is_lit(path) || stayed[*path] && self.fits_alone(*path);
            let mut staying: Vec<_> = paths.clone().filter(may_stay).collect();
            // What a lit circuit misses is a fact. One that was only planned must do better.
            let may_miss = paths.clone().any(|path| self.is_pinned(path))
                || staying.len() == paths.len() && staying.iter().all(is_lit);
            if !may_miss && staying.len() == paths.len() {
                staying.pop();
            }
            let own = self.beside_places(service, &staying, &routes[paths.clone()], &mut surveyor);
            if may_miss {
                let is_widened = self.planning.widen(self.network, self.rules, service, &own);
                self.planning.misses_a_limit |= is_widened && staying.len() < paths.len();
            }
            if !staying.is_empty() && self.allows(service, &own) {
                routes[paths].clone_from_slice(&own);
            }
        }
    }

    /// Whether the place of `path` keeps the limits that do not depend on its siblings.
    fn fits_alone(&self, path: usize) -> bool {
        let service = self.service_of[path];
        self.present(path).is_some_and(|Present { route, .. }| {
            self.scope(service, []).holds(&route.links)
                && self.is_open(service, &route.links, route.channel)
        })
    }

    /// The routes of `service` with the `staying` paths at their places, and the others as far from
    /// those as they can be. They start from the channels of their `first` routes.
    fn beside_places(
        &self,
        service: usize,
        staying: &[usize],
        first: &[Route],
        surveyor: &mut Surveyor<'_>,
    ) -> Vec<Route> {
        let stays = |path| self.present(path).filter(|_| staying.contains(&path));
        let route = |path| stays(path).map(|present| present.route.clone()).unwrap_or_default();
        let mut routes: Vec<_> = self.paths(service).map(route).collect();
        let held = routes.iter().find(|route| !route.links.is_empty()).map(|route| route.channel);
        let tied = held.filter(|_| self.is_pair(service));
        for nth in 0..routes.len() {
            if !routes[nth].links.is_empty() {
                continue;
            }
            let barred = self.scope(service, &routes).barred;
            let is_shut =
                |link: LinkId| tied.is_some_and(|one| !self.is_open(service, &[link], one));
            let faults = |link: LinkId| u64::from(barred.contains(&link) || is_shut(link));
            let links = surveyor.least_faulty(self.service(service), faults);
            routes[nth] = Route { channel: tied.unwrap_or(first[nth].channel), links };
            if tied.is_none() {
                self.retune_to_open(service, &mut routes[nth..=nth]);
            }
        }
        routes
    }

    /// Moves the routes of a `unit` of `service` off reserved channels, if it can.
    pub(super) fn retune_to_open(&self, service: usize, unit: &mut [Route]) -> bool {
        super::first_routes::tune((self.instance, self.network, self.rules), service, unit)
    }
}

impl Planning {
    /// Lets the limits of `service` give way just so far that they hold `routes`. Returns whether
    /// they allow more than the rules do.
    fn widen(
        &mut self,
        network: &Network,
        rules: &Rules,
        service: usize,
        routes: &[Route],
    ) -> bool {
        let is_open =
            |route: &Route| network.is_open(&route.links, rules.channels(service, route.channel));
        let mut limits = self.widened(self.limits[service].clone(), &links_of(routes));
        limits.takes_reserved |= !routes.iter().all(is_open);
        let is_widened = limits.is_widened || limits.takes_reserved;
        self.limits[service] = limits;
        is_widened
    }
}
