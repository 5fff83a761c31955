//! Lower bounds on distances, for A*.

use std::collections::VecDeque;

use fearless_simd::{Level, dispatch, prelude::*};

use super::kernel::SATURATED;
use super::rows::{BLOCK, Block, load};
use crate::model::NodeId;
use crate::network::{Chains, Graph, LinkId, Place};

/// Saturating distances from landmarks to all nodes. While the table fits its budget every node is
/// a landmark and the bounds are exact; beyond that, a node borrows its nearest landmark.
#[derive(Debug)]
pub(crate) struct Distances {
    nodes: usize,
    /// Every `stride`-th node is a landmark.
    stride: usize,
    table: Vec<u16>,
    landmark_of: Vec<u32>,
}

/// Lower bounds on the distance to one node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toward<'a> {
    from_landmark: &'a [u16],
    target: u16,
}

impl Toward<'_> {
    #[inline(always)]
    pub fn from(self, node: NodeId) -> u16 {
        self.from_landmark[node.index()].abs_diff(self.target)
    }
}

impl Distances {
    /// All zero until it is [`measure`](Self::measure)d. It keeps about `budget` distances at most.
    pub fn new(graph: &Graph, budget: usize) -> Self {
        let nodes = graph.node_count();
        let stride = (nodes * nodes).div_ceil(budget).max(1);
        let table = vec![0; nodes.div_ceil(stride) * nodes];
        Self { nodes, stride, table, landmark_of: vec![0; nodes] }
    }

    pub fn toward(&self, target: NodeId) -> Toward<'_> {
        let landmark = self.landmark_of[target.index()] as usize;
        let from_landmark = &self.table[landmark * self.nodes..][..self.nodes];
        Toward { from_landmark, target: from_landmark[target.index()] }
    }

    pub fn measure(&mut self, graph: &Graph, weights: &[u16], threads: usize) {
        let (nodes, stride) = (self.nodes, self.stride);
        let batches = std::sync::Mutex::new(self.table.chunks_mut(BLOCK * nodes).enumerate());
        let work = || {
            let mut labels = vec![Block([0; BLOCK]); nodes];
            while let Some((batch, rows)) = batches.lock().ok().and_then(|mut batches| batches.next()) {
                let landmarks = (batch * BLOCK * stride..).step_by(stride).take(rows.len() / nodes);
                dispatch!(Level::new(), simd => flood(simd, graph, weights, landmarks, &mut labels));
                transpose(&labels, rows);
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads.min(nodes / 256) {
                scope.spawn(work);
            }
            work();
        });
        self.assign_landmarks();
    }

    fn assign_landmarks(&mut self) {
        if self.stride == 1 {
            self.landmark_of = (0..self.nodes as u32).collect();
            return;
        }
        let mut nearest = vec![u32::MAX; self.nodes];
        for (landmark, row) in self.table.chunks(self.nodes).enumerate() {
            for (best, &distance) in nearest.iter_mut().zip(row) {
                *best = (u32::from(distance) << 16 | landmark as u32).min(*best);
            }
        }
        self.landmark_of = nearest.into_iter().map(|best| best & 0xffff).collect();
    }
}

/// Bellman-Ford with one source in each lane.
#[inline(always)]
fn flood<S: Simd>(simd: S, graph: &Graph, weights: &[u16], sources: impl Iterator<Item = usize>, labels: &mut [Block]) {
    labels.fill(Block([SATURATED; BLOCK]));
    let mut queued = vec![false; labels.len()];
    let mut queue = VecDeque::with_capacity(labels.len());
    for (lane, source) in sources.enumerate() {
        labels[source].0[lane] = 0;
        queue.push_back(NodeId::at(source));
    }
    while let Some(node) = queue.pop_front() {
        queued[node.index()] = false;
        let here = load(simd, &labels[node.index()]);
        for arc in graph.arcs(node) {
            let offer = here.saturating_add(weights[arc.link.index()]);
            let old = load(simd, &labels[arc.to.index()]);
            offer.min(old).store_array(&mut labels[arc.to.index()].0);
            if offer.simd_lt(old).any_true() & !queued[arc.to.index()] {
                queued[arc.to.index()] = true;
                queue.push_back(arc.to);
            }
        }
    }
}

fn transpose(labels: &[Block], rows: &mut [u16]) {
    const TILE: usize = 128;
    for (tile, blocks) in labels.chunks(TILE).enumerate() {
        for (lane, row) in rows.chunks_mut(labels.len()).enumerate() {
            for (distance, block) in row[tile * TILE..].iter_mut().zip(blocks) {
                *distance = block.0[lane % BLOCK];
            }
        }
    }
}

/// [`Distances`] between junctions, extended to the nodes inside chains.
#[derive(Debug)]
pub(crate) struct Estimates<'a> {
    chains: &'a Chains,
    link_weights: Vec<u16>,
    chain_weights: Vec<u16>,
    /// For each node, the junctions on either side and the distance to them.
    anchors: Vec<[(NodeId, u16); 2]>,
    junctions: Distances,
}

impl<'a> Estimates<'a> {
    /// 48 MB: exact for up to 4,900 junctions.
    const BUDGET: usize = 24_000_000;

    pub fn new(chains: &'a Chains, full: &Graph) -> Self {
        let mut estimates = Self {
            chains,
            link_weights: vec![0; full.link_count()],
            chain_weights: vec![0; chains.graph.link_count()],
            anchors: vec![Default::default(); full.node_count()],
            junctions: Distances::new(&chains.graph, Self::BUDGET),
        };
        estimates.anchor_nodes();
        estimates
    }

    /// `weight` must be at most each link's cheapest channel.
    pub fn measure(&mut self, weight: impl Fn(LinkId) -> u16, threads: usize) {
        self.link_weights = (0..self.link_weights.len()).map(LinkId::at).map(weight).collect();
        let chains = self.chains;
        self.chain_weights = chains.graph.links().map(|chain| self.weigh(chains.links(chain))).collect();
        self.anchor_nodes();
        self.junctions.measure(&chains.graph, &self.chain_weights, threads);
    }

    pub fn link_weight(&self, link: LinkId) -> u16 {
        self.link_weights[link.index()]
    }

    pub(super) fn chain_weights(&self) -> &[u16] {
        &self.chain_weights
    }

    /// Bounds from any junction to the node `target`.
    pub(super) fn junctions_toward(&self, target: NodeId) -> impl Fn(NodeId) -> u16 {
        let [a, b] = self.anchors[target.index()].map(|(anchor, rest)| (self.junctions.toward(anchor), rest));
        move |junction| a.0.from(junction).saturating_add(a.1).min(b.0.from(junction).saturating_add(b.1))
    }

    /// Bounds from any node to `target` that differ across a link by no more than its weight.
    pub(super) fn nodes_toward(&self, target: NodeId) -> impl Fn(NodeId) -> u16 {
        let [a, b] = self.anchors[target.index()];
        let beacon = self.junctions.toward(if a.1 <= b.1 { a.0 } else { b.0 }).from_landmark;
        let to_beacon = move |node: NodeId| {
            let [a, b] = self.anchors[node.index()];
            beacon[a.0.index()].saturating_add(a.1).min(beacon[b.0.index()].saturating_add(b.1))
        };
        let rest = to_beacon(target);
        move |node| to_beacon(node).abs_diff(rest)
    }

    fn weigh(&self, links: &[LinkId]) -> u16 {
        links.iter().map(|&link| self.link_weight(link)).sum()
    }

    fn anchor_nodes(&mut self) {
        for node in 0..self.anchors.len() {
            self.anchors[node] = match self.chains.place(NodeId::at(node)) {
                Place::Junction(junction) => [(junction, 0); 2],
                Place::Inside { chain, offset } => {
                    let [a, b] = self.chains.graph.ends(chain);
                    let (before, after) = self.chains.links(chain).split_at(offset);
                    [(a, self.weigh(before)), (b, self.weigh(after))]
                }
            };
        }
    }
}
