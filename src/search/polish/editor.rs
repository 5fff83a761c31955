//! What the polishing moves share: rip up, insert, and keep the result only if it is no dearer.

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::working_plan::WorkingPlan;
use crate::model::{Bill, EdgeId, Path, Plan, PriceList};
use crate::network::Route;
use crate::route::{Channels, ReachSearch, Trip};
use crate::search::Rng;
use crate::search::budget::Stage;
use crate::search::problem::Problem;
use crate::search::tally::{Move, Tally};

pub(super) struct Editor<'a, const WORDS: usize> {
    pub working: WorkingPlan<'a, WORDS>,
    pub search: ReachSearch<'a, WORDS>,
    pub rng: Rng,
    pub tally: Tally,
    /// Those of the rules, with ties broken.
    prices: PriceList,
    /// A move of many searches gives up when this ends.
    stage: Stage<'a>,
    /// The paths ripped up by the move under way, as they were.
    ripped: Vec<(usize, Path)>,
    /// The plan's cost before that move.
    ceiling: u64,
}

impl<'a, const WORDS: usize> Editor<'a, WORDS> {
    pub fn new(problem: &'a Problem<'a>, plan: &Plan, stage: Stage<'a>, rng: Rng) -> Self {
        let prices = with_ties_broken(problem.prices(), problem.bill(plan).total);
        let (working, search) =
            (WorkingPlan::new(problem, plan), ReachSearch::new(problem.instance, prices));
        let (tally, ripped) = Default::default();
        Self { working, search, rng, tally, prices, stage, ripped, ceiling: 0 }
    }

    pub fn bill(&self) -> Bill {
        self.working.bill(&self.working.problem.prices())
    }

    /// Runs a move, and undoes it if it gives up, raises the cost, or buys fibers beyond the cap.
    pub fn attempt(&mut self, kind: Move, apply: impl FnOnce(&mut Self) -> Option<()>) {
        let before = self.bill();
        let most_fibers = before.amounts.fibers.max(self.working.problem.config.max_added);
        self.ceiling = self.working.bill(&self.prices).total;
        let accepted = apply(self).is_some()
            && self.slack().is_some()
            && self.bill().amounts.fibers <= most_fibers;
        if !accepted {
            for &(index, _) in &self.ripped {
                self.working.lift(index);
            }
            for (index, path) in self.ripped.drain(..) {
                self.working.lay(index, path.channel as usize, path.edges);
            }
        }
        self.ripped.clear();
        self.tally.count(kind, accepted, before.total.wrapping_sub(self.bill().total) as i64);
    }

    /// Lifts `path`, unless this move already has.
    pub fn rip(&mut self, path: usize) {
        if self.ripped.iter().all(|&(index, _)| index != path) {
            self.ripped.push((path, self.working.lift(path)));
        }
    }

    /// The ripped paths that are still to be inserted.
    pub fn missing(&self) -> Vec<usize> {
        let ripped = self.ripped.iter().map(|&(index, _)| index);
        ripped.filter(|&index| self.working.paths()[index].edges.is_empty()).collect()
    }

    /// What the move may still spend.
    pub fn slack(&self) -> Option<u64> {
        self.ceiling.checked_sub(self.working.bill(&self.prices).total)
    }

    /// The cheapest trip for a lifted path, given the `free` channels of each original edge.
    pub fn find(
        &mut self,
        path: usize,
        budget: u64,
        free: impl Fn(&WorkingPlan<'_, WORDS>, EdgeId) -> Channels<WORDS>,
    ) -> Option<Trip<WORDS>> {
        if self.stage.is_over() {
            return None;
        }
        let problem = self.working.problem;
        let service = problem.service_of[path];
        let link_of = |edge| problem.network.link_of(edge);
        let siblings = &self.working.paths()[problem.paths(service)];
        let channels = match siblings.iter().find(|sibling| !sibling.edges.is_empty()) {
            Some(partner) if siblings.len() == 2 => Channels::of([partner.channel as usize]),
            _ => self.working.all_channels,
        };
        let route = |sibling: &Path| {
            let originals = sibling.edges.iter().map(|&fiber| self.working.original(fiber));
            Route { channel: 0, links: originals.filter_map(link_of).collect() }
        };
        let routes: Vec<_> =
            siblings.iter().filter(|_| problem.is_protected(service)).map(route).collect();
        let barred = problem.barred(service, &routes);
        let is_barred = |edge| {
            !barred.is_empty()
                && link_of(edge).is_some_and(|link| barred.binary_search(&link).is_ok())
        };
        let salt = self.rng.random();
        self.working.beside_siblings(path, |working| {
            self.search.cheapest(
                problem.service(service),
                channels,
                |edge| (!is_barred(edge)).then(|| free(working, edge)),
                budget,
                salt,
            )
        })
    }

    /// Lays a lifted path as cheaply as the slack allows.
    pub fn insert(&mut self, path: usize) -> Option<()> {
        let trip = self.find(path, self.slack()?, |working, edge| working.free(edge))?;
        self.lay_trip(path, &trip)
    }

    pub fn lay_trip(&mut self, path: usize, trip: &Trip<WORDS>) -> Option<()> {
        let channel = trip.channels.iter().choose(&mut self.rng)?;
        let fibers = self.working.beside_siblings(path, |working| {
            let pick = |&edge: &EdgeId| {
                let free = working.usable(edge).filter(|&fiber| working.is_free(fiber, channel));
                free.choose(&mut self.rng).unwrap_or_else(|| working.idle_copy(edge))
            };
            trip.edges.iter().map(pick).collect()
        });
        self.working.lay(path, channel, fibers);
        Some(())
    }
}

/// `prices`, but with a trifle for whatever is free. Otherwise paths would wander where edges are
/// free, and buy fibers that they have no need of. `total` is what the plan costs now.
fn with_ties_broken(prices: PriceList, total: u64) -> PriceList {
    /// All trifles together should stay below one unit of the real prices.
    const MOST_SCALE: u64 = 1 << 32;
    const TRIFLES: PriceList = PriceList { fiber: 256, fiber_km: 0, amplifier: 4, edge: 1 };
    let PriceList { fiber, fiber_km, amplifier, edge } = prices;
    if (fiber > 0 || fiber_km > 0) && amplifier > 0 && edge > 0 {
        return prices;
    }
    let scale = (u64::MAX / 4 / total.max(1)).clamp(1, MOST_SCALE);
    let scaled = |price: u64, trifle| price.saturating_mul(scale).max(trifle);
    PriceList {
        fiber: scaled(fiber, TRIFLES.fiber),
        fiber_km: scaled(fiber_km, TRIFLES.fiber_km),
        amplifier: scaled(amplifier, TRIFLES.amplifier),
        edge: scaled(edge, TRIFLES.edge),
    }
}
