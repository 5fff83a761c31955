//! What the loss of each cable, duct and site takes down.

use std::collections::BTreeMap;

use crate::check::{Cut, Exposure, Plant, Standing};
use crate::model::study::numbered::metres;
use crate::model::study::{Failure, FailureKind, Numbering, Route, Study, Tables};
use crate::model::{Cable, NodeId, Service, limits, lower_first};

/// For every cable, duct and site of a valid `study`, in that order and by name. It counts the paths
/// that stand at the end of `year`, or with `None` at the end of the study.
pub(crate) fn failures(study: &Study, tables: &Tables, year: Option<u32>) -> Vec<Failure> {
    let sites = Numbering::new(study.sites.iter().map(|site| &site.name));
    let cables = Numbering::new(study.cables.iter().map(|cable| &cable.name));
    let mut routes = tables.routes_in(year);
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
    let (cuts, risks) = (Exposure::count(plant(study, &sites), circuits).cuts, Risks::new(study));
    cuts.iter().enumerate().map(|(number, cut)| risks.failure(number, cut)).collect()
}

/// The network of a valid `study`, as the judge of protection takes it.
pub(crate) fn plant(study: &Study, sites: &Numbering) -> Plant {
    let (mut cables, mut standing) = (Vec::new(), Vec::new());
    for cable in &study.cables {
        let ends = cable.ends.each_ref().map(|end| NodeId::at(sites.get(end).unwrap_or_default()));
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
    Plant { sites: sites.len(), cables, standing, ducts, first_equal_ducts, has_site_risks: true }
}

/// The names of the cuts of a study's [`plant`].
pub(super) struct Risks<'a>(Vec<(FailureKind, &'a str)>);

impl<'a> Risks<'a> {
    pub fn new(study: &'a Study) -> Self {
        let cables = study.cables.iter().map(|cable| (FailureKind::Cable, &*cable.name));
        let ducts = study.ducts().into_keys().map(|duct| (FailureKind::Duct, duct));
        let sites = study.sites.iter().map(|site| (FailureKind::Site, &*site.name));
        Self(cables.chain(ducts).chain(sites).collect())
    }

    pub fn name(&self, cut: usize) -> (FailureKind, &'a str) {
        self.0[cut]
    }

    /// The number of `cut` as a cable, if it is one.
    pub fn cable(&self, cut: usize) -> Option<usize> {
        (self.0[cut].0 == FailureKind::Cable).then_some(cut)
    }

    pub fn failure(&self, number: usize, cut: &Cut) -> Failure {
        let (kind, name) = self.name(number);
        let [paths, circuits, protected_circuits, unprotected, ending] =
            [cut.paths, cut.services, cut.protected, cut.unprotected, cut.ending].map(|n| n as u64);
        Failure {
            kind,
            name: name.into(),
            paths,
            circuits,
            protected_circuits,
            unprotected,
            ending,
        }
    }
}
