//! An undirected graph in flat arrays.

use super::LinkId;
use crate::model::NodeId;

/// A link seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    pub to: NodeId,
    pub link: LinkId,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    ends: Vec<[NodeId; 2]>,
    first_arc: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Graph {
    /// Link `i` joins `ends[i]`.
    pub fn new(node_count: usize, ends: Vec<[NodeId; 2]>) -> Self {
        let mut first_arc = vec![0u32; node_count + 1];
        for node in ends.iter().flatten() {
            first_arc[node.index() + 1] += 1;
        }
        for node in 0..node_count {
            first_arc[node + 1] += first_arc[node];
        }
        let mut next = first_arc.clone();
        let mut arcs = vec![Arc::default(); 2 * ends.len()];
        for (index, &[a, b]) in ends.iter().enumerate() {
            for (from, to) in [(a, b), (b, a)] {
                arcs[next[from.index()] as usize] = Arc { to, link: LinkId::at(index) };
                next[from.index()] += 1;
            }
        }
        Self { ends, first_arc, arcs }
    }

    pub fn node_count(&self) -> usize {
        self.first_arc.len() - 1
    }

    pub fn link_count(&self) -> usize {
        self.ends.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.node_count()).map(NodeId::at)
    }

    pub fn links(&self) -> impl Iterator<Item = LinkId> + use<> {
        (0..self.link_count()).map(LinkId::at)
    }

    #[inline]
    pub fn arcs(&self, node: NodeId) -> &[Arc] {
        &self.arcs[self.first_arc[node.index()] as usize..self.first_arc[node.index() + 1] as usize]
    }

    #[inline]
    pub fn ends(&self, link: LinkId) -> [NodeId; 2] {
        self.ends[link.index()]
    }

    /// Where `link` leads from its end `from`.
    #[inline]
    pub fn across(&self, link: LinkId, from: NodeId) -> NodeId {
        let [a, b] = self.ends(link);
        NodeId(a.0 ^ b.0 ^ from.0)
    }
}
