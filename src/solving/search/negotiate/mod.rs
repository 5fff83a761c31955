//! The main loop: rip up services on overloaded links, reroute them in random order, and
//! change the capacities by a cooling schedule.
//!
//! It is negotiated congestion as in PathFinder (McMurchie and Ebeling, 1995): the conflict price
//! is its present cost, and the penalties are its history costs. Here the capacities move too.

mod base_prices;
mod buy;
mod capacities;
mod close;
mod controller;
mod corridor;
mod fit;
mod misfits;
mod overloads;
mod penalties;
mod ripup;
mod schedule;
mod seed;
mod sketches;
mod snapshot;
#[cfg(test)]
mod tests;
pub(super) mod trials;

use super::budget::Stage;
use super::moves::{Guides, Worker};
use super::replicas::Replicas;
use super::state::State;
use super::tally::Tally;
use super::trace::Acceptance;
use super::{Context, Problem, Rng};
use crate::model::network::{Route, step_count};
use crate::model::{Bill, TraceRow};
use controller::Controller;
use misfits::Misfits;
use ripup::RipUp;
use schedule::Schedule;
use sketches::Sketches;

/// Routes that overload more links will soon be bettered, and copying them holds up all threads.
/// They are offered only when prices change.
const FEW_OVERLOADS: usize = 20;

/// The share of a cooling after which its routes are no longer those that it started from.
const DEPARTED: f64 = 0.3;

pub(super) struct Negotiation<'a> {
    context: &'a Context<'a>,
    replicas: Replicas<Worker<'a>>,
    guides: Guides<'a>,
    /// One for each layer of the state.
    controllers: Vec<Controller>,
    /// Units of price in a slot.
    slot: f64,
    /// The point of the schedule at which the next cooling begins.
    start: f64,
    /// That of the present [`Cycle`](super::restarts::Cycle).
    haste: f64,
    /// Of the present cooling, since it left the routes that it started from.
    best: Option<(Bill, Vec<Route>)>,
    sketches: Sketches,
    /// Of the sketches.
    tally: Tally,
}

/// What a run of rounds carries from one to the next.
struct Rounds<'a> {
    misfits: Misfits<'a>,
    rip_up: RipUp,
    acceptance: Acceptance,
    /// Rip-ups since the base prices were updated.
    since_repricing: usize,
}

impl<'a> Rounds<'a> {
    fn new(problem: &Problem<'a>) -> Self {
        let (misfits, rip_up) = (Misfits::new(problem), RipUp::new(problem));
        Self { misfits, rip_up, acceptance: Acceptance::default(), since_repricing: 0 }
    }
}

impl<'a> Negotiation<'a> {
    /// Cools from the present routes until `stage` ends.
    pub fn anneal(&mut self, stage: &Stage<'_>, rng: &mut Rng) {
        // The seeding may have been cut short.
        if !self.state().is_complete() {
            return;
        }
        let problem = self.context.problem;
        self.context.incumbent.announce("negotiation");
        let mut rounds = Rounds::new(problem);
        self.controllers.iter_mut().for_each(|one| one.capacities.begin_cooling(self.start));
        while !stage.is_over() && !self.context.fibers_are_least() {
            let schedule = self.schedule(self.start + (1.0 - self.start) * stage.progress());
            self.count_overloads(&mut rounds);
            self.context.trace(stage, || self.sample(&schedule, &mut rounds.acceptance));
            let has_few_overloads = self.overloaded_links() <= FEW_OVERLOADS;
            if has_few_overloads || rounds.since_repricing == 0 {
                let estimate = self.offer_routes();
                if has_few_overloads && stage.progress() > DEPARTED {
                    self.keep_best(estimate);
                }
            }
            self.in_each_layer(|controller, state| controller.revise(state, &schedule, rng));
            if self.controllers.iter().all(|controller| controller.overloads.is_empty()) {
                break; // Every added fiber is forced by a bridge or a cut.
            }

            self.reroute(&mut rounds, &schedule, stage, rng);
            if rounds.since_repricing == 0 && self.is_out_of_memory() {
                return;
            }
        }
        rounds.misfits.mark(&mut self.replicas.leader().state);
        self.keep_best(self.offer_routes());
        self.replicas.leader().state.set_stand_ins(&[]);
    }

    fn count_overloads(&mut self, rounds: &mut Rounds<'a>) {
        rounds.misfits.mark(&mut self.replicas.leader().state);
        self.in_each_layer(|controller, state| controller.overloads.count(state));
    }

    /// One round: rips up a service for each conflict, and reroutes them. Returns their number.
    fn reroute(
        &mut self,
        rounds: &mut Rounds<'a>,
        schedule: &Schedule<'_>,
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) -> usize {
        let too_wide: Vec<_> =
            self.replicas.iter_mut().flat_map(|worker| worker.too_wide.drain(..)).collect();
        let overloads = self.controllers.iter().map(|controller| &controller.overloads);
        let tasks = rounds.rip_up.choose(&self.replicas.leader().state, overloads, &too_wide, rng);
        // One thread makes the next plan while the others go on routing.
        self.replicas.perform(tasks, &self.guides, stage, || self.context.incumbent.flush_if_due());

        rounds.since_repricing += tasks.len();
        if rounds.since_repricing >= self.repricing_interval() && !stage.is_over() {
            rounds.since_repricing = 0;
            self.in_each_layer(|controller, state| {
                controller.base_prices.update(state, &controller.capacities.layout, schedule)
            });
            self.publish_prices(schedule);
        }
        tasks.len()
    }

    fn in_each_layer(&mut self, mut work: impl FnMut(&mut Controller, &mut State<'a>)) {
        for (number, controller) in self.controllers.iter_mut().enumerate() {
            work(controller, self.replicas.leader().state.nth_layer_mut(number));
        }
    }

    fn sample(&self, schedule: &Schedule<'_>, acceptance: &mut Acceptance) -> TraceRow {
        let (problem, state) = (self.context.problem, self.state());
        let laid = |link| problem.network.link(link).edges.len() as u64;
        TraceRow {
            temperature: Some(schedule.temperature()),
            conflicts: self.controllers.last().map(|last| last.overloads.conflicts.into()),
            acceptance: acceptance.of(self.replicas.iter().map(|worker| worker.tally).sum()),
            fibers: problem.links().map(|link| u64::from(state.capacity(link)) - laid(link)).sum(),
            ..TraceRow::default()
        }
    }

    fn is_out_of_memory(&self) -> bool {
        step_count(self.state().routes()) > self.context.problem.memory.most_steps
    }

    fn overloaded_links(&self) -> usize {
        self.controllers
            .iter()
            .map(|controller| controller.overloads.links.len())
            .max()
            .unwrap_or(0)
    }

    /// The best routes of the last cooling.
    pub fn take_best(&mut self) -> Option<(Bill, Vec<Route>)> {
        self.best.take()
    }

    fn keep_best(&mut self, estimate: Bill) {
        let problem = self.context.problem;
        let is_better = |&(best, _): &(Bill, _)| problem.rank(estimate) < problem.rank(best);
        if problem.memory.allows_interim_plans && self.best.as_ref().is_none_or(is_better) {
            self.best = Some((estimate, self.state().routes().to_vec()));
        }
    }

    fn state(&self) -> &State<'a> {
        &self.replicas.leader_ref().state
    }

    pub fn tally(&self) -> Tally {
        let closes = self
            .controllers
            .last()
            .map(|controller| controller.capacities.tally(self.context.problem));
        self.tally
            + closes.unwrap_or_default()
            + self.replicas.iter().map(|worker| worker.tally).sum()
    }

    fn schedule(&self, progress: f64) -> Schedule<'a> {
        Schedule::new(self.context.problem, progress).hurried(self.haste)
    }

    /// Returns what they would cost.
    fn offer_routes(&self) -> Bill {
        let estimate = self.state().estimate();
        self.context.incumbent.offer_routes(estimate, self.state().routes());
        estimate
    }

    /// Half a pass's worth of rip-ups, or more where measuring all distances would outweigh them.
    fn repricing_interval(&self) -> usize {
        const DISTANCES_PER_RIP_UP: usize = 4000;
        let distances = self.guides.estimates.size() / DISTANCES_PER_RIP_UP;
        (self.context.problem.services().len() / 2).max(distances)
    }

    /// Sets the links, the temperature and the estimates for this point of the schedule.
    fn publish_prices(&mut self, schedule: &Schedule<'_>) {
        self.in_each_layer(|controller, state| controller.publish_prices(state, schedule));
        self.guides.heat.set(schedule.temperature(), self.slot);
        let prices = self.replicas.leader().state.prices();
        self.guides.estimates.measure(|link| prices.link(link).base, self.context.threads);
    }
}
