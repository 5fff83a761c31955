//! Routes without channels, and the move that reroutes them.

use super::curve::Curve;
use super::quirks::Quirks;
use crate::network::{LinkId, Route};
use crate::route::{Estimates, LinkPrice, MAX_LINK_PRICE, Prices, Request, Router};
use crate::search::crew::{Member, Task};
use crate::search::problem::Problem;

/// A link's price is updated when it is off by more than one part in this many.
const PRICE_TOLERANCE: u16 = 16;
/// In slots: what any link costs, and the surcharge where a service would add a fiber by itself.
const IDLE_PRICE: f32 = 0.12;
const WIDTH_PRICE: f32 = 3.0;
/// A fiber that load fills by less than this is not one that a wide service may count on.
const THIN: f32 = 0.2;

/// What the schedule sets between passes.
#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub curve: Curve,
    /// The factor on A* estimates, as the router takes it.
    pub greed: u32,
    /// By link: fibers that are there whatever its load.
    pub granted: Vec<u32>,
}

pub(super) struct Drafter<'a> {
    problem: &'a Problem<'a>,
    /// Units of price in a slot.
    slot: f32,
    terms: Terms,
    pub routes: Vec<Route>,
    loads: Vec<u32>,
    /// By link, if any has some.
    quirks: Option<Vec<Quirks>>,
    /// By link: the paths of the service being rerouted.
    widths: Vec<u8>,
    prices: Prices<'a>,
    pub router: Router<'a>,
    spare: Route,
}

impl<'a> Drafter<'a> {
    pub fn new(problem: &'a Problem<'a>, routes: &[Route], slot: f32, terms: Terms) -> Self {
        let graph = &problem.network.graph;
        let loads = problem.loads_within(routes, |fibers| terms.curve.room(fibers));
        Self {
            problem,
            slot,
            terms,
            routes: routes
                .iter()
                .map(|route| Route { channel: 0, links: route.links.clone() })
                .collect(),
            loads,
            quirks: Quirks::of_links(problem),
            widths: vec![0; graph.link_count()],
            prices: Prices::new(&problem.chains, graph.link_count(), 1),
            router: Router::new(&problem.chains, graph, 1),
            spare: Route::default(),
        }
    }

    fn load(&self, link: LinkId) -> u32 {
        self.loads[link.index()]
    }

    pub fn price(&self, link: LinkId) -> u16 {
        self.prices.link(link).base
    }

    pub fn fibers(&self, link: LinkId) -> u32 {
        let filled = if self.load(link) == 0 { 0 } else { self.fill(link).ceil() as u32 };
        self.terms.granted[link.index()]
            .max(filled)
            .min(self.problem.network.link(link).most_fibers())
    }

    /// The fibers that the load of `link` fills.
    pub fn fill(&self, link: LinkId) -> f32 {
        self.terms.curve.fill(self.counted_load(link))
    }

    /// With the reserved channels of the fibers that it takes.
    #[inline]
    pub fn counted_load(&self, link: LinkId) -> u32 {
        match &self.quirks {
            Some(quirks) => (self.load(link) as f32 * quirks[link.index()].stretch) as u32,
            None => self.load(link),
        }
    }

    pub fn set_terms(&mut self, terms: Terms) {
        self.terms = terms;
        for link in self.problem.links() {
            self.prices.set_link(link, LinkPrice::flat(self.due_price(link)));
        }
    }

    /// What a path on `link` costs the others, in slots of that link's own fibers.
    pub fn slots(&self, link: LinkId) -> f32 {
        let toll = self.problem.link_price(link, 0.0);
        (f32::from(self.price(link)) / self.slot - toll).max(0.0) / self.problem.fiber_weight(link)
    }

    #[inline]
    fn due_price(&self, link: LinkId) -> u16 {
        let slope =
            self.terms.curve.slope(self.counted_load(link), self.terms.granted[link.index()]);
        let mut slots = self.problem.link_price(link, IDLE_PRICE + slope);
        if let Some(quirks) = &self.quirks {
            slots += quirks[link.index()].price(self.fill(link));
        }
        ((self.slot * slots) as u16).clamp(1, MAX_LINK_PRICE)
    }

    fn add_load(&mut self, links: &[LinkId], amount: i32) {
        for &link in links {
            self.loads[link.index()] = self.load(link).wrapping_add_signed(amount);
            let (due, price) = (self.due_price(link), self.price(link));
            if due.abs_diff(price) > price / PRICE_TOLERANCE {
                self.prices.set_link(link, LinkPrice::flat(due));
            }
        }
    }

    /// Counts siblings, and surcharges the links where one more would need a fiber of its own.
    fn add_width(&mut self, links: &[LinkId], amount: i8) {
        for &link in links {
            let width = self.widths[link.index()].wrapping_add_signed(amount);
            self.widths[link.index()] = width;
            let is_full = u32::from(width) >= self.terms.granted[link.index()]
                && f32::from(width) + THIN >= self.fill(link);
            let price = self.slot * WIDTH_PRICE * self.problem.fiber_weight(link);
            self.router.set_surcharge(link, if is_full { price as u32 } else { 0 });
        }
    }
}

impl<'a> Member for Drafter<'a> {
    type Guides = Estimates<'a>;

    fn perform(
        &mut self,
        Task { service, .. }: Task,
        estimates: &Estimates<'a>,
        changed: &mut Vec<usize>,
    ) {
        let (ends, paths) = (self.problem.service(service), self.problem.paths(service));
        let mut all = std::mem::take(&mut self.routes);
        let routes = &mut all[paths];
        routes[1..].iter().for_each(|route| self.add_width(&route.links, 1));
        let mut moved = false;
        let mut stays = false;
        for path in 0..routes.len() {
            if path > 0 {
                self.add_width(&routes[path - 1].links, 1);
                self.add_width(&routes[path].links, -1);
            }
            // A twin of a route that stayed would stay too.
            if stays && routes[path] == routes[path - 1] {
                continue;
            }
            let scope =
                self.problem.scope(service, routes[..path].iter().chain(&routes[path + 1..]));
            let route = &mut routes[path];
            self.add_load(&route.links, -1);
            let bound = self.router.price(&self.prices, route);
            let request = Request {
                ends: [ends.source, ends.target],
                start: &[0],
                bound,
                greed: self.terms.greed,
            };
            let Self { router, prices, spare, .. } = self;
            stays = !router.find_within(&scope, prices, estimates, &request, spare);
            if !stays {
                std::mem::swap(route, &mut self.spare);
                moved = true;
            }
            self.add_load(&route.links, 1);
        }
        routes.iter().flat_map(|route| &route.links).for_each(|link| self.widths[link.index()] = 0);
        self.router.clear_surcharges();
        routes.sort_unstable_by(|a, b| a.links.cmp(&b.links));
        self.routes = all;
        changed.extend(moved.then_some(service));
    }

    fn steps(&self) -> u64 {
        self.router.steps()
    }

    fn routes_of(&self, service: usize) -> &[Route] {
        &self.routes[self.problem.paths(service)]
    }

    fn replace(&mut self, service: usize, routes: &[Route]) {
        for (path, new) in self.problem.paths(service).zip(routes) {
            if self.routes[path] != *new {
                let old = std::mem::replace(&mut self.routes[path], new.clone());
                self.add_load(&old.links, -1);
                self.add_load(&new.links, 1);
            }
        }
    }

    fn copy_prices(&mut self, leader: &Self) {
        self.set_terms(leader.terms.clone());
    }
}
