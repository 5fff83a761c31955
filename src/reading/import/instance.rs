//! Turns what the files say into an instance of the contest.

use std::iter::repeat_n;

use fxhash::FxHashMap;

use super::topology::Topology;
use super::{Files, ImportError, Imported, Network, Options, Source, cables, spans};
use crate::model::quote::quoted;
use crate::model::sites::Sites;
use crate::model::study::notes::{Notes, refuse};
use crate::model::{Instance, NodeId, Service, study};

pub(super) fn make(
    network: Network,
    files: &Files,
    options: &Options,
    notes: &mut Notes,
) -> Result<Imported, ImportError> {
    let Network { mut topology, demands, may_be_meters, .. } = network;
    let blame = |file: &Source, why: String| format!("{}: {why}", file.name);
    notes.list("columns not used", demands.columns.iter().map(|title| quoted(title)).collect());
    let demands: Vec<_> = demands.list.into_iter().filter(|one| one.circuits > 0).collect();
    if demands.is_empty() {
        return Err(ImportError::Input(blame(
            files.of_demands(),
            "the table has no demands".into(),
        )));
    }
    let services = services(&demands, &topology)
        .map_err(|why| ImportError::NoRoute(blame(files.of_demands(), why)))?;

    let file = &files.topology;
    notes.about(&file.name);
    cables::group(&mut topology, notes);
    if !options.split_long_links {
        spans::refuse_long_links(&topology, options.reach).map_err(|why| {
            let needed = spans::needed_reach(&topology, options.reach);
            ImportError::BeyondReach { why: blame(file, why), needed, may_be_meters }
        })?;
    }
    let own_sites = topology.nodes.len();
    let edges = spans::edges(&mut topology, options.reach, notes);
    let edges = edges.map_err(|why| ImportError::Input(blame(file, why)))?;
    let (edges, cables) = cables::tell_apart(edges);
    let amplifier_sites = topology.nodes.len() - own_sites;
    let sites =
        Sites { amplifier_sites, cables, services: names(&demands), ..topology.into_sites() };
    let channels = options.spectrum.channels as usize;
    let instance = Instance::new(sites.sites.len(), channels, options.reach, edges, services)
        .map_err(|error| ImportError::Input(blame(file, error.to_string())))?;
    Ok(Imported { instance: instance.with_sites(&sites), sites })
}

/// One for each circuit. Refuses the demands whose ends no route joins.
fn services(demands: &[study::Service], topology: &Topology) -> Result<Vec<Service>, String> {
    let node_of: FxHashMap<_, _> =
        topology.nodes.iter().map(|node| &node.site.name).zip(0..).collect();
    let (parts, mut services, mut faults) = (topology.parts(), Vec::new(), Vec::new());
    for study::Service { ends, circuits, paths, origin, .. } in demands {
        let [a, b]: [usize; 2] = ends.each_ref().map(|end| node_of[end]);
        if parts[a] != parts[b] {
            let [a, b] = [a, b].map(|end| topology.name(end));
            faults.push(format!("{}: no route from {a} to {b}", origin.place));
        }
        let service = Service { source: NodeId::at(a), target: NodeId::at(b), paths: *paths };
        services.extend(repeat_n(service, *circuits as usize));
    }
    let advice = "A plan adds fibers only along existing links, so none can exist.";
    refuse(faults.into_iter(), advice).map(|()| services)
}

/// One for each circuit, unless no demand has a name.
fn names(demands: &[study::Service]) -> Vec<String> {
    let are_named = demands.iter().any(|demand| !demand.name.is_empty());
    let names = |one: &study::Service| repeat_n(one.name.clone(), one.circuits as usize);
    demands.iter().filter(|_| are_named).flat_map(names).collect()
}
