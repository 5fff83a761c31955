//! Lower bounds on all distances from a few searches, for a proof that has no time for more.

use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph, LinkId};

/// Enough for the corners of a map.
const LANDMARKS: usize = 4;

/// How far each node is from a few nodes that lie far apart.
pub(super) struct Landmarks {
    distances: Vec<[u64; LANDMARKS]>,
}

impl Landmarks {
    pub fn new(graph: &Graph, length: impl Fn(LinkId) -> u32) -> Self {
        let mut distances = vec![[0; LANDMARKS]; graph.node_count()];
        let mut search = Dijkstra::new(graph);
        for index in 0..LANDMARKS {
            let remoteness = |node: &NodeId| distances[node.index()][..index].iter().min().copied();
            let Some(landmark) = graph.nodes().max_by_key(remoteness) else { break };
            search.start(landmark);
            for node in graph.nodes() {
                let distance = search.distance(node, |link| length(link).into());
                distances[node.index()][index] = distance.unwrap_or(0);
            }
        }
        Self { distances }
    }

    /// By the triangle inequality, no route between `a` and `b` is shorter.
    pub fn apart(&self, a: NodeId, b: NodeId) -> u64 {
        let both = self.distances[a.index()].iter().zip(self.distances[b.index()]);
        both.map(|(a, b)| a.abs_diff(b)).max().unwrap_or(0)
    }
}
