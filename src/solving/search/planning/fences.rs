//! What limits each single path of a service: the places that it avoids, and its length.

use fxhash::FxHashMap;

use crate::model::network::{Dijkstra, LinkId, Network};
use crate::model::{CableId, Instance, Rules, Service, ServiceTerms};

/// A fault counts as farther than any real route.
const FAULT: u64 = 1 << 38;

#[derive(Clone, Debug, Default)]
pub(super) struct Fence {
    /// In order.
    pub avoided: Vec<LinkId>,
    pub limit: Option<u64>,
    /// Where the limit cannot be kept: how many paths may exceed it, and how long they may be.
    overlong: (usize, u64),
    /// Whether it allows more than the service's terms do.
    pub is_widened: bool,
}

impl Fence {
    pub fn is_asked_by(terms: &ServiceTerms) -> bool {
        let ServiceTerms { most_distance, avoided_nodes, avoided_cables, .. } = terms;
        most_distance.is_some() || !avoided_nodes.is_empty() || !avoided_cables.is_empty()
    }

    pub fn avoids(&self, link: LinkId) -> bool {
        self.avoided.binary_search(&link).is_ok()
    }

    /// For one more path beside those `laid`. `distances` are by link.
    pub fn most_distance(&self, distances: &[u32], laid: &[&[LinkId]]) -> Option<u64> {
        let (limit, (count, longest)) = (self.limit?, self.overlong);
        let may_exceed = count > 0 && self.excesses(distances, laid).count() < count;
        Some(if may_exceed { longest } else { limit })
    }

    pub fn holds(&self, distances: &[u32], routes: &[impl AsRef<[LinkId]>]) -> bool {
        let (count, longest) = self.overlong;
        let mut links = routes.iter().flat_map(AsRef::as_ref);
        (self.avoided.is_empty() || !links.any(|&link| self.avoids(link)))
            && (1..)
                .zip(self.excesses(distances, routes))
                .all(|(nth, length)| nth <= count && length <= longest)
    }

    /// Gives way just so far that it holds `routes`.
    pub fn widen_for(&mut self, distances: &[u32], routes: &[impl AsRef<[LinkId]>]) {
        routes.iter().for_each(|route| self.stop_avoiding(route.as_ref()));
        let lengths = self.excesses(distances, routes);
        self.overlong =
            lengths.fold((0, 0), |(count, longest), length| (count + 1, length.max(longest)));
        self.is_widened |= self.overlong.0 > 0;
    }

    pub fn stop_avoiding(&mut self, links: &[LinkId]) {
        self.is_widened |= self.avoided.extract_if(.., |link| links.contains(link)).count() > 0;
    }

    /// The lengths of the `routes` that are over the limit.
    pub fn excesses(
        &self,
        distances: &[u32],
        routes: &[impl AsRef<[LinkId]>],
    ) -> impl Iterator<Item = u64> {
        let length =
            |links: &[LinkId]| links.iter().map(|link| u64::from(distances[link.index()])).sum();
        let limit = self.limit;
        routes.iter().filter_map(move |route| {
            limit.and_then(|limit| {
                Some(length(route.as_ref())).filter(|&length: &u64| length > limit)
            })
        })
    }
}

/// Puts a service's terms on links.
pub(super) struct Surveyor<'a> {
    network: &'a Network,
    distances: &'a [u32],
    link_of_cable: FxHashMap<CableId, LinkId>,
    search: Dijkstra<'a>,
}

impl<'a> Surveyor<'a> {
    pub fn new(
        instance: &Instance,
        network: &'a Network,
        rules: &Rules,
        distances: &'a [u32],
    ) -> Self {
        let cables = rules.cables(instance);
        let links =
            network.graph.links().map(|link| (cables[network.link(link).copied.index()], link));
        Self {
            network,
            distances,
            link_of_cable: links.collect(),
            search: Dijkstra::new(&network.graph),
        }
    }

    pub fn fence(&self, terms: &ServiceTerms) -> Fence {
        let at_nodes = terms.avoided_nodes.iter().flat_map(|&node| self.network.graph.arcs(node));
        let cables = terms.avoided_cables.iter().filter_map(|cable| self.link_of_cable.get(cable));
        let mut avoided: Vec<_> = at_nodes.map(|arc| arc.link).chain(cables.copied()).collect();
        avoided.sort_unstable();
        avoided.dedup();
        Fence { avoided, limit: terms.most_distance, ..Fence::default() }
    }

    /// The shortest of the routes that take the fewest avoided links.
    pub fn nearest_miss(&mut self, service: &Service, fence: &Fence) -> Vec<LinkId> {
        self.least_faulty(service, |link| fence.avoids(link).into())
    }

    /// The shortest of the routes whose links have the fewest `faults` in all.
    pub fn least_faulty(
        &mut self,
        service: &Service,
        faults: impl Fn(LinkId) -> u64,
    ) -> Vec<LinkId> {
        self.search.start(service.source);
        self.search.distance(service.target, |link| {
            u64::from(self.distances[link.index()]) + FAULT * faults(link)
        });
        self.search.route(service.target)
    }
}
