//! The services of a generated instance.

use fxhash::FxHashSet;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::mix::PathMix;
use super::skeleton::{pair_count, random_pair};
use super::{Random, count, portion, share};
use crate::model::network::Graph;
use crate::model::{NodeId, Service, limits, lower_first};

/// The ends of a local service are a random walk of this many links apart.
const LOCAL_WALK: usize = 32;
/// A neighborhood may have no unused pair left; after this many walks any pair will do.
const LOCAL_TRIES: usize = 4;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct Traffic {
    /// Services [default: 2.5 N]
    #[arg(long, value_name = "T", value_parser = count(1, limits::MAX_SERVICES))]
    services: Option<usize>,
    /// How the services divide among values of K, their number of paths
    #[arg(long, value_name = "K:WEIGHT,...", default_value = "1:60,2:30,4:10")]
    mix: PathMix,
    /// Share of the services that repeat another's pair of nodes
    #[arg(long, value_name = "SHARE", default_value_t = 0.2, value_parser = share)]
    repeats: f64,
    /// Share of the services whose ends are a few links apart
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = share)]
    local: f64,
}

impl Traffic {
    pub(super) fn services(&self, graph: &Graph, random: &mut Random) -> Vec<Service> {
        let services = self.services.unwrap_or(graph.node_count() * 5 / 2);
        let mut pairs = self.distinct_pairs(services, graph, random);
        // Repeats are drawn from repeats too, so a few pairs grow heavy.
        while pairs.len() < services {
            pairs.push(pairs[random.random_range(0..pairs.len())]);
        }
        let mut paths = self.mix.deal(services);
        paths.shuffle(random);
        pairs.shuffle(random);
        let service =
            |([source, target], paths): ([NodeId; 2], _)| Service { source, target, paths };
        pairs.into_iter().zip(paths).map(service).collect()
    }

    fn distinct_pairs(
        &self,
        services: usize,
        graph: &Graph,
        random: &mut Random,
    ) -> Vec<[NodeId; 2]> {
        let nodes = graph.node_count();
        let count = services - portion(services, self.repeats);
        let count = count.clamp(1, pair_count(nodes));
        let local = portion(count, self.local);
        let mut taken = FxHashSet::default();
        let mut draw = |walks: usize| {
            let mut tries = 0;
            loop {
                let [a, b] =
                    if tries < walks { walk(graph, random) } else { random_pair(nodes, random) };
                if a != b && taken.insert(lower_first([a, b])) {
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
