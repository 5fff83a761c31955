//! Whether the paths of each circuit, and the services of each `diverse` group, are kept apart.

use std::collections::{BTreeMap, BTreeSet};

use fxhash::FxHashMap;

use super::failures::failure;
use super::{Circuit, Judge, Path, plant};
use crate::check::protection::{Exposure, Risks, Shared};
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::occupancy::Fiber;
use crate::model::study::{Exposed, Failure, FailureKind, Rule};
use crate::model::{NodeId, Service, limits};

/// By risk.
type RiskNames<'a> = [(FailureKind, &'a str)];

impl Judge<'_> {
    /// Returns the worst single failure, and the circuits that are exposed without missing a rule.
    pub(super) fn protection(&mut self, circuits: &[Circuit]) -> (Option<Failure>, Vec<Exposed>) {
        let (model, study) = (self.model, &self.model.study);
        let circuits: Vec<_> = circuits.iter().filter(|one| is_sound(model, one.paths)).collect();
        let routes = circuits.iter().map(|Circuit { paths, .. }| {
            let [source, target] = ends_of(model, &paths[0]);
            let cables =
                paths.iter().map(|path| model.cables_of(&path.route).map(|one| one as u32));
            (Service { source, target, paths: paths.len() as u32 }, cables)
        });
        let exposure = Exposure::of(plant(study), routes, |_| false);
        let (names, mut is_named) = (study.risks(), vec![false; circuits.len()]);
        for breach in exposure.breaches(study.disjoint) {
            self.breach(circuits[breach.service].paths, breach.shared, &names);
            is_named[breach.service] = true;
        }
        let others = || circuits.iter().enumerate().filter(|(number, _)| !is_named[*number]);
        self.shared_fibers(others().map(|(_, circuit)| circuit.paths));
        self.groups(&circuits, &exposure.risks, &names);

        let exposed = others().filter_map(|(number, circuit)| {
            let mut fatal = exposure.shared[number].iter().filter(|shared| shared.is_fatal);
            let shared =
                fatal.find(|shared| exposure.risk(shared).is_guarded_by(study.disjoint))?;
            let ((kind, name), route) = (names[shared.cut as usize], &circuit.paths[0].route);
            let (service, name) = (route.service.clone(), name.into());
            Some(Exposed { service, circuit: route.circuit, kind, name })
        });
        let cuts = exposure.cuts.iter().enumerate().rev().filter(|(_, cut)| cut.paths > 0);
        let worst = cuts.max_by_key(|(_, cut)| (cut.services, cut.paths));
        (worst.map(|(number, cut)| failure(names[number], cut)), exposed.collect())
    }

    fn breach(&mut self, paths: &[Path], shared: Shared, names: &RiskNames) {
        let (kind, name) = names[shared.cut as usize];
        let cable = (kind == FailureKind::Cable).then_some(shared.cut as usize);
        let (what, name, count) = (kind.name(), quoted(name), paths.len());
        let why = match shared.is_fatal {
            true => format!("{what} {name} carries all its {count} paths"),
            false => format!(
                "{what} {name} carries {} of its paths, though the network has {count} routes with \
                 no {what} in common",
                shared.paths
            ),
        };
        self.miss_together(paths, Rule::Protection, cable, why);
    }

    fn shared_fibers<'p>(&mut self, circuits: impl Iterator<Item = &'p [Path<'p>]>) {
        // By cable: the last circuit that has crossed it, and the fibers that it has taken there.
        let mut taken = vec![(usize::MAX, Vec::new()); self.model.ends.len()];
        for (circuit, paths) in circuits.filter(|paths| paths.len() > 1).enumerate() {
            let shared =
                paths.iter().flat_map(|path| self.model.fibers_of(&path.route)).find(|fiber| {
                    let (last, fibers) = &mut taken[fiber.cable];
                    if std::mem::replace(last, circuit) != circuit {
                        fibers.clear();
                    }
                    let is_shared = fibers.contains(&fiber.number);
                    fibers.push(fiber.number);
                    is_shared
                });
            if let Some(Fiber { cable, number }) = shared {
                let why = format!("its paths share fiber {number} of {}", self.cable_name(cable));
                self.miss_together(paths, Rule::Protection, Some(cable), why);
            }
        }
    }

    fn groups(&mut self, circuits: &[&Circuit], risks: &Risks, names: &RiskNames) {
        let mut groups = BTreeMap::<_, Vec<&Path>>::new();
        for circuit in circuits {
            if let Some(group) = circuit.demand.and_then(|row| row.diverse.as_ref()) {
                groups.entry(group).or_default().extend(circuit.paths);
            }
        }
        for (group, mut paths) in groups {
            // Of two that meet, the later is named, so one that has stayed is named only with another.
            paths.sort_by_key(|path| !path.is_kept());
            self.group(group, &paths, risks, names);
        }
    }

    /// Two services may share a risk only if neither can do without it, and they never share a fiber.
    fn group(&mut self, group: &str, paths: &[&Path], risks: &Risks, names: &RiskNames) {
        let (model, disjoint) = (self.model, self.model.study.disjoint);
        // One path of each service that is there.
        let mut at_risks = FxHashMap::<usize, Vec<&Path>>::default();
        let mut on_fibers = FxHashMap::<Fiber, Vec<&Path>>::default();
        for &path in paths {
            let is_other = |other: &&&Path| other.route.service != path.route.service;
            let cuts = model.cables_of(&path.route).flat_map(|cable| risks.of_cable(cable));
            let cuts: BTreeSet<_> =
                cuts.filter(|&cut| risks.all[cut].is_guarded_by(disjoint)).collect();
            let at_risk = cuts.iter().find_map(|&cut| {
                let is_bound = |path: &Path| risks.separates(cut, ends_of(model, path));
                let mut others = at_risks.get(&cut)?.iter().filter(is_other);
                let other = others.find(|other| !is_bound(path) || !is_bound(other))?;
                let (kind, name) = names[cut];
                let cable = (kind == FailureKind::Cable).then_some(cut);
                Some((*other, format!("{} {}", kind.name(), quoted(name)), cable))
            });
            let on_fiber = || {
                model.fibers_of(&path.route).find_map(|fiber @ Fiber { cable, number }| {
                    let other = on_fibers.get(&fiber)?.iter().find(is_other)?;
                    let what = format!("fiber {number} of {}", self.cable_name(cable));
                    Some((*other, what, Some(cable)))
                })
            };
            if let Some((other, what, cable)) = at_risk.or_else(on_fiber) {
                let [other, group] = [&*other.route.service, group].map(quoted);
                let why = format!("it shares {what} with service {other} of its group {group}");
                self.miss(path, Rule::Diverse, cable, why);
            }
            cuts.into_iter().for_each(|cut| enter(at_risks.entry(cut).or_default(), path));
            model
                .fibers_of(&path.route)
                .for_each(|fiber| enter(on_fibers.entry(fiber).or_default(), path));
        }
    }
}

fn enter<'p, 'a>(services: &mut Vec<&'p Path<'a>>, path: &'p Path<'a>) {
    if services.iter().all(|other| other.route.service != path.route.service) {
        services.push(path);
    }
}

/// A circuit that is not sound has missed its demand, and is named for that.
fn is_sound(model: &Model, paths: &[Path]) -> bool {
    paths.len() <= limits::MAX_PATHS_PER_SERVICE as usize
        && paths.iter().all(|path| ends_of(model, path) == ends_of(model, &paths[0]))
}

fn ends_of(model: &Model, path: &Path) -> [NodeId; 2] {
    model.ends_of_path(&path.route).map(NodeId::at)
}
