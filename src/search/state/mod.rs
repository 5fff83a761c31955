//! The routes under search, with the counts and prices that follow from them.

mod pricing;
mod replica;
mod usage;

pub(super) use pricing::{Pricing, Terms};
pub(super) use usage::Usage;

use super::problem::Problem;
use crate::network::{LinkId, Route};
use crate::route::Prices;

#[derive(Clone, Debug)]
pub(super) struct State<'a> {
    pub problem: &'a Problem<'a>,
    routes: Vec<Route>,
    prices: Prices<'a>,
    usage: Vec<Usage>,
    terms: Vec<Terms>,
    pricing: Pricing,
    added_fibers: u64,
    /// The service whose paths may be lifted and laid, and how many of them each link has.
    open: usize,
    widths: Vec<u8>,
    /// The paths on each channel, and each path's position there.
    on_channel: Vec<Vec<u32>>,
    position_on_channel: Vec<u32>,
    /// Count the changes to each service and to each link's terms, for replicas.
    service_versions: Vec<u32>,
    link_versions: Vec<u32>,
}

impl<'a> State<'a> {
    /// A network with no routes yet.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (links, paths) = (&problem.network.links, problem.service_of.len());
        let floors = links.iter().map(|link| link.floor as u16);
        let terms = |granted| Terms { base: 1, granted, pressed: 0, pressure: 1.0, width_penalty: 0 };
        Self {
            problem,
            routes: vec![Route::default(); paths],
            prices: Prices::new(&problem.chains, links.len(), problem.channels()),
            usage: floors.clone().map(Usage::new).collect(),
            terms: floors.map(terms).collect(),
            pricing: Pricing::Capped(0),
            added_fibers: links.iter().map(|link| u64::from(link.floor) - link.edges.len() as u64).sum(),
            open: 0,
            widths: vec![0; links.len()],
            on_channel: vec![Vec::new(); problem.channels()],
            position_on_channel: vec![0; paths],
            service_versions: vec![0; problem.services().len()],
            link_versions: vec![0; links.len()],
        }
    }

    /// By path. A path that is not laid has no links.
    pub fn routes(&self) -> &Vec<Route> {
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

    pub fn terms(&self, link: LinkId) -> Terms {
        self.terms[link.index()]
    }

    pub fn added_fibers(&self) -> u64 {
        self.added_fibers
    }

    /// The paths on one channel of one link.
    pub fn users(&self, link: LinkId, channel: usize) -> impl Iterator<Item = usize> {
        let paths = self.on_channel[channel].iter().map(|&path| path as usize);
        let count = usize::from(self.prices.uses(link)[channel]);
        paths.filter(move |&path| self.routes[path].links.contains(&link)).take(count)
    }

    /// The laid paths of the open service on `link`.
    pub fn width(&self, link: LinkId) -> u16 {
        u16::from(self.widths[link.index()])
    }

    pub fn width_price(&self, link: LinkId, width: u16) -> u32 {
        self.pricing.width_price(self.usage(link), &self.terms[link.index()], width)
    }

    pub fn allowed_width(&self, link: LinkId) -> u16 {
        self.pricing.allowed_width(self.usage(link), &self.terms[link.index()])
    }

    /// Makes `service` the one whose paths may be lifted and laid.
    pub fn open(&mut self, service: usize) {
        if service == self.open {
            return;
        }
        let links_of = |service| self.routes[self.problem.paths(service)].iter().flat_map(|route| &route.links);
        links_of(self.open).for_each(|link| self.widths[link.index()] = 0);
        links_of(service).for_each(|link| self.widths[link.index()] += 1);
        self.open = service;
    }

    /// Takes a path of the open service off the network.
    pub fn lift(&mut self, path: usize) -> Route {
        debug_assert_eq!(self.problem.service_of[path], self.open);
        let route = std::mem::take(&mut self.routes[path]);
        for &link in &route.links {
            let (level, width) = (self.prices.uses(link)[route.channel], self.widths[link.index()]);
            self.prices.set_uses(link, route.channel, level - 1);
            self.widths[link.index()] = width - 1;
            self.edit_usage(link, level, |usage| usage.remove(level, width));
        }
        if !route.links.is_empty() {
            let (paths, position) = (&mut self.on_channel[route.channel], self.position_on_channel[path]);
            paths.swap_remove(position as usize);
            if let Some(&moved) = paths.get(position as usize) {
                self.position_on_channel[moved as usize] = position;
            }
        }
        route
    }

    /// Puts a lifted path of the open service on the network.
    pub fn lay(&mut self, path: usize, route: Route) {
        debug_assert!(self.problem.service_of[path] == self.open && self.routes[path].links.is_empty());
        for &link in &route.links {
            let level = self.prices.uses(link)[route.channel].checked_add(1).expect("a link has under 65,536 fibers");
            let width = self.widths[link.index()] + 1;
            self.prices.set_uses(link, route.channel, level);
            self.widths[link.index()] = width;
            self.edit_usage(link, level, |usage| usage.add(level, width));
        }
        self.position_on_channel[path] = self.on_channel[route.channel].len() as u32;
        self.on_channel[route.channel].push(path as u32);
        self.routes[path] = route;
    }

    /// Runs `search` with prices as if a lifted route held a place on every channel of `links`.
    pub fn holding<T>(&mut self, links: &[LinkId], search: impl FnOnce(&Self) -> T) -> T {
        for &link in links {
            let mut tariff = self.prices.tariff(link);
            tariff.full -= 1;
            self.prices.set_tariff(link, tariff);
        }
        let result = search(self);
        for &link in links {
            let mut tariff = self.prices.tariff(link);
            tariff.full += 1;
            self.prices.set_tariff(link, tariff);
        }
        result
    }

    pub fn set_pricing(&mut self, pricing: Pricing) {
        self.pricing = pricing;
        for link in self.problem.network.graph.links() {
            self.retariff(link);
        }
    }

    pub fn edit_terms(&mut self, link: LinkId, edit: impl FnOnce(&mut Terms)) {
        edit(&mut self.terms[link.index()]);
        self.link_versions[link.index()] += 1;
        self.retariff(link);
    }

    /// Replaces each slot penalty of `link` by `new(paths on the channel, old)`.
    pub fn edit_penalties(&mut self, link: LinkId, new: impl Fn(u16, u16) -> u16) {
        self.link_versions[link.index()] += 1;
        self.prices.map_penalties(link, |_, uses, old| new(uses, old));
    }

    #[inline]
    fn edit_usage(&mut self, link: LinkId, level: u16, edit: impl FnOnce(&mut Usage)) {
        let usage = &mut self.usage[link.index()];
        self.added_fibers -= u64::from(usage.fibers() - usage.floor);
        edit(usage);
        self.added_fibers += u64::from(usage.fibers() - usage.floor);
        if level > self.terms[link.index()].granted && matches!(self.pricing, Pricing::Shared(_)) {
            self.retariff(link);
        }
    }

    fn retariff(&mut self, link: LinkId) {
        let tariff = self.pricing.tariff(self.usage(link), &self.terms[link.index()]);
        if tariff != self.prices.tariff(link) {
            self.prices.set_tariff(link, tariff);
        }
    }
}
