//! Exact shortest routes under any link lengths: Dijkstra's algorithm, or A* given estimates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Graph, LinkId, Step};
use crate::model::NodeId;

const UNREACHED: u64 = u64::MAX;

/// A search that goes only as far as it is asked to. It can be started again.
///
/// [`Self::distance`] is the plain search. For any other, a caller takes nodes from
/// [`Self::settle`] and [`offer`](Self::offer)s their neighbors.
#[derive(Debug)]
pub(crate) struct Dijkstra<'a> {
    graph: &'a Graph,
    labels: Vec<Label>,
    /// The source first.
    reached: Vec<NodeId>,
    /// By distance with its estimate.
    queue: BinaryHeap<Reverse<(u64, NodeId)>>,
    /// A node that needs no queue, since none there comes before it.
    next: Option<NodeId>,
}

#[derive(Clone, Copy, Debug)]
struct Label {
    distance: u64,
    reached_by: LinkId,
    is_settled: bool,
}

impl<'a> Dijkstra<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let label = Label { distance: UNREACHED, reached_by: LinkId(0), is_settled: false };
        let labels = vec![label; graph.node_count()];
        Self { graph, labels, reached: Vec::new(), queue: BinaryHeap::new(), next: None }
    }

    /// Forgets the last search. The next starts from whatever is offered.
    pub fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.labels[node.index()].distance = UNREACHED);
        self.queue.clear();
        self.next = None;
    }

    pub fn start(&mut self, source: NodeId) {
        self.clear();
        self.offer(source, 0, 0, LinkId(0));
    }

    /// How far `target` is. `length` must be the same in every call since the start.
    pub fn distance(&mut self, target: NodeId, length: impl Fn(LinkId) -> u64) -> Option<u64> {
        while self
            .queue
            .peek()
            .is_some_and(|first| first.0.0 < self.labels[target.index()].distance)
            && let Some((node, distance)) = self.settle()
        {
            for arc in self.graph.arcs(node) {
                self.offer(arc.to, distance + length(arc.link), 0, arc.link);
            }
        }
        self.known_distance(target)
    }

    /// Notes a way to `node`, if it is the shortest so far. `estimate` is for the rest of the route.
    #[inline]
    pub fn offer(&mut self, node: NodeId, distance: u64, estimate: u64, by: LinkId) {
        if self.improves(node, distance, by) {
            self.queue.push(Reverse((distance + estimate, node)));
        }
    }

    /// [`Self::offer`], for a way that is as promising as the one to the node last settled.
    #[inline]
    pub fn offer_first(&mut self, node: NodeId, distance: u64, estimate: u64, by: LinkId) {
        if self.next.is_some() {
            self.offer(node, distance, estimate, by);
        } else if self.improves(node, distance, by) {
            self.next = Some(node);
        }
    }

    /// The most promising node that was offered and not settled since, with its distance.
    #[inline]
    pub fn settle(&mut self) -> Option<(NodeId, u64)> {
        loop {
            let node = self.next.take().or_else(|| Some(self.queue.pop()?.0.1))?;
            let label = &mut self.labels[node.index()];
            if !std::mem::replace(&mut label.is_settled, true) {
                return Some((node, label.distance));
            }
        }
    }

    /// The length of the best way to `node` that was offered.
    #[inline]
    pub fn known_distance(&self, node: NodeId) -> Option<u64> {
        Some(self.labels[node.index()].distance).filter(|&distance| distance != UNREACHED)
    }

    /// The steps from the source to a `target` whose distance was found, the last one first.
    pub fn steps_back(&self, mut target: NodeId) -> impl Iterator<Item = Step> {
        std::iter::from_fn(move || {
            let link = self.labels[target.index()].reached_by;
            target = (target != self.reached[0]).then(|| self.graph.across(link, target))?;
            Some((target, link))
        })
    }

    /// The links from the source to a `target` whose distance was found.
    pub fn route(&self, target: NodeId) -> Vec<LinkId> {
        let mut links: Vec<_> = self.steps_back(target).map(|(_, link)| link).collect();
        links.reverse();
        links
    }

    /// The nodes reached since the start, each with its [known distance](Self::known_distance).
    pub fn reached(&self) -> impl Iterator<Item = (NodeId, u64)> {
        self.reached.iter().map(|&node| (node, self.labels[node.index()].distance))
    }

    /// A measure of work that repeats.
    pub fn reached_count(&self) -> usize {
        self.reached.len()
    }

    #[inline]
    fn improves(&mut self, node: NodeId, distance: u64, reached_by: LinkId) -> bool {
        let label = &mut self.labels[node.index()];
        let is_shorter = distance < label.distance;
        if is_shorter {
            if label.distance == UNREACHED {
                self.reached.push(node);
            }
            *label = Label { distance, reached_by, is_settled: false };
        }
        is_shorter
    }
}
