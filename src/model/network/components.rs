//! The connected components of a graph.

use super::{Graph, LinkId};
use crate::model::NodeId;

impl Graph {
    /// The sets of nodes that `is_open` links join, in the order of their lowest nodes. Each is in
    /// breadth-first order from that node.
    pub fn components(&self, is_open: impl Fn(LinkId) -> bool) -> Vec<Vec<NodeId>> {
        let mut is_seen = vec![false; self.node_count()];
        let mut is_new = |node: NodeId| !std::mem::replace(&mut is_seen[node.index()], true);
        let around = |root| {
            let (mut nodes, mut next) = (is_new(root).then(|| vec![root])?, 0);
            while let Some(&node) = nodes.get(next) {
                let open = self.arcs(node).iter().filter(|arc| is_open(arc.link));
                nodes.extend(open.map(|arc| arc.to).filter(|&to| is_new(to)));
                next += 1;
            }
            Some(nodes)
        };
        self.nodes().filter_map(around).collect()
    }

    /// By node: the lowest node of its [component](Self::components).
    pub fn component_roots(&self, is_open: impl Fn(LinkId) -> bool) -> Vec<NodeId> {
        let mut roots = vec![NodeId(0); self.node_count()];
        for nodes in self.components(is_open) {
            nodes.iter().for_each(|node| roots[node.index()] = nodes[0]);
        }
        roots
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_open_links_join_components() {
        let ends = [[3, 0], [1, 1], [2, 3], [4, 1], [0, 2]];
        let graph = Graph::new(6, ends.map(|pair| pair.map(NodeId)).to_vec());
        let expected =
            [&[0, 3, 2][..], &[1, 4], &[5]].map(|all| all.iter().copied().map(NodeId).collect());
        assert_eq!(graph.components(|_| true), expected as [Vec<_>; 3]);
        assert_eq!(graph.component_roots(|link| link.0 < 3), [0, 1, 0, 0, 4, 5].map(NodeId));
    }
}
