//! What one cut of a cable, a duct or a site does to a valid plan.

use fxhash::FxHashMap;

use super::cables::Cables;
use super::{Plant, Standing};
use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::{Cable, Disjoint, Instance, NodeId, Plan, Rules, Service};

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
    /// Services that lose some paths, and have one left.
    pub unprotected: usize,
    /// For a site, the services that end there. The other counts leave them out.
    pub ending: usize,
}

#[derive(Debug)]
pub(crate) struct Exposure {
    /// One for each cable, then for each duct and each site.
    pub cuts: Vec<Cut>,
    /// By service, in the order of `cuts`. Of equal ducts, only the first is listed.
    pub shared: Vec<Vec<Shared>>,
    /// By the cut of a duct: those of the later ducts that are equal to it.
    equal_ducts: FxHashMap<u32, Vec<u32>>,
    pub(super) cables: Cables,
    /// With the candidates, if there are any.
    pub(super) as_built: Option<Cables>,
    /// By site: one that stands for all that built cables join it with.
    pub(super) parts: Vec<u32>,
    pub(super) services: Vec<Service>,
    /// By cable: the ducts and sites that take it.
    cuts_of_cable: Vec<Vec<usize>>,
}

/// The paths of one service, each as the numbers of its cables.
pub(crate) trait Routes: Iterator<Item: Iterator<Item = u32>> {}

impl<T: Iterator<Item: Iterator<Item = u32>>> Routes for T {}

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
        Self::until(instance, plan, rules, |_| false)
    }

    /// [`Self::of`] a plan.
    pub fn until(
        instance: &Instance,
        plan: &Plan,
        rules: &Rules,
        is_enough: fn(&Shared) -> bool,
    ) -> Self {
        let (plant, mut of_edge) = Plant::of_instance(instance, rules);
        plan.added.iter().for_each(|original| of_edge.push(of_edge[original.index()]));
        let of_edge = &of_edge;
        let routes = instance.path_ranges().map(|paths| {
            plan.paths[paths].iter().map(|path| path.edges.iter().map(|edge| of_edge[edge.index()]))
        });
        let services = instance.services().iter().copied().zip(routes);
        Self::of(plant, services, is_enough)
    }

    /// Each of the `services` comes with the cables of each of its paths.
    ///
    /// [`Shared::separates`] takes a pass over the network for each duct and site. So it is only
    /// worked out up to the first service with a risk that `is_enough`.
    pub fn of(
        plant: Plant,
        services: impl Iterator<Item = (Service, impl Routes)>,
        is_enough: fn(&Shared) -> bool,
    ) -> Self {
        let mut exposure = Self::count(plant, services);
        let mut shared = std::mem::take(&mut exposure.shared);
        exposure.mark_separating(&mut shared, is_enough);
        Self { shared, ..exposure }
    }

    /// The same without a true [`Shared::separates`], for a caller that needs only the `cuts`.
    pub fn count(plant: Plant, services: impl Iterator<Item = (Service, impl Routes)>) -> Self {
        let mut exposure = Self::without_services(&plant);
        let is_bridge = exposure.cables.bridges();
        let mut meetings = vec![Meetings::default(); exposure.cuts.len()];
        for (service, routes) in services {
            let ends = [service.source, service.target].map(Risk::Site);
            let met = meet(routes, &exposure.cuts_of_cable, &mut meetings);
            let shared = met.into_iter().filter_map(|cut| {
                let Meetings { paths: bits, is_crossed } = std::mem::take(&mut meetings[cut]);
                let (accident, paths) = (&mut exposure.cuts[cut], bits.count_ones() as u8);
                if ends.contains(&accident.risk) {
                    accident.ending += 1;
                    return None;
                }
                let left = service.paths - u32::from(paths);
                accident.count(paths, left);
                let separates = is_crossed && is_bridge.get(cut) == Some(&true);
                let is_fatal = left == 0;
                (paths > 1).then_some(Shared { cut: cut as u32, paths, is_fatal, separates })
            });
            exposure.shared.push(shared.collect());
            exposure.services.push(service);
        }
        let first_duct = plant.cables.len();
        for (cut, first) in (first_duct..).zip(plant.first_equal_ducts) {
            let (first, risk) = (first_duct + first, exposure.cuts[cut].risk);
            if first != cut {
                exposure.cuts[cut] = Cut { risk, ..exposure.cuts[first] };
                exposure.equal_ducts.entry(first as u32).or_default().push(cut as u32);
            }
        }
        exposure
    }

    fn without_services(plant: &Plant) -> Self {
        let (first_duct, ducts) = (plant.cables.len(), plant.first_equal_ducts.len());
        let sites = if plant.has_site_risks { plant.sites } else { 0 };
        let cuts_of = |(cable, its_ducts): (&Cable, &Vec<usize>)| {
            let ends = cable.ends.into_iter().filter(|_| sites > 0).map(|end| ducts + end.index());
            its_ducts.iter().copied().chain(ends).map(|cut| first_duct + cut).collect()
        };
        let risks = plant.cables.iter().copied().map(Risk::Cable);
        let risks = risks.chain((0..ducts).map(Risk::Duct));
        let risks = risks.chain((0..sites).map(NodeId::at).map(Risk::Site));
        let cut =
            |risk| Cut { risk, paths: 0, services: 0, protected: 0, unprotected: 0, ending: 0 };
        let cables = Cables::new(plant, false);
        Self {
            cuts: risks.map(cut).collect(),
            shared: Vec::new(),
            equal_ducts: FxHashMap::default(),
            as_built: plant
                .standing
                .contains(&Standing::Candidate)
                .then(|| Cables::new(plant, true)),
            parts: cables.parts_without(|_| false),
            cables,
            services: Vec::new(),
            cuts_of_cable: plant.cables.iter().zip(&plant.ducts).map(cuts_of).collect(),
        }
    }

    /// The positions in `cuts` of all that takes `cable` down, itself included.
    pub fn cuts_of(&self, cable: usize) -> impl Iterator<Item = usize> {
        std::iter::once(cable).chain(self.cuts_of_cable[cable].iter().copied())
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

    pub fn risk(&self, shared: &Shared) -> Risk {
        self.cuts[shared.cut as usize].risk
    }

    /// The first of the cuts that `harm` ranks highest.
    pub fn worst<Harm: Ord>(&self, harm: impl Fn(&Cut) -> Harm) -> Option<&Cut> {
        self.cuts.iter().rev().max_by_key(|cut| harm(cut))
    }

    /// Works it out for ducts and sites, and for bridges where a path may have come back across one
    /// by a candidate.
    fn mark_separating(&self, shared: &mut [Vec<Shared>], is_enough: fn(&Shared) -> bool) {
        let (first_duct, separation) = (self.cables.list.len() as u32, self.separation());
        let is_in_doubt = |one: &&mut Shared| match one.cut >= first_duct {
            true => one.is_fatal,
            false => one.separates && self.as_built.is_some(),
        };
        for (service, shared) in self.services.iter().zip(shared) {
            for one in shared.iter_mut().filter(is_in_doubt) {
                one.separates =
                    separation.separates(one.cut as usize, [service.source, service.target]);
            }
            if shared.iter().any(is_enough) {
                return;
            }
        }
    }
}

impl Cut {
    /// Adds a service that has `paths` paths here, and `left` elsewhere.
    fn count(&mut self, paths: u8, left: u32) {
        self.paths += usize::from(paths);
        self.services += usize::from(left == 0);
        self.protected += usize::from(left == 0 && paths > 1);
        self.unprotected += usize::from(left == 1);
    }
}

/// Counts into `meetings` the risks that `routes` run, and returns which those are, in order.
fn meet(
    routes: impl Routes,
    cuts_of_cable: &[Vec<usize>],
    meetings: &mut [Meetings],
) -> Vec<usize> {
    let mut met = Vec::new();
    for (number, path) in routes.enumerate() {
        for cable in path.map(|cable| cable as usize) {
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
