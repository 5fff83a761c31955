//! Finds the cuts that have too few fibers for some wide service, by maximum flows.

use petgraph::unionfind::UnionFind;

use super::cover::{Cover, MOST};
use crate::model::NodeId;
use crate::model::network::{Graph, LargestFlow, LinkId};
use crate::solving::search::budget::Stage;

/// A wide service, between junctions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub ends: [NodeId; 2],
    pub paths: u8,
}

#[derive(Debug)]
pub(super) struct Separator {
    /// Widest first.
    pub needs: Vec<Need>,
    search: LargestFlow,
}

impl Separator {
    pub fn new(graph: &Graph, mut needs: Vec<Need>) -> Self {
        needs.sort_by_key(|need| std::cmp::Reverse(need.paths));
        // Connectivity is transitive, so a maximum spanning forest of the needs implies the rest.
        let mut classes = UnionFind::new(graph.node_count());
        needs.retain(|need| classes.union(need.ends[0].0, need.ends[1].0));
        Self { needs, search: LargestFlow::new(graph) }
    }

    /// Whether the levels of `cover` meet `need`. If not, it gains the cut that is short.
    pub fn is_met(&mut self, graph: &Graph, Need { ends, paths }: Need, cover: &mut Cover) -> bool {
        let mut missing = u32::from(paths);
        self.search.flow.clear();
        while missing > 0 {
            let capacity = |chain: LinkId| cover.levels[chain.index()].into();
            match self.search.send(graph, ends, missing, capacity, |_, _| false) {
                Ok(sent) => missing -= sent,
                Err(side) => {
                    cover.add_cut(&members(side.border(graph)), paths);
                    return false;
                }
            }
        }
        true
    }

    /// Raises `levels` until every need is met, and adds each cut that was short to `cover`.
    pub fn repair(
        &mut self,
        graph: &Graph,
        levels: &mut [u8],
        cover: &mut Cover,
        stage: &Stage<'_>,
    ) {
        // Nodes of one class are already joined widely enough, so a flow may end at any of them.
        let mut classes = UnionFind::new(graph.node_count());
        for &Need { ends, paths } in self.needs.iter().take_while(|_| !stage.is_overdue()) {
            let roots = ends.map(|end| classes.find_mut(end.0));
            let mut missing = u32::from(paths);
            self.search.flow.clear();
            while missing > 0 {
                let capacity = |chain: LinkId| levels[chain.index()].into();
                let in_class = |node: NodeId, end: usize| classes.find(node.0) == roots[end];
                match self.search.send(graph, ends, missing, capacity, in_class) {
                    Ok(sent) => missing -= sent,
                    Err(side) => {
                        let members = members(side.border(graph));
                        cover.add_cut(&members, paths);
                        raise_cheapest(&members, levels, cover);
                    }
                }
                cover.work += 25 * self.search.reached_count() as u64;
            }
            classes.union(roots[0], roots[1]);
        }
    }
}

fn members(cut: impl Iterator<Item = LinkId>) -> Vec<u32> {
    let mut members: Vec<u32> = cut.map(|link| link.0).collect();
    members.sort_unstable();
    members
}

fn raise_cheapest(members: &[u32], levels: &mut [u8], cover: &Cover) {
    let next_cost = |chain: usize| cover.costs[chain][usize::from(levels[chain]) + 1];
    let raisable =
        members.iter().map(|&chain| chain as usize).filter(|&chain| levels[chain] < MOST);
    let cheapest = raisable.min_by(|&a, &b| next_cost(a).total_cmp(&next_cost(b)));
    levels[cheapest.expect("a short cut has a chain below the widest need")] += 1;
}
