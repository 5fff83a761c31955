//! A service's first routes on separate cables, by augmenting a flow.

use super::protection::Template;
use crate::model::Service;
use crate::network::{LargestFlow, LinkId, Network};

pub(in crate::search) struct DisjointRoutes<'a> {
    network: &'a Network,
    search: LargestFlow,
    /// Nodes reached so far: a measure of work that repeats.
    pub visits: usize,
}

impl<'a> DisjointRoutes<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, search: LargestFlow::new(&network.graph), visits: 0 }
    }

    /// K routes with no cable in common, if there are such. Otherwise as many as there are beside
    /// the bridges, which is at least two, repeated in turn.
    pub(super) fn find(&mut self, service: &Service) -> Template {
        let (network, graph, wanted) = (self.network, &self.network.graph, service.paths as usize);
        let is_bridge = |link: LinkId| network.link(link).bridge.is_some();
        let capacity = |link| if is_bridge(link) { service.paths } else { 1 };
        let (ends, mut found) = ([service.source, service.target], 0);
        self.search.flow.clear();
        while found < wanted && self.search.send(graph, ends, 1, capacity, |_, _| false).is_ok() {
            self.visits += self.search.reached_count();
            found += 1;
        }
        let take_route = |_| graph.without_loops(ends[0], self.search.flow.take_walk(graph, ends));
        let distinct: Vec<_> = (0..found).map(take_route).collect();
        let are_apart = found == wanted && !distinct[0].iter().any(|&link| is_bridge(link));
        Template {
            service: *service,
            per_cable: if are_apart { 1 } else { wanted - 1 },
            routes: distinct.iter().cycle().take(wanted).cloned().collect(),
        }
    }

    /// The routes alone.
    pub fn routes(&mut self, service: &Service) -> Vec<Vec<LinkId>> {
        self.find(service).routes
    }
}
