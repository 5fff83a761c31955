//! Proofs that no plan meets the rules.

use super::bottleneck::crossing;
use super::count::{together, traffic_of};
use super::plant::Plant;
use crate::model::network::{Crossing, LinkId};
use crate::model::{EdgeId, NodeId};

/// Why no plan meets the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// No routes keep all its limits and its protection, even if it were the only service.
    Service { service: usize },
    /// These edges part the network, and their cables cannot hold the services that must cross.
    Full { edges: Vec<EdgeId>, services: Vec<usize> },
    /// No choice of fibers carries all services, though no one service or cut shows it.
    Limits,
}

impl Obstacle {
    /// Those of `cuts` that lack more fibers than they may get, and of the borders around what
    /// cables without a limit join. No two share a link.
    pub(super) fn of_cuts(
        plant: &Plant,
        cuts: impl Iterator<Item = (Vec<LinkId>, Crossing)>,
    ) -> Vec<Self> {
        /// Each takes a pass over the network and the services.
        const MOST_LISTED: usize = 20;
        let room = |links: &[LinkId]| {
            let cables = links.iter().flat_map(|&link| plant.cables_of(link));
            cables
                .filter(|cable| cable.can_grow())
                .map(|c| c.most_added)
                .fold(0, u32::saturating_add)
        };
        let is_unlimited = |link| room(&[link]) == u32::MAX;
        if plant.network.graph.links().all(is_unlimited) {
            return Vec::new();
        }
        let mut full: Vec<_> = cuts.chain(borders(plant, is_unlimited)).collect();
        full.retain(|(links, traffic)| {
            room(links) < u32::MAX && plant.lacking(links, *traffic) > room(links)
        });
        full.sort_by_key(|(links, _)| links.len());
        let mut is_listed = vec![false; plant.network.links.len()];
        full.retain(|(links, _)| {
            let is_new = links.iter().all(|link| !is_listed[link.index()]);
            links.iter().for_each(|link| is_listed[link.index()] |= is_new);
            is_new
        });
        let obstacle = |(links, _): &(Vec<LinkId>, _)| Self::Full {
            edges: links.iter().flat_map(|&l| &plant.network.link(l).edges).copied().collect(),
            services: crossing(plant, links),
        };
        full.iter().take(MOST_LISTED).map(obstacle).collect()
    }
}

/// The links around each part that `is_inner` links join, and the traffic across them.
fn borders(plant: &Plant, is_inner: impl Fn(LinkId) -> bool) -> Vec<(Vec<LinkId>, Crossing)> {
    let graph = &plant.network.graph;
    let roots = graph.component_roots(is_inner);
    let parts = |ends: [NodeId; 2]| {
        let [a, b] = ends.map(|end| roots[end.index()].index());
        [a, b].into_iter().filter(move |_| a != b)
    };
    let mut borders = vec![(Vec::new(), Crossing::default()); graph.node_count()];
    for link in graph.links() {
        parts(graph.ends(link)).for_each(|part| borders[part].0.push(link));
    }
    for (service, count) in plant.instance.services().iter().zip(plant.counts) {
        for part in parts([service.source, service.target]) {
            borders[part].1 = together(borders[part].1, traffic_of(service, count.channels));
        }
    }
    borders.retain(|(links, _)| !links.is_empty());
    borders.into_iter().map(|(links, traffic)| (links, plant.under_rules(traffic))).collect()
}
