//! The sections of a link that is beyond the reach. Between each two lies an amplifier site.

use fxhash::FxHashMap;

use super::{Instance, NodeId, Reach, lower_first};

/// The fewest sections that keep a link within both limits. `length` and `reach` are in one unit:
/// whole km for an instance, whose format has no fractions, and metres for a study.
pub(crate) fn count(length: u64, reach: u64, hops: u32, max_hops: u32) -> u64 {
    length.div_ceil(reach).max(hops.div_ceil(max_hops).into()).max(1)
}

/// Which sections get the units that are left when a length is divided. Stored plans depend on it.
#[derive(Clone, Copy)]
pub(crate) enum Remainder {
    /// In an instance.
    First,
    /// In a study.
    Spread,
}

impl Remainder {
    /// The part of `total` in each of `count` sections. No two differ by more than 1.
    pub fn divide(self, total: u64, count: u64) -> impl Iterator<Item = u64> {
        (0..count).map(move |section| match self {
            Self::First => total / count + u64::from(section < total % count),
            Self::Spread => total * (section + 1) / count - total * section / count,
        })
    }

    /// The same for `hops`, of which each section has at least one unless the link has none.
    pub fn divide_hops(self, hops: u32, count: u64) -> impl Iterator<Item = u32> {
        self.divide(hops.into(), count).map(move |part| (part as u32).max(hops.min(1)))
    }
}

/// The links of an instance that the import has split: the nodes of each, from end to end.
pub(crate) struct SplitLinks(Vec<Vec<NodeId>>);

impl SplitLinks {
    /// The last `amplifier_sites` nodes of `network` lie inside links.
    pub fn of(network: &Instance, amplifier_sites: usize) -> Self {
        let first = network.node_count().saturating_sub(amplifier_sites);
        let mut neighbors = vec![Vec::new(); network.node_count()];
        for [a, b] in network.edges().iter().map(|edge| edge.ends) {
            neighbors[a.index()].push(b);
            neighbors[b.index()].push(a);
        }
        let inside: Vec<_> = (first..network.node_count()).map(NodeId::at).collect();
        let link = |sites: &[NodeId]| {
            let ends =
                |site: NodeId| neighbors[site.index()].iter().filter(|end| end.index() < first);
            let from = *ends(sites[0]).next()?;
            let to = *ends(sites[sites.len() - 1]).find(|&&end| end != from)?;
            Some([&[from], sites, &[to]].concat())
        };
        Self(inside.chunk_by(|a, b| neighbors[a.index()].contains(b)).filter_map(link).collect())
    }

    /// Each link's ends, the lower first, and all its nodes.
    pub fn iter(&self) -> impl Iterator<Item = ([NodeId; 2], &[NodeId])> {
        self.0.iter().map(|link| (lower_first([link[0], link[link.len() - 1]]), &link[..]))
    }

    /// By edge: the length of its whole link. Parallel links have one order in all their sections.
    pub fn whole_lengths(&self, network: &Instance) -> Vec<Reach> {
        let edges = network.edges();
        let mut between = FxHashMap::<_, Vec<usize>>::default();
        for (at, edge) in edges.iter().enumerate() {
            between.entry(lower_first(edge.ends)).or_default().push(at);
        }
        let mut lengths: Vec<_> = edges.iter().map(|edge| edge.length).collect();
        for link in &self.0 {
            let sections: Vec<_> =
                link.windows(2).map(|ends| &between[&lower_first([ends[0], ends[1]])]).collect();
            for fiber in 0..sections[0].len() {
                let parts = || sections.iter().filter_map(|section| section.get(fiber).copied());
                let sum = |part: fn(Reach) -> u32| {
                    parts().map(|at| part(edges[at].length)).fold(0, u32::saturating_add)
                };
                let whole = Reach { distance: sum(|one| one.distance), hops: sum(|one| one.hops) };
                parts().for_each(|at| lengths[at] = whole);
            }
        }
        lengths
    }
}
