//! Lower bounds on distances, for A*.

use fearless_simd::{Level, dispatch, prelude::*};

use super::kernel::SATURATED;
use super::rows::{BLOCK, Block, load};
use crate::model::NodeId;
use crate::model::network::Graph;

/// Saturating distances from landmarks to all nodes. While the table fits its budget every node is
/// a landmark and the bounds are exact; beyond that, a node borrows its nearest landmark.
#[derive(Debug)]
pub(crate) struct Distances {
    nodes: usize,
    landmarks: Vec<NodeId>,
    table: Vec<u16>,
    landmark_of: Vec<u32>,
}

/// Lower bounds on the distance to one node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toward<'a> {
    /// Exact, unless saturated.
    pub from_landmark: &'a [u16],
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
        let landmarks: Vec<_> =
            graph.in_clusters(graph.nodes(), BLOCK * stride).into_iter().step_by(stride).collect();
        let mut landmark_of = vec![0; nodes];
        for (landmark, node) in (0..).zip(&landmarks) {
            landmark_of[node.index()] = landmark;
        }
        Self { nodes, table: vec![0; landmarks.len() * nodes], landmarks, landmark_of }
    }

    /// The distances in the table.
    pub fn size(&self) -> usize {
        self.table.len()
    }

    pub fn toward(&self, target: NodeId) -> Toward<'_> {
        let landmark = self.landmark_of[target.index()] as usize;
        let from_landmark = &self.table[landmark * self.nodes..][..self.nodes];
        Toward { from_landmark, target: from_landmark[target.index()] }
    }

    pub fn measure(&mut self, graph: &Graph, weights: &[u16], threads: usize) {
        let nodes = self.nodes;
        let batches = std::sync::Mutex::new(
            self.landmarks.chunks(BLOCK).zip(self.table.chunks_mut(BLOCK * nodes)),
        );
        let work = || {
            let mut labels = vec![Block([0; BLOCK]); nodes];
            while let Some((landmarks, rows)) =
                batches.lock().ok().and_then(|mut batches| batches.next())
            {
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
        if self.landmarks.len() < nodes {
            self.assign_landmarks();
        }
    }

    fn assign_landmarks(&mut self) {
        let mut nearest = vec![u32::MAX; self.nodes];
        for (landmark, row) in self.table.chunks(self.nodes).enumerate() {
            for (best, &distance) in nearest.iter_mut().zip(row) {
                *best = (u32::from(distance) << 16 | landmark as u32).min(*best);
            }
        }
        self.landmark_of = nearest.into_iter().map(|best| best & 0xffff).collect();
    }
}

/// Bellman-Ford with one source in each lane. Sources that lie close together reach a node at
/// about the same time, so it is queued only a few times.
#[inline(always)]
fn flood<S: Simd>(
    simd: S,
    graph: &Graph,
    weights: &[u16],
    sources: &[NodeId],
    labels: &mut [Block],
) {
    labels.fill(Block([SATURATED; BLOCK]));
    let mut queued = vec![false; labels.len()];
    // A ring buffer with a place to spare, so that a push needs no branch.
    let mask = (labels.len() + 1).next_power_of_two() - 1;
    let mut queue = vec![NodeId(0); mask + 1];
    for (lane, &source) in sources.iter().enumerate() {
        labels[source.index()].0[lane] = 0;
        (queue[lane], queued[source.index()]) = (source, true);
    }
    let (mut head, mut tail) = (0, sources.len());
    while head != tail {
        let node = queue[head & mask];
        head += 1;
        queued[node.index()] = false;
        let here = load(simd, &labels[node.index()]);
        for arc in graph.arcs(node) {
            let offer = here.saturating_add(weights[arc.link.index()]);
            let old = load(simd, &labels[arc.to.index()]);
            offer.min(old).store_array(&mut labels[arc.to.index()].0);
            let is_due = offer.simd_lt(old).any_true() & !queued[arc.to.index()];
            queued[arc.to.index()] |= is_due;
            queue[tail & mask] = arc.to;
            tail += usize::from(is_due);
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
