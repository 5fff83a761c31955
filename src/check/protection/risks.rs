//! What may fail in a network, and which sites each failure parts, whatever the plan.

use std::sync::OnceLock;

use super::cables::Cables;
use super::{Plant, Standing};
use crate::model::{Cable, Disjoint, NodeId};

/// What one accident cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Risk {
    Cable(Cable),
    /// A position in [`Rules::ducts`](crate::model::Rules::ducts).
    Duct(usize),
    /// It does not count for the services that end there.
    Site(NodeId),
}

impl Risk {
    pub fn is_guarded_by(self, disjoint: Disjoint) -> bool {
        match disjoint {
            Disjoint::Fiber => false,
            Disjoint::Cable => !matches!(self, Self::Site(_)),
            Disjoint::Site => true,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Risks {
    /// One for each cable, then for each duct and each site. A risk's number is its position here.
    pub all: Vec<Risk>,
    /// By cable: the ducts and sites that take it.
    pub(super) around: Vec<Vec<usize>>,
    /// The built cables, and then those with the candidates, if there are any.
    pub(super) networks: Vec<Network>,
}

#[derive(Debug)]
pub(super) struct Network {
    pub cables: Cables,
    /// By site: one that stands for all that are joined with it.
    parts: Vec<u32>,
    /// By risk, once it is asked for: the parts that it leaves, if they are more than before.
    parts_without: Vec<OnceLock<Option<Vec<u32>>>>,
}

impl Risks {
    pub fn new(plant: &Plant) -> Self {
        let (first_duct, ducts) = (plant.cables.len(), plant.first_equal_ducts.len());
        let sites = if plant.has_site_risks { plant.sites } else { 0 };
        let all = plant.cables.iter().copied().map(Risk::Cable).chain((0..ducts).map(Risk::Duct));
        let all: Vec<_> = all.chain((0..sites).map(NodeId::at).map(Risk::Site)).collect();
        let around = |(cable, its_ducts): (&Cable, &Vec<usize>)| {
            let ends = cable.ends.into_iter().filter(|_| sites > 0).map(|end| ducts + end.index());
            its_ducts.iter().copied().chain(ends).map(|risk| first_duct + risk).collect()
        };
        let network = |with_candidates| {
            let cables = Cables::new(plant, with_candidates);
            let parts_without = vec![OnceLock::new(); all.len()];
            Network { parts: cables.parts_without(|_| false), cables, parts_without }
        };
        let mut networks = vec![network(false)];
        networks.extend(plant.standing.contains(&Standing::Candidate).then(|| network(true)));
        Self { around: plant.cables.iter().zip(&plant.ducts).map(around).collect(), all, networks }
    }

    /// All that take `cable` down, itself included.
    pub fn of_cable(&self, cable: usize) -> impl Iterator<Item = usize> {
        std::iter::once(cable).chain(self.around[cable].iter().copied())
    }

    /// Whether no route between `ends` avoids `risk`. A site that is one of them parts them. The
    /// first question about a risk takes a pass over the network.
    pub fn separates(&self, risk: usize, ends: [NodeId; 2]) -> bool {
        if ends.map(Risk::Site).contains(&self.all[risk]) {
            return true;
        }
        let network = &self.networks[self.network_of(ends)];
        let parts = network.parts_without[risk].get_or_init(|| {
            let is_cut = |cable| self.of_cable(cable).any(|one| one == risk);
            let parts = network.cables.parts_without(is_cut);
            Some(parts).filter(|parts| count_parts(parts) > count_parts(&network.parts))
        });
        parts.as_ref().is_some_and(|parts| parts[ends[0].index()] != parts[ends[1].index()])
    }

    /// Whether so many routes join `ends` with no cable in common.
    #[cfg(feature = "import")]
    pub fn has_disjoint_routes(&self, ends: [NodeId; 2], count: u32) -> bool {
        self.networks[self.network_of(ends)].cables.disjoint_routes(ends, count, false).is_ok()
    }

    /// Which of the networks counts: candidates do, if only they join the `ends`.
    pub(super) fn network_of(&self, [a, b]: [NodeId; 2]) -> usize {
        let parts = &self.networks[0].parts;
        if parts[a.index()] == parts[b.index()] { 0 } else { self.networks.len() - 1 }
    }
}

fn count_parts(parts: &[u32]) -> usize {
    (0..).zip(parts).filter(|&(node, &root)| node == root).count()
}
