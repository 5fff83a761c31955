//! The instance as a simple graph of links, derived once.
//!
//! A link is all the edges between two nodes, or those of them that the rules do not tell apart.
//! Self-loops belong to no link.

mod beside_lit;
mod bridges;
mod chains;
mod coloring;
mod components;
mod dijkstra;
mod flow;
mod graph;
mod grouping;
mod intervals;
mod locality;
mod meet;
mod routing;

use fxhash::FxHashMap;

use crate::model::{EdgeId, Instance, NodeId, Rules, typed_id};

pub(crate) use beside_lit::LitFibers;
use bridges::Blocks;
pub(crate) use bridges::Crossing;
pub(crate) use chains::{Chains, Place};
pub(crate) use coloring::Coloring;
pub(crate) use dijkstra::Dijkstra;
pub(crate) use flow::{CheapestFlow, LargestFlow};
pub(crate) use graph::{Graph, Step};
pub(crate) use grouping::Grouping;
pub(crate) use intervals::{Interval, assign_fibers};
pub(crate) use meet::Meeting;
pub(crate) use routing::{Route, step_count, without_common_ends};

typed_id!(
    /// A link, counted from 0 in the order of its first edge, unless they were renumbered.
    pub(crate) LinkId
);

#[derive(Clone, Debug, Default)]
pub(crate) struct Link {
    /// The fibers that are there, the shortest first. A candidate has none.
    pub edges: Vec<EdgeId>,
    /// The edge that added fibers copy: the cheapest, and of those the shortest.
    pub copied: EdgeId,
    /// The channels that paths outside the search have taken, in order and once for each path.
    pub lit: Vec<u16>,
    /// The channels that the search may take on none of its fibers, in order.
    pub reserved: Vec<u16>,
    /// For a bridge, the traffic that has no other way.
    pub bridge: Option<Crossing>,
    /// Fibers that every plan has here: the originals, or more on a loaded bridge.
    pub floor: u32,
    /// The most fibers that there is room for, if that is limited.
    pub ceiling: Option<u32>,
}

impl Link {
    #[inline]
    pub fn reserves(&self, channel: usize) -> bool {
        self.reserved.binary_search(&(channel as u16)).is_ok()
    }

    /// The most fibers that a search should give it.
    #[inline]
    pub fn most_fibers(&self) -> u32 {
        self.ceiling.map_or(u32::MAX, |ceiling| ceiling.max(self.floor))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub graph: Graph,
    pub links: Vec<Link>,
    link_of_edge: Vec<Option<LinkId>>,
    /// The lit channels of each edge that has any.
    lit: FxHashMap<EdgeId, Vec<u16>>,
}

/// A service whose ends no route joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Disconnected {
    pub service: usize,
    pub from: NodeId,
    pub to: NodeId,
}

impl Network {
    pub fn new(instance: &Instance) -> Result<Self, Disconnected> {
        Self::under(instance, &Rules::default(), Grouping::Coarse)
    }

    pub fn under(
        instance: &Instance,
        rules: &Rules,
        grouping: Grouping,
    ) -> Result<Self, Disconnected> {
        let link_of_edge = grouping.links_of_edges(instance, rules);
        let (mut ends, mut links) = (Vec::new(), Vec::<Link>::new());
        let rank = |edge: EdgeId| {
            let length = instance.edges()[edge.index()].length;
            (rules.fiber_price(instance, edge), length.share_of(instance.reach()))
        };
        for (edge, link) in (0..).map(EdgeId).zip(&link_of_edge) {
            let Some(id) = link else { continue };
            if id.index() == links.len() {
                ends.push(instance.edges()[edge.index()].ends);
                links.push(Link { copied: edge, ..Link::default() });
            }
            let link = &mut links[id.index()];
            link.edges.extend((!rules.is_candidate(edge)).then_some(edge));
            link.copied = std::cmp::min_by_key(link.copied, edge, |&edge| rank(edge));
        }
        links.iter_mut().for_each(|link| link.edges.sort_by_key(|&edge| rank(edge).1));
        let graph = Graph::new(instance.node_count(), ends);
        Self { graph, links, link_of_edge, lit: FxHashMap::default() }.carrying(instance, rules)
    }

    /// The same links, with the channels and the services of another instance on the same edges.
    pub fn carrying(mut self, instance: &Instance, rules: &Rules) -> Result<Self, Disconnected> {
        self.lit.clear();
        for link in &mut self.links {
            let (terms, fibers) = (rules.cable_terms(link.copied), link.edges.len() as u32);
            link.reserved = terms.reserved.iter().map(|&channel| channel as u16).collect();
            link.reserved.sort_unstable();
            link.reserved.dedup();
            link.ceiling = terms.most_added.map(|added| fibers.saturating_add(added));
            (link.lit, link.bridge, link.floor) = (Vec::new(), None, fibers);
        }
        for edge in (0..self.link_of_edge.len()).map(EdgeId::at) {
            let lit: Vec<_> = rules.terms.lit.channels_of(edge).map(|one| one as u16).collect();
            if let Some(link) = self.link_of(edge).filter(|_| !lit.is_empty()) {
                self.links[link.index()].lit.extend(&lit);
                self.lit.insert(edge, lit);
            }
        }
        // Each edge's are in order, which this sort makes use of.
        self.links.iter_mut().for_each(|link| link.lit.sort());
        let blocks = Blocks::new(&self.graph);
        let traffic = blocks.bridge_traffic(instance.services(), |_| 1)?;
        let in_slots = match rules.terms.has_wide_paths() {
            true => blocks.bridge_traffic(instance.services(), |service| rules.width(service))?,
            false => traffic.clone(),
        };
        for ((id, crossing), (_, slots)) in traffic.into_iter().zip(in_slots) {
            let link = &mut self.links[id.index()];
            let lit = link.lit.iter().filter(|&&channel| !link.reserves(channel.into())).count();
            let pairs = if rules.ties_channels(2) { slots.pairs } else { 0 };
            let all = Crossing { paths: slots.paths + lit as u32, pairs, ..crossing };
            let open = instance.channels().saturating_sub(link.reserved.len());
            // With no channel left, paths take reserved ones.
            let channels = if open == 0 { instance.channels() } else { open };
            link.floor = link.floor.max(all.fibers_needed(channels));
            link.bridge = Some(crossing);
        }
        Ok(self)
    }

    pub fn is_lit(&self) -> bool {
        !self.lit.is_empty()
    }

    pub fn lit_channels(&self, edge: EdgeId) -> &[u16] {
        self.lit.get(&edge).map_or(&[], Vec::as_slice)
    }

    pub fn link(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }

    /// The link of an original edge; `None` for a self-loop.
    pub fn link_of(&self, edge: EdgeId) -> Option<LinkId> {
        self.link_of_edge[edge.index()]
    }
}
