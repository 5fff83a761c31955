//! The rules `disjoint = "cable"` and `"site"`: error 15.

mod cables;
mod exposure;
mod plant;
mod risks;

use fxhash::FxHashMap;

use super::{Place, Violation};
use crate::model::{Cable, Disjoint, Instance, NodeId, Plan, Rules, Service};
use cables::Cables;
pub(crate) use exposure::{Cut, Exposure, Shared};
pub(crate) use plant::{Plant, Standing};
pub(crate) use risks::{Risk, Risks};

/// A risk that the paths of a service share, though the network lets them avoid that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breach {
    pub service: usize,
    pub risk: Risk,
    pub shared: Shared,
}

impl Exposure {
    /// The worst breach of each service that is not protected as `disjoint` asks.
    pub fn breaches(&self, disjoint: Disjoint) -> Vec<Breach> {
        let mut networks =
            Vec::from_iter(self.risks.networks.iter().map(|one| Connectivity::new(&one.cables)));
        let services = self.services.iter().zip(&self.shared).enumerate();
        let breaches = services.filter_map(|(number, (service, shared))| {
            let network = &mut networks[self.risks.network_of([service.source, service.target])];
            let shared = || shared.iter().filter(|one| self.risk(one).is_guarded_by(disjoint));
            let cables = || shared().filter(|one| matches!(self.risk(one), Risk::Cable(_)));
            let sites = || shared().filter(|one| matches!(self.risk(one), Risk::Site(_)));
            let fatal = shared().find(|one| one.is_avoidable_loss());
            let fault = fatal.or_else(|| {
                let has_bridge = cables().any(|one| one.separates);
                let cable =
                    cables().next().filter(|_| !has_bridge && network.has_disjoint_routes(service));
                let has_cut_site = sites().any(|one| one.separates);
                cable.or_else(|| {
                    sites().next().filter(|_| !has_cut_site && network.has_diverse_routes(service))
                })
            })?;
            Some(Breach { service: number, risk: self.risk(fault), shared: *fault })
        });
        breaches.collect()
    }
}

/// The [`Exposure::breaches`] of a valid plan, in words.
pub(crate) fn unprotected(instance: &Instance, plan: &Plan, rules: &Rules) -> Vec<Violation> {
    if rules.disjoint == Disjoint::Fiber {
        return Vec::new();
    }
    let first_paths: Vec<_> = instance.path_ranges().map(|paths| paths.start).collect();
    let in_words = |breach: Breach| {
        let place = Place::Path { index: first_paths[breach.service], service: breach.service };
        violation(place, &instance.services()[breach.service], breach, rules)
    };
    let breaches = Exposure::new(instance, plan, rules).breaches(rules.disjoint);
    breaches.into_iter().map(in_words).collect()
}

fn violation(place: Place, service: &Service, breach: Breach, rules: &Rules) -> Violation {
    let Service { source, target, paths } = *service;
    let mut nodes = vec![source, target];
    let (what, kind) = match breach.risk {
        Risk::Duct(duct) => (format!("duct {:?}", rules.ducts[duct].name), "duct"),
        Risk::Site(node) => {
            nodes.push(node);
            (format!("node {node}"), "site")
        }
        Risk::Cable(Cable { ends: ends @ [a, b], distance }) => {
            nodes.extend(ends.iter().filter(|end| ![source, target].contains(end)));
            (format!("the cable of length {distance} between nodes {a} and {b}"), "cable")
        }
    };
    let reason = match breach.shared.is_fatal {
        true => format!("{what} carries all {paths} paths from node {source} to node {target}"),
        false => format!(
            "{what} carries {} paths from node {source} to node {target}, though the network \
             has {paths} routes with no {kind} in common",
            breach.shared.paths
        ),
    };
    Violation::new(15, place, reason).naming(&nodes)
}

/// Tells whether a service has K routes with no cable in common. A cut with too few cables
/// answers for every service across it, so each is remembered.
struct Connectivity<'a> {
    cables: &'a Cables,
    /// By K and then by node: equal for nodes that no known cut separates.
    sides: FxHashMap<u32, Vec<usize>>,
    /// By ends and K: the answers for sites.
    diverse: FxHashMap<([NodeId; 2], u32), bool>,
}

impl<'a> Connectivity<'a> {
    fn new(cables: &'a Cables) -> Self {
        Self { cables, sides: FxHashMap::default(), diverse: FxHashMap::default() }
    }

    /// Whether they also have no site in common.
    fn has_diverse_routes(&mut self, service: &Service) -> bool {
        let (cables, ends, paths) = (self.cables, [service.source, service.target], service.paths);
        self.has_disjoint_routes(service)
            && *(self.diverse.entry((ends, paths)))
                .or_insert_with(|| cables.disjoint_routes(ends, paths, true).is_ok())
    }

    fn has_disjoint_routes(&mut self, &Service { source, target, paths }: &Service) -> bool {
        let known = self.sides.get(&paths);
        if known.is_some_and(|sides| sides[source.index()] != sides[target.index()])
            || [source, target].iter().any(|&end| self.cables.degree(end) < paths as usize)
        {
            return false;
        }
        let Err(is_near) = self.cables.disjoint_routes([source, target], paths, false) else {
            return true;
        };
        let sides = self.sides.entry(paths).or_insert_with(|| vec![0; is_near.len()]);
        let mut numbers = FxHashMap::default();
        for (side, is_near) in sides.iter_mut().zip(is_near) {
            let next = numbers.len();
            *side = *numbers.entry((*side, is_near)).or_insert(next);
        }
        false
    }
}
