//! What the loss of each cable, duct and site takes down.

use std::collections::BTreeMap;

use crate::check::{Cut, Exposure, Plant, Standing};
use crate::model::study::numbered::metres;
use crate::model::study::{Failure, FailureKind, Numbering, Route, Study};
use crate::model::{Cable, NodeId, Service, limits, lower_first};

/// For every cable, duct and site of a valid `study`, in that order and by name.
pub(crate) fn failures(study: &Study, routes: &[Route]) -> Vec<Failure> {
    let sites = Numbering::new(study.sites.iter().map(|site| &site.name));
    let cables = Numbering::new(study.cables.iter().map(|cable| &cable.name));
    let mut routes = Vec::from_iter(routes);
    routes.sort_by_key(|route| (&route.service, route.circuit));
    let circuit = |paths: &[&Route]| {
        let end = |site: Option<&str>| sites.get(site?).map(NodeId::at);
        let (source, target) = (end(paths[0].sites.first())?, end(paths[0].sites.last())?);
        let courses = paths.iter().take(limits::MAX_PATHS_PER_SERVICE as usize);
        let courses: Vec<_> = courses.map(|route| cables.numbers_of(&route.cables)).collect();
        Some((Service { source, target, paths: courses.len() as u32 }, courses))
    };
    let circuits = routes.chunk_by(|a, b| a.is_sibling_of(b)).filter_map(circuit);
    let circuits = circuits.map(|(ends, courses)| (ends, courses.into_iter().map(Vec::into_iter)));
    let cuts = Exposure::of(plant(study), circuits, |_| true).cuts;
    study.risks().into_iter().zip(&cuts).map(|(risk, cut)| failure(risk, cut)).collect()
}

pub(super) fn failure((kind, name): (FailureKind, &str), cut: &Cut) -> Failure {
    Failure {
        kind,
        name: name.into(),
        paths: cut.paths as u64,
        circuits: cut.services as u64,
        protected_circuits: cut.protected as u64,
        unprotected: cut.unprotected as u64,
        ending: cut.ending as u64,
    }
}

/// The network of a valid `study`, as the judge of protection takes it.
pub(crate) fn plant(study: &Study) -> Plant {
    let site = |name: &String| NodeId::at(study.sites.partition_point(|site| site.name < *name));
    let (mut cables, mut standing) = (Vec::new(), Vec::new());
    for cable in &study.cables {
        let ends = cable.ends.each_ref().map(site);
        cables.push(Cable { ends: lower_first(ends), distance: metres(cable.km) as u32 });
        standing.push(match cable.fibers {
            _ if cable.retire.is_some() => Standing::Retired,
            0 => Standing::Candidate,
            _ => Standing::Built,
        });
    }
    let mut firsts = BTreeMap::new();
    let first_equal_ducts = study.ducts().into_values().enumerate().map(|(number, cables)| {
        *firsts.entry(Vec::from_iter(cables.iter().map(|cable| &cable.name))).or_insert(number)
    });
    let first_equal_ducts: Vec<_> = first_equal_ducts.collect();
    let mut ducts = study.numbered_ducts().1;
    ducts.iter_mut().for_each(|ducts| ducts.retain(|&duct| first_equal_ducts[duct] == duct));
    Plant {
        sites: study.sites.len(),
        cables,
        standing,
        ducts,
        first_equal_ducts,
        has_site_risks: true,
    }
}
