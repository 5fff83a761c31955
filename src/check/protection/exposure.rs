//! What one cut of a cable or a duct does to a valid plan.

use super::cables::Cables;
use crate::model::{Cable, EdgeId, Instance, NodeId, Path, Plan, Rules};

/// What one accident cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Risk {
    Cable(Cable),
    /// A position in [`Rules::ducts`].
    Duct(usize),
}

/// A risk that two or more paths of one service run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shared {
    /// A position in [`Exposure::cuts`].
    pub cut: u32,
    pub paths: u8,
    /// It carries all of the service's paths.
    pub is_fatal: bool,
    /// It separates the service's ends, so no plan survives it.
    pub separates: bool,
}

/// What cutting one cable or duct takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub risk: Risk,
    pub paths: usize,
    /// Services that lose all of their paths.
    pub services: usize,
    /// Those of them with K ≥ 2.
    pub protected: usize,
}

#[derive(Debug)]
pub(crate) struct Exposure {
    /// One for each cable, then one for each duct.
    pub cuts: Vec<Cut>,
    /// By service, in the order of `cuts`.
    pub shared: Vec<Vec<Shared>>,
    pub(super) cables: Cables,
}

/// How the paths of the service at hand meet one risk.
#[derive(Clone, Copy, Default)]
struct Meetings {
    paths: u8,
    /// The last path that met it, counted from 1.
    last: u8,
    /// Whether the first path crosses it an odd number of times, and so ends on its far side.
    is_crossed: bool,
}

impl Exposure {
    pub fn new(instance: &Instance, plan: &Plan, rules: &Rules) -> Self {
        let cables = Cables::new(instance);
        let (ducts_by_link, first_duct) = (rules.ducts_by_link(), cables.list.len());
        let cuts_of_cable = cables.list.iter().enumerate().map(|(number, cable)| {
            let ducts = ducts_by_link.get(&cable.ends).into_iter().flatten();
            std::iter::once(number).chain(ducts.map(|duct| first_duct + duct)).collect()
        });
        let cuts_of_cable: Vec<Vec<usize>> = cuts_of_cable.collect();
        let risks = cables.list.iter().copied().map(Risk::Cable);
        let risks = risks.chain((0..rules.ducts.len()).map(Risk::Duct));
        let cuts = risks.map(|risk| Cut { risk, paths: 0, services: 0, protected: 0 }).collect();

        let is_bridge = cables.bridges();
        let mut exposure = Self { cuts, shared: Vec::new(), cables };
        let mut meetings = vec![Meetings::default(); exposure.cuts.len()];
        for paths in instance.path_ranges().map(|range| &plan.paths[range]) {
            let cable = |edge| exposure.cables.of_edge[plan.original_of(edge, instance).index()];
            let met = meet(paths, |edge| &cuts_of_cable[cable(edge)], &mut meetings);
            let shared = met.into_iter().filter_map(|cut| {
                let Meetings { paths: count, is_crossed, .. } = std::mem::take(&mut meetings[cut]);
                let is_fatal = usize::from(count) == paths.len();
                exposure.cuts[cut].count(count, is_fatal);
                let separates = is_crossed && is_bridge.get(cut) == Some(&true);
                (count > 1).then_some(Shared { cut: cut as u32, paths: count, is_fatal, separates })
            });
            let mut shared: Vec<_> = shared.collect();
            shared.sort_unstable_by_key(|shared| shared.cut);
            exposure.shared.push(shared);
        }
        exposure.mark_separating_ducts(instance, &cuts_of_cable);
        exposure
    }

    pub fn risk(&self, shared: &Shared) -> Risk {
        self.cuts[shared.cut as usize].risk
    }

    /// The first of the cuts that `harm` ranks highest.
    pub fn worst<Harm: Ord>(&self, harm: impl Fn(&Cut) -> Harm) -> Option<&Cut> {
        self.cuts.iter().rev().max_by_key(|cut| harm(cut))
    }

    fn mark_separating_ducts(&mut self, instance: &Instance, cuts_of_cable: &[Vec<usize>]) {
        let first_duct = self.cables.list.len() as u32;
        let mut doubts: Vec<([NodeId; 2], &mut Shared)> = Vec::new();
        for (service, shared) in instance.services().iter().zip(&mut self.shared) {
            let ducts = shared.iter_mut().filter(|one| one.is_fatal && one.cut >= first_duct);
            doubts.extend(ducts.map(|duct| ([service.source, service.target], duct)));
        }
        doubts.sort_by_key(|(_, duct)| duct.cut);
        for same_duct in doubts.chunk_by_mut(|a, b| a.1.cut == b.1.cut) {
            let cut = same_duct[0].1.cut as usize;
            let parts = self.cables.parts_without(|cable| cuts_of_cable[cable].contains(&cut));
            for ([source, target], duct) in same_duct {
                duct.separates = !parts.equiv(source.0, target.0);
            }
        }
    }
}

impl Cut {
    /// Adds a service that has `paths` paths here.
    fn count(&mut self, paths: u8, is_fatal: bool) {
        self.paths += usize::from(paths);
        self.services += usize::from(is_fatal);
        self.protected += usize::from(is_fatal && paths > 1);
    }
}

/// Counts into `meetings` the risks that `paths` run, and returns which those are.
fn meet<'a>(
    paths: &[Path],
    cuts_of: impl Fn(EdgeId) -> &'a [usize],
    meetings: &mut [Meetings],
) -> Vec<usize> {
    let mut met = Vec::new();
    for (number, path) in (1..).zip(paths) {
        for &cut in path.edges.iter().flat_map(|&edge| cuts_of(edge)) {
            let meeting = &mut meetings[cut];
            if meeting.paths == 0 {
                met.push(cut);
            }
            meeting.paths += u8::from(std::mem::replace(&mut meeting.last, number) != number);
            meeting.is_crossed ^= number == 1;
        }
    }
    met
}
