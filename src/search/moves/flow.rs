//! The `flow` move: all paths of a wide service at once, as a minimum-cost flow.
//!
//! One path at a time cannot get past siblings that block it. The flow ignores channels, so it
//! keeps to the old routes where it can, and the new ones are then rerouted one by one.

use super::{Guides, Worker};
use crate::network::{LinkId, Route};

/// A link that the service does not have yet costs this many times its weight.
const NOVELTY: u32 = 3;

impl Worker<'_> {
    pub(super) fn reroute_flow(&mut self, service: usize, guides: &Guides<'_>) -> bool {
        let (state, problem) = (&self.state, self.state.problem);
        let price = |link, width: u32| {
            let width = width as u16;
            let novelty = if width > state.width(link) { NOVELTY } else { 1 };
            novelty * u32::from(guides.estimates.link_weight(link)) + state.width_price(link, width)
        };
        let old = state.routes_of(service);
        let routes =
            self.flows.cheapest_routes(problem.service(service), &guides.estimates, price, old);
        self.tally.routes += routes.len() as u64;
        if problem.is_protected(service) || self.is_too_wide(&routes) {
            return false;
        }
        let mut moved = Vec::new();
        for (path, links) in problem.paths(service).zip(routes) {
            if self.state.routes()[path].links != links {
                let channel = self.state.lift(path).channel;
                self.state.lay(path, Route { channel, links });
                moved.push(path);
            }
        }
        for path in moved {
            self.reroute_path(path, guides);
        }
        true
    }

    fn is_too_wide(&self, routes: &[Vec<LinkId>]) -> bool {
        let mut links = routes.concat();
        links.sort_unstable();
        let mut runs = links.chunk_by(|a, b| a == b);
        runs.any(|same| same.len() > usize::from(self.state.granted(same[0])))
    }
}
