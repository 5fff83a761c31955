//! Finds the cuts that have too few fibers for some wide service, by maximum flows.

use petgraph::unionfind::UnionFind;

use super::cover::{Cover, MOST};
use crate::model::NodeId;
use crate::network::{Graph, LinkId, Meeting};
use crate::search::budget::Stage;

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
    meeting: Meeting,
    flow: Vec<i32>,
    used: Vec<LinkId>,
}

impl Separator {
    pub fn new(graph: &Graph, mut needs: Vec<Need>) -> Self {
        needs.sort_by_key(|need| std::cmp::Reverse(need.paths));
        // Connectivity is transitive, so a maximum spanning forest of the needs implies the rest.
        let mut classes = UnionFind::new(graph.node_count());
        needs.retain(|need| classes.union(need.ends[0].0, need.ends[1].0));
        Self {
            needs,
            meeting: Meeting::new(graph),
            flow: vec![0; graph.link_count()],
            used: Vec::new(),
        }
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
            let mut missing = i32::from(paths);
            while missing > 0 {
                let room = |flow: &[i32], step: (NodeId, LinkId)| {
                    i32::from(levels[step.1.index()]) - flow[step.1.index()] * graph.direction(step)
                };
                let in_class = |node: NodeId, end: usize| classes.find(node.0) == roots[end];
                match self.meeting.connect(graph, ends, |step| room(&self.flow, step) > 0, in_class)
                {
                    Ok(steps) => {
                        let amount = steps
                            .iter()
                            .map(|&step| room(&self.flow, step))
                            .fold(missing, i32::min);
                        for &step in steps {
                            self.flow[step.1.index()] += amount * graph.direction(step);
                            self.used.push(step.1);
                        }
                        missing -= amount;
                    }
                    Err(enclosure) => {
                        let arcs = enclosure.nodes.iter().flat_map(|&node| graph.arcs(node));
                        let leaving = arcs.filter(|arc| !enclosure.contains(arc.to));
                        let mut members: Vec<u32> = leaving.map(|arc| arc.link.0).collect();
                        members.sort_unstable();
                        cover.add_cut(&members, paths);
                        let next_cost =
                            |chain: usize| cover.costs[chain][usize::from(levels[chain]) + 1];
                        let raisable = members
                            .iter()
                            .map(|&chain| chain as usize)
                            .filter(|&chain| levels[chain] < MOST);
                        let cheapest =
                            raisable.min_by(|&a, &b| next_cost(a).total_cmp(&next_cost(b)));
                        levels[cheapest.expect("a short cut has a chain below the widest need")] +=
                            1;
                    }
                }
                cover.work += 25 * self.meeting.reached_count() as u64;
            }
            for link in self.used.drain(..) {
                self.flow[link.index()] = 0;
            }
            classes.union(roots[0], roots[1]);
        }
    }
}
