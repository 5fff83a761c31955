//! The `flow` move: all paths of a wide service at once, as a minimum-cost flow.
//!
//! One path at a time cannot get past siblings that block it. The flow ignores channels, so each
//! of its routes is then rerouted with the others in place.

use super::{Guides, Worker};
use crate::network::{LinkId, Route};

impl Worker<'_> {
    /// Whether the open service by itself adds a fiber somewhere.
    pub(super) fn is_too_wide(&self, service: usize) -> bool {
        let (state, routes) = (&self.state, self.state.routes_of(service));
        let mut links = routes.iter().flat_map(|route| &route.links);
        routes.len() > 2 && links.any(|&link| state.width(link) > state.allowed_width(link))
    }

    pub(super) fn reroute_flow(&mut self, service: usize, guides: &Guides<'_>) -> bool {
        let (state, problem) = (&self.state, self.state.problem);
        let price = |link: LinkId, width: u32| {
            let excess = if width as u16 > state.allowed_width(link) { state.width_price(link, width as u16) } else { 0 };
            u32::from(guides.estimates.link_weight(link)) + excess
        };
        let routes = self.flows.cheapest_routes(problem.service(service), &guides.estimates, price);
        self.tally.routes += routes.len() as u64;
        if self.excess_price(&routes) >= self.excess_price(&state.routes_of(service).iter().map(|r| r.links.clone()).collect::<Vec<_>>()) {
            return false;
        }
        for path in problem.paths(service) {
            self.state.lift(path);
        }
        for (path, links) in problem.paths(service).zip(routes) {
            self.start.fill(0);
            self.router.add_prices(self.state.prices(), &links, &mut self.start);
            let channel = (0..self.start.len()).min_by_key(|&channel| self.start[channel]).unwrap_or(0);
            self.state.lay(path, Route { channel, links });
        }
        for path in problem.paths(service) {
            self.reroute_path(path, guides);
        }
        true
    }

    fn excess_price(&self, routes: &[Vec<LinkId>]) -> u32 {
        let mut links = routes.concat();
        links.sort_unstable();
        let each = links.chunk_by(|a, b| a == b).map(|run| {
            let excess = (run.len() as u16).saturating_sub(self.state.allowed_width(run[0]));
            u32::from(excess) * self.state.width_price(run[0], run.len() as u16)
        });
        each.sum()
    }
}
