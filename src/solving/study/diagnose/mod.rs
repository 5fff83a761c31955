//! Why a plan misses a limit: a proof that no plan meets it, or else that the search found none.
//!
//! The bound's obstacles are proofs, if it had the time. Those here start from what was missed, so
//! they come after the shortest run too, and can name the very cable or limit.

mod cuts;
mod obstacles;
mod routes;

use std::collections::BTreeMap;

use fxhash::FxHashMap;

use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph, LargestFlow};
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{Miss, Route, Rule, Service, State, Verdict};
use crate::solving::bound::Obstacle;
use crate::solving::study::lower::Lowered;

/// In nodes reached.
const WORK_PER_SECOND: f64 = 10e6;

struct Prover<'a> {
    model: &'a Model,
    graph: &'a Graph,
    /// By name: the cables in it.
    ducts: FxHashMap<&'a str, Vec<usize>>,
    dijkstra: Dijkstra<'a>,
    flow: LargestFlow,
    /// By cable: the new paths that it can take. `None` is any number.
    room: Vec<Option<u64>>,
    work: usize,
    most_work: usize,
}

/// Gives each miss of the new `routes` its verdict, and adds to its message what to change. All
/// proofs together may take about so many `seconds`, which are counted as work.
pub(crate) fn explain(
    model: &Model,
    lowered: &Lowered,
    obstacles: &[Obstacle],
    routes: &[Route],
    misses: &mut [Miss],
    seconds: f64,
) {
    let mut misses: Vec<_> =
        misses.iter_mut().filter(|miss| miss.verdict == Verdict::Broken).collect();
    if misses.is_empty() {
        return;
    }
    let graph = model.graph();
    let (dijkstra, flow) = (Dijkstra::new(&graph), LargestFlow::new(&graph));
    let (room, most_work) = (room(model), (seconds * WORK_PER_SECOND) as usize);
    let mut prover = Prover {
        model,
        graph: &graph,
        ducts: ducts(model),
        dijkstra,
        flow,
        room,
        work: 0,
        most_work,
    };
    let traffic = Traffic::new(model, routes);
    let proven = obstacles::Proven::new(&prover, lowered, obstacles);
    let (mut of_rows, mut of_cables) = (FxHashMap::default(), FxHashMap::default());
    let mut proofs = Vec::new();
    for miss in &misses {
        let row = miss
            .service
            .as_deref()
            .zip(miss.circuit)
            .and_then(|circuit| traffic.row_of.get(&circuit));
        let proof = match (row, &miss.cable) {
            (Some(&row), _) => {
                let service = traffic.rows[row].service;
                let prove = || prover.rule_out(service).or_else(|| proven.of_service(service));
                of_rows.entry(row).or_insert_with(prove).clone()
            }
            (None, Some(cable)) => {
                let cable = model.cables.exact(cable)[0];
                let prove = || proven.of_cable(cable).or_else(|| prover.overload(cable, &traffic));
                of_cables.entry(cable).or_insert_with(prove).clone()
            }
            (None, None) => None,
        };
        proofs.push(proof);
    }
    // A miss with a proof of its own accounts for that, and then it says nothing of the others.
    let is_too_tight = proven.is_too_tight && proofs.iter().all(Option::is_none);
    for (miss, proof) in misses.iter_mut().zip(proofs) {
        let (message, cure) = (&miss.message, cure(miss.rule));
        (miss.verdict, miss.message) = match proof {
            Some(proof) => (Verdict::Impossible, with_proof(message, &proof)),
            None if is_too_tight => {
                let why = "It is impossible to meet all limits together";
                (Verdict::Impossible, format!("{message}. {why}; {cure}, or offer a new cable"))
            }
            None => {
                let why = "A way to meet this was not found in the time";
                (Verdict::NotFound, format!("{message}. {why}; search longer, or {cure}"))
            }
        };
    }
}

/// Where the proof ends in the very figures of the route, they are given once.
fn with_proof(message: &str, proof: &str) -> String {
    let figures = proof.rsplit_once(" is ").map(|(_, figures)| format!("its route is {figures}"));
    match figures.and_then(|figures| message.strip_suffix(&figures)) {
        Some(circuit) => format!("{circuit}its limit is impossible to meet: {proof}"),
        None => format!("{message}. This is impossible to meet: {proof}"),
    }
}

fn cure(rule: Rule) -> &'static str {
    match rule {
        Rule::MaxFibers => "raise `max_fibers`",
        Rule::Length => "raise the limit",
        Rule::Avoid => "avoid less",
        Rule::Reserved => "reserve fewer channels",
        _ => "ask for less protection",
    }
}

/// The new paths, by the row of demands that they answer.
struct Traffic<'a> {
    rows: Vec<Load<'a>>,
    /// By service and circuit.
    row_of: FxHashMap<(&'a str, u32), usize>,
    /// By cable: the rows whose paths cross it.
    crossing: Vec<Vec<usize>>,
}

struct Load<'a> {
    service: &'a Service,
    ends: [NodeId; 2],
    paths: u64,
}

impl<'a> Traffic<'a> {
    fn new(model: &'a Model, routes: &'a [Route]) -> Self {
        let crossing = vec![Vec::new(); model.study.cables.len()];
        let mut traffic = Self { rows: Vec::new(), row_of: FxHashMap::default(), crossing };
        let mut numbers = BTreeMap::new();
        for route in routes.iter().filter(|route| route.state == State::New) {
            let rows = model.demand(&route.service);
            let Some(service) = rows.iter().find(|row| row.year == route.year) else { continue };
            let row = *numbers.entry((&route.service, route.year)).or_insert_with(|| {
                traffic.rows.push(Load {
                    service,
                    ends: model.ends_of(service).map(NodeId::at),
                    paths: 0,
                });
                traffic.rows.len() - 1
            });
            traffic.rows[row].paths += 1;
            traffic.row_of.insert((&route.service, route.circuit), row);
            for cable in model.cables_of(route) {
                // The paths of a row lie together, and mostly on the same cables.
                if traffic.crossing[cable].last() != Some(&row) {
                    traffic.crossing[cable].push(row);
                }
            }
        }
        traffic
    }
}

fn ducts(model: &Model) -> FxHashMap<&str, Vec<usize>> {
    let mut ducts = FxHashMap::<&str, Vec<_>>::default();
    for (number, cable) in model.study.cables.iter().enumerate() {
        cable.risks.iter().for_each(|duct| ducts.entry(duct).or_default().push(number));
    }
    ducts
}

fn room(model: &Model) -> Vec<Option<u64>> {
    let study = &model.study;
    let of_cable = |cable: &crate::model::study::Cable| match u64::from(study.channels)
        - cable.reserved.len() as u64
    {
        0 => Some(0),
        open => cable.max_fibers.map(|most| u64::from(most.max(cable.fibers)) * open),
    };
    let mut room: Vec<_> = study.cables.iter().map(of_cable).collect();
    let has_limit = room.iter().any(Option::is_some);
    for route in study.lit.iter().filter(|_| has_limit) {
        for cable in model.cables_of(route) {
            let is_open = !study.cables[cable].reserved.contains(&route.channel);
            room[cable] = room[cable].map(|room| room.saturating_sub(is_open.into()));
        }
    }
    room
}

impl Prover<'_> {
    fn is_tired(&self) -> bool {
        self.work > self.most_work
    }

    /// Such as `cables "K1" and "K2"`.
    fn name_cables(&self, cables: &[usize]) -> String {
        const MOST: usize = 8;
        let name = |&cable: &usize| quoted(&self.model.study.cables[cable].name);
        let mut names: Vec<_> = cables.iter().take(MOST).map(name).collect();
        names.extend((cables.len() > MOST).then(|| format!("{} more", cables.len() - MOST)));
        match names.pop() {
            Some(last) if !names.is_empty() => format!("cables {} and {last}", names.join(", ")),
            last => format!("cable {}", last.unwrap_or_default()),
        }
    }

    /// Sends `wanted` units between `ends`. If they do not fit, gives by site a side of a cut.
    fn narrowest(
        &mut self,
        ends: [NodeId; 2],
        wanted: u64,
        capacity: impl Fn(usize) -> u64,
    ) -> Option<Vec<bool>> {
        const PLENTY: u64 = i32::MAX as u64 / 2;
        let capacity =
            |link: crate::model::network::LinkId| capacity(link.index()).min(PLENTY) as u32;
        let mut left = wanted.min(PLENTY) as u32;
        self.flow.flow.clear();
        while left > 0 && !self.is_tired() {
            self.work += self.graph.node_count();
            match self.flow.send(self.graph, ends, left, capacity, |_, _| false) {
                Ok(sent) => left -= sent,
                Err(side) => {
                    return Some(self.graph.nodes().map(|site| side.contains(site)).collect());
                }
            }
        }
        None
    }

    fn border(&self, side: &[bool]) -> Vec<usize> {
        let ends = self.model.ends.iter().enumerate();
        ends.filter(|(_, [a, b])| side[*a] != side[*b]).map(|(cable, _)| cable).collect()
    }
}
