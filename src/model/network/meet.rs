//! Breadth-first search from both ends at once.

use super::{Graph, LinkId, Step};
use crate::model::NodeId;

/// Reusable scratch for the search. Side 0 grows from the source, side 1 from the target.
#[derive(Debug)]
pub(crate) struct Meeting {
    /// `stamp + side` for a node that the side has reached.
    marks: Vec<u64>,
    stamp: u64,
    reached_by: Vec<LinkId>,
    reached: [Vec<NodeId>; 2],
    steps: Vec<Step>,
}

/// One end is shut in: no open link leaves these nodes.
#[derive(Debug)]
pub(crate) struct Enclosure<'a> {
    pub nodes: &'a [NodeId],
    marks: &'a [u64],
}

impl Enclosure<'_> {
    pub fn contains(&self, node: NodeId) -> bool {
        self.marks[node.index()] == self.marks[self.nodes[0].index()]
    }

    /// The links that leave it.
    pub fn border(&self, graph: &Graph) -> impl Iterator<Item = LinkId> {
        let arcs = self.nodes.iter().flat_map(|&node| graph.arcs(node));
        arcs.filter(|arc| !self.contains(arc.to)).map(|arc| arc.link)
    }
}

impl Meeting {
    pub fn new(graph: &Graph) -> Self {
        Self {
            marks: vec![0; graph.node_count()],
            stamp: 0,
            reached_by: vec![LinkId(0); graph.node_count()],
            reached: [Vec::new(), Vec::new()],
            steps: Vec::new(),
        }
    }

    /// A route of few links between `ends` whose every step is `open`. A side may also finish at
    /// a node that, by `stands_for(node, end)`, is as good as the opposite end.
    pub fn connect(
        &mut self,
        graph: &Graph,
        ends: [NodeId; 2],
        open: impl Fn(Step) -> bool,
        stands_for: impl Fn(NodeId, usize) -> bool,
    ) -> Result<&[Step], Enclosure<'_>> {
        self.stamp += 2;
        for (side, end) in ends.into_iter().enumerate() {
            self.marks[end.index()] = self.stamp + side as u64;
            self.reached[side].clear();
            self.reached[side].push(end);
        }
        let mut expanded = [0, 0];
        loop {
            let side = usize::from(self.reached[1].len() < self.reached[0].len());
            let layer = expanded[side]..self.reached[side].len();
            if layer.is_empty() {
                return Err(Enclosure { nodes: &self.reached[side], marks: &self.marks });
            }
            expanded[side] = layer.end;
            let (own, opposite) = (self.stamp + side as u64, self.stamp + 1 - side as u64);
            for position in layer {
                let node = self.reached[side][position];
                for arc in graph.arcs(node) {
                    let mark = self.marks[arc.to.index()];
                    let joint = if side == 0 { [node, arc.to] } else { [arc.to, node] };
                    if mark == own || !open((joint[0], arc.link)) {
                        continue;
                    }
                    if mark == opposite || stands_for(arc.to, 1 - side) {
                        return Ok(self.trace(graph, ends, joint, arc.link));
                    }
                    self.marks[arc.to.index()] = own;
                    self.reached_by[arc.to.index()] = arc.link;
                    self.reached[side].push(arc.to);
                }
            }
        }
    }

    /// The nodes that the last search reached.
    pub fn reached_count(&self) -> usize {
        self.reached[0].len() + self.reached[1].len()
    }

    fn trace(
        &mut self,
        graph: &Graph,
        ends: [NodeId; 2],
        joint: [NodeId; 2],
        link: LinkId,
    ) -> &[Step] {
        self.steps.clear();
        self.steps.push((joint[0], link));
        for (side, mut node) in joint.into_iter().enumerate() {
            while node != ends[side] && self.marks[node.index()] == self.stamp + side as u64 {
                let link = self.reached_by[node.index()];
                let inward = graph.across(link, node);
                self.steps.push((if side == 0 { inward } else { node }, link));
                node = inward;
            }
            if side == 0 {
                self.steps.reverse();
            }
        }
        &self.steps
    }
}
