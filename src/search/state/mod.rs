//! The routes under search, with the counts and prices that follow from them.
//!
//! A slot is one channel of one fiber. Each link is granted some fibers, and a path beyond them is
//! a conflict: it is allowed, at a price. Any routes make a valid plan, with the fibers they need.

mod roster;
#[cfg(test)]
mod tests;
mod usage;

use super::planning::Outlay;
use super::problem::Problem;
use crate::network::{LinkId, Route};
use crate::route::{Prices, Tariff};
use roster::Roster;
pub(super) use usage::Usage;

#[derive(Clone, Debug)]
pub(super) struct State<'a> {
    pub problem: &'a Problem<'a>,
    routes: Vec<Route>,
    prices: Prices<'a>,
    usage: Vec<Usage>,
    roster: Roster,
    added_fibers: u64,
    /// By link: paid by each path of a service beyond the granted fibers.
    width_penalties: Vec<u32>,
    /// By link: counts the changes to its prices, for replicas.
    price_versions: Vec<u32>,
    /// The service whose paths may be lifted and laid, and how many of them each link has.
    open: usize,
    widths: Vec<u8>,
}

impl<'a> State<'a> {
    /// A network with no routes yet, other than the lit paths.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (links, paths) = (&problem.network.links, problem.service_of.len());
        let mut state = Self {
            problem,
            routes: vec![Route::default(); paths],
            prices: Prices::new(&problem.chains, links.len(), problem.channels()),
            usage: links.iter().map(|link| Usage::new(link.floor as u16)).collect(),
            roster: Roster::new(problem.channels(), paths),
            added_fibers: problem.network.bridge_fibers(),
            width_penalties: vec![0; links.len()],
            price_versions: vec![0; links.len()],
            open: 0,
            widths: vec![0; links.len()],
        };
        for (id, link) in problem.links().zip(links) {
            for &channel in &link.lit {
                state.usage[id.index()].add(state.prices.add_use(id, channel.into()), 1);
            }
        }
        state
    }

    /// By path. A path that is not laid has no links.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    pub fn routes_of(&self, service: usize) -> &[Route] {
        &self.routes[self.problem.paths(service)]
    }

    pub fn prices(&self) -> &Prices<'a> {
        &self.prices
    }

    pub fn usage(&self, link: LinkId) -> &Usage {
        &self.usage[link.index()]
    }

    pub fn granted(&self, link: LinkId) -> u16 {
        self.prices.tariff(link).full
    }

    /// The fibers that the routes need beyond the original ones.
    pub fn added_fibers(&self) -> u64 {
        self.added_fibers
    }

    /// What the routes cost, to compare with others.
    pub fn outlay(&self) -> Outlay {
        self.problem.outlay(self.added_fibers, |id| {
            let (usage, link) = (self.usage(id), self.problem.network.link(id));
            let added = u32::from(usage.fibers()) - link.edges.len() as u32;
            (added, usage.load - link.lit.len() as u32)
        })
    }

    /// The paths that use `channel` on any of `links`, and a few more of that channel.
    pub fn suspects(&self, channel: usize, links: &[LinkId]) -> impl Iterator<Item = usize> {
        self.roster.suspects(channel, links)
    }

    /// The laid paths of the open service on `link`.
    pub fn width(&self, link: LinkId) -> u16 {
        u16::from(self.widths[link.index()])
    }

    /// Whether the open service by itself needs more fibers than some link is granted.
    pub fn open_is_too_wide(&self) -> bool {
        let mut links = self.routes_of(self.open).iter().flat_map(|route| &route.links);
        links.any(|&link| self.width(link) > self.granted(link))
    }

    /// What the `width`-th path of one service pays on top of its channel's price.
    pub fn width_price(&self, link: LinkId, width: u16) -> u32 {
        if width > self.granted(link) { self.width_penalties[link.index()] } else { 0 }
    }

    /// Makes `service` the one whose paths may be lifted and laid.
    pub fn open(&mut self, service: usize) {
        let links_of = |service| {
            self.routes[self.problem.paths(service)].iter().flat_map(|route| &route.links)
        };
        links_of(self.open).for_each(|link| self.widths[link.index()] = 0);
        links_of(service).for_each(|link| self.widths[link.index()] += 1);
        self.open = service;
    }

    /// Takes a path of the open service off the network.
    pub fn lift(&mut self, path: usize) -> Route {
        debug_assert_eq!(self.problem.service_of[path], self.open);
        let route = std::mem::take(&mut self.routes[path]);
        for &link in &route.links {
            let (level, width) =
                (self.prices.remove_use(link, route.channel), self.widths[link.index()]);
            self.widths[link.index()] = width - 1;
            self.added_fibers -= u64::from(self.usage[link.index()].remove(level, width));
        }
        if !route.links.is_empty() {
            self.roster.remove(path, &route);
        }
        route
    }

    /// Puts a lifted path of the open service on the network.
    pub fn lay(&mut self, path: usize, route: Route) {
        debug_assert!(
            self.problem.service_of[path] == self.open && self.routes[path].links.is_empty()
        );
        for &link in &route.links {
            let (level, width) =
                (self.prices.add_use(link, route.channel), self.widths[link.index()] + 1);
            self.widths[link.index()] = width;
            self.added_fibers += u64::from(self.usage[link.index()].add(level, width));
        }
        self.roster.insert(path, &route);
        self.routes[path] = route;
    }

    /// Gives `service` these routes.
    pub fn replace(&mut self, service: usize, routes: &[Route]) {
        self.open(service);
        for (path, route) in self.problem.paths(service).zip(routes) {
            if self.routes[path] != *route {
                let mut buffer = self.lift(path);
                buffer.clone_from(route);
                self.lay(path, buffer);
            }
        }
    }

    /// Runs `search` with prices as if a lifted route held a place on every channel of `links`.
    pub fn holding<T>(&mut self, links: &[LinkId], search: impl FnOnce(&Self) -> T) -> T {
        self.prices.shift_full(links, -1);
        let result = search(self);
        self.prices.shift_full(links, 1);
        result
    }

    pub fn edit_tariff(&mut self, link: LinkId, edit: impl FnOnce(&mut Tariff)) {
        let mut tariff = self.prices.tariff(link);
        edit(&mut tariff);
        if tariff != self.prices.tariff(link) {
            self.prices.set_tariff(link, tariff);
            self.price_versions[link.index()] += 1;
        }
    }

    /// Replaces each slot penalty of `link` by `new(paths on the channel, old)`.
    pub fn edit_penalties(&mut self, link: LinkId, new: impl Fn(u16, u16) -> u16) {
        self.prices.map_penalties(link, |_, uses, old| new(uses, old));
        self.price_versions[link.index()] += 1;
    }

    pub fn width_penalty_mut(&mut self, link: LinkId) -> &mut u32 {
        &mut self.width_penalties[link.index()]
    }

    /// Takes over the tariffs and penalties of a state that this one is a replica of.
    pub fn copy_prices(&mut self, leader: &Self) {
        self.width_penalties.clone_from(&leader.width_penalties);
        for link in self.problem.links() {
            let version = leader.price_versions[link.index()];
            if std::mem::replace(&mut self.price_versions[link.index()], version) != version {
                let penalties = leader.prices.penalties(link);
                self.prices.map_penalties(link, |channel, _, _| penalties[channel]);
                self.prices.set_tariff(link, leader.prices.tariff(link));
            }
        }
    }
}
