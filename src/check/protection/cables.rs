//! The network as a graph of cables, and what its cuts separate.

use std::collections::VecDeque;

use fxhash::FxHashMap;
use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use super::{Plant, Standing};
use crate::model::{Cable, NodeId};

#[derive(Debug)]
pub(super) struct Cables {
    pub list: Vec<Cable>,
    /// By cable: whether it counts as part of the network.
    is_there: Vec<bool>,
    /// By node: the cables that end there.
    at: Vec<Vec<usize>>,
}

impl Cables {
    /// Candidates keep their numbers, but join nothing unless they are taken `as_built`.
    pub fn new(plant: &Plant, as_built: bool) -> Self {
        let counts = |&one| one == Standing::Built || as_built && one == Standing::Candidate;
        let is_there: Vec<_> = plant.standing.iter().map(counts).collect();
        let mut at = vec![Vec::new(); plant.sites];
        for (number, cable) in plant.cables.iter().enumerate().filter(|one| is_there[one.0]) {
            cable.ends.iter().for_each(|end| at[end.index()].push(number));
        }
        Self { list: plant.cables.clone(), is_there, at }
    }

    /// By cable: whether it lies on no cycle. A cable that is not there lies on none.
    pub fn bridges(&self) -> Vec<bool> {
        let there: Vec<_> = (0..self.list.len()).filter(|&cable| self.is_there[cable]).collect();
        let ends = there.iter().map(|&cable| self.list[cable].ends);
        let graph = UnGraph::<(), ()>::from_edges(ends.clone().map(|[a, b]| (a.0, b.0)));
        let mut side_by_side = FxHashMap::<_, u32>::default();
        ends.for_each(|ends| *side_by_side.entry(ends).or_default() += 1);
        let mut is_bridge: Vec<_> = self.is_there.iter().map(|is_there| !is_there).collect();
        for cable in petgraph::algo::bridges(&graph).map(|edge| there[edge.id().index()]) {
            // petgraph takes parallel edges for one.
            is_bridge[cable] = side_by_side[&self.list[cable].ends] == 1;
        }
        is_bridge
    }

    /// By node: one node that stands for all that stay joined with it when
    /// the cables that `is_cut` names are gone.
    pub fn parts_without(&self, is_cut: impl Fn(usize) -> bool) -> Vec<u32> {
        let mut parts = UnionFind::new(self.at.len());
        for (number, cable) in self.list.iter().enumerate() {
            if self.is_there[number] && !is_cut(number) {
                parts.union(cable.ends[0].0, cable.ends[1].0);
            }
        }
        parts.into_labeling()
    }

    /// Whether `count` routes join `ends` and no two share a cable, nor with `sites_too` a node
    /// between. If not, gives by node the side of a cut that is too narrow.
    pub fn disjoint_routes(
        &self,
        ends: [NodeId; 2],
        count: u32,
        sites_too: bool,
    ) -> Result<(), Vec<bool>> {
        let [source, target] = ends.map(NodeId::index);
        // By cable: the end at which a route enters it.
        let mut entered_at = vec![None; self.list.len()];
        for _ in 0..count {
            let came_by = self.search([source, target], &entered_at, sites_too);
            let Some(mut state) =
                [2 * target, 2 * target + 1].into_iter().find(|&at| came_by[at].is_some())
            else {
                return Err(came_by
                    .chunks(2)
                    .map(|both| both.iter().any(Option::is_some))
                    .collect());
            };
            while let Some((cable, before)) = came_by[state].filter(|_| state / 2 != source) {
                // Two routes in opposite directions trade tails, and leave the cable free.
                entered_at[cable] = entered_at[cable].xor(Some(before / 2));
                state = before;
            }
        }
        Ok(())
    }

    pub fn degree(&self, node: NodeId) -> usize {
        self.at[node.index()].len()
    }

    /// Looks for one more route. State `2 * node` may go on freely. State `2 * node + 1` has come
    /// to a node that a route holds, and can only follow that one back. Gives by state the cable
    /// and the state before it.
    fn search(
        &self,
        [source, target]: [usize; 2],
        entered_at: &[Option<usize>],
        sites_too: bool,
    ) -> Vec<Option<(usize, usize)>> {
        let is_held = |node: usize| {
            sites_too && node != source && self.at[node].iter().any(|&by| entered_at[by].is_some())
        };
        let mut came_by = vec![None; 2 * self.at.len()];
        came_by[2 * source] = Some((0, 0));
        let mut queue = VecDeque::from([2 * source]);
        while let Some(state) = queue.pop_front().filter(|state| state / 2 != target) {
            let node = state / 2;
            for &cable in self.at[node].iter().filter(|&&cable| entered_at[cable] != Some(node)) {
                let (next, goes_back) = (self.across(cable, node), entered_at[cable].is_some());
                let after = 2 * next + usize::from(!goes_back && is_held(next));
                if (goes_back || state % 2 == 0) && next != node && came_by[after].is_none() {
                    came_by[after] = Some((cable, state));
                    queue.push_back(after);
                }
            }
        }
        came_by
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
    use crate::model::{Edge, Instance, Reach, Rules};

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
            let plant = Plant::of_instance(&instance.unwrap(), &Rules::default()).0;
            let cables = Cables::new(&plant, false);
            let least_cut = |ends: [NodeId; 2]| {
                let parts = |side: u32, [a, b]: [NodeId; 2]| (side >> a.0 ^ side >> b.0) & 1 == 1;
                let size = |side| cables.list.iter().filter(|one| parts(side, one.ends)).count();
                (0..1 << NODES).filter(|&side| parts(side, ends)).map(size).min()
            };
            let alone = cables.list.iter().map(|cable| least_cut(cable.ends) == Some(1));
            assert_eq!(cables.bridges(), alone.collect::<Vec<_>>());
            let ends = [NodeId(0), NodeId(1)];
            let most = least_cut(ends).unwrap() as u32;
            assert!(cables.disjoint_routes(ends, most, false).is_ok());
            assert!(cables.disjoint_routes(ends, most + 1, false).is_err());

            // Menger: a cut takes the nodes of `lost`, and the cables that still leave `side`.
            let inner_sets = || (0..1u32 << NODES).step_by(4);
            let size = |lost: u32, side: u32| {
                let is_left = |[a, b]: [NodeId; 2]| (lost >> a.0 | lost >> b.0) & 1 == 0;
                let leaves = |[a, b]: [NodeId; 2]| (side >> a.0 ^ side >> b.0) & 1 == 1;
                let cut = cables.list.iter().filter(|one| is_left(one.ends) && leaves(one.ends));
                lost.count_ones() + cut.count() as u32
            };
            let sizes =
                inner_sets().flat_map(|lost| inner_sets().map(move |side| size(lost, side | 1)));
            let most = sizes.min().unwrap();
            assert!(cables.disjoint_routes(ends, most, true).is_ok());
            assert!(cables.disjoint_routes(ends, most + 1, true).is_err());
        }
    }
}
