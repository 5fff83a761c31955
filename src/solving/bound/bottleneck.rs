//! The places that force fibers, in words that a planner can check by hand.

use std::cmp::Reverse;

use fxhash::FxHashSet;

use super::plant::Plant;
use super::traffic::Traffic;
use crate::model::network::{Crossing, LinkId};
use crate::model::{EdgeId, NodeId};

/// They fit one screen.
const MOST_LISTED: usize = 10;

/// A bridge, or a set of links that splits the network, with fewer fibers than its traffic needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bottleneck {
    /// The ends of each link. A bridge is a single link.
    pub links: Vec<[NodeId; 2]>,
    /// All edges of those links.
    pub edges: Vec<EdgeId>,
    /// The services that must cross, counted from 0.
    pub services: Vec<usize>,
    /// Their paths.
    pub paths: u32,
    /// The channels that those take: one each, but on a flexible grid.
    pub channels: u32,
    /// The crossing services with K = 2, each of which takes one channel on two fibers. On a
    /// flexible grid, each counts once for every channel of its width.
    pub pairs: u32,
    /// The largest K of a crossing service.
    pub widest: u32,
    /// The fibers that the links have.
    pub existing: u32,
    /// The channels of those fibers that are lit, and not reserved.
    pub lit_channels: u32,
    /// The channels of those fibers that are reserved.
    pub reserved_channels: u32,
    /// The rest of their channels.
    pub free_channels: u32,
    /// The fibers that they have in any plan, at least.
    pub needed: u32,
}

impl Bottleneck {
    /// One line, with each node called what `name` returns.
    pub(crate) fn describe(&self, name: impl Fn(NodeId) -> String) -> String {
        let Self { paths, pairs, widest, existing, needed, .. } = *self;
        let kind = if self.links.len() == 1 { "bridge" } else { "cut" };
        let links: Vec<_> =
            self.links.iter().map(|&[a, b]| format!("{} - {}", name(a), name(b))).collect();
        format!(
            "+{} at {kind} {}: has {existing}, needs {needed} for {paths} paths \
             (widest K = {widest}, same-channel pairs: {pairs})",
            needed - existing,
            links.join(", "),
        )
    }
}

/// Of the bridges and `cuts`, those that lack the most fibers. No two share a link, so what they
/// lack adds up.
pub(super) fn worst(
    plant: &Plant,
    traffic: &Traffic,
    cuts: impl Iterator<Item = (Vec<LinkId>, Crossing)>,
) -> Vec<Bottleneck> {
    let bridges =
        traffic.bridges.iter().map(|&(link, across, lacking)| (vec![link], across, lacking));
    let cuts = cuts.map(|(links, across)| {
        let lacking = plant.lacking(&links, across);
        (links, across, lacking)
    });
    let mut short: Vec<_> = bridges.chain(cuts).filter(|&(.., lacking)| lacking > 0).collect();
    short.sort_by_key(|(links, _, lacking)| (Reverse(*lacking), links.len()));

    let (mut listed, mut taken) = (Vec::new(), FxHashSet::default());
    for (links, Crossing { paths: channels, pairs, widest }, lacking) in short {
        if listed.len() < MOST_LISTED && links.iter().all(|link| !taken.contains(link)) {
            taken.extend(links.iter().copied());
            let cables = || links.iter().flat_map(|&link| plant.cables_of(link));
            let existing: u32 = cables().map(|cable| cable.fibers).sum();
            let lit_channels = cables().map(|cable| cable.lit_slots).sum();
            let free_channels = cables().map(|cable| cable.room()).sum();
            let all_channels = existing * plant.instance.channels() as u32;
            let services = crossing(plant, &links);
            let paths = |&at: &usize| {
                plant.instance.services()[at].paths * plant.counts[at].circuits.max(1)
            };
            listed.push(Bottleneck {
                links: links.iter().map(|&link| plant.network.graph.ends(link)).collect(),
                edges: links.iter().flat_map(|&l| &plant.network.link(l).edges).copied().collect(),
                paths: services.iter().map(paths).sum(),
                services,
                channels,
                pairs,
                widest,
                existing,
                lit_channels,
                reserved_channels: all_channels - lit_channels - free_channels,
                free_channels,
                needed: existing + lacking,
            });
        }
    }
    listed
}

/// The services whose ends lie on different sides of `cut`.
pub(super) fn crossing(plant: &Plant, cut: &[LinkId]) -> Vec<usize> {
    let graph = &plant.network.graph;
    let mut sides = vec![None; graph.node_count()];
    for node in graph.components(|_| true).into_iter().flatten() {
        let side = *sides[node.index()].get_or_insert(false);
        for arc in graph.arcs(node) {
            sides[arc.to.index()].get_or_insert(side != cut.contains(&arc.link));
        }
    }
    let services = plant.instance.services().iter().enumerate();
    let crossing =
        services.filter(|(_, one)| sides[one.source.index()] != sides[one.target.index()]);
    crossing.map(|(number, _)| number).filter(|&at| plant.counts[at].channels > 0).collect()
}
