//! The links that the import has split. Their amplifier sites are numbered, and their spare km
//! dealt out, from the end that was listed first, so they are known by place and whole length.

use fxhash::FxHashMap;

use crate::model::{Instance, NodeId, Reach, lower_first};

/// How many nodes lie inside no link.
pub(super) fn own_sites(network: &Instance) -> usize {
    network.node_count().saturating_sub(network.labels.amplifier_sites)
}

/// The nodes of each split link, from one end to the other.
pub(super) struct SplitLinks(Vec<Vec<NodeId>>);

impl SplitLinks {
    pub fn of(network: &Instance) -> Self {
        let (count, first) = (network.node_count(), own_sites(network));
        let mut neighbors = vec![Vec::new(); count];
        for edge in network.edges() {
            let [a, b] = edge.ends;
            neighbors[a.index()].push(b);
            neighbors[b.index()].push(a);
        }
        let inside: Vec<_> = (first..count).map(NodeId::at).collect();
        let link = |sites: &[NodeId]| {
            let ends =
                |site: NodeId| neighbors[site.index()].iter().filter(|end| end.index() < first);
            let from = *ends(sites[0]).next()?;
            let to = *ends(sites[sites.len() - 1]).find(|&&end| end != from)?;
            Some([&[from], sites, &[to]].concat())
        };
        Self(inside.chunk_by(|a, b| neighbors[a.index()].contains(b)).filter_map(link).collect())
    }

    /// The node of `new` for each amplifier site whose link it splits alike.
    /// `sites` are the nodes of `new` for the ends.
    pub fn sites_in(&self, new: &Self, sites: &[NodeId]) -> FxHashMap<NodeId, NodeId> {
        let ends = |link: &[NodeId]| [link[0], link[link.len() - 1]];
        let by_ends: FxHashMap<_, _> =
            new.0.iter().map(|link| ((lower_first(ends(link)), link.len()), link)).collect();
        let mut found = FxHashMap::default();
        for link in &self.0 {
            let [from, to] = ends(link).map(|end| sites[end.index()]);
            let Some(same) = by_ends.get(&(lower_first([from, to]), link.len())) else { continue };
            let last = link.len() - 1;
            let step = |at: usize| (link[at], same[if same[0] == from { at } else { last - at }]);
            found.extend((1..last).map(step));
        }
        found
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
