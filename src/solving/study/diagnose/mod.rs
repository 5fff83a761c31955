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
use crate::model::study::{Cable, Miss, Route, Rule, Verdict};
use crate::solving::bound::Obstacle;
use crate::solving::study::lower::{Circuit, Lowered};

/// In nodes reached.
const WORK_PER_SECOND: f64 = 10e6;

struct Prover<'a> {
    model: &'a Model,
    lowered: &'a Lowered<'a>,
    graph: &'a Graph,
    /// By name: the cables in it.
    ducts: FxHashMap<&'a str, Vec<usize>>,
    dijkstra: Dijkstra<'a>,
    flow: LargestFlow,
    /// By cable: the channels that it has for the paths of the search. `None` is any number.
    room: Vec<Option<u64>>,
    work: usize,
    most_work: usize,
}

/// Gives each miss of the new `routes` its verdict, and adds to its message what to change. All
/// proofs together may take about so many `seconds`, which are counted as work.
pub(crate) fn explain(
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
    let (model, graph) = (lowered.model, lowered.model.graph());
    let (dijkstra, flow) = (Dijkstra::new(&graph), LargestFlow::new(&graph));
    let (room, most_work) = (room(lowered), (seconds * WORK_PER_SECOND) as usize);
    let mut prover = Prover {
        model,
        lowered,
        graph: &graph,
        ducts: ducts(model),
        dijkstra,
        flow,
        room,
        work: 0,
        most_work,
    };
    let traffic = Traffic::new(lowered, routes);
    let proven = obstacles::Proven::new(&prover, obstacles);
    let (mut of_rows, mut of_cables) = (FxHashMap::default(), FxHashMap::default());
    let mut proofs = Vec::new();
    for miss in &misses {
        let row = miss
            .service
            .as_deref()
            .zip(miss.circuit)
            .and_then(|circuit| traffic.row_of.get(&circuit));
        let proof = match (row, &miss.cable) {
            _ if miss.rule == Rule::Moves => None,
            (Some(&row), _) => {
                let circuit = traffic.rows[row].circuit;
                let prove = || prover.rule_out(circuit).or_else(|| proven.of_circuit(circuit));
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
        Rule::Diverse => "take a service out of the group",
        Rule::Year => "ask for it later",
        Rule::Moves => "raise the price of a `move`, or pin one of its paths with `movable`",
        _ => "ask for less protection",
    }
}

/// The circuits of the search. Those that differ in nothing but their number are one row.
struct Traffic<'a> {
    rows: Vec<Load<'a>>,
    /// By service and circuit.
    row_of: FxHashMap<(&'a str, u32), usize>,
    /// By cable: the rows whose paths cross it.
    crossing: Vec<Vec<usize>>,
}

struct Load<'a> {
    /// The first of them.
    circuit: &'a Circuit<'a>,
    ends: [NodeId; 2],
    circuits: u64,
}

impl Load<'_> {
    fn paths(&self) -> u64 {
        self.circuits * u64::from(self.circuit.paths)
    }

    fn channels(&self) -> u64 {
        self.paths() * u64::from(self.circuit.optics.steps)
    }
}

impl<'a> Traffic<'a> {
    fn new(lowered: &'a Lowered<'a>, routes: &'a [Route]) -> Self {
        let crossing = vec![Vec::new(); lowered.model.study.cables.len()];
        let mut traffic = Self { rows: Vec::new(), row_of: FxHashMap::default(), crossing };
        let mut numbers = BTreeMap::new();
        for circuit in &lowered.circuits {
            let lit = (!circuit.lit.is_empty()).then_some(circuit.number);
            let row = *numbers.entry((circuit.service, circuit.year, lit)).or_insert_with(|| {
                traffic.rows.push(Load {
                    circuit,
                    ends: circuit.ends.map(NodeId::at),
                    circuits: 0,
                });
                traffic.rows.len() - 1
            });
            traffic.rows[row].circuits += 1;
            traffic.row_of.insert((circuit.service, circuit.number), row);
        }
        for route in routes {
            let Some(&row) = traffic.row_of.get(&(&*route.service, route.circuit)) else {
                continue;
            };
            for cable in lowered.model.cables_of(route) {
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

fn room(lowered: &Lowered) -> Vec<Option<u64>> {
    let (model, study) = (lowered.model, &lowered.model.study);
    let of_cable = |cable: &Cable| match u64::from(study.channels) - cable.reserved.len() as u64 {
        _ if cable.retire.is_some() => Some(0),
        0 => Some(0),
        open => cable.max_fibers.map(|most| u64::from(most.max(cable.fibers)) * open),
    };
    let mut room: Vec<_> = study.cables.iter().map(of_cable).collect();
    let has_limit = room.iter().any(Option::is_some);
    for route in lowered.fixed().filter(|_| has_limit) {
        let channels = route.channel..route.channel + study.steps(route);
        for cable in model.cables_of(route) {
            let open = channels.clone().filter(|one| !study.cables[cable].reserved.contains(one));
            room[cable] = room[cable].map(|room| room.saturating_sub(open.count() as u64));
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
