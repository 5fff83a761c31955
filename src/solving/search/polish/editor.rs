//! What the polishing moves share: rip up, insert, and keep the result only if it is no dearer.

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::aims;
use super::working_plan::WorkingPlan;
use crate::model::network::Route;
use crate::model::{Bill, Channels, EdgeId, Path, Plan, Terms};
use crate::solving::route::{ReachSearch, Scope, Trip, TripRequest};
use crate::solving::search::Rng;
use crate::solving::search::budget::Stage;
use crate::solving::search::problem::Problem;
use crate::solving::search::tally::{Move, Tally};

pub(super) struct Editor<'a, const WORDS: usize> {
    pub working: WorkingPlan<'a, WORDS>,
    pub search: ReachSearch<'a, WORDS>,
    pub rng: Rng,
    pub tally: Tally,
    /// A move of many searches gives up when this ends.
    stage: Stage<'a>,
    /// The paths ripped up by the move under way, as they were.
    ripped: Vec<(usize, Path)>,
    /// The plan's bill before that move.
    before: Bill,
}

impl<'a, const WORDS: usize> Editor<'a, WORDS> {
    pub fn new(problem: &'a Problem<'a>, plan: &Plan, stage: Stage<'a>, rng: Rng) -> Self {
        let working = WorkingPlan::new(problem, plan);
        let search = ReachSearch::new(problem.instance, aims::tariff(problem));
        let (tally, ripped, before) = Default::default();
        Self { working, search, rng, tally, stage, ripped, before }
    }

    pub fn bill(&self) -> Bill {
        self.working.bill()
    }

    /// Runs a move, and undoes it if it gives up, makes the plan worse, or buys fibers beyond the cap.
    pub fn attempt(&mut self, kind: Move, apply: impl FnOnce(&mut Self) -> Option<()>) {
        let (problem, before) = (self.working.problem, self.bill());
        self.before = before;
        let accepted = apply(self).is_some()
            && self
                .ripped
                .iter()
                .all(|&(path, _)| !problem.is_pinned(path) || self.working.stays(path))
            && aims::slack(before, self.bill(), Terms::FULL_WEIGHT).is_some()
            && problem.excess(self.bill()) <= problem.excess(before);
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

    /// The cheapest trip that the move can still afford for a lifted path, given the `free`
    /// channels of each original edge.
    pub fn find(
        &mut self,
        path: usize,
        free: impl Fn(&WorkingPlan<'_, WORDS>, EdgeId) -> Channels<WORDS>,
    ) -> Option<Trip<WORDS>> {
        if self.stage.is_over() {
            return None;
        }
        let (problem, year) = (self.working.problem, self.working.year_of(path));
        let budget = aims::slack(self.before, self.bill(), problem.rules.terms.weight(year))?;
        let number = problem.service_of[path];
        let (tied, Scope { mut barred, most_distance, .. }) = self.limits(path);
        barred.sort_unstable();
        let is_barred = |edge| {
            !barred.is_empty()
                && problem
                    .network
                    .link_of(edge)
                    .is_some_and(|link| barred.binary_search(&link).is_ok())
        };
        let (service, salt) = (problem.service(number), self.rng.random());
        let reach = problem.rules.reach(problem.instance, number);
        // Amplifiers that a lit path has are free, and the search cannot tell which it will pass.
        let lit = problem.rules.place(path).filter(|place| place.is_lit);
        let amplifier = aims::of_amplifier(problem.rules.amplifier_price(number));
        let budget =
            budget.saturating_add(amplifier * lit.map_or(0, |lit| lit.amplifiers.len() as u128));
        self.working.beside_siblings(path, |working| {
            let channels = tied.map_or(working.all_channels(), |channel| Channels::of([channel]));
            let passage =
                |edge| (!is_barred(edge)).then(|| working.passage(edge, year, free(working, edge)));
            let request =
                TripRequest { service, channels, most_distance, reach, amplifier, budget, salt };
            self.search.cheapest(request, passage)
        })
    }

    /// The channel that its partner ties a lifted `path` to, and where it may run.
    pub fn limits(&self, path: usize) -> (Option<usize>, Scope<'a>) {
        let (problem, paths) = (self.working.problem, self.working.paths());
        let service = problem.service_of[path];
        let partner = paths[problem.unit(path)].iter().find(|sibling| !sibling.edges.is_empty());
        let route = |other: usize| {
            let originals = paths[other].edges.iter().map(|&fiber| self.working.original(fiber));
            Route {
                channel: 0,
                links: originals.filter_map(|edge| problem.network.link_of(edge)).collect(),
            }
        };
        let siblings: Vec<_> =
            problem.paths(service).filter(|_| !problem.is_unlimited()).map(route).collect();
        let rivals: Vec<_> = problem.rivals(service).map(route).collect();
        (
            partner.map(|partner| partner.channel as usize),
            problem.scope_among(service, &siblings, &rivals),
        )
    }

    /// Lays a lifted path at its present place if that is free, and else as [`Self::insert`] does.
    pub fn put_back(&mut self, path: usize) -> Option<()> {
        match self
            .open_place(path)
            .filter(|(channel, fibers)| self.in_the_way(path, *channel, fibers).is_empty())
        {
            Some((channel, fibers)) => self.working.lay(path, channel, fibers),
            None => self.insert(path)?,
        }
        Some(())
    }

    /// Lays a lifted path as cheaply as the move can afford.
    pub fn insert(&mut self, path: usize) -> Option<()> {
        let trip = self.find(path, |working, edge| working.free(edge))?;
        self.lay_trip(path, &trip)
    }

    pub fn lay_trip(&mut self, path: usize, trip: &Trip<WORDS>) -> Option<()> {
        let channel = trip.channels.iter().choose(&mut self.rng)?;
        let year = self.working.year_of(path);
        let fibers = self.working.beside_siblings(path, |working| {
            let pick = |&edge: &EdgeId| {
                let free = working.usable(edge).filter(|&fiber| working.is_free(fiber, channel));
                let wait = |&fiber: &EdgeId| {
                    (working.first_year(fiber).max(year), self.rng.random::<u32>())
                };
                free.min_by_key(wait).unwrap_or_else(|| working.idle_copy(edge))
            };
            trip.edges.iter().map(pick).collect()
        });
        self.working.lay(path, channel, fibers);
        Some(())
    }
}
