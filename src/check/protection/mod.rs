//! The rule `disjoint = "cable"`: error 15.

mod cables;
mod exposure;

use fxhash::FxHashMap;

use super::{Place, Violation};
use crate::model::{Cable, Disjoint, Instance, Plan, Rules, Service};
use cables::Cables;
pub(crate) use exposure::{Cut, Exposure, Risk, Shared};

/// A violation for each service of a valid plan that is not protected as `rules` ask.
pub(crate) fn unprotected(instance: &Instance, plan: &Plan, rules: &Rules) -> Vec<Violation> {
    if rules.disjoint == Disjoint::Fiber {
        return Vec::new();
    }
    let exposure = Exposure::new(instance, plan, rules);
    let mut connectivity = Connectivity::new(&exposure.cables);
    let services = instance.services().iter().zip(instance.path_ranges()).zip(&exposure.shared);
    let violations = services.enumerate().filter_map(|(number, ((service, paths), shared))| {
        let is_cable = |one: &&Shared| matches!(exposure.risk(one), Risk::Cable(_));
        let needless = |_: &&Shared| {
            let has_bridge = shared.iter().filter(is_cable).any(|one| one.separates);
            !has_bridge && connectivity.has_disjoint_routes(service)
        };
        let fatal = shared.iter().find(|one| one.is_fatal && !one.separates);
        let fault = fatal.or_else(|| shared.iter().find(is_cable).filter(needless))?;
        let place = Place::Path { index: paths.start, service: number };
        Some(violation(place, service, fault, exposure.risk(fault), rules))
    });
    violations.collect()
}

fn violation(
    place: Place,
    service: &Service,
    fault: &Shared,
    risk: Risk,
    rules: &Rules,
) -> Violation {
    let Service { source, target, paths } = *service;
    let mut nodes = vec![source, target];
    let what = match risk {
        Risk::Duct(duct) => format!("duct {:?}", rules.ducts[duct].name),
        Risk::Cable(Cable { ends, distance }) => {
            nodes.extend(ends.iter().filter(|end| ![source, target].contains(end)));
            format!("the cable of length {distance} between nodes {} and {}", ends[0], ends[1])
        }
    };
    let reason = match fault.is_fatal {
        true => format!("{what} carries all {paths} paths from node {source} to node {target}"),
        false => format!(
            "{what} carries {} paths from node {source} to node {target}, though the network \
             has {paths} routes with no cable in common",
            fault.paths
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
}

impl<'a> Connectivity<'a> {
    fn new(cables: &'a Cables) -> Self {
        Self { cables, sides: FxHashMap::default() }
    }

    fn has_disjoint_routes(&mut self, &Service { source, target, paths }: &Service) -> bool {
        let known = self.sides.get(&paths);
        if known.is_some_and(|sides| sides[source.index()] != sides[target.index()])
            || [source, target].iter().any(|&end| self.cables.degree(end) < paths as usize)
        {
            return false;
        }
        let Err(is_near) = self.cables.disjoint_routes([source, target], paths) else {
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
