//! What one cut of a cable, a duct or a site does to a valid plan.

use std::cell::OnceCell;

use fxhash::FxHashMap;

use super::cables::Cables;
use crate::model::limits::MAX_PATHS_PER_SERVICE;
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

impl Risk {
    pub fn is_guarded_by(self, disjoint: Disjoint) -> bool {
        match disjoint {
            Disjoint::Fiber => false,
            Disjoint::Cable => !matches!(self, Self::Site(_)),
            Disjoint::Site => true,
        }
    }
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

impl Shared {
    /// It takes the service down, and another plan might not let it.
    pub fn is_avoidable_loss(&self) -> bool {
        self.is_fatal && !self.separates
    }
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
    /// By service, in the order of `cuts`. Of equal ducts, only the first is listed.
    pub shared: Vec<Vec<Shared>>,
    /// By the cut of a duct: those of the later ducts that are equal to it.
    equal_ducts: FxHashMap<u32, Vec<u32>>,
    pub(super) cables: Cables,
    /// With the candidates, if there are any.
    pub(super) as_built: Option<Cables>,
    /// By service: whether only candidates join its ends. Then they count as part of its network.
    pub(super) needs_candidates: Vec<bool>,
}

/// How the paths of the service at hand meet one risk.
#[derive(Clone, Copy, Default)]
struct Meetings {
    /// A bit for each that does.
    paths: u16,
    /// Whether the first path crosses it an odd number of times, and so ends on its far side.
    is_crossed: bool,
}

const _: () = assert!(MAX_PATHS_PER_SERVICE <= u16::BITS);

impl Exposure {
    pub fn new(instance: &Instance, plan: &Plan, rules: &Rules) -> Self {
        Self::settled_until(instance, plan, rules, |_| false)
    }

    /// [`Shared::separates`] takes a pass over the network for each duct and site. So it is only
    /// settled up to the first service with a risk that `is_enough`.
    pub fn settled_until(
        instance: &Instance,
        plan: &Plan,
        rules: &Rules,
        is_enough: fn(&Shared) -> bool,
    ) -> Self {
        let cables = Cables::new(instance, rules, false);
        let (first_duct, first_site) = (cables.list.len(), cables.list.len() + rules.ducts.len());
        let sites = if rules.disjoint == Disjoint::Site { instance.node_count() } else { 0 };
        // By cable: the ducts and sites that take it.
        let mut cuts_of_cable = vec![Vec::new(); first_duct];
        for (&cable, ducts) in cables.of_edge.iter().zip(rules.ducts_of_edges(instance)) {
            let ends = cables.list[cable].ends.into_iter().filter(|_| sites > 0);
            let ducts = ducts.into_iter().map(|duct| first_duct + duct);
            let ends = ends.map(|end| first_site + end.index());
            cuts_of_cable[cable] = ducts.chain(ends).collect();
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
            equal_ducts: FxHashMap::default(),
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
        let cable_of_edge: Vec<_> =
            originals.map(|edge| exposure.cables.of_edge[edge.index()] as u32).collect();
        for (service, paths) in services.iter().zip(instance.path_ranges()) {
            let (paths, ends) =
                (&plan.paths[paths], [service.source, service.target].map(Risk::Site));
            let met = meet(paths, &cable_of_edge, &cuts_of_cable, &mut meetings);
            let shared = met.into_iter().filter_map(|cut| {
                let Meetings { paths: bits, is_crossed } = std::mem::take(&mut meetings[cut]);
                let count = bits.count_ones() as u8;
                let is_fatal = usize::from(count) == paths.len();
                let accident =
                    Some(&mut exposure.cuts[cut]).filter(|cut| !ends.contains(&cut.risk))?;
                accident.count(count, is_fatal);
                let separates = is_crossed && is_bridge.get(cut) == Some(&true);
                (count > 1).then_some(Shared { cut: cut as u32, paths: count, is_fatal, separates })
            });
            exposure.shared.push(shared.collect());
        }
        exposure.mark_separating(instance, &cuts_of_cable, is_enough);
        for (cut, first) in (first_duct..).zip(rules.first_equal_ducts()) {
            let (first, risk) = (first_duct + first, exposure.cuts[cut].risk);
            if first != cut {
                exposure.cuts[cut] = Cut { risk, ..exposure.cuts[first] };
                exposure.equal_ducts.entry(first as u32).or_default().push(cut as u32);
            }
        }
        exposure
    }

    /// The [`Self::shared`] risks of `service`, with each of equal ducts.
    pub fn all_shared(&self, service: usize) -> Vec<Shared> {
        let mut all = self.shared[service].clone();
        for shared in &self.shared[service] {
            let equal = self.equal_ducts.get(&shared.cut).into_iter().flatten();
            all.extend(equal.map(|&cut| Shared { cut, ..*shared }));
        }
        all.sort_by_key(|shared| shared.cut);
        all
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
    fn mark_separating(
        &mut self,
        instance: &Instance,
        cuts_of_cable: &[Vec<usize>],
        is_enough: fn(&Shared) -> bool,
    ) {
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
                        .parts_without(|cable| cable == cut || cuts_of_cable[cable].contains(&cut));
                    Some(parts).filter(|parts| count_parts(parts) > part_counts[network])
                });
                let is_apart = |parts: &Vec<u32>| {
                    parts[service.source.index()] != parts[service.target.index()]
                };
                one.separates = parts.as_ref().is_some_and(is_apart);
            }
            if shared.iter().any(is_enough) {
                return;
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
fn meet(
    paths: &[Path],
    cable_of_edge: &[u32],
    cuts_of_cable: &[Vec<usize>],
    meetings: &mut [Meetings],
) -> Vec<usize> {
    let mut met = Vec::new();
    for (number, path) in paths.iter().enumerate() {
        for cable in path.edges.iter().map(|edge| cable_of_edge[edge.index()] as usize) {
            let meeting = &mut meetings[cable];
            if meeting.paths == 0 {
                met.push(cable);
            }
            meeting.paths |= 1 << number;
            meeting.is_crossed ^= number == 0;
        }
    }
    for turn in 0..met.len() {
        let cable = met[turn];
        for &cut in &cuts_of_cable[cable] {
            if meetings[cut].paths == 0 {
                met.push(cut);
            }
            meetings[cut].paths |= meetings[cable].paths;
        }
    }
    // Very long paths meet so many that a look at all is quicker than a sort.
    if 16 * met.len() > meetings.len() {
        return (0..meetings.len()).filter(|&cut| meetings[cut].paths > 0).collect();
    }
    met.sort_unstable();
    met
}
