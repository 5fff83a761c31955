//! Exact shortest routes under any link lengths, for work that is not worth a table.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Graph, LinkId};
use crate::model::NodeId;

const UNREACHED: u64 = u64::MAX;

/// A search from one source that goes only as far as it is asked to. It can be started again.
#[derive(Debug)]
pub(crate) struct Dijkstra<'a> {
    graph: &'a Graph,
    distances: Vec<u64>,
    reached_by: Vec<LinkId>,
    /// The source first.
    reached: Vec<NodeId>,
    queue: BinaryHeap<Reverse<(u64, NodeId)>>,
}

impl<'a> Dijkstra<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            distances: vec![UNREACHED; graph.node_count()],
            reached_by: vec![LinkId(0); graph.node_count()],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    pub fn start(&mut self, source: NodeId) {
        self.reached.drain(..).for_each(|node| self.distances[node.index()] = UNREACHED);
        self.queue.clear();
        self.offer(source, 0, LinkId(0));
    }

    /// How far `target` is. `length` must be the same in every call since the start.
    pub fn distance(&mut self, target: NodeId, length: impl Fn(LinkId) -> u64) -> Option<u64> {
        while let Some(&Reverse((distance, node))) = self.queue.peek()
            && distance < self.distances[target.index()]
        {
            self.queue.pop();
            if distance == self.distances[node.index()] {
                for arc in self.graph.arcs(node) {
                    self.offer(arc.to, distance + length(arc.link), arc.link);
                }
            }
        }
        Some(self.distances[target.index()]).filter(|&distance| distance != UNREACHED)
    }

    /// The links from the source to a `target` whose distance was found.
    pub fn route(&self, mut target: NodeId) -> Vec<LinkId> {
        let mut links = Vec::new();
        while target != self.reached[0] {
            links.push(self.reached_by[target.index()]);
            target = self.graph.across(self.reached_by[target.index()], target);
        }
        links.reverse();
        links
    }

    /// The nodes reached since the start: a measure of work that repeats.
    pub fn reached_count(&self) -> usize {
        self.reached.len()
    }

    fn offer(&mut self, node: NodeId, distance: u64, by: LinkId) {
        let known = &mut self.distances[node.index()];
        if distance < *known {
            if std::mem::replace(known, distance) == UNREACHED {
                self.reached.push(node);
            }
            self.reached_by[node.index()] = by;
            self.queue.push(Reverse((distance, node)));
        }
    }
}
