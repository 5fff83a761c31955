//! Which parallel edges make one link. The fewer links, the better the search packs them.

use fxhash::{FxHashMap, FxHashSet};

use super::LinkId;
use crate::model::{CableId, Disjoint, EdgeId, Instance, NodeId, Rules, lower_first};

/// Parallel cables are dealt to this many links for each path of the widest service.
const LINKS_PER_PATH: u32 = 2;

/// How far to part the parallel cables that only protection tells apart.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Grouping {
    /// Into enough links for the widest service. Paths on different links are in different cables.
    Coarse,
    /// Each is a link, so that any protected plan is one on links too.
    ByCable,
}

/// What the edges of a link have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    ends: [NodeId; 2],
    /// Set if its terms single the cable out.
    cable: Option<CableId>,
    crossing_price: u64,
    /// Set if some route's length is limited.
    distance: Option<u32>,
    ducts: Vec<usize>,
}

impl Grouping {
    /// By edge: its link, numbered in the order of first edges. A self-loop has none.
    pub(super) fn links_of_edges(self, instance: &Instance, rules: &Rules) -> Vec<Option<LinkId>> {
        let widest = instance.services().iter().map(|service| service.paths).max().unwrap_or(1);
        let hands = match self {
            _ if rules.disjoint == Disjoint::Fiber || widest == 1 => 1,
            Self::Coarse => LINKS_PER_PATH * widest,
            Self::ByCable => u32::MAX,
        };
        let services = &rules.terms.services;
        let avoided: FxHashSet<_> = services.iter().flat_map(|one| &one.avoided_cables).collect();
        let limits_length = services.iter().any(|one| one.most_distance.is_some());
        let singles_out = rules.terms.has_places() || rules.terms.has_groups();
        let mut ducts =
            if hands > 1 { rules.ducts_of_edges(instance) } else { Vec::new() }.into_iter();

        let (mut dealt, mut hand_of) = (FxHashMap::default(), FxHashMap::default());
        let mut links = FxHashMap::default();
        let edges = (0..).map(EdgeId).zip(instance.edges()).zip(rules.cables(instance));
        let link_of = edges.map(|((id, edge), cable)| {
            let terms = rules.cable_terms(id);
            let is_special = singles_out
                || terms.build_price.is_some()
                || terms.most_added.is_some()
                || !terms.reserved.is_empty()
                || avoided.contains(&cable);
            let kind = Kind {
                ends: lower_first(edge.ends),
                cable: is_special.then_some(cable),
                crossing_price: terms.crossing_price,
                distance: limits_length.then_some(edge.length.distance),
                ducts: ducts.next().unwrap_or_default(),
            };
            let hand = *hand_of.entry(cable).or_insert_with(|| {
                let count = dealt.entry(kind.clone()).or_insert(0u32);
                std::mem::replace(count, *count + 1) % hands
            });
            let next = LinkId::at(links.len());
            (kind.ends[0] != kind.ends[1]).then(|| *links.entry((kind, hand)).or_insert(next))
        });
        link_of.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Six cables of different lengths between two nodes, and a service with so many `paths`.
    fn links(grouping: Grouping, disjoint: Disjoint, paths: u32) -> Vec<u32> {
        let edges: String = (1..=6).map(|km| format!("0 1 {km} 1\n")).collect();
        let text = format!("2 6 1 {paths} 4 9 9\n{edges}0 1 {paths}");
        let rules = Rules { disjoint, ..Rules::default() };
        let links = grouping.links_of_edges(&Instance::parse(text.as_bytes()).unwrap(), &rules);
        links.into_iter().map(|link| link.unwrap().0).collect()
    }

    #[test]
    fn parallel_cables_are_parted_only_as_far_as_protection_needs() {
        assert_eq!(links(Grouping::Coarse, Disjoint::Fiber, 2), [0; 6]);
        assert_eq!(links(Grouping::ByCable, Disjoint::Cable, 1), [0; 6]);
        assert_eq!(links(Grouping::Coarse, Disjoint::Cable, 2), [0, 1, 2, 3, 0, 1]);
        assert_eq!(links(Grouping::ByCable, Disjoint::Cable, 2), [0, 1, 2, 3, 4, 5]);
    }
}
