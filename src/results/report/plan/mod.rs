//! The report on an instance and its plan.

mod csv;
mod json;
mod link_use;
mod links;
mod page_figures;
mod planning;
mod protection;

use std::borrow::Cow;
use std::io::{self, Write};

use super::network::{self, Circuit, Link, METRES_PER_KM, Network};
use crate::check::{Exposure, Plant, Violation, unprotected};
use crate::model::sites::Sites;
use crate::model::{EdgeId, Instance, NodeId, Path, Plan, Rules, Service};
use links::Links;

/// What no plan can beat.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct LowerBound {
    pub cost: u64,
    pub fibers: u64,
}

/// What every format shows of a valid plan.
#[derive(Debug)]
pub(crate) struct Analysis<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    sites: Option<&'a Sites>,
    rules: &'a Rules,
    /// The part of the plan that was there before.
    kept: Option<&'a Plan>,
    links: Links,
    network: Network<'a>,
    exposure: Exposure,
    /// The services that break the rules' protection, in order.
    unprotected: Vec<Violation>,
}

impl<'a> Analysis<'a> {
    /// The plan must have passed the contest's check. `old` is the part of it that was there
    /// before, and tells which services are in that part.
    pub fn new(
        title: &'a str,
        (instance, plan): (&'a Instance, &'a Plan),
        sites: Option<&'a Sites>,
        rules: &'a Rules,
        old: Option<(&'a Plan, impl Fn(usize) -> bool)>,
    ) -> Self {
        let (kept, is_kept) = old.unzip();
        let links = Links::new(instance, plan, rules, kept);
        let exposure = Exposure::new(instance, plan, rules);
        let (plant, cable_of_edge) = Plant::of_instance(instance, rules);
        let cable_of = |&edge: &EdgeId| cable_of_edge[plan.original_of(edge, instance).index()];
        let mut link_of_cable = vec![Default::default(); plant.cables.len()];
        for (edge, &cable) in cable_of_edge.iter().enumerate() {
            link_of_cable[cable as usize] = links.of(EdgeId::at(edge));
        }
        let metres = |distance: u32| u64::from(distance) * METRES_PER_KM;
        let place = |cable: usize| (link_of_cable[cable], metres(plant.cables[cable].distance));
        let lines = links.uses.iter().map(|link| Link {
            fibers: link.fibers.iter().map(cable_of).collect(),
            before: link.before,
            metres: metres(link.distance),
        });
        let services = instance.services().iter().zip(paths_by_service(instance, plan));
        let circuits = services.enumerate().map(|(id, (service, paths))| Circuit {
            ends: [service.source, service.target],
            paths: paths.iter().map(|path| path_on(&links, service.source, path)).collect(),
            is_kept: is_kept.as_ref().is_some_and(|is_kept| is_kept(id)),
            unavoidable: network::unavoidable(&exposure, id),
        });
        let network = Network {
            title,
            sites: sites.map(Cow::Borrowed),
            graph: links.graph.clone(),
            links: lines.collect(),
            cables: network::cables(&plant, place),
            ducts: rules.ducts.iter().map(|duct| &*duct.name).collect(),
            circuits: circuits.collect(),
            channels: instance.channels(),
            disjoint: rules.disjoint,
        };
        let unprotected = unprotected(instance, plan, rules);
        Self { instance, plan, sites, rules, kept, links, network, exposure, unprotected }
    }

    pub fn unprotected(&self) -> &[Violation] {
        &self.unprotected
    }

    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        self.network.write_map(self.new_bill().amounts.amplifiers, out)
    }

    fn breaks_protection(&self, service: usize) -> bool {
        self.unprotected.binary_search_by_key(&Some(service), Violation::service).is_ok()
    }

    fn services(&self) -> impl Iterator<Item = (&'a Service, &'a [Path])> + use<'a> {
        self.instance.services().iter().zip(paths_by_service(self.instance, self.plan))
    }

    fn distance(&self, edge: EdgeId) -> u32 {
        self.instance.edges()[self.plan.original_of(edge, self.instance).index()].length.distance
    }
}

fn path_on(links: &Links, source: NodeId, path: &Path) -> network::Path {
    network::Path {
        channel: path.channel,
        width: 1,
        steps: path.edges.iter().map(|&edge| links.place(edge)).collect(),
        amplifiers: network::positions(links.walk(source, path), path.amplifiers.iter().copied()),
        is_former: false,
    }
}

fn paths_by_service<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
) -> impl Iterator<Item = &'a [Path]> {
    instance.path_ranges().map(|range| &plan.paths[range])
}
