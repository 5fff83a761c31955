//! An undirected graph in flat arrays.

use fxhash::FxHashSet;

use super::LinkId;
use crate::model::NodeId;

/// A link and the end at which a route enters it.
pub(crate) type Step = (NodeId, LinkId);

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

    /// The walk from `start` along `links`, with every return to an earlier node cut out.
    pub fn without_loops(&self, start: NodeId, walk: impl Iterator<Item = LinkId>) -> Vec<LinkId> {
        let (mut node, mut links) = (start, Vec::new());
        let mut on_route = FxHashSet::from_iter([start]);
        for link in walk {
            let next = self.across(link, node);
            if on_route.insert(next) {
                links.push(link);
                node = next;
            }
            while node != next {
                on_route.remove(&node);
                node = links.pop().map_or(next, |last| self.across(last, node));
            }
        }
        links
    }

    /// 1 for a step from a link's first end to its second, else -1.
    #[inline]
    pub fn direction(&self, (from, link): Step) -> i32 {
        if self.ends(link)[0] == from { 1 } else { -1 }
    }

    /// Where `link` leads from its end `from`.
    #[inline]
    pub fn across(&self, link: LinkId, from: NodeId) -> NodeId {
        let [a, b] = self.ends(link);
        NodeId(a.0 ^ b.0 ^ from.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_loses_its_loops() {
        let ends = [[0, 1], [1, 2], [2, 3], [3, 1], [1, 4]];
        let graph = Graph::new(5, ends.map(|pair| pair.map(NodeId)).to_vec());
        let walk = [0, 0, 0, 1, 2, 3, 1, 1, 4].map(LinkId);
        assert_eq!(graph.without_loops(NodeId(0), walk.into_iter()), [LinkId(0), LinkId(4)]);
    }
}
