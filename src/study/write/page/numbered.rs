//! A result in numbers, as the page's analysis takes it: an edge for each cable, a copy for each
//! further fiber, and a service for each circuit. Distances are in metres.

use fxhash::{FxHashMap, FxHashSet};

use crate::model::limits::{MAX_PATHS_PER_SERVICE, MAX_REACH};
use crate::model::{
    CableId, CableTerms, Duct, Edge, EdgeId, Instance, NodeId, Path, Plan, Reach, Rules, Service,
};
use crate::report::METRES_PER_KM;
use crate::study::{Outcome, Route};

pub(super) struct Numbered<'a> {
    pub instance: Instance,
    pub plan: Plan,
    pub rules: Rules,
    /// By service of the instance.
    pub circuits: Vec<&'a [Route]>,
    pub cables: Numbers<'a>,
}

/// The position of each name in its list.
pub(super) struct Numbers<'a>(FxHashMap<&'a str, usize>);

impl<'a> Numbers<'a> {
    pub fn new(names: impl Iterator<Item = &'a String>) -> Self {
        Self(names.map(String::as_str).zip(0..).collect())
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }

    fn require(&self, name: &str) -> Result<usize, String> {
        self.get(name).ok_or_else(|| format!("the result names {name:?}, which its study lacks"))
    }
}

impl<'a> Numbered<'a> {
    pub fn new(outcome: &'a Outcome) -> Result<Self, String> {
        let (study, tables) = (&outcome.study, &outcome.tables);
        let sites = Numbers::new(study.sites.iter().map(|site| &site.name));
        let cables = Numbers::new(study.cables.iter().map(|cable| &cable.name));
        let node = |name: &String| sites.require(name).map(NodeId::at);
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
        for circuit in &circuits {
            let [source, target] =
                ends(&circuit[0]).map(|name| sites.require(name).map(NodeId::at));
            services.push(Service {
                source: source?,
                target: target?,
                paths: circuit.len() as u32,
            });
            for route in *circuit {
                let mut path = path(route, (&sites, &cables), &fibers)?;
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
    [route.sites.first(), route.sites.last()].map(|site| site.map_or("", String::as_str))
}

/// An inventory may list the paths of a circuit from either end.
fn is_one_circuit(a: &Route, b: &Route) -> bool {
    let [from, to] = ends(b);
    (&a.service, a.circuit) == (&b.service, b.circuit)
        && [[from, to], [to, from]].contains(&ends(a))
}

/// Amplifiers inside a cable have no site on the map, and are left out.
fn path(
    route: &Route,
    (sites, cables): (&Numbers, &Numbers),
    fibers: &[Vec<EdgeId>],
) -> Result<Path, String> {
    let edge = |(cable, &fiber): (&String, &u32)| {
        let edge = fibers
            .get(cables.require(cable)?)
            .and_then(|all| all.get(fiber.checked_sub(1)? as usize));
        edge.copied().ok_or_else(|| format!("cable {cable:?} has no fiber {fiber}"))
    };
    let amplifiers: FxHashSet<_> = route.amplifiers.iter().collect();
    let amplified = route.sites.iter().filter(|site| amplifiers.contains(site));
    Ok(Path {
        channel: route.channel.saturating_sub(1),
        edges: route.cables.iter().zip(&route.fibers).map(edge).collect::<Result<_, _>>()?,
        amplifiers: amplified.filter_map(|site| sites.get(site)).map(NodeId::at).collect(),
    })
}

/// The network as it is built: only a cable that gets no fiber is still a candidate.
fn rules(outcome: &Outcome, fibers: &[Vec<EdgeId>]) -> Rules {
    let ducts: Vec<String> = outcome.study.ducts().into_keys().map(String::from).collect();
    let numbers = Numbers::new(ducts.iter());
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
