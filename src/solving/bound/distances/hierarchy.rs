//! A contraction hierarchy whose shape does not depend on the weights.
//!
//! Nodes of low degree are eliminated one by one, and the neighbors of each are joined by
//! shortcuts. What is left, the core, is small in a geographic network.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fxhash::FxHashMap;

use crate::model::NodeId;
use crate::model::network::Graph;
use crate::solving::bound::effort::Meter;

/// Past this degree, eliminating a node adds more shortcuts than it saves sweeps.
const MOST_NEIGHBORS: usize = 12;

/// An arc to a neighbor. The first ways are the graph's links, and the rest are shortcuts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub to: NodeId,
    pub way: u32,
}

#[derive(Debug)]
pub(super) struct Hierarchy {
    /// The eliminated nodes in their order, then the core.
    pub order: Vec<NodeId>,
    pub eliminated: usize,
    /// Where the arcs of each node of `order` start: those it had when it was eliminated.
    pub first_arc: Vec<u32>,
    pub arcs: Vec<Arc>,
    /// `[a, b, c]`: way `c` is at most as long as `a` and `b` together.
    pub triangles: Vec<[u32; 3]>,
    pub way_count: usize,
}

impl Hierarchy {
    pub fn new(graph: &Graph, meter: &Meter) -> Self {
        let mut remaining = Remaining::new(graph);
        let (mut order, mut triangles) = (Vec::new(), Vec::new());
        let mut gone = vec![false; graph.node_count()];
        let mut queue: BinaryHeap<_> =
            graph.nodes().map(|node| Reverse((graph.arcs(node).len(), node))).collect();
        while let Some(Reverse((degree, node))) = queue.pop() {
            if degree > MOST_NEIGHBORS || meter.spent() {
                break;
            }
            if gone[node.index()] || degree != remaining.degree[node.index()] {
                continue;
            }
            gone[node.index()] = true;
            order.push(node);
            remaining.arcs[node.index()].retain(|arc| !gone[arc.to.index()]);
            let arcs = remaining.arcs[node.index()].clone();
            for (index, a) in arcs.iter().enumerate() {
                for b in &arcs[index + 1..] {
                    triangles.push([a.way, b.way, remaining.join(a.to, b.to)]);
                }
                remaining.degree[a.to.index()] -= 1;
                queue.push(Reverse((remaining.degree[a.to.index()], a.to)));
            }
            meter.charge(200 + 30 * degree * degree);
        }
        let eliminated = order.len();
        for node in graph.nodes().filter(|node| !gone[node.index()]) {
            order.push(node);
            remaining.arcs[node.index()].retain(|arc| !gone[arc.to.index()]);
        }
        let (mut first_arc, mut arcs) = (vec![0], Vec::new());
        for node in &order {
            arcs.extend(&remaining.arcs[node.index()]);
            first_arc.push(arcs.len() as u32);
        }
        Self { order, eliminated, first_arc, arcs, triangles, way_count: remaining.way_count }
    }
}

/// The graph during elimination. Arcs to eliminated nodes linger, but `degree` omits them.
struct Remaining {
    arcs: Vec<Vec<Arc>>,
    degree: Vec<usize>,
    ways: FxHashMap<[NodeId; 2], u32>,
    way_count: usize,
}

impl Remaining {
    fn new(graph: &Graph) -> Self {
        let arcs_of = |node| graph.arcs(node).iter().map(|a| Arc { to: a.to, way: a.link.0 });
        let key = |[a, b]: [NodeId; 2]| [a.min(b), a.max(b)];
        Self {
            arcs: graph.nodes().map(|node| arcs_of(node).collect()).collect(),
            degree: graph.nodes().map(|node| graph.arcs(node).len()).collect(),
            ways: graph.links().map(|link| (key(graph.ends(link)), link.0)).collect(),
            way_count: graph.link_count(),
        }
    }

    /// The way between two nodes, which is a new shortcut if they had none.
    fn join(&mut self, a: NodeId, b: NodeId) -> u32 {
        *self.ways.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let way = self.way_count as u32;
            self.way_count += 1;
            for (from, to) in [(a, b), (b, a)] {
                self.arcs[from.index()].push(Arc { to, way });
                self.degree[from.index()] += 1;
            }
            way
        })
    }
}
