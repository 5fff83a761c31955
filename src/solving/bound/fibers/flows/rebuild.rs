//! A bush loses some segments, and gains the detours of a new route.

use super::bush::{Arc, Bush, Segment};
use crate::model::NodeId;
use crate::model::network::{Graph, LinkId};

/// Scratch space, clean between calls.
pub(super) struct Rebuilder<'a> {
    graph: &'a Graph,
    pieces: Vec<Piece>,
    nodes: Vec<Node>,
    in_bush: Vec<bool>,
    /// The nodes where routes start, end, part or meet.
    junctions: Vec<NodeId>,
}

/// An arc taken out of its segment.
#[derive(Clone, Copy)]
struct Piece {
    from: NodeId,
    to: NodeId,
    arc: Arc,
    flow: u32,
    idle_rounds: u8,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The longest route from the source, plus 1; 0 off the bush. It rises along every arc.
    height: u64,
    arcs_in: u32,
    arcs_out: u32,
    last_piece_out: u32,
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
            pieces: Vec::new(),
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
        for piece in self.pieces.drain(..) {
            self.nodes[piece.to.index()] = Node::default();
            self.in_bush[piece.arc.link.index()] = false;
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
            for &arc in &bush.arcs[segment.arcs()] {
                let height = self.nodes[node.index()].height + u64::from(lengths[arc.link.index()]);
                node = self.add_arc(node, arc, segment.flow, segment.idle_rounds);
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
                    left_at = self.add_arc(left_at, Arc { link, surcharge: 0.0 }, 0, 0);
                }
            }
            (left_at, first) = (node, index + 1);
        }
    }

    /// Returns the node that it leads to.
    fn add_arc(&mut self, from: NodeId, arc: Arc, flow: u32, idle_rounds: u8) -> NodeId {
        let to = self.graph.across(arc.link, from);
        self.nodes[from.index()].arcs_out += 1;
        self.nodes[from.index()].last_piece_out = self.pieces.len() as u32;
        self.nodes[to.index()].arcs_in += 1;
        self.in_bush[arc.link.index()] = true;
        self.pieces.push(Piece { from, to, arc, flow, idle_rounds });
        to
    }

    fn join_into_segments(&mut self, source: NodeId) -> Bush {
        let Self { pieces, nodes, junctions, .. } = self;
        junctions.clear();
        junctions.extend(
            pieces.iter().map(|piece| piece.to).filter(|to| nodes[to.index()].is_junction()),
        );
        let mut segments = Vec::with_capacity(junctions.len());
        junctions.push(source);
        junctions.sort_unstable_by_key(|&node| (nodes[node.index()].height, node));
        junctions.dedup();
        (0..).zip(junctions).for_each(|(number, node)| nodes[node.index()].junction = number);

        let mut arcs = Vec::with_capacity(pieces.len());
        for first in pieces.iter().filter(|piece| nodes[piece.from.index()].is_junction()) {
            let (start, mut last) = (arcs.len(), first);
            arcs.push(first.arc);
            while !nodes[last.to.index()].is_junction() {
                last = &pieces[nodes[last.to.index()].last_piece_out as usize];
                arcs.push(last.arc);
            }
            segments.push(Segment {
                from: nodes[first.from.index()].junction,
                to: nodes[last.to.index()].junction,
                arcs: start as u32..arcs.len() as u32,
                flow: first.flow,
                idle_rounds: first.idle_rounds,
                surcharged: arcs[start..].iter().any(|arc| arc.surcharge > 0.0),
            });
        }
        segments.sort_unstable_by_key(|segment| segment.to);
        Bush { segments: segments.into(), arcs: arcs.into(), rest: 0 }
    }
}
