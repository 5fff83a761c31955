//! What one cut of a cable, a duct or a site does to a valid plan.

use fxhash::FxHashMap;

use super::{Plant, Risk, Risks};
use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::{Instance, Plan, Rules, Service};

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
    pub risks: Risks,
    /// By risk.
    pub cuts: Vec<Cut>,
    /// By service, in the order of `cuts`. Of equal ducts, only the first is listed.
    pub shared: Vec<Vec<Shared>>,
    /// By the cut of a duct: those of the later ducts that are equal to it.
    equal_ducts: FxHashMap<u32, Vec<u32>>,
    pub(super) services: Vec<Service>,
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
        exposure.mark_separating(is_enough);
        exposure
    }

    /// The same, with [`Shared::separates`] set only for bridges.
    fn count(plant: Plant, services: impl Iterator<Item = (Service, impl Routes)>) -> Self {
        let risks = Risks::new(&plant);
        let is_bridge = risks.networks[0].cables.bridges();
        let cut =
            |&risk| Cut { risk, paths: 0, services: 0, protected: 0, unprotected: 0, ending: 0 };
        let mut exposure = Self {
            cuts: risks.all.iter().map(cut).collect(),
            risks,
            shared: Vec::new(),
            equal_ducts: FxHashMap::default(),
            services: Vec::new(),
        };
        let mut meetings = vec![Meetings::default(); exposure.cuts.len()];
        for (service, routes) in services {
            let ends = [service.source, service.target].map(Risk::Site);
            let met = meet(routes, &exposure.risks.around, &mut meetings);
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
    fn mark_separating(&mut self, is_enough: fn(&Shared) -> bool) {
        let risks = &self.risks;
        let is_in_doubt = |one: &&mut Shared| match risks.all[one.cut as usize] {
            Risk::Cable(_) => one.separates && risks.networks.len() > 1,
            Risk::Duct(_) | Risk::Site(_) => one.is_fatal,
        };
        for (service, shared) in self.services.iter().zip(&mut self.shared) {
            for one in shared.iter_mut().filter(is_in_doubt) {
                one.separates = risks.separates(one.cut as usize, [service.source, service.target]);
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
fn meet(routes: impl Routes, risks_around: &[Vec<usize>], meetings: &mut [Meetings]) -> Vec<usize> {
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
        for &cut in &risks_around[cable] {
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
