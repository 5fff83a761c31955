//! The network as a proof sees it: cables, and what the rules say of them.

mod cable;
mod protection;

use std::ops::Range;

use fxhash::FxHashMap;

use super::{BoundError, Count};
use crate::model::network::{Crossing, Disconnected, Graph, LinkId, Network};
use crate::model::{CableId, Disjoint, EdgeId, Instance, Rules, ServiceTerms};

pub(super) use cable::{Cable, lacking};
pub(super) use protection::{Owed, Protection, Risk};

pub(super) struct Plant<'a> {
    pub instance: &'a Instance,
    pub rules: &'a Rules,
    /// By service.
    pub counts: &'a [Count],
    /// With one link for all the cables between two nodes.
    pub network: Network,
    /// With one link for each of `cables`.
    pub graph: Graph,
    /// In the order of the network's links. Those of a link are one if no rule tells them apart.
    pub cables: Vec<Cable>,
    /// By service: the first with the same terms.
    pub kinds: Vec<usize>,
    /// By link of the network: where its cables are.
    places: Vec<Range<usize>>,
    place_of_id: FxHashMap<CableId, LinkId>,
}

impl<'a> Plant<'a> {
    pub fn new(
        instance: &'a Instance,
        rules: &'a Rules,
        counts: &'a [Count],
    ) -> Result<Self, BoundError> {
        let network = Network::new(instance).map_err(|Disconnected { service, from, to }| {
            BoundError::Disconnected { service, from, to }
        })?;
        let terms = &rules.terms;
        let tells_cables_apart = rules.disjoint != Disjoint::Fiber
            || !terms.cables.is_empty()
            || terms.services.iter().any(|service| !service.avoided_cables.is_empty());
        let ids = if tells_cables_apart { rules.cables(instance) } else { Vec::new() };
        let id_of = |edge: &EdgeId| ids.get(edge.index()).copied();

        let (mut cables, mut ends, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let mut place_of_id = FxHashMap::default();
        for link in network.graph.links() {
            let (first, mut edges) = (cables.len(), network.link(link).edges.clone());
            edges.sort_by_key(id_of);
            for edges in edges.chunk_by(|a, b| id_of(a) == id_of(b)) {
                place_of_id.extend(id_of(&edges[0]).map(|id| (id, LinkId::at(cables.len()))));
                cables.push(Cable::new(instance, rules, edges));
                ends.push(network.graph.ends(link));
            }
            places.push(first..cables.len());
        }
        let mut firsts = FxHashMap::<&ServiceTerms, usize>::default();
        let kind = |service| *firsts.entry(rules.service_terms(service)).or_insert(service);
        let kinds = (0..instance.services().len()).map(kind).collect();
        let graph = Graph::new(instance.node_count(), ends);
        Ok(Self { instance, rules, counts, network, graph, cables, kinds, places, place_of_id })
    }

    #[inline]
    pub fn cable(&self, cable: LinkId) -> &Cable {
        &self.cables[cable.index()]
    }

    /// The cables that a service with these `terms` may not use.
    pub fn avoided(&self, terms: &ServiceTerms) -> impl Iterator<Item = LinkId> {
        let at_nodes = terms.avoided_nodes.iter().flat_map(|&node| self.graph.arcs(node));
        let named = terms.avoided_cables.iter().filter_map(|id| self.place_of_id.get(id));
        at_nodes.map(|arc| arc.link).chain(named.copied())
    }

    /// The paths of all services, each once for every channel that it takes.
    pub fn path_channels(&self) -> usize {
        let services = self.instance.services().iter().zip(self.counts);
        services.map(|(service, count)| service.paths as usize * count.channels as usize).sum()
    }

    /// `traffic`, with only those pairs that must keep to one channel.
    pub fn under_rules(&self, traffic: Crossing) -> Crossing {
        Crossing { pairs: if self.rules.ties_channels(2) { traffic.pairs } else { 0 }, ..traffic }
    }
}

/// By link of the network.
impl Plant<'_> {
    pub fn places_of(&self, link: LinkId) -> Range<usize> {
        self.places[link.index()].clone()
    }

    pub fn cables_of(&self, link: LinkId) -> &[Cable] {
        &self.cables[self.places_of(link)]
    }

    /// The fibers that `link` has.
    pub fn fibers(&self, link: LinkId) -> u32 {
        self.cables_of(link).iter().map(|cable| cable.fibers).sum()
    }

    /// The channels of those fibers that are lit or reserved.
    pub fn taken(&self, link: LinkId) -> u32 {
        let room: u32 = self.cables_of(link).iter().map(Cable::room).sum();
        self.fibers(link) * self.instance.channels() as u32 - room
    }

    /// The least that one more fiber on `link` costs, unless all its cables are full.
    pub fn price(&self, link: LinkId) -> Option<u64> {
        let open = self.cables_of(link).iter().filter(|cable| cable.can_grow());
        open.map(|cable| cable.price_among(u32::MAX)).min()
    }

    /// The least that `count` more fibers on `link` cost, as far as its cables hold them.
    pub fn price_of(&self, link: LinkId, count: u32) -> u64 {
        if let [cable] = self.cables_of(link) {
            return cable.price_of(count);
        }
        let offer = |cable: &Cable| (cable.price_among(count), cable.most_added);
        let mut offers: Vec<_> = self.cables_of(link).iter().map(offer).collect();
        offers.sort_unstable();
        let (mut missing, mut total) = (count, 0u64);
        for (price, most) in offers {
            total = total.saturating_add(price.saturating_mul(most.min(missing).into()));
            missing = missing.saturating_sub(most);
        }
        total
    }

    /// The fibers that `links` lack to carry `traffic` between them.
    pub fn lacking(&self, links: &[LinkId], traffic: Crossing) -> u32 {
        let cables = links.iter().flat_map(|&link| self.cables_of(link));
        lacking(cables, traffic, self.instance.channels())
    }
}
