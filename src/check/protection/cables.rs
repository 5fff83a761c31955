//! The network as a graph of cables, and what its cuts separate.

use std::collections::VecDeque;

use fxhash::FxHashMap;
use petgraph::unionfind::UnionFind;

use crate::model::{Cable, Instance, NodeId};

#[derive(Debug)]
pub(super) struct Cables {
    pub list: Vec<Cable>,
    /// By original edge.
    pub of_edge: Vec<usize>,
    /// By node: the cables that end there.
    at: Vec<Vec<usize>>,
}

/// A breadth-first search: the nodes in the order reached, and by node the cable that led there.
struct Tree {
    order: Vec<usize>,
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
        let mut forest = Tree::new(self.at.len());
        (0..self.at.len()).for_each(|root| self.grow(&mut forest, root, None, |_, _| true));
        let mut rank = vec![0; self.at.len()];
        forest.order.iter().enumerate().for_each(|(place, &node)| rank[node] = place);
        let mut is_bridge = vec![false; self.list.len()];
        forest.reached_by.iter().flatten().for_each(|&cable| is_bridge[cable] = true);
        let chords: Vec<_> = (0..self.list.len()).filter(|&cable| !is_bridge[cable]).collect();
        // Each chord closes a cycle. Nodes on cycles merge, and go by the one nearest the root.
        let mut merged = UnionFind::new(self.at.len());
        let mut top: Vec<usize> = (0..self.at.len()).collect();
        for chord in chords {
            loop {
                let [a, b] = self.list[chord].ends.map(|end| top[merged.find_mut(end.index())]);
                let lower = if rank[a] > rank[b] { a } else { b };
                let Some(cable) = forest.reached_by[lower].filter(|_| a != b) else { break };
                let above = top[merged.find_mut(self.across(cable, lower))];
                is_bridge[cable] = false;
                merged.union(lower, above);
                top[merged.find_mut(lower)] = above;
            }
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
            let mut tree = Tree::new(self.at.len());
            self.grow(&mut tree, source, Some(target), |from, by| entered_at[by] != Some(from));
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

    /// Extends `tree` from `root` over the cables that are `open` from a node, as far as `goal`.
    fn grow(
        &self,
        tree: &mut Tree,
        root: usize,
        goal: Option<usize>,
        open: impl Fn(usize, usize) -> bool,
    ) {
        let mut queue = VecDeque::new();
        if !std::mem::replace(&mut tree.is_reached[root], true) {
            queue.push_back(root);
        }
        while let Some(node) = queue.pop_front().filter(|&node| Some(node) != goal) {
            tree.order.push(node);
            for &cable in self.at[node].iter().filter(|&&cable| open(node, cable)) {
                let next = self.across(cable, node);
                if !std::mem::replace(&mut tree.is_reached[next], true) {
                    tree.reached_by[next] = Some(cable);
                    queue.push_back(next);
                }
            }
        }
    }

    fn across(&self, cable: usize, from: usize) -> usize {
        let [a, b] = self.list[cable].ends;
        a.index() ^ b.index() ^ from
    }
}

impl Tree {
    fn new(nodes: usize) -> Self {
        Self { order: Vec::new(), reached_by: vec![None; nodes], is_reached: vec![false; nodes] }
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
