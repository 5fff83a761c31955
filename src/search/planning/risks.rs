//! The cables and ducts that a service's routes have in common.

use crate::model::Rules;
use crate::network::{LinkId, Network};

/// The network's bridges and ducts.
#[derive(Debug)]
pub(super) struct Risks {
    is_bridge: Vec<bool>,
    ducts_of_link: Vec<Vec<usize>>,
    pub links_of_duct: Vec<Vec<LinkId>>,
}

#[derive(Clone, Debug)]
pub(super) struct Limits {
    /// The most paths in one cable, unless it is a bridge.
    pub per_cable: usize,
    /// The ducts that may carry all paths.
    pub shared_ducts: Vec<usize>,
}

impl Risks {
    pub fn new(network: &Network, rules: &Rules, instance: &crate::Instance) -> Self {
        let (graph, ducts) = (&network.graph, rules.ducts_of_edges(instance));
        let of_link = |link| ducts[network.link(link).copied.index()].clone();
        let ducts_of_link: Vec<_> = graph.links().map(of_link).collect();
        let mut links_of_duct = vec![Vec::new(); rules.ducts.len()];
        for (link, ducts) in graph.links().zip(&ducts_of_link) {
            ducts.iter().for_each(|&duct| links_of_duct[duct].push(link));
        }
        let is_bridge = network.links.iter().map(|link| link.bridge.is_some()).collect();
        Self { is_bridge, ducts_of_link, links_of_duct }
    }

    pub fn holds(&self, duct: usize, link: LinkId) -> bool {
        self.ducts_of_link[link.index()].contains(&duct)
    }

    /// The limits that excuse the ducts which carry all of `routes`, and no others.
    pub fn limits(&self, per_cable: usize, routes: &[impl AsRef<[LinkId]>]) -> Limits {
        Limits { per_cable, shared_ducts: self.common_ducts(routes, &[]) }
    }

    pub fn allow(&self, limits: &Limits, routes: &[impl AsRef<[LinkId]>]) -> bool {
        self.crowded_cables(routes, limits.per_cable + 1).is_empty()
            && self.common_ducts(routes, &limits.shared_ducts).is_empty()
    }

    /// The links, bridges aside, that `count` or more of `routes` take.
    pub fn crowded_cables(&self, routes: &[impl AsRef<[LinkId]>], count: usize) -> Vec<LinkId> {
        if routes.len() < count {
            return Vec::new();
        }
        let taken = routes.iter().flat_map(AsRef::as_ref).copied();
        let mut taken: Vec<_> = taken.filter(|link| !self.is_bridge[link.index()]).collect();
        taken.sort_unstable();
        taken
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() >= count)
            .map(|same| same[0])
            .collect()
    }

    /// The ducts that each of `routes` enters, other than those `excused`.
    pub fn common_ducts(&self, routes: &[impl AsRef<[LinkId]>], excused: &[usize]) -> Vec<usize> {
        let Some((first, others)) = routes.split_first() else { return Vec::new() };
        let entered = first.as_ref().iter().flat_map(|link| &self.ducts_of_link[link.index()]);
        let mut ducts: Vec<_> = entered.copied().filter(|duct| !excused.contains(duct)).collect();
        ducts.sort_unstable();
        ducts.dedup();
        for route in others {
            ducts.retain(|&duct| route.as_ref().iter().any(|&link| self.holds(duct, link)));
        }
        ducts
    }
}
