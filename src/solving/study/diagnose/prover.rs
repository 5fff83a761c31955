//! What the proofs share: the room on each cable, and searches for routes and cuts that count their work.

use crate::check::Risks;
use crate::check::study::plant;
use crate::model::NodeId;
use crate::model::network::{Dijkstra, Graph, LargestFlow, LinkId};
use crate::model::quote::quoted;
use crate::model::study::Cable;
use crate::model::study::numbered::{Model, tidy_number};
use crate::solving::study::lower::{Circuit, Lowered};
use crate::solving::study::searches::Proof;

/// In nodes reached.
const WORK_PER_SECOND: f64 = 10e6;

pub(super) struct Prover<'a> {
    pub model: &'a Model,
    lowered: &'a Lowered<'a>,
    /// The checker's, which tell the protection that is owed.
    pub risks: Risks,
    /// By cable: the channels that it has for the paths of the search. `None` is any number.
    pub room: Vec<Option<u64>>,
    graph: &'a Graph,
    dijkstra: Dijkstra<'a>,
    flow: LargestFlow,
    work_left: usize,
}

/// Circuits that differ in nothing but their number.
#[derive(Clone, Copy)]
pub(super) struct Load<'a> {
    /// One of them, in the mode with the longest reach.
    pub circuit: &'a Circuit<'a>,
    pub circuits: u64,
    /// The fewest that all their paths take across a cut.
    pub channels: u64,
}

/// What a search for a route has found.
pub(super) enum Found {
    Route {
        km: f64,
        cables: Vec<usize>,
    },
    /// The cables that lead out of all that it could reach.
    Border(Vec<usize>),
}

impl<'a> Load<'a> {
    pub fn of(proof: &'a Proof<'a>, service: usize) -> Self {
        let (circuit, count) = (&proof.lowered.circuits[service], proof.counts[service]);
        let channels = u64::from(count.channels) * u64::from(circuit.paths);
        Self { circuit, circuits: count.circuits.into(), channels }
    }

    pub fn ends(&self) -> [NodeId; 2] {
        self.circuit.ends.map(NodeId::at)
    }

    /// Whether it must leave `side`, which tells by site.
    pub fn crosses(&self, side: &[bool]) -> bool {
        side[self.circuit.ends[0]] != side[self.circuit.ends[1]]
    }
}

impl<'a> Prover<'a> {
    pub fn new(lowered: &'a Lowered<'a>, graph: &'a Graph, seconds: f64) -> Self {
        let model = lowered.model;
        Self {
            model,
            lowered,
            risks: Risks::new(&plant(&model.study)),
            room: room(lowered),
            graph,
            dijkstra: Dijkstra::new(graph),
            flow: LargestFlow::new(graph),
            work_left: (seconds * WORK_PER_SECOND) as usize,
        }
    }

    /// Pays for so many passes over the network. `None` when the work is spent.
    pub fn spend(&mut self, passes: usize) -> Option<()> {
        self.work_left = self.work_left.saturating_sub(passes * self.graph.node_count());
        (self.work_left > 0).then_some(())
    }

    /// By cable.
    pub fn open_to(&mut self, Load { circuit, .. }: &Load) -> Option<Vec<bool>> {
        self.spend(1)?;
        let avoided = circuit.row.map(|row| self.model.avoided_by(row)).unwrap_or_default();
        let is_open = |(cable, ends): (usize, &[usize; 2])| {
            self.room[cable] != Some(0)
                && self.lowered.is_open_to(circuit, cable)
                && !avoided.cables.contains(&cable)
                && !ends.iter().any(|end| avoided.sites.contains(end))
        };
        Some(self.model.ends.iter().enumerate().map(is_open).collect())
    }

    /// The shortest route over the cables that are open, without those that `risk` takes down.
    /// `None` when the work is spent.
    pub fn shortest(
        &mut self,
        load: &Load,
        is_open: &[bool],
        risk: Option<usize>,
    ) -> Option<Found> {
        self.spend(1)?;
        let ([source, target], all) = (load.ends(), &self.model.study.cables);
        let is_left = |cable: usize| {
            is_open[cable] && self.risks.of_cable(cable).all(|one| Some(one) != risk)
        };
        self.dijkstra.start(source);
        while let Some((site, distance)) = self.dijkstra.settle() {
            if site == target {
                let cables: Vec<_> =
                    self.dijkstra.route(site).into_iter().map(LinkId::index).collect();
                let km = tidy_number(cables.iter().map(|&cable| all[cable].km).sum());
                return Some(Found::Route { km, cables });
            }
            for arc in self.graph.arcs(site).iter().filter(|arc| is_left(arc.link.index())) {
                let millimetres = (all[arc.link.index()].km * 1e6).round() as u64;
                self.dijkstra.offer(arc.to, distance + millimetres, 0, arc.link);
            }
        }
        let reached = self.graph.nodes().map(|site| self.dijkstra.known_distance(site).is_some());
        Some(Found::Border(self.border(&Vec::from_iter(reached))))
    }

    /// Sends `wanted` units between `ends`. If they do not fit, gives by site a side of a cut.
    pub fn narrowest(
        &mut self,
        ends: [NodeId; 2],
        wanted: u64,
        capacities: &[u64],
    ) -> Option<Vec<bool>> {
        const PLENTY: u64 = i32::MAX as u64 / 2;
        let capacity = |link: LinkId| capacities[link.index()].min(PLENTY) as u32;
        let mut left = wanted.min(PLENTY) as u32;
        self.flow.flow.clear();
        while left > 0 {
            self.spend(1)?;
            match self.flow.send(self.graph, ends, left, capacity, |_, _| false) {
                Ok(sent) => left -= sent,
                Err(side) => {
                    return Some(self.graph.nodes().map(|site| side.contains(site)).collect());
                }
            }
        }
        None
    }

    pub fn border(&self, side: &[bool]) -> Vec<usize> {
        let ends = self.model.ends.iter().enumerate();
        ends.filter(|(_, [a, b])| side[*a] != side[*b]).map(|(cable, _)| cable).collect()
    }

    /// Such as `cables "K1" and "K2"`.
    pub fn name_cables(&self, cables: &[usize]) -> String {
        const MOST: usize = 8;
        let name = |&cable: &usize| quoted(&self.model.study.cables[cable].name);
        let mut names: Vec<_> = cables.iter().take(MOST).map(name).collect();
        names.extend((cables.len() > MOST).then(|| format!("{} more", cables.len() - MOST)));
        match names.pop() {
            Some(last) if !names.is_empty() => format!("cables {} and {last}", names.join(", ")),
            last => format!("cable {}", last.unwrap_or_default()),
        }
    }

    /// What room is counted in.
    pub fn unit(&self) -> &'static str {
        let is_wide = |circuit: &Circuit| circuit.optics.steps > 1;
        if self.lowered.circuits.iter().any(is_wide) { "more steps" } else { "new paths" }
    }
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
