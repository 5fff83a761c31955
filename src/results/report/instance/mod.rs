//! The report on an instance and its plan.

mod csv;
mod json;
mod link_use;
mod page;

use std::borrow::Cow;
use std::io::{self, Write};

use super::network::{self, Circuit, Link, METRES_PER_KM, Network};
use crate::check::{Exposure, Plant, Violation, unprotected};
use crate::model::network::{self as derived, Graph, LinkId};
use crate::model::sites::Sites;
use crate::model::{Bill, EdgeId, Instance, Kept, NodeId, Path, Plan, Rules};
use link_use::LinkUse;

/// A valid plan, with all that it is priced and judged by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subject<'a> {
    pub title: &'a str,
    pub instance: &'a Instance,
    pub plan: &'a Plan,
    pub sites: Option<&'a Sites>,
    pub rules: &'a Rules,
    /// The part of the plan that was there before.
    pub kept: Option<&'a Kept>,
}

/// What no plan can beat, and how the search got to this one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub bound: u64,
    pub bound_fibers: u64,
    /// Seconds from the start, and the cost reached then. Empty if the run is not known.
    pub history: Vec<(f64, u64)>,
    pub seconds: f64,
}

/// What every format shows of a plan.
#[derive(Debug)]
pub(crate) struct Analysis<'a> {
    of: Subject<'a>,
    network: Network<'a>,
    /// By link.
    uses: Vec<LinkUse>,
    exposure: Exposure,
    /// What was there before: nothing, for a plan made afresh.
    kept: Bill,
    /// The rest of the plan.
    bought: Bill,
    /// The services that break the rules' protection, in order.
    pub unprotected: Vec<Violation>,
}

impl<'a> Analysis<'a> {
    pub fn new(of: Subject<'a>) -> Self {
        let Subject { instance, plan, rules, .. } = of;
        let derived = derived::Network::new(instance).expect("a valid plan connects every service");
        let exposure = Exposure::new(instance, plan, rules);
        let (network, edges) = of.network(&derived, &exposure);
        let kept = of.kept.map(|kept| rules.bill(instance, &kept.plan)).unwrap_or_default();
        Self {
            of,
            uses: LinkUse::of_all(&network, edges, &derived),
            network,
            exposure,
            kept,
            bought: rules.bill(instance, plan).without(kept),
            unprotected: unprotected(instance, plan, rules),
        }
    }

    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        self.network.write_map(self.bought.amounts.amplifiers, out)
    }

    /// The edge of the instance that `edge` is, or is a copy of.
    fn original(&self, edge: EdgeId) -> EdgeId {
        self.of.plan.original_of(edge, self.of.instance)
    }

    fn distance(&self, edges: &[EdgeId]) -> u64 {
        let length = |&edge| self.of.instance.edges()[self.original(edge).index()].length;
        edges.iter().map(|edge| u64::from(length(edge).distance)).sum()
    }
}

impl<'a> Subject<'a> {
    /// It comes with the edges of each link, in the order of its fibers.
    fn network(
        self,
        derived: &derived::Network,
        exposure: &Exposure,
    ) -> (Network<'a>, Vec<Vec<EdgeId>>) {
        let Self { title, instance, plan, sites, rules, kept } = self;
        let (graph, link_of_edge) = with_self_loops(derived, instance);
        let (plant, cable_of_edge) = Plant::of_instance(instance, rules);
        let metres = |cable: usize| u64::from(plant.cables[cable].distance) * METRES_PER_KM;
        let mut links = vec![Link { metres: u64::MAX, ..Link::default() }; graph.link_count()];
        let mut edges = vec![Vec::new(); graph.link_count()];
        let mut link_of_cable = vec![LinkId::default(); plant.cables.len()];
        // By edge of the plan: its link, and which of that link's fibers it is.
        let mut places = Vec::new();
        let old_edges = instance.edges().len() + kept.map_or(0, |kept| kept.plan.added.len());
        for edge in (0..instance.edges().len() + plan.added.len()).map(EdgeId::at) {
            let original = plan.original_of(edge, instance).index();
            let (id, cable) = (link_of_edge[original], cable_of_edge[original]);
            let link = &mut links[id.index()];
            places.push((id, link.fibers.len() as u32));
            link.fibers.push(cable);
            link.before += usize::from(edge.index() < old_edges);
            link.metres = link.metres.min(metres(cable as usize));
            edges[id.index()].push(edge);
            link_of_cable[cable as usize] = id;
        }
        let path = |source: NodeId, path: &Path| {
            let steps: Vec<_> = path.edges.iter().map(|edge| places[edge.index()]).collect();
            let nodes = network::walk(&graph, source, &steps);
            let amplifiers = network::positions(nodes, path.amplifiers.iter().copied());
            network::Path { channel: path.channel, width: 1, steps, amplifiers, is_former: false }
        };
        let services = instance.services().iter().zip(instance.path_ranges());
        let circuits = services.enumerate().map(|(id, (service, paths))| Circuit {
            ends: [service.source, service.target],
            paths: plan.paths[paths].iter().map(|one| path(service.source, one)).collect(),
            is_kept: kept.is_some_and(|kept| kept.has(id)),
            unavoidable: network::unavoidable(exposure, id),
        });
        let network = Network {
            title,
            sites: sites.map(Cow::Borrowed),
            circuits: circuits.collect(),
            graph,
            links,
            cables: network::cables(&plant, |cable| (link_of_cable[cable], metres(cable))),
            ducts: rules.ducts.iter().map(|duct| &*duct.name).collect(),
            channels: instance.channels(),
            disjoint: rules.disjoint,
        };
        (network, edges)
    }
}

/// The solver's links, and then one for each self-loop, which a valid plan may use and copy too.
/// It comes with the link of each edge.
fn with_self_loops(derived: &derived::Network, instance: &Instance) -> (Graph, Vec<LinkId>) {
    let mut ends: Vec<_> = derived.graph.links().map(|link| derived.graph.ends(link)).collect();
    let link_of_edge = instance.edges().iter().enumerate().map(|(index, edge)| {
        derived.link_of(EdgeId::at(index)).unwrap_or_else(|| {
            ends.push(edge.ends);
            LinkId::at(ends.len() - 1)
        })
    });
    let link_of_edge = link_of_edge.collect();
    (Graph::new(instance.node_count(), ends), link_of_edge)
}
