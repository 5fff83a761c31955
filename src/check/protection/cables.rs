//! The network as a graph of cables, and what its cuts separate.

use std::collections::VecDeque;

use fxhash::FxHashMap;
use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use crate::model::{Cable, Instance, NodeId};

#[derive(Debug)]
pub(super) struct Cables {
    pub list: Vec<Cable>,
    /// By original edge.
    pub of_edge: Vec<usize>,
    /// By node: the cables that end there.
    at: Vec<Vec<usize>>,
}

/// A breadth-first search, by node.
struct Tree {
    reached_by: Vec<Option<usize>>,
    is_reached: Vec<bool>,
}

impl Cables {
    pub fn new(instance: &Instance) -> Self {
        let (mut list, mut at) = (Vec::new(), vec![Vec::new(); instance.node_count()]);
        let mut numbers = FxHashMap::default();
        let of_edge = instance.edges().iter().map(|edge| {
            *numbers.entry(edge.cable()).or_insert_with(|| {
                edge.ends.iter().for_each(|end| at[end.index()].push(list.len()));
                list.push(edge.cable());
                list.len() - 1
            })
        });
        Self { of_edge: of_edge.collect(), list, at }
    }

    /// By cable: whether it lies on no cycle.
    pub fn bridges(&self) -> Vec<bool> {
        let ends = self.list.iter().map(|cable| (cable.ends[0].0, cable.ends[1].0));
        let graph = UnGraph::<(), ()>::from_edges(ends);
        let mut side_by_side = FxHashMap::<_, u32>::default();
        self.list.iter().for_each(|cable| *side_by_side.entry(cable.ends).or_default() += 1);
        let mut is_bridge = vec![false; self.list.len()];
        for cable in petgraph::algo::bridges(&graph).map(|edge| edge.id().index()) {
            // petgraph takes parallel edges for one.
            is_bridge[cable] = side_by_side[&self.list[cable].ends] == 1;
        }
        is_bridge
    }

    /// The nodes that stay joined when the cables that `is_cut` names are gone.
    pub fn parts_without(&self, is_cut: impl Fn(usize) -> bool) -> UnionFind<u32> {
        let mut parts = UnionFind::new(self.at.len());
        for (_, cable) in self.list.iter().enumerate().filter(|&(number, _)| !is_cut(number)) {
            parts.union(cable.ends[0].0, cable.ends[1].0);
        }
        parts
    }

    /// Whether `count` routes join `ends` and no two share a cable. If not, gives by node the side
    /// of a cut that has too few cables.
    pub fn disjoint_routes(&self, ends: [NodeId; 2], count: u32) -> Result<(), Vec<bool>> {
        let [source, target] = ends.map(NodeId::index);
        // By cable: the end at which a route enters it.
        let mut entered_at = vec![None; self.list.len()];
        for _ in 0..count {
            let tree = self.search(source, target, |from, by| entered_at[by] != Some(from));
            if !tree.is_reached[target] {
                return Err(tree.is_reached);
            }
            let mut node = target;
            while let Some(cable) = tree.reached_by[node] {
                node = self.across(cable, node);
                // Two routes in opposite directions trade tails, and leave the cable free.
                entered_at[cable] = entered_at[cable].xor(Some(node));
            }
        }
        Ok(())
    }

    pub fn degree(&self, node: NodeId) -> usize {
        self.at[node.index()].len()
    }

    /// Searches from `root` over the cables that are `open` from a node, as far as `goal`.
    fn search(&self, root: usize, goal: usize, open: impl Fn(usize, usize) -> bool) -> Tree {
        let nodes = self.at.len();
        let mut tree = Tree { reached_by: vec![None; nodes], is_reached: vec![false; nodes] };
        tree.is_reached[root] = true;
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front().filter(|&node| node != goal) {
            for &cable in self.at[node].iter().filter(|&&cable| open(node, cable)) {
                let next = self.across(cable, node);
                if !std::mem::replace(&mut tree.is_reached[next], true) {
                    tree.reached_by[next] = Some(cable);
                    queue.push_back(next);
                }
            }
        }
        tree
    }

    fn across(&self, cable: usize, from: usize) -> usize {
        let [a, b] = self.list[cable].ends;
        a.index() ^ b.index() ^ from
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::model::{Edge, Reach};

    #[test]
    fn bridges_and_disjoint_routes_agree_with_trying_every_cut() {
        const NODES: u32 = 7;
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for count in (2..16).cycle().take(300) {
            let edges = (0..count).map(|_| Edge {
                ends: [0; 2].map(|_| NodeId(rng.random_range(0..NODES))),
                length: Reach { distance: rng.random_range(0..2), hops: 1 },
            });
            let reach = Reach { distance: 1, hops: 1 };
            let instance = Instance::new(NODES as usize, 1, reach, edges.collect(), Vec::new());
            let cables = Cables::new(&instance.unwrap());
            let least_cut = |ends: [NodeId; 2]| {
                let parts = |side: u32, [a, b]: [NodeId; 2]| (side >> a.0 ^ side >> b.0) & 1 == 1;
                let size = |side| cables.list.iter().filter(|one| parts(side, one.ends)).count();
                (0..1 << NODES).filter(|&side| parts(side, ends)).map(size).min()
            };
            let alone = cables.list.iter().map(|cable| least_cut(cable.ends) == Some(1));
            assert_eq!(cables.bridges(), alone.collect::<Vec<_>>());
            let ends = [NodeId(0), NodeId(1)];
            let most = least_cut(ends).unwrap() as u32;
            assert!(cables.disjoint_routes(ends, most).is_ok());
            assert!(cables.disjoint_routes(ends, most + 1).is_err());
        }
    }
}
