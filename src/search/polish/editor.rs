//! What the polishing moves share: rip up, insert, and keep the result only if it is no dearer.

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::fabric::Fabric;
use crate::model::{EdgeId, Path, Plan};
use crate::route::{Channels, ReachSearch, Trip};
use crate::search::Rng;
use crate::search::budget::Stage;
use crate::search::problem::Problem;
use crate::search::tally::{Move, Tally};

pub(super) struct Editor<'a, const WORDS: usize> {
    pub fabric: Fabric<'a, WORDS>,
    pub search: ReachSearch<'a, WORDS>,
    pub rng: Rng,
    pub tally: Tally,
    /// A move of many searches gives up when this ends.
    stage: Stage<'a>,
    /// The paths ripped up by the move under way, as they were.
    ripped: Vec<(usize, Path)>,
    /// The plan's cost before that move.
    ceiling: u64,
}

impl<'a, const WORDS: usize> Editor<'a, WORDS> {
    pub fn new(problem: &'a Problem<'a>, plan: &Plan, stage: Stage<'a>, rng: Rng) -> Self {
        let (fabric, search) = (Fabric::new(problem, plan), ReachSearch::new(problem.instance));
        Self { fabric, search, rng, tally: Tally::default(), stage, ripped: Vec::new(), ceiling: 0 }
    }

    /// Runs a move, and undoes it if it gives up or raises the cost.
    pub fn attempt(&mut self, kind: Move, apply: impl FnOnce(&mut Self) -> Option<()>) {
        self.ceiling = self.fabric.cost().total();
        let accepted = apply(self).is_some() && self.slack().is_some();
        if !accepted {
            for &(index, _) in &self.ripped {
                self.fabric.lift(index);
            }
            for (index, path) in self.ripped.drain(..) {
                self.fabric.lay(index, path.channel as usize, path.edges);
            }
        }
        self.ripped.clear();
        self.tally.count(kind, accepted, (self.ceiling - self.fabric.cost().total()) as i64);
    }

    /// Lifts `path`, unless this move already has.
    pub fn rip(&mut self, path: usize) {
        if self.ripped.iter().all(|&(index, _)| index != path) {
            self.ripped.push((path, self.fabric.lift(path)));
        }
    }

    /// The ripped paths that are still to be inserted.
    pub fn missing(&self) -> Vec<usize> {
        let ripped = self.ripped.iter().map(|&(index, _)| index);
        ripped.filter(|&index| self.fabric.paths()[index].edges.is_empty()).collect()
    }

    /// What the move may still spend.
    pub fn slack(&self) -> Option<u64> {
        self.ceiling.checked_sub(self.fabric.cost().total())
    }

    /// The cheapest trip for a lifted path, given the `free` channels of each original edge.
    pub fn find(
        &mut self,
        path: usize,
        budget: u64,
        free: impl Fn(&Fabric<'_, WORDS>, EdgeId) -> Channels<WORDS>,
    ) -> Option<Trip<WORDS>> {
        if self.stage.is_over() {
            return None;
        }
        let problem = self.fabric.problem;
        let service = problem.service_of[path];
        let siblings = &self.fabric.paths()[problem.paths(service)];
        let channels = match siblings.iter().find(|sibling| !sibling.edges.is_empty()) {
            Some(partner) if siblings.len() == 2 => Channels::of([partner.channel as usize]),
            _ => self.fabric.all_channels,
        };
        let salt = self.rng.random();
        self.fabric.beside_siblings(path, |fabric| {
            self.search.cheapest(
                problem.service(service),
                channels,
                |edge| free(fabric, edge),
                budget,
                salt,
            )
        })
    }

    /// Lays a lifted path as cheaply as the slack allows.
    pub fn insert(&mut self, path: usize) -> Option<()> {
        let trip = self.find(path, self.slack()?, |fabric, edge| fabric.free(edge))?;
        self.lay_trip(path, &trip)
    }

    pub fn lay_trip(&mut self, path: usize, trip: &Trip<WORDS>) -> Option<()> {
        let channel = trip.channels.iter().choose(&mut self.rng)?;
        let fibers = self.fabric.beside_siblings(path, |fabric| {
            let pick = |&edge: &EdgeId| {
                let free = fabric.usable(edge).filter(|&fiber| fabric.is_free(fiber, channel));
                free.choose(&mut self.rng).unwrap_or_else(|| fabric.idle_copy(edge))
            };
            trip.edges.iter().map(pick).collect()
        });
        self.fabric.lay(path, channel, fibers);
        Some(())
    }
}
