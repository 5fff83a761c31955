//! Proofs from the routes that one service is left with, whatever the others do.

use fxhash::FxHashSet;

use super::prover::{Found, Load, Prover};
use crate::model::Disjoint;
use crate::model::quote::quoted;
use crate::model::study::{Cable, Service};

impl Prover<'_> {
    pub(super) fn rule_out(&mut self, load: &Load) -> Option<String> {
        let (service, is_open) = (load.circuit.row?, self.open_to(load)?);
        let allowed = if service.avoid.is_empty() { "" } else { " around what it avoids" };
        let route = match self.shortest(load, &is_open, None)? {
            Found::Border(border) => return Some(self.cut_off(load, service, &border)),
            Found::Route { km, .. } if service.is_too_long(km) => {
                return Some(format!(
                    "its shortest route{allowed} is {}",
                    service.against_limit(km)
                ));
            }
            Found::Route { .. } if service.paths == 1 => return None,
            Found::Route { cables, .. } => cables,
        };
        for risk in self.guarded_risks(&route) {
            self.spend(1)?;
            if self.risks.separates(risk, load.ends()) {
                continue;
            }
            let why = match self.shortest(load, &is_open, Some(risk))? {
                Found::Border(_) => "no such route is open to it".into(),
                Found::Route { km, .. } if service.is_too_long(km) => {
                    format!("the shortest such route{allowed} is {}", service.against_limit(km))
                }
                Found::Route { .. } => continue,
            };
            let risk = self.name_risk(risk);
            return Some(format!("one of its paths must do without {risk}, but {why}"));
        }
        self.too_few_routes(load, &is_open)
    }

    /// A risk that the limits of `load` and of one of the `others` in its diverse group leave neither
    /// a way round, though the network has one.
    pub(super) fn forced_together(&mut self, load: &Load, others: &[&Load]) -> Option<String> {
        let is_open = self.open_to(load)?;
        let Found::Route { cables, .. } = self.shortest(load, &is_open, None)? else { return None };
        for risk in self.guarded_risks(&cables) {
            if !self.is_bound_to(load, risk)? {
                continue;
            }
            for other in others.iter().filter(|other| other.circuit.service != load.circuit.service)
            {
                let may_share =
                    [load, other].iter().all(|one| self.risks.separates(risk, one.ends()));
                if !may_share && self.is_bound_to(other, risk)? {
                    let (other, risk) = (quoted(other.circuit.service), self.name_risk(risk));
                    return Some(format!(
                        "neither it nor service {other} has a route without {risk} that is open to it \
                         and within its limits; ease those, or take one out of the group"
                    ));
                }
            }
        }
        None
    }

    /// Those that the cables of a route run, and that the study protects against.
    fn guarded_risks(&self, route: &[usize]) -> Vec<usize> {
        let (disjoint, mut seen) = (self.model.study.disjoint, FxHashSet::default());
        let risks = route.iter().flat_map(|&cable| self.risks.of_cable(cable));
        risks
            .filter(|&risk| self.risks.all[risk].is_guarded_by(disjoint) && seen.insert(risk))
            .collect()
    }

    fn name_risk(&self, risk: usize) -> String {
        let (kind, name) = self.model.study.risks()[risk];
        format!("{} {}", kind.name(), quoted(name))
    }

    /// Whether `load` has no route within its limits that does without `risk`.
    pub(super) fn is_bound_to(&mut self, load: &Load, risk: usize) -> Option<bool> {
        let is_open = self.open_to(load)?;
        Some(match self.shortest(load, &is_open, Some(risk))? {
            Found::Border(_) => true,
            Found::Route { km, .. } => load.circuit.row.is_some_and(|row| row.is_too_long(km)),
        })
    }

    /// Whether each path of a circuit of `load` must have cables of its own.
    pub(super) fn is_owed_cables(&mut self, load: &Load) -> Option<bool> {
        let (paths, disjoint) = (load.circuit.paths, self.model.study.disjoint);
        self.spend(paths as usize)?;
        Some(disjoint != Disjoint::Fiber && self.risks.has_disjoint_routes(load.ends(), paths))
    }

    /// Why no cable of `border` is open to `service`.
    fn cut_off(&self, Load { circuit, .. }: &Load, service: &Service, border: &[usize]) -> String {
        let model = self.model;
        let those = |is_it: &dyn Fn(usize) -> bool, why: &str| {
            let mut cables = border.to_vec();
            cables.retain(|&cable| !model.is_retired(cable) && is_it(cable));
            (!cables.is_empty()).then(|| format!("{}, {why}", self.name_cables(&cables)))
        };
        let avoided: Vec<_> = service.avoid.iter().take(8).map(|name| quoted(name)).collect();
        let causes = [
            (!avoided.is_empty()).then(|| format!("what it avoids ({})", avoided.join(", "))),
            those(&|cable| self.room[cable] == Some(0), "where every channel is reserved or taken"),
            those(&|cable| !model.is_ready(cable, circuit.year), "which cannot be had by its year"),
            those(&|cable| !model.spans(&circuit.optics, cable), "which its mode cannot span"),
        ];
        let causes: Vec<_> = causes.into_iter().flatten().collect();
        let [a, b] = service.ends.each_ref().map(|end| quoted(end));
        format!("every route from {a} to {b} needs {}", causes.join(", or "))
    }

    fn too_few_routes(&mut self, load: &Load, is_open: &[bool]) -> Option<String> {
        let (paths, is_apart) = (load.circuit.paths, self.is_owed_cables(load)?);
        let capacity = |(cable, is_open): (&Cable, &bool)| match (is_open, is_apart) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => cable.max_fibers.map_or(paths, |most| most.max(cable.fibers)).into(),
        };
        let capacities: Vec<_> =
            self.model.study.cables.iter().zip(is_open).map(capacity).collect();
        let side = self.narrowest(load.ends(), paths.into(), &capacities)?;
        let mut border = self.border(&side);
        border.retain(|&cable| is_open[cable]);
        let names = self.name_cables(&border);
        let room: u64 = border.iter().map(|&cable| capacities[cable]).sum();
        Some(match is_apart {
            true => format!(
                "its {paths} paths need a cable each, but every route open to it takes {names}"
            ),
            false => {
                format!("its {paths} paths need a fiber each in {names}, with room for {room}")
            }
        })
    }
}
