//! The bound's proofs that no plan meets the rules, in the names of the study.

use std::collections::BTreeSet;

use fxhash::{FxHashMap, FxHashSet};

use super::Prover;
use crate::solving::bound::Obstacle;
use crate::solving::study::lower::Circuit;

#[derive(Default)]
pub(super) struct Proven<'a> {
    /// By name and year: the rows that have no routes even alone.
    rows: FxHashSet<(&'a str, Option<u32>)>,
    cables: FxHashMap<usize, String>,
    /// Whether the limits cannot all be met, though no one service or cut shows it.
    pub is_too_tight: bool,
}

impl<'a> Proven<'a> {
    pub fn new(prover: &Prover<'a>, obstacles: &[Obstacle]) -> Self {
        let (lowered, mut proven) = (prover.lowered, Self::default());
        for obstacle in obstacles {
            match obstacle {
                &Obstacle::Service { service, .. } => {
                    let circuit = &lowered.circuits[service];
                    proven.rows.insert((circuit.service, circuit.year));
                }
                Obstacle::Full { edges, services } => {
                    let cables = edges.iter().map(|edge| lowered.pieces[edge.index()].cable);
                    let cables = Vec::from_iter(cables.collect::<BTreeSet<_>>());
                    let loads = services.iter().map(|&one| (&lowered.circuits[one], 1));
                    let proof = prover.describe_full(&cables, loads);
                    proven.cables.extend(cables.into_iter().map(|cable| (cable, proof.clone())));
                }
                Obstacle::Limits => proven.is_too_tight = true,
            }
        }
        proven
    }

    pub fn of_circuit(&self, circuit: &Circuit) -> Option<String> {
        let why = "no routes keep its limits and its protection at once; ease one of them";
        self.rows.contains(&(circuit.service, circuit.year)).then(|| why.into())
    }

    pub fn of_cable(&self, cable: usize) -> Option<String> {
        self.cables.get(&cable).cloned()
    }
}
