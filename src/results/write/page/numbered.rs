//! A result in numbers, as the page's analysis takes it: an edge for each cable, a copy for each
//! further fiber, and a service for each circuit. Distances are in metres.

use crate::model::limits::{MAX_PATHS_PER_SERVICE, MAX_REACH};
use crate::model::study::{Numbering, Outcome, Route};
use crate::model::{
    CableId, CableTerms, Duct, Edge, EdgeId, Instance, NodeId, Path, Plan, Reach, Rules, Service,
};
use crate::results::report::METRES_PER_KM;

pub(super) struct Numbered<'a> {
    pub instance: Instance,
    pub plan: Plan,
    pub rules: Rules,
    /// By service of the instance.
    pub circuits: Vec<&'a [Route]>,
    pub cables: Numbering,
}

fn require(numbering: &Numbering, name: &str) -> Result<usize, String> {
    numbering.get(name).ok_or_else(|| format!("the result names {name:?}, which its study lacks"))
}

impl<'a> Numbered<'a> {
    pub fn new(outcome: &'a Outcome) -> Result<Self, String> {
        let (study, tables) = (&outcome.study, &outcome.tables);
        let sites = Numbering::new(study.sites.iter().map(|site| &site.name));
        let cables = Numbering::new(study.cables.iter().map(|cable| &cable.name));
        let node = |name: &str| require(&sites, name).map(NodeId::at);
        let (mut edges, mut plan, mut fibers) = (Vec::new(), Plan::default(), Vec::new());
        for (number, cable) in tables.summary.cables.iter().enumerate() {
            let distance = ((cable.km * METRES_PER_KM).round() as u32).min(MAX_REACH);
            let ends = [node(&cable.source)?, node(&cable.target)?];
            edges.push(Edge { ends, length: Reach { distance, hops: 1 } });
            let count = (cable.old_fibers + cable.new_fibers) as usize;
            let copies = (tables.summary.cables.len() + plan.added.len()..).map(EdgeId::at);
            let all = std::iter::once(EdgeId::at(number)).chain(copies);
            fibers.push(all.take(count).collect::<Vec<_>>());
            plan.added.extend(std::iter::repeat_n(EdgeId::at(number), count.saturating_sub(1)));
        }

        let circuits = tables.routes.chunk_by(is_one_circuit);
        let circuits: Vec<_> =
            circuits.flat_map(|all| all.chunks(MAX_PATHS_PER_SERVICE as usize)).collect();
        let mut services = Vec::new();
        let mut tracer = Tracer {
            sites: &sites,
            cables: &cables,
            edges: &edges,
            fibers: &fibers,
            is_amplified: vec![false; study.sites.len()],
        };
        for circuit in &circuits {
            let [source, target] = ends(&circuit[0]).map(node);
            services.push(Service {
                source: source?,
                target: target?,
                paths: circuit.len() as u32,
            });
            for route in *circuit {
                let mut path = tracer.path(route)?;
                if ends(route) != ends(&circuit[0]) {
                    path.edges.reverse();
                    path.amplifiers.reverse();
                }
                plan.paths.push(path);
            }
        }

        // What is lit may lie outside the study's channels.
        let channels =
            tables.routes.iter().map(|route| route.channel).fold(study.channels, u32::max);
        let reach = Reach { distance: MAX_REACH, hops: 1 };
        let instance = Instance::new(study.sites.len(), channels as usize, reach, edges, services);
        let instance = instance.map_err(|error| error.to_string())?;
        Ok(Self { instance, plan, rules: rules(outcome, &fibers), circuits, cables })
    }
}

fn ends(route: &Route) -> [&str; 2] {
    [route.sites.first(), route.sites.last()].map(|site| site.unwrap_or_default())
}

/// An inventory may list the paths of a circuit from either end.
fn is_one_circuit(a: &Route, b: &Route) -> bool {
    let [from, to] = ends(b);
    (&a.service, a.circuit) == (&b.service, b.circuit)
        && [[from, to], [to, from]].contains(&ends(a))
}

struct Tracer<'a> {
    sites: &'a Numbering,
    cables: &'a Numbering,
    /// By cable.
    edges: &'a [Edge],
    fibers: &'a [Vec<EdgeId>],
    /// By site. All false between paths.
    is_amplified: Vec<bool>,
}

impl Tracer<'_> {
    /// Amplifiers inside a cable have no site on the map, and are left out.
    fn path(&mut self, route: &Route) -> Result<Path, String> {
        let cables = self.cables.numbers_of(&route.cables);
        if cables.len() < route.cables.len() {
            route.cables.iter().try_for_each(|name| require(self.cables, name).map(drop))?;
        }
        let listed = self.sites.numbers_of(&route.amplifiers);
        listed.iter().for_each(|&site| self.is_amplified[site as usize] = true);
        let mut path = Path {
            channel: route.channel.saturating_sub(1),
            edges: Vec::with_capacity(route.cables.len()),
            amplifiers: Vec::with_capacity(listed.len()),
        };
        let mut here = NodeId::at(require(self.sites, ends(route)[0])?);
        for (cable, &fiber) in cables.into_iter().map(|cable| cable as usize).zip(&route.fibers) {
            let edge =
                self.fibers.get(cable).and_then(|all| all.get(fiber.checked_sub(1)? as usize));
            path.edges.push(
                *edge.ok_or_else(|| {
                    format!("cable {:?} has no fiber {fiber}", &self.cables[cable])
                })?,
            );
            path.amplifiers.extend(self.is_amplified[here.index()].then_some(here));
            let [a, b] = self.edges[cable].ends;
            here = if here == a { b } else { a };
        }
        listed.iter().for_each(|&site| self.is_amplified[site as usize] = false);
        Ok(path)
    }
}

/// The network as it is built: only a cable that gets no fiber is still a candidate.
fn rules(outcome: &Outcome, fibers: &[Vec<EdgeId>]) -> Rules {
    let ducts: Vec<String> = outcome.study.ducts().into_keys().map(String::from).collect();
    let numbers = Numbering::new(&ducts);
    let mut rules = Rules::default();
    for (number, (cable, fibers)) in outcome.study.cables.iter().zip(fibers).enumerate() {
        rules.terms.cable_of.push(CableId::at(number));
        rules.terms.cables.push(CableTerms {
            build_price: fibers.is_empty().then_some(0),
            ducts: cable.risks.iter().filter_map(|duct| numbers.get(duct)).collect(),
            ..CableTerms::default()
        });
    }
    rules.ducts = ducts.into_iter().map(|name| Duct { name, links: Vec::new() }).collect();
    rules
}
