//! Bridges, the blocks between them, and the traffic that bridges must carry.

use super::{Disconnected, Graph, LinkId};
use crate::model::{NodeId, Service};

/// The traffic across a bridge or a cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crossing {
    pub paths: u32,
    /// Services with K = 2.
    pub pairs: u32,
    /// The largest K.
    pub widest: u32,
}

impl Crossing {
    pub fn add(&mut self, service: &Service) {
        self.paths += service.paths;
        self.pairs += u32::from(service.paths == 2);
        self.widest = self.widest.max(service.paths);
    }

    /// The fewest fibers that carry it. A pair takes one channel on two fibers, so an odd fiber
    /// is of no use to pairs.
    pub fn fibers_needed(self, channels: usize) -> u32 {
        let channels = channels as u32;
        self.widest.max(self.paths.div_ceil(channels)).max(2 * self.pairs.div_ceil(channels))
    }
}

impl Graph {
    /// By link: whether it lies on no cycle.
    pub fn bridges(&self) -> Vec<bool> {
        let mut is_bridge = vec![false; self.link_count()];
        let parents = Blocks::new(self).blocks.into_iter().filter_map(|block| block.parent);
        parents.for_each(|(link, _)| is_bridge[link.index()] = true);
        is_bridge
    }
}

/// The parts that remain when all bridges are cut. The bridges join them in a forest.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    block_of: Vec<u32>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    depth: u32,
    /// The bridge toward the root, and the block at its far end.
    parent: Option<(LinkId, u32)>,
}

impl Blocks {
    pub(super) fn new(graph: &Graph) -> Self {
        let forest = DepthFirstForest::new(graph);
        let mut block_of = vec![0; graph.node_count()];
        let mut blocks: Vec<Block> = Vec::new();
        for &node in &forest.order {
            let parent = forest.parent[node.index()]
                .map(|link| (link, block_of[graph.across(link, node).index()]));
            block_of[node.index()] = match parent {
                Some((_, block)) if !forest.hangs_by_bridge(node) => block,
                _ => {
                    let depth = parent.map_or(0, |(_, block)| blocks[block as usize].depth + 1);
                    blocks.push(Block { depth, parent });
                    blocks.len() as u32 - 1
                }
            };
        }
        Self { block_of, blocks }
    }

    /// Each service counts `weight` times.
    pub(super) fn bridge_traffic(
        &self,
        services: &[Service],
        weight: impl Fn(usize) -> u32,
    ) -> Result<Vec<(LinkId, Crossing)>, Disconnected> {
        let mut traffic = vec![Crossing::default(); self.blocks.len()];
        for (index, service) in services.iter().enumerate() {
            let mut ends = [service.source, service.target].map(|end| self.block_of[end.index()]);
            while ends[0] != ends[1] {
                let [a, b] = ends.map(|block| self.blocks[block as usize]);
                let (side, deeper) = if a.depth >= b.depth { (0, a) } else { (1, b) };
                (0..weight(index)).for_each(|_| traffic[ends[side] as usize].add(service));
                let apart =
                    Disconnected { service: index, from: service.source, to: service.target };
                ends[side] = deeper.parent.ok_or(apart)?.1;
            }
        }
        let bridges = self.blocks.iter().zip(traffic);
        Ok(bridges.filter_map(|(block, crossing)| Some((block.parent?.0, crossing))).collect())
    }
}

/// Tarjan's low-link search, without recursion: a chain may be as long as the network.
struct DepthFirstForest {
    order: Vec<NodeId>,
    parent: Vec<Option<LinkId>>,
    rank: Vec<u32>,
    lowest_reached: Vec<u32>,
}

impl DepthFirstForest {
    const UNSEEN: u32 = u32::MAX;

    fn new(graph: &Graph) -> Self {
        let nodes = graph.node_count();
        let mut forest = Self {
            order: Vec::with_capacity(nodes),
            parent: vec![None; nodes],
            rank: vec![Self::UNSEEN; nodes],
            lowest_reached: vec![Self::UNSEEN; nodes],
        };
        for root in graph.nodes() {
            if forest.rank[root.index()] == Self::UNSEEN {
                forest.explore(graph, root);
            }
        }
        forest
    }

    fn explore(&mut self, graph: &Graph, root: NodeId) {
        self.enter(root, None);
        let mut stack = vec![(root, graph.arcs(root).iter())];
        while let Some((node, arcs)) = stack.last_mut() {
            let node = node.index();
            match arcs.next() {
                Some(arc) if self.parent[node] == Some(arc.link) => {}
                Some(arc) if self.rank[arc.to.index()] == Self::UNSEEN => {
                    self.enter(arc.to, Some(arc.link));
                    stack.push((arc.to, graph.arcs(arc.to).iter()));
                }
                Some(arc) => self.lower(node, self.rank[arc.to.index()]),
                None => {
                    stack.pop();
                    if let Some((above, _)) = stack.last() {
                        self.lower(above.index(), self.lowest_reached[node]);
                    }
                }
            }
        }
    }

    fn enter(&mut self, node: NodeId, by: Option<LinkId>) {
        self.parent[node.index()] = by;
        self.rank[node.index()] = self.order.len() as u32;
        self.lowest_reached[node.index()] = self.order.len() as u32;
        self.order.push(node);
    }

    fn lower(&mut self, node: usize, rank: u32) {
        self.lowest_reached[node] = self.lowest_reached[node].min(rank);
    }

    fn hangs_by_bridge(&self, node: NodeId) -> bool {
        self.lowest_reached[node.index()] == self.rank[node.index()]
    }
}
