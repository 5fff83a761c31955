//! Routes without channels, and the move that reroutes them.

use super::curve::Curve;
use super::loads::Loads;
use crate::model::network::{LinkId, Route, without_common_ends};
use crate::solving::route::{Estimates, Layers, Request, Router, Scope};
use crate::solving::search::problem::Problem;
use crate::solving::search::replicas::{Replica, Task};

/// In slots: the surcharge where a service would add a fiber by itself.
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
    pub capacity: Vec<u32>,
    /// By link: whether it may be used, if it is a candidate. `None` until that is chosen.
    pub open: Option<Vec<bool>>,
}

pub(super) struct Drafter<'a> {
    problem: &'a Problem<'a>,
    pub terms: Terms,
    pub routes: Vec<Route>,
    /// Of all years, and of each earlier layer.
    pub loads: Loads<'a>,
    earlier: Vec<Loads<'a>>,
    /// By link: the paths of the service being rerouted.
    widths: Vec<u8>,
    pub router: Router<'a>,
    spare: Route,
}

impl<'a> Drafter<'a> {
    pub fn new(problem: &'a Problem<'a>, routes: &[Route], slot: f32, terms: Terms) -> Self {
        let graph = &problem.network.graph;
        let mut layers =
            problem.layers().iter().map(|&layer| Loads::new(problem, layer, routes, slot, &terms));
        let (loads, earlier) = (layers.next_back().expect("there is a year"), layers.collect());
        Self {
            problem,
            terms,
            routes: routes
                .iter()
                .map(|route| Route { channel: 0, links: route.links.clone() })
                .collect(),
            loads,
            earlier,
            widths: vec![0; graph.link_count()],
            router: Router::new(&problem.chains, graph, 1),
            spare: Route::default(),
        }
    }

    pub fn nth_layer(&self, number: usize) -> &Loads<'a> {
        self.earlier.get(number).unwrap_or(&self.loads)
    }

    pub fn set_terms(&mut self, terms: Terms) {
        self.earlier.iter_mut().chain([&mut self.loads]).for_each(|layer| layer.reprice(&terms));
        self.terms = terms;
    }

    fn add_load(&mut self, service: usize, links: &[LinkId], paths: i32) {
        let amount = paths * self.problem.bandwidth(service) as i32;
        self.loads.add(links, amount, &self.terms);
        for layer in
            self.earlier.iter_mut().filter(|loads| self.problem.is_in(loads.layer, service))
        {
            layer.add(links, amount, &self.terms);
        }
    }

    /// Leaves in `spare` a route for a lifted path that is cheaper than its `old` one, if there is one.
    fn find_better(
        &mut self,
        path: usize,
        old: &Route,
        scope: &Scope<'_>,
        estimates: &Estimates<'_>,
    ) -> bool {
        let Self { problem, terms, loads, earlier, router, spare, .. } = self;
        let service = problem.service_of[path];
        let present = problem.present(path).filter(|present| present.route.links == old.links);
        let leaving =
            present.map_or(0.0, |one| one.price * loads.slot / problem.bandwidth(service) as f32);
        let earlier = earlier.iter().filter(|loads| problem.is_in(loads.layer, service));
        let prices = earlier.map(|loads| &loads.prices).fold(loads.prices.alone(), Layers::and);
        let (ends, bound) =
            (problem.service(service), router.price(prices, old).saturating_sub(leaving as u32));
        let request =
            Request { ends: [ends.source, ends.target], start: &[0], bound, greed: terms.greed };
        bound > 0 && router.find_within(scope, prices, estimates, &request, spare)
    }

    /// Counts siblings, and surcharges the links where one more would need a fiber of its own.
    fn add_width(&mut self, links: &[LinkId], amount: i8) {
        for &link in links {
            let width = self.widths[link.index()].wrapping_add_signed(amount);
            self.widths[link.index()] = width;
            let is_full = u32::from(width) >= self.terms.capacity[link.index()]
                && f32::from(width) + THIN >= self.terms.curve.fill(self.loads.counted(link));
            let price = self.loads.slot * WIDTH_PRICE * self.problem.fiber_weight(link);
            self.router.set_surcharge(link, if is_full { price as u32 } else { 0 });
        }
    }
}

impl<'a> Replica for Drafter<'a> {
    type Guides = Estimates<'a>;

    fn perform(
        &mut self,
        Task { service, .. }: Task,
        estimates: &Estimates<'a>,
        changed: &mut Vec<usize>,
    ) {
        let (problem, paths) = (self.problem, self.problem.paths(service));
        let mut all = std::mem::take(&mut self.routes);
        let rivals: Vec<_> = problem.rivals(service).map(|path| all[path].clone()).collect();
        let (routes, is_independent) = (&mut all[paths.clone()], problem.is_independent(service));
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
            let scope = problem.scope_among(
                service,
                routes[..path].iter().chain(&routes[path + 1..]),
                &rivals,
            );
            let route = &mut routes[path];
            self.add_load(service, &route.links, -1);
            stays = !self.find_better(paths.start + path, route, &scope, estimates);
            if !stays {
                std::mem::swap(route, &mut self.spare);
                moved = true;
            }
            self.add_load(service, &route.links, 1);
        }
        routes.iter().flat_map(|route| &route.links).for_each(|link| self.widths[link.index()] = 0);
        self.router.clear_surcharges();
        if is_independent {
            routes.sort_unstable_by(|a, b| a.links.cmp(&b.links));
        }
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
                let [leaving, entering] = without_common_ends(&old.links, &new.links);
                self.add_load(service, leaving, -1);
                self.add_load(service, entering, 1);
            }
        }
    }

    fn copy_prices(&mut self, leader: &Self) {
        self.set_terms(leader.terms.clone());
    }
}
