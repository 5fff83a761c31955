//! The drawing's detail: sparse stress, lowered by stochastic gradient descent.
//!
//! Each node keeps its true distance from its nearest nodes and from the pivots, and each pivot
//! speaks for the nodes around it.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::distances::{Pivots, nearest_first};
use super::{Point, separation};
use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph};

const NEAREST: usize = 20;
const ROUNDS: i32 = 30;
/// The step falls from the first to the last; a link of mean length has weight 1.
const FIRST_STEP: f64 = 30.0;
const LAST_STEP: f64 = 0.01;
/// Rounds reorder runs of springs, which is much cheaper than reordering the springs.
const RUN: usize = 64;

/// Moves `node` toward `length` from `anchor`.
struct Spring {
    node: NodeId,
    anchor: NodeId,
    length: f32,
    weight: f32,
}

impl Spring {
    fn new(node: NodeId, anchor: NodeId, length: f64, speaks_for: usize) -> Self {
        let weight = speaks_for as f64 / (length * length);
        Self { node, anchor, length: length as f32, weight: weight as f32 }
    }

    fn pull(&self, points: &mut [Point], step: f64) {
        let anchor = points[self.anchor.index()];
        let point = &mut points[self.node.index()];
        let drawn = separation(*point, anchor).max(1e-9);
        let share =
            (f64::from(self.weight) * step).min(0.5) * (1.0 - f64::from(self.length) / drawn);
        *point = [0, 1].map(|axis| point[axis] + share * (anchor[axis] - point[axis]));
    }
}

pub(super) fn relax(points: &mut [Point], graph: &Graph, lengths: &[f64], pivots: &Pivots) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    // Nodes that the pivots cannot tell apart start on one spot, where no spring has a direction.
    points.iter_mut().flatten().for_each(|value| *value += rng.random_range(-0.05..0.05));
    let mut springs = pivot_springs(graph, pivots);
    if pivots.nodes.len() < graph.node_count() {
        add_local_springs(&mut springs, graph, lengths);
    }
    springs.shuffle(&mut rng);
    let mut runs: Vec<&[Spring]> = springs.chunks(RUN).collect();
    let decay = (LAST_STEP / FIRST_STEP).powf(1.0 / f64::from(ROUNDS - 1));
    for round in 0..ROUNDS {
        let step = FIRST_STEP * decay.powi(round);
        runs.shuffle(&mut rng);
        runs.iter().copied().flatten().for_each(|spring| spring.pull(points, step));
    }
}

fn pivot_springs(graph: &Graph, pivots: &Pivots) -> Vec<Spring> {
    let mut springs = Vec::new();
    for (index, (&pivot, row)) in pivots.nodes.iter().zip(&pivots.distances).enumerate() {
        let members = row.iter().zip(&pivots.closest).filter(|&(_, &closest)| closest == index);
        let mut region: Vec<f64> = members.map(|(&distance, _)| distance).collect();
        region.sort_by(f64::total_cmp);
        springs.extend(graph.nodes().filter(|&node| node != pivot).map(|node| {
            let length = row[node.index()];
            Spring::new(node, pivot, length, region.partition_point(|&d| d <= length / 2.0))
        }));
    }
    springs
}

fn add_local_springs(springs: &mut Vec<Spring>, graph: &Graph, lengths: &[f64]) {
    let mut search = Dijkstra::new(graph);
    for node in graph.nodes() {
        let linked = graph.arcs(node).iter().map(|arc| (arc.to, lengths[arc.link.index()]));
        let near = nearest_first(&mut search, graph, lengths, node, NEAREST).skip(1).take(NEAREST);
        springs.extend(linked.chain(near).map(|(other, d)| Spring::new(node, other, d, 1)));
    }
}
