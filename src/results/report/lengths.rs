//! How long each service's paths are, and how short they could be.

use super::Analysis;
use crate::model::network::{Dijkstra, LinkId};
use crate::model::{EdgeId, Path};

/// About 10 s of search. The contest's limits take a sixth of it at most.
const MOST_NODE_VISITS: usize = 200_000_000;

/// The length of a candidate that gets no fiber: more than any route's.
const UNBUILT: u64 = 1 << 44;

impl Analysis<'_> {
    pub(super) fn distance(&self, edge: EdgeId) -> u32 {
        self.instance.edges()[self.plan.original_of(edge, self.instance).index()].length.distance
    }

    pub(super) fn length(&self, path: &Path) -> u64 {
        path.edges.iter().map(|&edge| u64::from(self.distance(edge))).sum()
    }

    /// By service: the length of its shortest route. `None` for those that a huge network leaves
    /// no time for.
    pub(super) fn shortest_lengths(&self) -> &[Option<u64>] {
        self.shortest_lengths.get_or_init(|| {
            let services = self.instance.services();
            let mut order: Vec<usize> = (0..services.len()).collect();
            order.sort_by_key(|&service| services[service].source);
            let (mut search, mut visits) = (Dijkstra::new(&self.links.graph), 0);
            let length = |link: LinkId| match &self.links.uses[link.index()] {
                link if link.fibers.is_empty() => UNBUILT,
                link => link.distance.into(),
            };
            let mut lengths = vec![None; services.len()];
            for same_source in order.chunk_by(|&a, &b| services[a].source == services[b].source) {
                search.start(services[same_source[0]].source);
                for &service in same_source {
                    lengths[service] = search.distance(services[service].target, length);
                }
                visits += search.reached_count();
                if visits > MOST_NODE_VISITS {
                    break;
                }
            }
            lengths
        })
    }
}
