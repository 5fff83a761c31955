//! Proofs that one service cannot be met, whatever the others do.

use fxhash::FxHashSet;

use super::Prover;
use crate::model::network::LinkId;
use crate::model::quote::quoted;
use crate::model::study::numbered::{DUST_KM, tidy_number};
use crate::model::study::{Cable, Service};
use crate::model::{Disjoint, NodeId};
use crate::solving::study::lower::Circuit;

/// What one accident cuts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Risk<'a> {
    Cable(usize),
    Duct(&'a str),
    Site(NodeId),
}

impl<'a> Prover<'a> {
    pub(super) fn rule_out(&mut self, circuit: &Circuit) -> Option<String> {
        let service = circuit.row.filter(|_| !self.is_tired())?;
        let (is_open, ends) = (self.open_to(circuit), self.model.ends_of(service).map(NodeId::at));
        let allowed = if service.avoid.is_empty() { "" } else { " around what it avoids" };
        let Some((km, route)) = self.shortest(ends, |cable| is_open[cable])? else {
            return Some(self.cut_off(circuit, service, ends));
        };
        if is_too_long(service, km) {
            return Some(format!("its shortest route{allowed} is {}", service.against_limit(km)));
        } else if service.paths == 1 {
            return None;
        }
        let is_counted = self.owed_network(ends)?;
        for risk in self.risks_of(&route, ends) {
            let cables = self.cables_in(risk);
            let is_spared = |cable| cables.binary_search(&cable).is_err();
            if self.shortest(ends, |cable| is_counted[cable] && is_spared(cable))?.is_none() {
                continue;
            }
            let why = match self.shortest(ends, |cable| is_open[cable] && is_spared(cable))? {
                None => "no such route is open to it".into(),
                Some((km, _)) if is_too_long(service, km) => {
                    format!("the shortest such route{allowed} is {}", service.against_limit(km))
                }
                Some(_) => continue,
            };
            let name = self.name_risk(risk);
            return Some(format!("one of its paths must do without {name}, but {why}"));
        }
        self.too_few_routes(service, ends, &is_open, &is_counted)
    }

    /// Whether `circuit` has no route within its limits that does without `cable`.
    pub(super) fn is_bound_to(&mut self, circuit: &Circuit, cable: usize) -> bool {
        let (is_open, ends) = (self.open_to(circuit), circuit.ends.map(NodeId::at));
        let route = self.shortest(ends, |other| is_open[other] && other != cable);
        let is_too_long = |km| circuit.row.is_some_and(|service| is_too_long(service, km));
        route.is_some_and(|route| route.is_none_or(|(km, _)| is_too_long(km)))
    }

    /// By cable. It counts all that is open to any mode that the circuit may take.
    fn open_to(&mut self, circuit: &Circuit) -> Vec<bool> {
        self.work += self.room.len();
        let model = self.model;
        let avoided = circuit.row.map(|row| model.avoided_by(row)).unwrap_or_default();
        let modes = circuit.choice.iter().flat_map(|&choice| &model.choices[choice].modes);
        let optics = modes.map(|&mode| model.optics(Some(mode))).chain([circuit.optics]);
        let optics = optics.max_by(|a, b| a.reach.total_cmp(&b.reach)).unwrap_or(circuit.optics);
        let is_open = |(cable, ends): (usize, &[usize; 2])| {
            self.room[cable] != Some(0)
                && self.lowered.is_open_to(&Circuit { optics, ..*circuit }, cable)
                && !avoided.cables.contains(&cable)
                && !ends.iter().any(|end| avoided.sites.contains(end))
        };
        model.ends.iter().enumerate().map(is_open).collect()
    }

    /// The km and the cables of the shortest route, if there is one. `None` when the work is spent.
    fn shortest(
        &mut self,
        ends: [NodeId; 2],
        is_open: impl Fn(usize) -> bool,
    ) -> Option<Option<(f64, Vec<usize>)>> {
        if self.is_tired() {
            return None;
        }
        let cables = &self.model.study.cables;
        self.dijkstra.start(ends[0]);
        let mut route = None;
        while let Some((site, distance)) = self.dijkstra.settle() {
            if site == ends[1] {
                route = Some(
                    self.dijkstra.route(site).into_iter().map(LinkId::index).collect::<Vec<_>>(),
                );
                break;
            }
            for arc in self.graph.arcs(site).iter().filter(|arc| is_open(arc.link.index())) {
                let millimetres = (cables[arc.link.index()].km * 1e6).round() as u64;
                self.dijkstra.offer(arc.to, distance + millimetres, 0, arc.link);
            }
        }
        self.work += self.dijkstra.reached_count();
        Some(
            route.map(|route| {
                (tidy_number(route.iter().map(|&cable| cables[cable].km).sum()), route)
            }),
        )
    }

    /// Why no route is open to `service`. The last search must have been for one.
    fn cut_off(
        &self,
        circuit: &Circuit,
        service: &Service,
        [source, target]: [NodeId; 2],
    ) -> String {
        let side: Vec<_> =
            self.graph.nodes().map(|site| self.dijkstra.known_distance(site).is_some()).collect();
        let (model, mut border) = (self.model, self.border(&side));
        border.retain(|&cable| !model.is_retired(cable));
        let those = |is_it: &dyn Fn(usize) -> bool, why: &str| {
            let cables: Vec<_> = border.iter().copied().filter(|&cable| is_it(cable)).collect();
            (!cables.is_empty()).then(|| format!("{}, {why}", self.name_cables(&cables)))
        };
        let avoided =
            service.avoid.iter().take(8).map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        let causes = [
            (!avoided.is_empty()).then(|| format!("what it avoids ({avoided})")),
            those(&|cable| self.room[cable] == Some(0), "where every channel is reserved or taken"),
            those(&|cable| !model.is_ready(cable, circuit.year), "which cannot be had by its year"),
            those(&|cable| !model.spans(&circuit.optics, cable), "which its mode cannot span"),
        ];
        let [a, b] = [source, target].map(|end| quoted(self.model.site_name(end.index())));
        format!(
            "every route from {a} to {b} needs {}",
            causes.into_iter().flatten().collect::<Vec<_>>().join(", or ")
        )
    }

    /// By cable: whether it counts for the protection that is owed between `ends`.
    fn owed_network(&mut self, ends: [NodeId; 2]) -> Option<Vec<bool>> {
        let cables = &self.model.study.cables;
        let counts =
            |cable: &Cable, candidates| cable.retire.is_none() && (cable.fibers > 0 || candidates);
        let needs_candidates =
            self.shortest(ends, |cable| counts(&cables[cable], false))?.is_none();
        Some(cables.iter().map(|cable| counts(cable, needs_candidates)).collect())
    }

    /// Those that `route` runs, and that the study protects against.
    fn risks_of(&self, route: &[usize], ends: [NodeId; 2]) -> Vec<Risk<'a>> {
        let (model, disjoint) = (self.model, self.model.study.disjoint);
        let of_cable = |&cable: &usize| {
            let ducts = model.study.cables[cable].risks.iter().map(|duct| Risk::Duct(duct));
            let sites = model.ends[cable].map(NodeId::at).into_iter();
            let sites = sites.filter(|site| disjoint == Disjoint::Site && !ends.contains(site));
            std::iter::once(Risk::Cable(cable)).chain(ducts).chain(sites.map(Risk::Site))
        };
        let mut seen = FxHashSet::default();
        let risks = route.iter().filter(|_| disjoint != Disjoint::Fiber).flat_map(of_cable);
        risks.filter(|&risk| seen.insert(risk)).collect()
    }

    /// In order.
    fn cables_in(&self, risk: Risk) -> Vec<usize> {
        match risk {
            Risk::Cable(cable) => vec![cable],
            Risk::Duct(duct) => self.ducts[duct].clone(),
            Risk::Site(site) => self.graph.arcs(site).iter().map(|arc| arc.link.index()).collect(),
        }
    }

    fn name_risk(&self, risk: Risk) -> String {
        match risk {
            Risk::Cable(cable) => self.name_cables(&[cable]),
            Risk::Duct(duct) => format!("duct {}", quoted(duct)),
            Risk::Site(site) => format!("site {}", quoted(self.model.site_name(site.index()))),
        }
    }

    fn too_few_routes(
        &mut self,
        service: &Service,
        ends: [NodeId; 2],
        is_open: &[bool],
        is_counted: &[bool],
    ) -> Option<String> {
        let (cables, paths) = (&self.model.study.cables, u64::from(service.paths));
        let is_apart = self.model.study.disjoint != Disjoint::Fiber
            && self.narrowest(ends, paths, |cable| is_counted[cable].into()).is_none();
        let most = |cable: usize| {
            cables[cable].max_fibers.map_or(paths, |most| most.max(cables[cable].fibers).into())
        };
        let capacity =
            |cable: usize| u64::from(is_open[cable]) * if is_apart { 1 } else { most(cable) };
        let side = self.narrowest(ends, paths, capacity)?;
        let mut border = self.border(&side);
        border.retain(|&cable| is_open[cable]);
        let (names, room) =
            (self.name_cables(&border), border.iter().map(|&cable| capacity(cable)).sum::<u64>());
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

fn is_too_long(service: &Service, km: f64) -> bool {
    service.longest().is_some_and(|longest| km > longest + DUST_KM)
}
