//! Why a plan misses a limit: a proof that no plan meets it, or else that the search found none.
//!
//! The bound's obstacles are proofs, if it had the time. Those here start from what was missed, so
//! they come after the shortest run too, and can name the very cable or limit.

mod cuts;
mod prover;
mod routes;

use std::collections::{BTreeMap, BTreeSet};

use fxhash::FxHashMap;

use super::searches::Proof;
use crate::model::study::{Miss, Route, Rule, Verdict};
use crate::solving::bound::Obstacle;
use prover::{Load, Prover};

/// Gives each miss of the new `routes` its verdict, and adds to its message what to change. All
/// proofs together may take about so many `seconds`, which are counted as work.
pub(super) fn give_verdicts(proof: &Proof, routes: &[Route], misses: &mut [Miss], seconds: f64) {
    let mut misses: Vec<_> =
        misses.iter_mut().filter(|miss| miss.verdict == Verdict::Broken).collect();
    if misses.is_empty() {
        return;
    }
    let (model, graph) = (proof.lowered.model, proof.lowered.model.graph());
    let mut prover = Prover::new(&proof.lowered, &graph, seconds);
    let traffic = Traffic::new(proof, routes);
    let (mut of_loads, mut in_groups) = (FxHashMap::default(), FxHashMap::default());
    let mut of_cables = full_cables(proof, &prover);
    let mut prove = |miss: &Miss| match (miss.service.as_deref().zip(miss.circuit), &miss.cable) {
        _ if miss.rule == Rule::Moves => None,
        (Some(circuit), _) => {
            let &number = traffic.load_of.get(&circuit)?;
            let load = &traffic.loads[number];
            let alone = || prover.rule_out(load).or_else(|| unroutable(proof, load));
            of_loads.entry(number).or_insert_with(alone).clone().or_else(|| {
                let group =
                    load.circuit.row?.diverse.as_ref().filter(|_| miss.rule == Rule::Diverse)?;
                let prove = || {
                    let members = traffic.members(group);
                    prover.forced_together(load, &members).or_else(|| prover.crowded(&members))
                };
                in_groups.entry(number).or_insert_with(prove).clone()
            })
        }
        (None, cable) => {
            let cable = model.cable_numbers.get(cable.as_ref()?)?;
            of_cables.entry(cable).or_insert_with(|| prover.overload(cable, &traffic)).clone()
        }
    };
    let proofs: Vec<_> = misses.iter().map(|miss| prove(miss)).collect();
    // A miss with a proof of its own accounts for that, and then it says nothing of the others.
    let is_too_tight =
        proof.bound.obstacles.contains(&Obstacle::Limits) && proofs.iter().all(Option::is_none);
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

/// The bound's proof that `load` has no routes even alone.
fn unroutable(proof: &Proof, load: &Load) -> Option<String> {
    let is_its = |obstacle: &Obstacle| match *obstacle {
        Obstacle::Service { service } => {
            let other = &proof.lowered.circuits[service];
            (other.service, other.year) == (load.circuit.service, load.circuit.year)
        }
        _ => false,
    };
    let why = "no routes keep its limits and its protection at once; ease one of them";
    proof.bound.obstacles.iter().any(is_its).then(|| why.into())
}

/// By cable: the bound's proof that a cut with this cable is too narrow.
fn full_cables(proof: &Proof, prover: &Prover) -> FxHashMap<usize, Option<String>> {
    let mut proofs = FxHashMap::default();
    for obstacle in &proof.bound.obstacles {
        let Obstacle::Full { edges, services } = obstacle else { continue };
        let cables = edges.iter().map(|edge| proof.lowered.pieces[edge.index()].cable);
        let cables = Vec::from_iter(cables.collect::<BTreeSet<_>>());
        let loads = services.iter().map(|&service| Load::of(proof, service));
        let why = prover.describe_full(&cables, loads);
        proofs.extend(cables.into_iter().map(|cable| (cable, Some(why.clone()))));
    }
    proofs
}

/// What any plan must carry, and where this one carries it.
struct Traffic<'a> {
    /// One for each row of the demands, and for each lit circuit that may change.
    loads: Vec<Load<'a>>,
    /// By service and circuit.
    load_of: FxHashMap<(&'a str, u32), usize>,
    /// By cable: the loads whose paths cross it.
    crossing: Vec<BTreeSet<usize>>,
}

impl<'a> Traffic<'a> {
    fn new(proof: &'a Proof<'a>, routes: &'a [Route]) -> Self {
        let model = proof.lowered.model;
        // A lit circuit is known by its number, and a new one by the year of its row.
        let key = |service, number, year| match model.lit_circuit(service, number) {
            [] => (service, None, year),
            _ => (service, Some(number), None),
        };
        let (mut loads, mut numbers) = (Vec::<Load>::new(), BTreeMap::new());
        let all = (0..proof.counts.len()).map(|service| Load::of(proof, service));
        for load @ Load { circuit, .. } in all.filter(|load| load.channels > 0) {
            let key = key(circuit.service, circuit.number, circuit.year);
            let number = *numbers.entry(key).or_insert(loads.len());
            match loads.get_mut(number) {
                Some(sum) => {
                    sum.circuits += load.circuits;
                    sum.channels += load.channels;
                }
                None => loads.push(load),
            }
        }
        let (mut load_of, mut crossing) =
            (FxHashMap::default(), vec![BTreeSet::new(); model.ends.len()]);
        for route in routes {
            if let Some(&load) = numbers.get(&key(&route.service, route.circuit, route.year)) {
                load_of.insert((&*route.service, route.circuit), load);
                model.cables_of(route).for_each(|cable| _ = crossing[cable].insert(load));
            }
        }
        Self { loads, load_of, crossing }
    }

    /// The new circuits of a diverse `group`. Lit ones may go on sharing what they share.
    fn members(&self, group: &String) -> Vec<&Load<'a>> {
        let is_member = |Load { circuit, .. }: &&Load| {
            circuit.lit.is_empty()
                && circuit.row.is_some_and(|row| row.diverse.as_ref() == Some(group))
        };
        self.loads.iter().filter(is_member).collect()
    }
}
