//! Services merged by their ends, and grouped so that few searches reach them all.

use std::ops::Range;

use super::count::{together, traffic_of};
use super::distances::LANES;
use super::plant::Plant;
use crate::model::network::Crossing;
use crate::model::{NodeId, Service};

/// All the services between two nodes that have the same K and are of one kind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    pub source: NodeId,
    pub target: NodeId,
    pub traffic: Crossing,
    /// What else its services have in common.
    pub kind: usize,
    /// The place of `source` among the sources of its batch.
    pub lane: usize,
}

impl Demand {
    /// A service counts once for each channel that its paths take.
    pub fn services(&self) -> u32 {
        self.traffic.paths / self.traffic.widest
    }
}

/// The demands that one search from up to [`LANES`] sources serves.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    pub sources: Vec<NodeId>,
    pub demands: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Demands {
    pub all: Vec<Demand>,
    pub batches: Vec<Batch>,
}

impl Demands {
    /// Each service comes with its kind and the channels that a path takes. Those from a node to itself are left out.
    pub fn new(
        plant: &Plant,
        node_count: usize,
        services: impl Iterator<Item = (Service, usize, u32)>,
    ) -> Self {
        let mut services: Vec<_> = services.filter(|(s, ..)| s.source != s.target).collect();
        choose_sources(node_count, &mut services);
        services.sort_unstable_by_key(|&(s, kind, _)| (s.source, s.target, s.paths, kind));

        let (mut all, mut batches) = (Vec::new(), Vec::new());
        let by_source: Vec<_> = services.chunk_by(|a, b| a.0.source == b.0.source).collect();
        for batch in by_source.chunks(LANES) {
            let first = all.len();
            for (lane, services) in batch.iter().enumerate() {
                for equal in services.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                    let each = equal.iter().map(|(one, _, channels)| traffic_of(one, *channels));
                    let traffic = plant.under_rules(each.fold(Crossing::default(), together));
                    let (Service { source, target, .. }, kind, _) = equal[0];
                    all.push(Demand { source, target, traffic, kind, lane });
                }
            }
            let sources = batch.iter().map(|services| services[0].0.source).collect();
            batches.push(Batch { sources, demands: first..all.len() });
        }
        Self { all, batches }
    }
}

/// Turns each service to start at its busier end, which leaves few distinct sources.
fn choose_sources(node_count: usize, services: &mut [(Service, usize, u32)]) {
    let mut ending_at = vec![0u32; node_count];
    for (service, ..) in &*services {
        ending_at[service.source.index()] += 1;
        ending_at[service.target.index()] += 1;
    }
    let rank = |node: NodeId| (ending_at[node.index()], node);
    for (service, ..) in services {
        if rank(service.source) < rank(service.target) {
            std::mem::swap(&mut service.source, &mut service.target);
        }
    }
}
