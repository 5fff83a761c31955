//! Puts the circuits before the judge of protection that plans have.

use super::{Circuit, Judge, Path};
use crate::check::{Exposure, Risk};
use crate::model::quote::quoted;
use crate::model::study::slots::Slot;
use crate::model::study::{Exposed, Failure, FailureKind, Rule};
use crate::model::{
    self, CableId, CableTerms, Disjoint, Edge, EdgeId, Instance, NodeId, Plan, Reach, Rules, Terms,
    limits,
};

impl Judge<'_> {
    /// Returns the worst single failure, and the circuits that are exposed without missing a rule.
    pub(super) fn protection(&mut self, circuits: &[Circuit]) -> (Option<Failure>, Vec<Exposed>) {
        let circuits: Vec<_> =
            circuits.iter().map(|one| one.paths).filter(|paths| is_sound(paths)).collect();
        let Some((instance, plan, rules)) = self.as_plan(&circuits) else {
            return (None, Vec::new());
        };
        let mut is_named = vec![false; circuits.len()];
        let exposure = Exposure::new(&instance, &plan, &rules);
        for breach in exposure.breaches(&instance, self.model.study.disjoint) {
            let (kind, name) = self.name_risk(breach.risk, &rules);
            let (paths, what) = (circuits[breach.service], kind.name());
            let why = match breach.is_fatal {
                true => format!("{what} {} carries all its {} paths", quoted(&name), paths.len()),
                false => format!(
                    "{what} {} carries {} of its paths, though the network has {} routes with no \
                     {what} in common",
                    quoted(&name),
                    breach.paths,
                    paths.len()
                ),
            };
            self.miss_together(paths, Rule::Protection, breach.edge.map(EdgeId::index), why);
            is_named[breach.service] = true;
        }
        // By cable: the last circuit that has crossed it, and the fibers that it has taken there.
        let mut taken = vec![(usize::MAX, Vec::new()); self.model.ends.len()];
        for (number, paths) in circuits.iter().enumerate() {
            if paths.len() == 1 || is_named[number] {
                continue;
            }
            let mut slots = paths.iter().flat_map(|path| path.trace.slots(path.route));
            let shared = slots.find(|slot| {
                let (circuit, fibers) = &mut taken[slot.cable];
                if std::mem::replace(circuit, number) != number {
                    fibers.clear();
                }
                let is_shared = fibers.contains(&slot.fiber);
                fibers.push(slot.fiber);
                is_shared
            });
            if let Some(Slot { cable, fiber, .. }) = shared {
                let why = format!("its paths share fiber {fiber} of {}", self.cable_name(cable));
                self.miss_together(paths, Rule::Protection, Some(cable), why);
            }
        }

        let is_guarded = |risk: &Risk| risk.is_guarded_by(self.model.study.disjoint);
        let exposed = (0..circuits.len()).filter(|&one| !is_named[one]).filter_map(|one| {
            let fatal = exposure.shared[one].iter().filter(|shared| shared.is_fatal);
            let risk = fatal.map(|shared| exposure.risk(shared)).find(is_guarded)?;
            let ((kind, name), route) = (self.name_risk(risk, &rules), circuits[one][0].route);
            Some(Exposed { service: route.service.clone(), circuit: route.circuit, kind, name })
        });
        let worst = exposure.worst(|cut| (cut.services, cut.paths)).filter(|cut| cut.paths > 0);
        let worst = worst.map(|worst| {
            let (kind, name) = self.name_risk(worst.risk, &rules);
            let [paths, circuits, protected_circuits] =
                [worst.paths, worst.services, worst.protected].map(|n| n as u64);
            Failure { kind, name, paths, circuits, protected_circuits }
        });
        (worst, exposed.collect())
    }

    /// Edge `i` is cable `i`, and so is its distance, by which a risk tells it. Only the routes of
    /// this plan mean anything.
    fn as_plan(&self, circuits: &[&[Path]]) -> Option<(Instance, Plan, Rules)> {
        let (model, study) = (self.model, &self.model.study);
        let edge = |(distance, ends): (u32, &[usize; 2])| Edge {
            ends: ends.map(NodeId::at),
            length: Reach { distance, hops: 0 },
        };
        let service = |paths: &&[Path]| {
            let [source, target] = ends_of(&paths[0]).map(NodeId::at);
            model::Service { source, target, paths: paths.len() as u32 }
        };
        let (edges, services) =
            ((0..).zip(&model.ends).map(edge).collect(), circuits.iter().map(service).collect());
        let reach = Reach { distance: limits::MAX_REACH, hops: 1 };
        let instance = Instance::new(study.sites.len(), 1, reach, edges, Vec::new()).ok()?;
        let route = |path: &Path| model::Path {
            edges: path.trace.cables().map(EdgeId::at).collect(),
            ..model::Path::default()
        };
        let plan = Plan {
            added: Vec::new(),
            paths: circuits.iter().copied().flatten().map(route).collect(),
        };
        let (ducts, of_cables) = study.numbered_ducts();
        let cables = study.cables.iter().zip(of_cables).map(|(cable, ducts)| CableTerms {
            build_price: (cable.fibers == 0).then_some(0),
            ducts,
            ..CableTerms::default()
        });
        let cable_of = (0..study.cables.len()).map(CableId::at).collect();
        let terms = Terms { cable_of, cables: cables.collect(), ..Terms::default() };
        // The worst failure may be that of a site, whatever is protected.
        let rules = Rules { disjoint: Disjoint::Site, ducts, terms, ..Rules::default() };
        Some((instance.with_copies(&[], services), plan, rules))
    }

    fn name_risk(&self, risk: Risk, rules: &Rules) -> (FailureKind, String) {
        match risk {
            Risk::Cable(cable) => {
                (FailureKind::Cable, self.model.study.cables[cable.distance as usize].name.clone())
            }
            Risk::Duct(duct) => (FailureKind::Duct, rules.ducts[duct].name.clone()),
            Risk::Site(site) => (FailureKind::Site, self.model.site_name(site.index()).into()),
        }
    }
}

/// What is not has missed its demand.
fn is_sound(paths: &[Path]) -> bool {
    paths.len() <= limits::MAX_PATHS_PER_SERVICE as usize
        && paths.iter().all(|path| ends_of(path) == ends_of(&paths[0]))
}

fn ends_of(path: &Path) -> [usize; 2] {
    let [a, b] = path.trace.ends();
    [a.min(b), a.max(b)]
}
