//! What one cut of a cable, a duct or a site does to a valid plan.

use super::cables::Cables;
use crate::model::{Cable, Disjoint, EdgeId, Instance, NodeId, Path, Plan, Rules};

/// What one accident cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Risk {
    Cable(Cable),
    /// A position in [`Rules::ducts`].
    Duct(usize),
    /// Only under [`Disjoint::Site`], and not for the services that end there.
    Site(NodeId),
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

/// What one accident takes.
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
    /// One for each cable, in the order of their first edges, then for each duct and each site.
    pub cuts: Vec<Cut>,
    /// By service, in the order of `cuts`.
    pub shared: Vec<Vec<Shared>>,
    pub(super) cables: Cables,
    /// With the candidates, if there are any.
    pub(super) as_built: Option<Cables>,
    /// By service: whether only candidates join its ends. Then they count as part of its network.
    pub(super) needs_candidates: Vec<bool>,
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
        let cables = Cables::new(instance, rules, false);
        let (first_duct, first_site) = (cables.list.len(), cables.list.len() + rules.ducts.len());
        let sites = if rules.disjoint == Disjoint::Site { instance.node_count() } else { 0 };
        let mut cuts_of_cable = vec![Vec::new(); first_duct];
        for (&cable, ducts) in cables.of_edge.iter().zip(rules.ducts_of_edges(instance)) {
            let ends = cables.list[cable].ends.into_iter().filter(|_| sites > 0);
            let ducts = ducts.into_iter().map(|duct| first_duct + duct);
            let ends = ends.map(|end| first_site + end.index());
            cuts_of_cable[cable] = std::iter::once(cable).chain(ducts).chain(ends).collect();
        }
        let risks = cables.list.iter().copied().map(Risk::Cable);
        let risks = risks.chain((0..rules.ducts.len()).map(Risk::Duct));
        let risks = risks.chain((0..sites).map(NodeId::at).map(Risk::Site));
        let cuts = risks.map(|risk| Cut { risk, paths: 0, services: 0, protected: 0 }).collect();

        let (is_bridge, parts) = (cables.bridges(), cables.parts_without(|_| false));
        let services = instance.services();
        let mut exposure = Self {
            cuts,
            shared: Vec::new(),
            as_built: cables.has_candidates().then(|| Cables::new(instance, rules, true)),
            needs_candidates: services
                .iter()
                .map(|one| !parts.equiv(one.source.0, one.target.0))
                .collect(),
            cables,
        };
        let mut meetings = vec![Meetings::default(); exposure.cuts.len()];
        for (service, paths) in services.iter().zip(instance.path_ranges()) {
            let (paths, ends) =
                (&plan.paths[paths], [service.source, service.target].map(Risk::Site));
            let cable = |edge| exposure.cables.of_edge[plan.original_of(edge, instance).index()];
            let met = meet(paths, |edge| &cuts_of_cable[cable(edge)], &mut meetings);
            let shared = met.into_iter().filter_map(|cut| {
                let Meetings { paths: count, is_crossed, .. } = std::mem::take(&mut meetings[cut]);
                let is_fatal = usize::from(count) == paths.len();
                let accident =
                    Some(&mut exposure.cuts[cut]).filter(|cut| !ends.contains(&cut.risk))?;
                accident.count(count, is_fatal);
                let separates = is_crossed && is_bridge.get(cut) == Some(&true);
                (count > 1).then_some(Shared { cut: cut as u32, paths: count, is_fatal, separates })
            });
            let mut shared: Vec<_> = shared.collect();
            shared.sort_unstable_by_key(|shared| shared.cut);
            exposure.shared.push(shared);
        }
        exposure.mark_separating(instance, &cuts_of_cable);
        exposure
    }

    /// An edge of the cable that `shared` is, if it is one.
    pub fn edge_of(&self, shared: &Shared) -> Option<EdgeId> {
        self.cables.first_edges.get(shared.cut as usize).copied()
    }

    pub fn risk(&self, shared: &Shared) -> Risk {
        self.cuts[shared.cut as usize].risk
    }

    /// The first of the cuts that `harm` ranks highest.
    pub fn worst<Harm: Ord>(&self, harm: impl Fn(&Cut) -> Harm) -> Option<&Cut> {
        self.cuts.iter().rev().max_by_key(|cut| harm(cut))
    }

    /// Settles it for ducts and sites, and for bridges where a path may have come back across one
    /// by a candidate.
    fn mark_separating(&mut self, instance: &Instance, cuts_of_cable: &[Vec<usize>]) {
        let (first_duct, has_candidates) = (self.cables.list.len() as u32, self.as_built.is_some());
        let is_in_doubt = |one: &&mut Shared| match one.cut >= first_duct {
            true => one.is_fatal,
            false => one.separates && has_candidates,
        };
        let mut doubts: Vec<(bool, [NodeId; 2], &mut Shared)> = Vec::new();
        let services = instance.services().iter().zip(&self.needs_candidates);
        for ((service, &as_built), shared) in services.zip(&mut self.shared) {
            let ends = [service.source, service.target];
            doubts.extend(shared.iter_mut().filter(is_in_doubt).map(|one| (as_built, ends, one)));
        }
        doubts.sort_by_key(|(as_built, _, one)| (*as_built, one.cut));
        for alike in doubts.chunk_by_mut(|a, b| (a.0, a.2.cut) == (b.0, b.2.cut)) {
            let cables = self.as_built.as_ref().filter(|_| alike[0].0).unwrap_or(&self.cables);
            let cut = alike[0].2.cut as usize;
            let parts = cables.parts_without(|cable| cuts_of_cable[cable].contains(&cut));
            for (_, [source, target], one) in alike {
                one.separates = !parts.equiv(source.0, target.0);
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
