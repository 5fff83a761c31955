//! The services of a generated instance.

use fxhash::FxHashSet;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::skeleton::{pair_count, random_pair, sorted};
use super::{PathMix, Random, portion};
use crate::model::network::Graph;
use crate::model::{NodeId, Service};

/// The ends of a local service are a random walk of this many links apart.
const LOCAL_WALK: usize = 32;
/// A neighborhood may have no unused pair left; after this many walks any pair will do.
const LOCAL_TRIES: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Traffic {
    /// At least 1.
    pub services: usize,
    pub paths: PathMix,
    /// Share of the services that repeat the ends of another; more if the pairs run out.
    pub repeat_share: f64,
    /// Share of the node pairs that lie near each other.
    pub local_share: f64,
}

impl Traffic {
    pub(super) fn services(&self, graph: &Graph, random: &mut Random) -> Vec<Service> {
        let mut pairs = self.distinct_pairs(graph, random);
        // Repeats are drawn from repeats too, so a few pairs grow heavy.
        while pairs.len() < self.services {
            pairs.push(pairs[random.random_range(0..pairs.len())]);
        }
        let mut paths = self.paths.deal(self.services);
        paths.shuffle(random);
        pairs.shuffle(random);
        let service =
            |([source, target], paths): ([NodeId; 2], _)| Service { source, target, paths };
        pairs.into_iter().zip(paths).map(service).collect()
    }

    fn distinct_pairs(&self, graph: &Graph, random: &mut Random) -> Vec<[NodeId; 2]> {
        let nodes = graph.node_count();
        let count = self.services - portion(self.services, self.repeat_share);
        let count = count.clamp(1, pair_count(nodes));
        let local = portion(count, self.local_share);
        let mut taken = FxHashSet::default();
        let mut draw = |walks: usize| {
            let mut tries = 0;
            loop {
                let [a, b] =
                    if tries < walks { walk(graph, random) } else { random_pair(nodes, random) };
                if a != b && taken.insert(sorted([a, b])) {
                    return [a, b];
                }
                tries += 1;
            }
        };
        (0..count).map(|index| draw(if index < local { LOCAL_TRIES } else { 0 })).collect()
    }
}

fn walk(graph: &Graph, random: &mut Random) -> [NodeId; 2] {
    let start = NodeId::at(random.random_range(0..graph.node_count()));
    let end = (0..LOCAL_WALK).fold(start, |node, _| {
        let arcs = graph.arcs(node);
        arcs[random.random_range(0..arcs.len())].to
    });
    [start, end]
}
