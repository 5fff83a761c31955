//! Exact shortest distances from many sources at once, one in each vector lane.
//!
//! A proof cannot use the search's own tables, which saturate at 16 bits and thin out to landmarks.

mod hierarchy;

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u32x16};

use super::effort::Meter;
use crate::model::NodeId;
use crate::model::network::Graph;
use hierarchy::Hierarchy;

pub(super) const LANES: usize = 16;
/// The weights of all links together must stay below this. It also stands for "not reached".
pub(super) const FAR: u32 = u32::MAX / 2;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([u32; LANES]);

/// Distances in a graph without loops or parallel links.
pub(super) struct Distances {
    hierarchy: Hierarchy,
    level: Level,
}

/// One set of link weights, and the result of the last search under them.
pub(super) struct Metric<'a> {
    distances: &'a Distances,
    /// The target and the weight of each arc of the hierarchy.
    arcs: Vec<(NodeId, u32)>,
    rows: Vec<Row>,
}

impl Distances {
    pub fn new(graph: &Graph, meter: &Meter) -> Self {
        Self { hierarchy: Hierarchy::new(graph, meter), level: Level::new() }
    }

    pub fn under(&self, weights: &[u32], meter: &Meter) -> Metric<'_> {
        debug_assert!(weights.iter().map(|&w| u64::from(w)).sum::<u64>() < u64::from(FAR));
        let Hierarchy { order, arcs, triangles, way_count, .. } = &self.hierarchy;
        let mut ways = weights.to_vec();
        ways.resize(*way_count, FAR);
        for triangle in triangles {
            let [a, b, c] = triangle.map(|way| way as usize);
            ways[c] = ways[c].min(ways[a] + ways[b]);
        }
        meter.charge(2 * (triangles.len() + arcs.len()) + 20 * order.len());
        Metric {
            distances: self,
            arcs: arcs.iter().map(|arc| (arc.to, ways[arc.way as usize])).collect(),
            rows: vec![Row([FAR; LANES]); order.len()],
        }
    }
}

impl Metric<'_> {
    /// Searches from `sources`. Returns false, with unusable distances, if the budget ran out.
    #[must_use]
    pub fn search(&mut self, sources: &[NodeId], meter: &Meter) -> bool {
        meter.charge(100);
        self.rows.fill(Row([FAR; LANES]));
        for (lane, source) in sources.iter().enumerate() {
            self.rows[source.index()].0[lane] = 0;
        }
        dispatch!(self.distances.level, simd => self.sweep(simd, meter))
    }

    /// How far `node` is from the source in `lane`.
    #[inline]
    pub fn distance(&self, lane: usize, node: NodeId) -> u32 {
        self.rows[node.index()].0[lane % LANES]
    }

    /// Up the hierarchy, Bellman-Ford in the core, and down again.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, meter: &Meter) -> bool {
        let Hierarchy { order, eliminated, first_arc, .. } = &self.distances.hierarchy;
        let core_arcs = self.arcs.len() - first_arc[*eliminated] as usize;
        for place in 0..*eliminated {
            self.push(simd, place);
        }
        let mut changed = true;
        while changed {
            if meter.spent() {
                return false;
            }
            changed = false;
            for place in (*eliminated..order.len()).rev() {
                changed |= self.pull(simd, place);
            }
            meter.charge(2 * core_arcs);
        }
        for place in (0..*eliminated).rev() {
            self.pull(simd, place);
        }
        meter.charge(3 * (self.arcs.len() - core_arcs) + 10 * order.len());
        true
    }

    #[inline(always)]
    fn at(&self, place: usize) -> (usize, Range<usize>) {
        let Hierarchy { order, first_arc, .. } = &self.distances.hierarchy;
        (order[place].index(), first_arc[place] as usize..first_arc[place + 1] as usize)
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, place: usize) {
        let (node, arcs) = self.at(place);
        let here = u32x16::load_array_ref(simd, &self.rows[node].0);
        if here.simd_eq(FAR).all_true() {
            return;
        }
        for &(to, weight) in &self.arcs[arcs] {
            let there = &mut self.rows[to.index()].0;
            u32x16::load_array_ref(simd, there).min(here + weight).store_array(there);
        }
    }

    /// Returns whether the node came closer to any source.
    #[inline(always)]
    fn pull<S: Simd>(&mut self, simd: S, place: usize) -> bool {
        let (node, arcs) = self.at(place);
        let before = u32x16::load_array_ref(simd, &self.rows[node].0);
        let mut here = before;
        for &(to, weight) in &self.arcs[arcs] {
            here = here.min(u32x16::load_array_ref(simd, &self.rows[to.index()].0) + weight);
        }
        here.store_array(&mut self.rows[node].0);
        here.simd_eq(before).any_false()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn bellman_ford(graph: &Graph, weights: &[u32], source: NodeId) -> Vec<u32> {
        let mut distance = vec![FAR; graph.node_count()];
        distance[source.index()] = 0;
        for node in graph.nodes().flat_map(|_| graph.nodes()) {
            for arc in graph.arcs(node) {
                let through = distance[arc.to.index()] + weights[arc.link.index()];
                distance[node.index()] = distance[node.index()].min(through);
            }
        }
        distance
    }

    #[test]
    fn distances_equal_bellman_ford_from_disconnected_to_dense() {
        let (mut rng, meter) = (Xoshiro256PlusPlus::seed_from_u64(1), Meter::unlimited());
        for links in [20, 60, 150, 300, 600] {
            let pairs = (0..links).map(|_| [0; 2].map(|_| NodeId(rng.random_range(0..50))));
            let ends: BTreeSet<_> =
                pairs.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect();
            let graph = Graph::new(50, ends.into_iter().collect());
            let weights: Vec<_> = graph.links().map(|_| rng.random_range(0..FAR / links)).collect();
            let sources: Vec<_> = graph.nodes().take(LANES).collect();

            let distances = Distances::new(&graph, &meter);
            let mut metric = distances.under(&weights, &meter);
            assert!(metric.search(&sources, &meter));

            for (lane, &source) in sources.iter().enumerate() {
                let found: Vec<_> = graph.nodes().map(|node| metric.distance(lane, node)).collect();
                assert_eq!(found, bellman_ford(&graph, &weights, source));
            }
        }
    }
}
