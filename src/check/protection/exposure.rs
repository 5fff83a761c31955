//! What one cut of a cable, a duct or a site does to a valid plan.

use std::cell::OnceCell;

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
                .map(|one| parts[one.source.index()] != parts[one.target.index()])
                .collect(),
            cables,
        };
        let mut meetings = vec![Meetings::default(); exposure.cuts.len()];
        let originals =
            (0..instance.edges().len()).map(EdgeId::at).chain(plan.added.iter().copied());
        let cuts_of_edge: Vec<&[usize]> = originals
            .map(|edge| &cuts_of_cable[exposure.cables.of_edge[edge.index()]][..])
            .collect();
        for (service, paths) in services.iter().zip(instance.path_ranges()) {
            let (paths, ends) =
                (&plan.paths[paths], [service.source, service.target].map(Risk::Site));
            let met = meet(paths, &cuts_of_edge, &mut meetings);
            let shared = met.into_iter().filter_map(|cut| {
                let Meetings { paths: count, is_crossed, .. } = std::mem::take(&mut meetings[cut]);
                let is_fatal = usize::from(count) == paths.len();
                let accident =
                    Some(&mut exposure.cuts[cut]).filter(|cut| !ends.contains(&cut.risk))?;
                accident.count(count, is_fatal);
                let separates = is_crossed && is_bridge.get(cut) == Some(&true);
                (count > 1).then_some(Shared { cut: cut as u32, paths: count, is_fatal, separates })
            });
            exposure.shared.push(shared.collect());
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
        let networks = [&self.cables, self.as_built.as_ref().unwrap_or(&self.cables)];
        let part_counts = networks.map(|cables| count_parts(&cables.parts_without(|_| false)));
        // By cut and network: the parts that it leaves, if they are more than before.
        let known = vec![[const { OnceCell::new() }; 2]; self.cuts.len()];
        let services = instance.services().iter().zip(&self.needs_candidates);
        for ((service, &as_built), shared) in services.zip(&mut self.shared) {
            let is_in_doubt = |one: &&mut Shared| match one.cut >= first_duct {
                true => one.is_fatal,
                false => one.separates && has_candidates,
            };
            for one in shared.iter_mut().filter(is_in_doubt) {
                let (cut, network) = (one.cut as usize, usize::from(as_built));
                let parts = known[cut][network].get_or_init(|| {
                    let parts = networks[network]
                        .parts_without(|cable| cuts_of_cable[cable].contains(&cut));
                    Some(parts).filter(|parts| count_parts(parts) > part_counts[network])
                });
                let is_apart = |parts: &Vec<u32>| {
                    parts[service.source.index()] != parts[service.target.index()]
                };
                one.separates = parts.as_ref().is_some_and(is_apart);
            }
        }
    }
}

fn count_parts(parts: &[u32]) -> usize {
    (0..).zip(parts).filter(|&(node, &root)| node == root).count()
}

impl Cut {
    /// Adds a service that has `paths` paths here.
    fn count(&mut self, paths: u8, is_fatal: bool) {
        self.paths += usize::from(paths);
        self.services += usize::from(is_fatal);
        self.protected += usize::from(is_fatal && paths > 1);
    }
}

/// Counts into `meetings` the risks that `paths` run, and returns which those are, in order.
fn meet(paths: &[Path], cuts_of_edge: &[&[usize]], meetings: &mut [Meetings]) -> Vec<usize> {
    let mut met = Vec::new();
    for (number, path) in (1..).zip(paths) {
        for &cut in path.edges.iter().flat_map(|edge| cuts_of_edge[edge.index()]) {
            let meeting = &mut meetings[cut];
            if meeting.paths == 0 {
                met.push(cut);
            }
            meeting.paths += u8::from(std::mem::replace(&mut meeting.last, number) != number);
            meeting.is_crossed ^= number == 1;
        }
    }
    // Very long paths meet so many that a look at all is quicker than a sort.
    if 16 * met.len() > meetings.len() {
        return (0..meetings.len()).filter(|&cut| meetings[cut].paths > 0).collect();
    }
    met.sort_unstable();
    met
}
