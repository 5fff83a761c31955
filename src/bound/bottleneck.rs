//! The places that force fibers, in words that a planner can check by hand.

use std::cmp::Reverse;

use fxhash::FxHashSet;

use crate::model::{Instance, NodeId};
use crate::network::{Crossing, LinkId, Network};

/// They fit one screen.
const MOST_LISTED: usize = 10;

/// A bridge, or a set of links that splits the network, with fewer fibers than its traffic needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bottleneck {
    /// The ends of each link. A bridge is a single link.
    pub links: Vec<[NodeId; 2]>,
    /// The paths that must cross.
    pub paths: u32,
    /// The crossing services with K = 2, each of which takes one channel on two fibers.
    pub pairs: u32,
    /// The largest K of a crossing service.
    pub widest: u32,
    /// The fibers that the links have.
    pub existing: u32,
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
    instance: &Instance,
    network: &Network,
    cuts: impl Iterator<Item = (Vec<LinkId>, Crossing)>,
) -> Vec<Bottleneck> {
    let bridges = network.graph.links().filter_map(|id| Some((vec![id], network.link(id).bridge?)));
    let mut short: Vec<_> = (bridges.chain(cuts))
        .map(|(links, traffic)| {
            let existing: u32 = links.iter().map(|&id| network.link(id).edges.len() as u32).sum();
            (links, traffic, existing, traffic.fibers_needed(instance.channels()))
        })
        .filter(|(.., existing, needed)| needed > existing)
        .collect();
    short.sort_by_key(|(links, _, existing, needed)| (Reverse(needed - existing), links.len()));

    let (mut listed, mut taken) = (Vec::new(), FxHashSet::default());
    for (links, Crossing { paths, pairs, widest }, existing, needed) in short {
        if listed.len() < MOST_LISTED && links.iter().all(|link| !taken.contains(link)) {
            taken.extend(links.iter().copied());
            let links = links.iter().map(|&link| network.graph.ends(link)).collect();
            listed.push(Bottleneck { links, paths, pairs, widest, existing, needed });
        }
    }
    listed
}
