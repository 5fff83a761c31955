//! The instance as a simple graph of links, derived once.
//!
//! A link is all the edges between two nodes, or those of one cable where the rules tell cables
//! apart. Self-loops belong to no link.

mod bridges;
mod chains;
mod components;
mod dijkstra;
mod flow;
mod graph;
mod locality;
mod meet;
mod routing;

use fxhash::FxHashMap;

use crate::model::{Disjoint, EdgeId, Instance, NodeId, Path, Rules, typed_id};

use bridges::Blocks;
pub(crate) use bridges::Crossing;
pub(crate) use chains::{Chains, Place};
pub(crate) use dijkstra::Dijkstra;
pub(crate) use flow::{CheapestFlow, LargestFlow};
pub(crate) use graph::{Graph, Step};
pub(crate) use meet::Meeting;
pub(crate) use routing::Route;

typed_id!(
    /// A link, counted from 0 in the order of its first edge, unless they were renumbered.
    pub(crate) LinkId
);

#[derive(Clone, Debug, Default)]
pub(crate) struct Link {
    /// The original edges; never empty.
    pub edges: Vec<EdgeId>,
    /// The edge that added fibers copy: the cheapest, and of those the shortest.
    pub copied: EdgeId,
    /// The channels that paths outside the search have taken, in order and once for each path.
    pub lit: Vec<u16>,
    /// For a bridge, the traffic that has no other way.
    pub bridge: Option<Crossing>,
    /// Fibers that every plan has here: the originals, or more on a loaded bridge.
    pub floor: u32,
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
        Self::under(instance, &Rules::default())
    }

    pub fn under(instance: &Instance, rules: &Rules) -> Result<Self, Disconnected> {
        let mut ids: FxHashMap<([NodeId; 2], Option<u32>), LinkId> = FxHashMap::default();
        let (mut ends, mut links) = (Vec::new(), Vec::<Link>::new());
        let mut link_of_edge = vec![None; instance.edges().len()];
        for (index, edge) in instance.edges().iter().enumerate() {
            let cable = edge.cable();
            if cable.ends[0] == cable.ends[1] {
                continue;
            }
            let apart = (rules.disjoint == Disjoint::Cable).then_some(cable.distance);
            let id = *ids.entry((cable.ends, apart)).or_insert_with(|| {
                ends.push(edge.ends);
                links.push(Link::default());
                LinkId::at(links.len() - 1)
            });
            links[id.index()].edges.push(EdgeId::at(index));
            links[id.index()].floor += 1;
            link_of_edge[index] = Some(id);
        }
        for link in &mut links {
            let rank = |edge: &&EdgeId| {
                let edge = &instance.edges()[edge.index()];
                (rules.prices.of_copy(edge), edge.length.share_of(instance.reach()))
            };
            link.copied = link.edges.iter().min_by_key(rank).copied().unwrap_or_default();
        }
        let graph = Graph::new(instance.node_count(), ends);
        for (id, crossing) in Blocks::new(&graph).bridge_traffic(instance.services())? {
            let link = &mut links[id.index()];
            link.floor = link.floor.max(crossing.fibers_needed(instance.channels()));
            link.bridge = Some(crossing);
        }
        Ok(Self { graph, links, link_of_edge, lit: FxHashMap::default() })
    }

    /// This network with the channels of `paths` taken for good. They use only original edges.
    pub fn lit_by(mut self, paths: &[Path]) -> Self {
        for (path, &edge) in paths.iter().flat_map(|path| std::iter::repeat(path).zip(&path.edges))
        {
            if let Some(link) = self.link_of(edge) {
                self.links[link.index()].lit.push(path.channel as u16);
                self.lit.entry(edge).or_default().push(path.channel as u16);
            }
        }
        self.links.iter_mut().for_each(|link| link.lit.sort_unstable());
        self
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

    /// The fibers that every plan adds on bridges.
    pub fn bridge_fibers(&self) -> u64 {
        self.links.iter().map(|link| u64::from(link.floor) - link.edges.len() as u64).sum()
    }

    /// The link of an original edge; `None` for a self-loop.
    pub fn link_of(&self, edge: EdgeId) -> Option<LinkId> {
        self.link_of_edge[edge.index()]
    }
}
