//! Whether the loss of a cable, a duct or a site parts two sites, whatever the plan.

use std::cell::OnceCell;

use super::cables::Cables;
use super::{Exposure, Risk};
use crate::model::NodeId;

/// Each cut that it is asked about takes one pass over the network.
pub(crate) struct Separation<'a> {
    exposure: &'a Exposure,
    /// By network: the parts that it has.
    part_counts: [usize; 2],
    /// By cut and network: the parts that it leaves, if they are more than before.
    known: Vec<[OnceCell<Option<Vec<u32>>>; 2]>,
}

impl Exposure {
    pub fn separation(&self) -> Separation<'_> {
        Separation {
            exposure: self,
            part_counts: self
                .networks()
                .map(|cables| count_parts(&cables.parts_without(|_| false))),
            known: vec![[const { OnceCell::new() }; 2]; self.cuts.len()],
        }
    }

    /// The built cables, and those with the candidates.
    pub(super) fn networks(&self) -> [&Cables; 2] {
        [&self.cables, self.as_built.as_ref().unwrap_or(&self.cables)]
    }

    /// Which of the [`Self::networks`] counts: candidates do, if only they join the `ends`.
    pub(super) fn network_of(&self, [a, b]: [NodeId; 2]) -> usize {
        usize::from(self.parts[a.index()] != self.parts[b.index()])
    }
}

impl Separation<'_> {
    /// `cut` is a position in [`Exposure::cuts`]. A site that is one of the `ends` parts them.
    pub fn separates(&self, cut: usize, ends: [NodeId; 2]) -> bool {
        let (exposure, network) = (self.exposure, self.exposure.network_of(ends));
        if ends.map(Risk::Site).contains(&exposure.cuts[cut].risk) {
            return true;
        }
        let parts = self.known[cut][network].get_or_init(|| {
            let is_cut = |cable| exposure.cuts_of(cable).any(|one| one == cut);
            let parts = exposure.networks()[network].parts_without(is_cut);
            Some(parts).filter(|parts| count_parts(parts) > self.part_counts[network])
        });
        parts.as_ref().is_some_and(|parts| parts[ends[0].index()] != parts[ends[1].index()])
    }
}

fn count_parts(parts: &[u32]) -> usize {
    (0..).zip(parts).filter(|&(node, &root)| node == root).count()
}
