//! The graph with its runs of two-link nodes contracted: real networks shrink to a half or less.

use super::{Graph, LinkId};
use crate::model::NodeId;

/// Junctions, and the chains of links between them.
#[derive(Clone, Debug)]
pub(crate) struct Chains {
    /// Its nodes are the junctions and its links the chains. It may have loops and parallels.
    pub graph: Graph,
    places: Vec<Place>,
    junctions: Vec<NodeId>,
    chain_of: Vec<LinkId>,
    first_link: Vec<u32>,
    links: Vec<LinkId>,
}

/// Where a node of the full graph lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Junction(NodeId),
    /// Inside `chain`, after `offset` of its links.
    Inside {
        chain: LinkId,
        offset: usize,
    },
}

impl Chains {
    /// No chain has more than `longest` links, and the nodes that `keep` names stay junctions.
    pub fn new(full: &Graph, longest: usize, keep: impl Fn(NodeId) -> bool) -> Self {
        let passes_through = |node| full.arcs(node).len() == 2 && !keep(node);
        let mut places = vec![None; full.node_count()];
        let mut chain_of = vec![None; full.link_count()];
        let (mut junctions, mut ends) = (Vec::new(), Vec::new());
        let (mut first_link, mut links) = (vec![0], Vec::new());
        let mut explored = 0;
        // Breadth first, so that neighbors are close in memory. A bare ring starts anywhere.
        for root in full.nodes().filter(|&node| !passes_through(node)).chain(full.nodes()) {
            if places[root.index()].is_none() {
                junction_at(root, &mut places, &mut junctions);
            }
            while let Some(&start) = junctions.get(explored) {
                for &(mut arc) in full.arcs(start) {
                    if chain_of[arc.link.index()].is_some() {
                        continue;
                    }
                    let chain = LinkId::at(ends.len());
                    for offset in 1.. {
                        chain_of[arc.link.index()] = Some(chain);
                        links.push(arc.link);
                        let place = &mut places[arc.to.index()];
                        if offset == longest || place.is_some() || !passes_through(arc.to) {
                            break;
                        }
                        *place = Some(Place::Inside { chain, offset });
                        let onward = full.arcs(arc.to);
                        arc = onward[usize::from(onward[0].link == arc.link)];
                    }
                    let end = junction_at(arc.to, &mut places, &mut junctions);
                    ends.push([NodeId::at(explored), end]);
                    first_link.push(links.len() as u32);
                }
                explored += 1;
            }
        }
        Self {
            graph: Graph::new(junctions.len(), ends),
            places: places.into_iter().flatten().collect(),
            chain_of: chain_of.into_iter().flatten().collect(),
            junctions,
            first_link,
            links,
        }
    }

    #[inline]
    pub fn place(&self, node: NodeId) -> Place {
        self.places[node.index()]
    }

    /// The node of the full graph that `junction` is.
    pub fn node_of(&self, junction: NodeId) -> NodeId {
        self.junctions[junction.index()]
    }

    #[inline]
    pub fn chain_of(&self, link: LinkId) -> LinkId {
        self.chain_of[link.index()]
    }

    /// The links of `chain`, from its first end to its second.
    #[inline]
    pub fn links(&self, chain: LinkId) -> &[LinkId] {
        let index = chain.index();
        &self.links[self.first_link[index] as usize..self.first_link[index + 1] as usize]
    }
}

fn junction_at(node: NodeId, places: &mut [Option<Place>], junctions: &mut Vec<NodeId>) -> NodeId {
    if let Some(Place::Junction(known)) = places[node.index()] {
        return known;
    }
    let junction = NodeId::at(junctions.len());
    places[node.index()] = Some(Place::Junction(junction));
    junctions.push(node);
    junction
}
