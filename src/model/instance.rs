//! A network and the services it must carry.

use std::sync::Arc;

use super::{EdgeId, NodeId, limits};

/// A distance and a hop count: what an edge uses up, or what a signal can cover unamplified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reach {
    /// d of an edge, or the limit D.
    pub distance: u32,
    /// h of an edge, or the limit H.
    pub hops: u32,
}

impl Reach {
    /// Whether neither part exceeds that of `limit`.
    pub const fn within(self, limit: Self) -> bool {
        self.distance <= limit.distance && self.hops <= limit.hops
    }

    /// The shares of the two limits that it uses up, summed, in parts of D × H.
    pub(crate) fn share_of(self, limit: Self) -> u64 {
        u64::from(self.distance) * u64::from(limit.hops)
            + u64::from(self.hops) * u64::from(limit.distance)
    }

    /// This span after one more edge, and whether it had to be amplified before that edge.
    pub(crate) fn extended(self, edge: Self, limit: Self) -> (Self, bool) {
        let span = Self { distance: self.distance + edge.distance, hops: self.hops + edge.hops };
        if span.within(limit) { (span, false) } else { (edge, true) }
    }
}

/// One existing fiber. It has no direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The nodes it joins.
    pub ends: [NodeId; 2],
    /// How much of a signal's reach it uses up.
    pub length: Reach,
}

/// A demand for paths that share no edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Service {
    /// Where its paths start.
    pub source: NodeId,
    /// Where they end.
    pub target: NodeId,
    /// K, the number of paths. When it is 2, both take the same channel.
    pub paths: u32,
}

/// A problem to solve. Its numbers are in range, but its network may be disconnected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    node_count: usize,
    channels: usize,
    reach: Reach,
    edges: Vec<Edge>,
    services: Vec<Service>,
    pub(crate) labels: Labels,
}

/// What a sites file calls the parts of an instance. Each list is empty where nothing is known.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub nodes: Arc<[String]>,
    /// So many nodes at the end lie inside links that the import has split.
    pub amplifier_sites: usize,
    /// By edge: its cable, where its ends and length do not tell.
    pub cables: Arc<[String]>,
    pub services: Arc<[String]>,
}

/// Instances are equal if their numbers are.
impl PartialEq for Labels {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Labels {}

/// Why some data is not an [`Instance`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// A count or a reach limit is out of range.
    #[error("{0}")]
    Size(String),
    /// The edge with this number is wrong, for this reason.
    #[error("edge {0}: {1}")]
    Edge(usize, String),
    /// The service with this number is wrong, for this reason.
    #[error("service {0}: {1}")]
    Service(usize, String),
}

impl Instance {
    /// Validates the parts of an instance.
    pub fn new(
        node_count: usize,
        channels: usize,
        reach: Reach,
        edges: Vec<Edge>,
        services: Vec<Service>,
    ) -> Result<Self, InstanceError> {
        let instance =
            Self { node_count, channels, reach, edges, services, labels: Labels::default() };
        for (index, edge) in instance.edges.iter().enumerate() {
            instance.validate_edge(edge).map_err(|why| InstanceError::Edge(index, why))?;
        }
        for (index, service) in instance.services.iter().enumerate() {
            instance.validate_service(service).map_err(|why| InstanceError::Service(index, why))?;
        }
        instance.validate_sizes().map_err(InstanceError::Size)?;
        Ok(instance)
    }

    /// This network with `copies` of its edges as originals, and some of its services. It may be
    /// above the limit on edges, as a plan may.
    pub(crate) fn with_copies(&self, copies: &[EdgeId], services: Vec<Service>) -> Self {
        let copies = copies.iter().map(|original| self.edges[original.index()]);
        let edges = self.edges.iter().copied().chain(copies).collect();
        Self { edges, services, labels: Labels::default(), ..*self }
    }

    /// N, the number of nodes.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// P, the number of channels on each edge.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// D and H: the longest span between amplifiers.
    pub fn reach(&self) -> Reach {
        self.reach
    }

    /// The original edges.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The services, in the order that a plan lists their paths.
    pub fn services(&self) -> &[Service] {
        &self.services
    }

    /// R, the number of paths that all services need together.
    pub fn path_count(&self) -> usize {
        self.services.iter().map(|service| service.paths as usize).sum()
    }

    /// For each path of a plan, the number of its service.
    pub(crate) fn path_services(&self) -> impl Iterator<Item = usize> {
        let services = self.services.iter().enumerate();
        services.flat_map(|(index, service)| std::iter::repeat_n(index, service.paths as usize))
    }

    /// For each service, the numbers of its paths in a plan.
    pub(crate) fn path_ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.services.iter().scan(0, |next, service| {
            let first = std::mem::replace(next, *next + service.paths as usize);
            Some(first..*next)
        })
    }

    /// N, M, T, R, P, D and H.
    pub(crate) fn sizes(&self) -> [usize; 7] {
        let (m, t) = (self.edges.len(), self.services.len());
        let (d, h) = (self.reach.distance as usize, self.reach.hops as usize);
        [self.node_count, m, t, self.path_count(), self.channels, d, h]
    }

    fn validate_sizes(&self) -> Result<(), String> {
        for (value, (name, least, most)) in self.sizes().into_iter().zip(limits::SIZES) {
            if !(least..=most).contains(&value) {
                return Err(format!("{name} is {value}, expected {least} to {most}"));
            }
        }
        Ok(())
    }

    fn validate_nodes(&self, nodes: [NodeId; 2]) -> Result<(), String> {
        match nodes.iter().find(|node| node.index() >= self.node_count) {
            Some(node) => {
                Err(format!("node {node}, expected a number below N = {}", self.node_count))
            }
            None => Ok(()),
        }
    }

    fn validate_edge(&self, edge: &Edge) -> Result<(), String> {
        self.validate_nodes(edge.ends)?;
        let Reach { distance, hops } = edge.length;
        if distance > self.reach.distance {
            return Err(format!(
                "distance {distance}, expected at most D = {}",
                self.reach.distance
            ));
        }
        if hops > self.reach.hops {
            return Err(format!("{hops} hops, expected at most H = {}", self.reach.hops));
        }
        Ok(())
    }

    fn validate_service(&self, service: &Service) -> Result<(), String> {
        self.validate_nodes([service.source, service.target])?;
        if service.source == service.target {
            return Err(format!("from node {} to itself, expected two nodes", service.source));
        }
        let most = limits::MAX_PATHS_PER_SERVICE;
        if !(1..=most).contains(&service.paths) {
            return Err(format!("K is {}, expected 1 to {most}", service.paths));
        }
        Ok(())
    }
}
