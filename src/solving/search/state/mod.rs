//! The routes under search, with the counts and prices that follow from them.
//!
//! A slot is one channel of one fiber. Each link has a capacity in fibers, and a path beyond it is
//! a conflict: it is allowed, at a price. Any routes make a valid plan, with the fibers they need.

mod layers;
mod occupants;
mod pricing;
mod spectrum;
#[cfg(test)]
mod tests;
mod usage;

use super::planning::Layer;
use super::problem::Problem;
use crate::model::network::{Link, LinkId, Route, without_common_ends};
use crate::solving::route::{Prices, Scope};
use occupants::Occupants;
pub(super) use spectrum::{Slot, Spectrum};
pub(super) use usage::Usage;

#[derive(Clone, Debug)]
pub(super) struct State<'a> {
    pub problem: &'a Problem<'a>,
    pub layer: Layer,
    /// The same for the services of the earlier years, which it keeps in step. They have none of their own.
    earlier: Vec<Self>,
    routes: Vec<Route>,
    prices: Prices<'a>,
    usage: Vec<Usage>,
    occupants: Occupants,
    spectrum: Spectrum,
    /// Places that are taken only to make the counts ask for a fiber that lit paths force.
    stand_ins: Vec<(LinkId, usize)>,
    /// By link: paid by each path of a service beyond the capacity.
    width_penalties: Vec<u32>,
    /// By link: counts the changes to its prices, for replicas.
    price_versions: Vec<u32>,
    /// The service whose paths may be lifted and rerouted, and how many of them each link has.
    open: usize,
    widths: Vec<u8>,
}

impl<'a> State<'a> {
    /// A network with no routes yet, other than the lit paths.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let mut layers = problem.layers().iter().map(|&layer| Self::of_layer(problem, layer));
        let last = layers.next_back().expect("there is a year");
        Self { earlier: layers.collect(), ..last }
    }

    fn of_layer(problem: &'a Problem<'a>, layer: Layer) -> Self {
        // A bridge's floor counts the services of all years.
        let is_last = problem.is_last(layer);
        let floor = |link: &Link| if is_last { link.floor as u16 } else { link.edges.len() as u16 };
        let (links, paths) = (&problem.network.links, problem.service_of.len());
        let mut state = Self {
            problem,
            layer,
            earlier: Vec::new(),
            routes: vec![Route::default(); paths],
            prices: Prices::new(&problem.chains, links.len(), problem.channels()),
            usage: links.iter().map(|link| Usage::new(floor(link))).collect(),
            spectrum: Spectrum::new(links.len(), problem.channels()),
            occupants: Occupants::new(links.len(), problem.channels()),
            stand_ins: Vec::new(),
            width_penalties: vec![0; links.len()],
            price_versions: vec![0; links.len()],
            open: 0,
            widths: vec![0; links.len()],
        };
        for (id, link) in problem.links().zip(links) {
            state.edit_price(id, |price| price.full = floor(link));
            for &channel in &link.lit {
                state.occupy(id, channel.into(), Occupants::FIXED, 1);
            }
            link.reserved.iter().for_each(|&channel| state.prices.reserve(id, channel.into()));
        }
        state
    }

    /// By path. A path that is not laid has no links.
    #[inline]
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// Whether every path is laid.
    pub fn is_complete(&self) -> bool {
        self.routes.iter().all(|route| !route.links.is_empty())
    }

    #[inline]
    pub fn routes_of(&self, service: usize) -> &[Route] {
        &self.routes[self.problem.paths(service)]
    }

    #[inline]
    pub fn prices(&self) -> &Prices<'a> {
        &self.prices
    }

    #[inline]
    pub fn usage(&self, link: LinkId) -> &Usage {
        &self.usage[link.index()]
    }

    #[inline]
    pub fn capacity(&self, link: LinkId) -> u16 {
        self.prices.link(link).full
    }

    /// The paths on one channel of `link`, other than the lit ones.
    #[inline]
    pub fn occupants(&self, link: LinkId, channel: usize) -> impl Iterator<Item = usize> {
        self.occupants.get(link, channel, self.prices.uses(link)[channel])
    }

    /// The paths on `link`, other than the lit ones.
    pub fn paths_on(&self, link: LinkId) -> impl Iterator<Item = usize> {
        (0..self.problem.channels()).flat_map(move |channel| {
            self.occupants(link, channel).filter(move |&path| self.routes[path].channel == channel)
        })
    }

    /// Where a path of the open service may run beside `siblings`.
    #[inline]
    pub fn scope<'r>(&'r self, siblings: impl IntoIterator<Item = &'r Route>) -> Scope<'a> {
        let rivals = self.problem.rivals(self.open).map(|path| &self.routes[path]);
        self.problem.scope_among(self.open, siblings, rivals)
    }

    /// The services that have more paths on `link` than its capacity.
    pub fn too_wide_for(&self, link: LinkId) -> Vec<usize> {
        let (problem, capacity) = (self.problem, self.capacity(link));
        if self.usage(link).widest <= capacity {
            return Vec::new();
        }
        let mut services: Vec<_> =
            self.paths_on(link).map(|path| problem.service_of[path]).collect();
        services.sort_unstable();
        let too_wide =
            services.chunk_by(|a, b| a == b).filter(|paths| paths.len() > capacity.into());
        too_wide.map(|paths| paths[0]).collect()
    }

    /// The laid paths of the open service on `link`.
    #[inline]
    pub fn width(&self, link: LinkId) -> u16 {
        u16::from(self.widths[link.index()])
    }

    /// Whether the open service by itself needs more fibers than some link's capacity.
    pub fn open_is_too_wide(&self) -> bool {
        let mut links = self.routes_of(self.open).iter().flat_map(|route| &route.links);
        links.any(|&link| self.width(link) > self.capacity(link))
            || self.earlier.iter().any(Self::open_is_too_wide)
    }

    /// What the `width`-th path of one service pays on top of its channel's price.
    pub fn width_price(&self, link: LinkId, width: u16) -> u32 {
        let own = |state: &Self| {
            if width > state.capacity(link) { state.width_penalties[link.index()] } else { 0 }
        };
        let each = own(self) + self.earlier_with(self.open).map(own).sum::<u32>();
        each * self.problem.rules.width(self.open)
    }

    /// Makes `service` the one whose paths may be lifted and rerouted.
    pub fn open(&mut self, service: usize) {
        let links_of = |service| {
            self.routes[self.problem.paths(service)].iter().flat_map(|route| &route.links)
        };
        links_of(self.open).for_each(|link| self.widths[link.index()] = 0);
        links_of(service).for_each(|link| self.widths[link.index()] += 1);
        self.open = service;
        self.earlier.iter_mut().for_each(|layer| layer.open(service));
    }

    /// Hides a path of the open service from the prices and widths, for a search that may replace it.
    /// Most searches find nothing better, so the other counts stay. [`Self::restore`] must follow.
    pub fn lift(&mut self, path: usize) -> Route {
        debug_assert_eq!(self.problem.service_of[path], self.open);
        let route = std::mem::take(&mut self.routes[path]);
        let others = self.problem.rules.channels(self.open, route.channel).skip(1);
        self.in_each_layer(path, |layer| {
            for &link in &route.links {
                layer.widths[link.index()] -= 1;
                layer.prices.remove_use(link, route.channel);
            }
            for channel in others.clone() {
                route.links.iter().for_each(|&link| _ = layer.prices.remove_use(link, channel));
            }
        });
        route
    }

    /// Undoes [`Self::lift`], which returned `route`.
    pub fn restore(&mut self, path: usize, route: Route) {
        let others = self.problem.rules.channels(self.open, route.channel).skip(1);
        self.in_each_layer(path, |layer| {
            for &link in &route.links {
                layer.widths[link.index()] += 1;
                layer.prices.add_use(link, route.channel);
            }
            for channel in others.clone() {
                route.links.iter().for_each(|&link| _ = layer.prices.add_use(link, channel));
            }
        });
        self.routes[path] = route;
    }

    /// Gives a path of the open service a new route.
    pub fn reroute(&mut self, path: usize, new: &Route) {
        debug_assert_eq!(self.problem.service_of[path], self.open);
        self.earlier_with_mut(self.open).for_each(|layer| layer.reroute(path, new));
        let mut route = std::mem::take(&mut self.routes[path]);
        let [leaving, entering] = match route.channel == new.channel {
            true => without_common_ends(&route.links, &new.links),
            false => [&route.links[..], &new.links],
        };
        for &link in leaving {
            let width = self.widths[link.index()];
            self.widths[link.index()] = width - 1;
            self.vacate(link, route.channel, path as u32, width);
        }
        // A path counts among those of its service once, in its lowest channel.
        for step in 1..self.problem.bandwidth(self.open) {
            leaving
                .iter()
                .for_each(|&link| self.vacate(link, route.channel + step, path as u32, 1));
        }
        for &link in entering {
            let width = self.widths[link.index()] + 1;
            self.widths[link.index()] = width;
            self.occupy(link, new.channel, path as u32, width);
        }
        for step in 1..self.problem.bandwidth(self.open) {
            entering.iter().for_each(|&link| self.occupy(link, new.channel + step, path as u32, 1));
        }
        route.clone_from(new);
        self.routes[path] = route;
    }

    /// Moves a laid path of any service to another channel.
    pub fn retune(&mut self, path: usize, channel: usize) {
        self.earlier_with_mut(self.problem.service_of[path])
            .for_each(|layer| layer.retune(path, channel));
        let Route { channel: old, links } = std::mem::take(&mut self.routes[path]);
        // The old channels and the new must not overlap.
        for (new, old) in self.problem.channels_of(path, channel).zip(old..) {
            for &link in &links {
                // The route stays, so the widths do: a width of 1 is not counted.
                self.occupy(link, new, path as u32, 1);
                self.vacate(link, old, path as u32, 1);
            }
        }
        self.routes[path] = Route { channel, links };
    }

    /// Counts `path` as the `width`-th of its service on `link`.
    #[inline(always)]
    fn occupy(&mut self, link: LinkId, channel: usize, path: u32, width: u8) {
        let level = self.prices.add_use(link, channel);
        self.occupants.insert(link, channel, level, path);
        let slot = self.spectrum.slot_mut(link, channel);
        slot.room = slot.room.wrapping_sub(1);
        let usage = &mut self.usage[link.index()];
        usage.sign(path, channel);
        usage.add(level, width);
    }

    /// Undoes [`Self::occupy`].
    #[inline(always)]
    fn vacate(&mut self, link: LinkId, channel: usize, path: u32, width: u8) {
        let level = self.prices.remove_use(link, channel);
        self.occupants.remove(link, channel, level, path);
        let slot = self.spectrum.slot_mut(link, channel);
        slot.room = slot.room.wrapping_add(1);
        let usage = &mut self.usage[link.index()];
        usage.sign(path, channel);
        usage.remove(level, width);
    }

    /// Runs `trial` with the spectrum to scribble on. It must leave it as it was.
    pub fn try_out<T>(&mut self, trial: impl FnOnce(&Self, &mut Spectrum) -> T) -> T {
        let mut spectrum = std::mem::take(&mut self.spectrum);
        let result = trial(self, &mut spectrum);
        self.spectrum = spectrum;
        result
    }

    /// Gives `service` these routes.
    pub fn replace(&mut self, service: usize, routes: &[Route]) {
        self.open(service);
        for (path, route) in self.problem.paths(service).zip(routes) {
            self.reroute(path, route);
        }
    }

    /// Takes a place in each of `slots`, and gives up those of the last call.
    pub fn set_stand_ins(&mut self, slots: &[(LinkId, usize)]) {
        if slots != self.stand_ins {
            for (number, (link, channel)) in (1..).zip(std::mem::take(&mut self.stand_ins)) {
                self.vacate(link, channel, Occupants::FIXED + number, 1);
            }
            for (number, &(link, channel)) in (1..).zip(slots) {
                self.occupy(link, channel, Occupants::FIXED + number, 1);
            }
            self.stand_ins = slots.to_vec();
        }
    }
}
