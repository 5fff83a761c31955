//! The few shortest distances that stand in for all N² of them.

use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph};

/// As many pivots as keep their table of distances at a fixed size.
pub(super) fn affordable_pivots(node_count: usize) -> usize {
    (1_000_000 / node_count).clamp(16, 150)
}

/// Nodes spread over a connected graph, each as far as can be from those before it.
pub(super) struct Pivots {
    pub nodes: Vec<NodeId>,
    /// By pivot, then by node.
    pub distances: Vec<Vec<f64>>,
    /// For each node, the closest pivot's position in `nodes`.
    pub closest: Vec<usize>,
}

impl Pivots {
    pub fn new(graph: &Graph, lengths: &[f64], most: usize) -> Self {
        let size = graph.node_count();
        let mut pivots = Self { nodes: Vec::new(), distances: Vec::new(), closest: vec![0; size] };
        let (mut gap, mut search) = (vec![f64::INFINITY; size], Dijkstra::new(graph));
        for index in 0..most.min(size) {
            let farthest = graph.nodes().max_by(|a, b| gap[a.index()].total_cmp(&gap[b.index()]));
            let pivot = farthest.unwrap_or_default();
            let mut row = vec![0.0; size];
            for (node, distance) in nearest_first(&mut search, graph, lengths, pivot, usize::MAX) {
                row[node.index()] = distance;
                if distance < gap[node.index()] {
                    gap[node.index()] = distance;
                    pivots.closest[node.index()] = index;
                }
            }
            pivots.nodes.push(pivot);
            pivots.distances.push(row);
        }
        pivots
    }
}

/// The nodes by their distance from `source`. It follows at most `most_arcs` arcs of a node, so
/// that passing a hub stays cheap.
pub(super) fn nearest_first(
    search: &mut Dijkstra<'_>,
    graph: &Graph,
    lengths: &[f64],
    source: NodeId,
    most_arcs: usize,
) -> impl Iterator<Item = (NodeId, f64)> {
    search.start(source);
    std::iter::from_fn(move || {
        // Floats that are not negative sort as their bits do.
        let (node, bits) = search.settle()?;
        let (distance, arcs) = (f64::from_bits(bits), graph.arcs(node));
        let (before, after) = arcs.split_at(source.index() % arcs.len().max(1));
        for arc in after.iter().chain(before).take(most_arcs) {
            search.offer(arc.to, (distance + lengths[arc.link.index()]).to_bits(), 0, arc.link);
        }
        Some((node, distance))
    })
}
