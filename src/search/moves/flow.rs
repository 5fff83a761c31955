//! The `flow` move: all paths of a wide service at once, as a minimum-cost flow.
//!
//! One path at a time cannot get past siblings that block it. The flow ignores channels, so each
//! of its routes is then rerouted with the others in place.

use super::{Guides, Worker};
use crate::network::{LinkId, Route};

impl Worker<'_> {
    pub(super) fn reroute_flow(&mut self, service: usize, guides: &Guides<'_>) -> bool {
        let (state, problem) = (&self.state, self.state.problem);
        let price = |link, width| {
            u32::from(guides.estimates.link_weight(link)) + state.width_price(link, width as u16)
        };
        let routes = self.flows.cheapest_routes(problem.service(service), &guides.estimates, price);
        self.tally.routes += routes.len() as u64;
        if self.width_price(routes.iter())
            >= self.width_price(state.routes_of(service).iter().map(|route| &route.links))
        {
            return false;
        }
        for path in problem.paths(service) {
            self.state.lift(path);
        }
        for (path, links) in problem.paths(service).zip(routes) {
            self.start.fill(0);
            self.router.add_prices(self.state.prices(), &links, &mut self.start);
            let channel =
                (0..self.start.len()).min_by_key(|&channel| self.start[channel]).unwrap_or(0);
            self.state.lay(path, Route { channel, links });
        }
        for path in problem.paths(service) {
            self.reroute_path(path, guides);
        }
        true
    }

    /// What the routes of one service pay for their width.
    fn width_price<'r>(&self, routes: impl Iterator<Item = &'r Vec<LinkId>>) -> u32 {
        let mut links: Vec<_> = routes.flatten().copied().collect();
        links.sort_unstable();
        let paths = links.chunk_by(|a, b| a == b).flat_map(|same| same.iter().zip(1..));
        paths.map(|(&link, width)| self.state.width_price(link, width)).sum()
    }
}
