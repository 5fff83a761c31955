//! A bush loses some segments, and gains the detours of a new route.

use super::bush::{Bush, Hop, Segment};
use crate::model::NodeId;
use crate::network::{Graph, LinkId};

/// Scratch space, clean between calls.
pub(super) struct Rebuilder<'a> {
    graph: &'a Graph,
    arcs: Vec<Arc>,
    nodes: Vec<Node>,
    in_bush: Vec<bool>,
    /// The nodes where routes start, end, part or meet.
    junctions: Vec<NodeId>,
}

#[derive(Clone, Copy)]
struct Arc {
    from: NodeId,
    to: NodeId,
    hop: Hop,
    flow: u32,
    idle_rounds: u8,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The longest route from the source, plus 1; 0 off the bush. It rises along every arc.
    height: u64,
    arcs_in: u32,
    arcs_out: u32,
    last_arc_out: u32,
    junction: u32,
}

impl Node {
    fn is_junction(&self) -> bool {
        (self.arcs_in, self.arcs_out) != (1, 1)
    }
}

impl<'a> Rebuilder<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            arcs: Vec::new(),
            nodes: vec![Node::default(); graph.node_count()],
            in_bush: vec![false; graph.link_count()],
            junctions: Vec::new(),
        }
    }

    /// The segments of `bush` for which `stays` holds, and the detours of `route`, which starts at
    /// `source` and may be empty. No length may be 0.
    pub fn rebuild(
        &mut self,
        bush: &Bush,
        stays: &[bool],
        source: NodeId,
        route: &[LinkId],
        lengths: &[u32],
    ) -> Bush {
        self.keep(bush, stays, source, lengths);
        self.add_detours(route, source);
        let bush = self.join_into_segments(source);
        for arc in self.arcs.drain(..) {
            self.nodes[arc.to.index()] = Node::default();
            self.in_bush[arc.hop.link.index()] = false;
        }
        self.nodes[source.index()] = Node::default();
        bush
    }

    fn keep(&mut self, bush: &Bush, stays: &[bool], source: NodeId, lengths: &[u32]) {
        self.junctions.clear();
        self.junctions.resize(bush.junction_count(), source);
        self.nodes[source.index()].height = 1;
        for (segment, _) in bush.segments.iter().zip(stays).filter(|(_, stays)| **stays) {
            let mut node = self.junctions[segment.from as usize];
            for &hop in &bush.hops[segment.hops()] {
                let height = self.nodes[node.index()].height + u64::from(lengths[hop.link.index()]);
                node = self.add_arc(node, hop, segment.flow, segment.idle_rounds);
                self.nodes[node.index()].height = self.nodes[node.index()].height.max(height);
            }
            self.junctions[segment.to as usize] = node;
        }
    }

    /// Takes the parts of `route` that leave the bush and return higher up, so no cycle arises.
    fn add_detours(&mut self, route: &[LinkId], source: NodeId) {
        let (mut left_at, mut first, mut node) = (source, 0, source);
        for (index, &link) in route.iter().enumerate() {
            node = self.graph.across(link, node);
            let height = self.nodes[node.index()].height;
            if height == 0 {
                continue;
            }
            if height > self.nodes[left_at.index()].height && !self.in_bush[link.index()] {
                for &link in &route[first..=index] {
                    left_at = self.add_arc(left_at, Hop { link, surcharge: 0.0 }, 0, 0);
                }
            }
            (left_at, first) = (node, index + 1);
        }
    }

    /// Returns the node that it leads to.
    fn add_arc(&mut self, from: NodeId, hop: Hop, flow: u32, idle_rounds: u8) -> NodeId {
        let to = self.graph.across(hop.link, from);
        self.nodes[from.index()].arcs_out += 1;
        self.nodes[from.index()].last_arc_out = self.arcs.len() as u32;
        self.nodes[to.index()].arcs_in += 1;
        self.in_bush[hop.link.index()] = true;
        self.arcs.push(Arc { from, to, hop, flow, idle_rounds });
        to
    }

    fn join_into_segments(&mut self, source: NodeId) -> Bush {
        let Self { arcs, nodes, junctions, .. } = self;
        junctions.clear();
        junctions
            .extend(arcs.iter().map(|arc| arc.to).filter(|to| nodes[to.index()].is_junction()));
        let mut segments = Vec::with_capacity(junctions.len());
        junctions.push(source);
        junctions.sort_unstable_by_key(|&node| (nodes[node.index()].height, node));
        junctions.dedup();
        (0..).zip(junctions).for_each(|(number, node)| nodes[node.index()].junction = number);

        let mut hops = Vec::with_capacity(arcs.len());
        for first in arcs.iter().filter(|arc| nodes[arc.from.index()].is_junction()) {
            let (start, mut last) = (hops.len(), first);
            hops.push(first.hop);
            while !nodes[last.to.index()].is_junction() {
                last = &arcs[nodes[last.to.index()].last_arc_out as usize];
                hops.push(last.hop);
            }
            segments.push(Segment {
                from: nodes[first.from.index()].junction,
                to: nodes[last.to.index()].junction,
                hops: start as u32..hops.len() as u32,
                flow: first.flow,
                idle_rounds: first.idle_rounds,
                surcharged: hops[start..].iter().any(|hop| hop.surcharge > 0.0),
            });
        }
        segments.sort_unstable_by_key(|segment| segment.to);
        Bush { segments: segments.into(), hops: hops.into(), rest: 0 }
    }
}
