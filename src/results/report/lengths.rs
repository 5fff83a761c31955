//! How short each circuit's paths could be.

use super::Network;
use crate::model::network::{Dijkstra, Graph, LinkId};

/// About 10 s of search. The contest's limits take a sixth of it at most.
const MOST_NODE_VISITS: usize = 200_000_000;

impl Network<'_> {
    /// By circuit: the metres of its shortest route. `None` for those that a huge network leaves
    /// no time for.
    pub(super) fn shortest_routes(&self) -> Vec<Option<u64>> {
        let (ends, metres): (_, Vec<_>) =
            self.links_in_use().map(|(id, link)| (self.graph.ends(id), link.metres)).unzip();
        let graph = Graph::new(self.graph.node_count(), ends);
        let ends = |circuit: usize| self.circuits[circuit].ends;
        let mut order: Vec<usize> = (0..self.circuits.len()).collect();
        order.sort_by_key(|&circuit| ends(circuit)[0]);
        let (mut search, mut visits) = (Dijkstra::new(&graph), 0);
        let mut lengths = vec![None; order.len()];
        for same_source in order.chunk_by(|&a, &b| ends(a)[0] == ends(b)[0]) {
            search.start(ends(same_source[0])[0]);
            for &circuit in same_source {
                let length = |link: LinkId| metres[link.index()];
                lengths[circuit] = search.distance(ends(circuit)[1], length);
            }
            visits += search.reached_count();
            if visits > MOST_NODE_VISITS {
                break;
            }
        }
        lengths
    }
}
