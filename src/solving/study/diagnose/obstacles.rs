//! The bound's proofs that no plan meets the rules, in the names of the study.

use std::collections::BTreeSet;

use fxhash::{FxHashMap, FxHashSet};

use super::Prover;
use crate::model::study::Service;
use crate::solving::bound::Obstacle;
use crate::solving::study::lower::Lowered;

#[derive(Default)]
pub(super) struct Proven<'a> {
    /// By name and year: the rows that have no routes even alone.
    rows: FxHashSet<(&'a str, Option<u32>)>,
    cables: FxHashMap<usize, String>,
    /// Whether the limits cannot all be met, though no one service or cut shows it.
    pub is_too_tight: bool,
}

impl<'a> Proven<'a> {
    pub fn new(prover: &Prover, lowered: &Lowered<'a>, obstacles: &[Obstacle]) -> Self {
        let mut proven = Self::default();
        for obstacle in obstacles {
            match obstacle {
                &Obstacle::Service { service, .. } => {
                    let (row, _) = lowered.circuits[service];
                    proven.rows.insert((&row.name, row.year));
                }
                Obstacle::Full { edges, services } => {
                    let cables = edges.iter().map(|edge| lowered.pieces[edge.index()].cable);
                    let cables = Vec::from_iter(cables.collect::<BTreeSet<_>>());
                    let paths =
                        services.iter().map(|&one| u64::from(lowered.circuits[one].0.paths));
                    let proof = prover.describe_full(&cables, services.len() as u64, paths.sum());
                    proven.cables.extend(cables.into_iter().map(|cable| (cable, proof.clone())));
                }
                Obstacle::Limits => proven.is_too_tight = true,
            }
        }
        proven
    }

    pub fn of_service(&self, service: &Service) -> Option<String> {
        let why = "no routes keep its limits and its protection at once; ease one of them";
        self.rows.contains(&(&*service.name, service.year)).then(|| why.into())
    }

    pub fn of_cable(&self, cable: usize) -> Option<String> {
        self.cables.get(&cable).cloned()
    }
}
