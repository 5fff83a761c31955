//! Orders in which neighbors lie close together, and so do their entries in any table.

use std::collections::VecDeque;

use super::{Graph, LinkId, Network};
use crate::model::NodeId;

impl Graph {
    /// All nodes, in runs of about `size` that lie close together. `roots` has each node once, and
    /// a run starts at the first of them that is left.
    pub fn in_clusters(&self, roots: impl IntoIterator<Item = NodeId>, size: usize) -> Vec<NodeId> {
        let (mut order, mut placed) = (Vec::new(), vec![false; self.node_count()]);
        let mut seen_from = vec![None; self.node_count()];
        for root in roots {
            let end = (order.len() + 1).next_multiple_of(size);
            let mut queue = VecDeque::from_iter((!placed[root.index()]).then_some(root));
            while let Some(node) = queue.pop_front().filter(|_| order.len() < end) {
                if !std::mem::replace(&mut placed[node.index()], true) {
                    order.push(node);
                }
                let neighbors = self.arcs(node).iter().map(|arc| arc.to);
                queue.extend(
                    neighbors.filter(|next| seen_from[next.index()].replace(root) != Some(root)),
                );
            }
        }
        order
    }
}

impl Network {
    /// The same network, with the links numbered so that those of a route share cache lines.
    pub fn in_local_order(&self) -> Self {
        /// Nodes whose links' entries fill about a page, and about a cache line.
        const REGION: usize = 512;
        const CLUSTER: usize = 12;
        let graph = &self.graph;
        let nodes = graph.in_clusters(graph.in_clusters(graph.nodes(), REGION), CLUSTER);
        let (mut order, mut numbers) = (Vec::new(), vec![None; graph.link_count()]);
        for arc in nodes.into_iter().flat_map(|node| graph.arcs(node)) {
            numbers[arc.link.index()].get_or_insert_with(|| {
                order.push(arc.link);
                LinkId::at(order.len() - 1)
            });
        }
        let ends = order.iter().map(|&link| graph.ends(link)).collect();
        Self {
            graph: Graph::new(graph.node_count(), ends),
            links: order.iter().map(|&link| self.link(link).clone()).collect(),
            link_of_edge: self.link_of_edge.iter().map(|link| numbers[(*link)?.index()]).collect(),
            lit: self.lit.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Instance;

    #[test]
    fn renumbered_links_keep_their_edges_and_ends() {
        let instance = Instance::parse(include_bytes!("../../../instances/medium.txt")).unwrap();
        let network = Network::new(&instance).unwrap();
        let local = network.in_local_order();
        assert_eq!(local.links.len(), network.links.len());
        for (old, link) in network.graph.links().zip(&network.links) {
            let new = local.link_of(link.edges[0]).unwrap();
            assert_eq!((&local.link(new).edges, local.link(new).floor), (&link.edges, link.floor));
            assert_eq!(local.graph.ends(new), network.graph.ends(old));
        }
    }
}
