//! The instance as a simple graph of links, derived once.
//!
//! A link is all the edges between two nodes. Self-loops belong to no link.

mod bridges;
mod chains;
mod graph;
mod meet;
mod routing;

use fxhash::FxHashMap;

use crate::model::{EdgeId, Instance, NodeId, typed_id};

use bridges::Blocks;
pub(crate) use bridges::Crossing;
pub(crate) use chains::{Chains, Place};
pub(crate) use graph::{Graph, Step};
pub(crate) use meet::Meeting;
pub(crate) use routing::Route;

typed_id!(
    /// A link, counted from 0 in the order of its first edge.
    pub(crate) LinkId
);

#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// The original edges; never empty.
    pub edges: Vec<EdgeId>,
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
        let mut ids: FxHashMap<[NodeId; 2], LinkId> = FxHashMap::default();
        let (mut ends, mut links) = (Vec::new(), Vec::<Link>::new());
        let mut link_of_edge = vec![None; instance.edges().len()];
        for (index, edge) in instance.edges().iter().enumerate() {
            let [a, b] = edge.ends;
            if a == b {
                continue;
            }
            let id = *ids.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                ends.push(edge.ends);
                links.push(Link { edges: Vec::new(), bridge: None, floor: 0 });
                LinkId::at(links.len() - 1)
            });
            links[id.index()].edges.push(EdgeId::at(index));
            links[id.index()].floor += 1;
            link_of_edge[index] = Some(id);
        }
        let graph = Graph::new(instance.node_count(), ends);
        for (id, crossing) in Blocks::new(&graph).bridge_traffic(instance.services())? {
            let link = &mut links[id.index()];
            link.floor = link.floor.max(crossing.fibers_needed(instance.channels()));
            link.bridge = Some(crossing);
        }
        Ok(Self { graph, links, link_of_edge })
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
