//! The main loop: rip up services on overloaded links, reroute them in random order, and
//! change the grants by a cooling schedule.
//!
//! It is negotiated congestion as in PathFinder (McMurchie and Ebeling, 1995): the conflict price
//! is its present cost, and the penalties are its history costs. Here the capacities move too.

mod base_prices;
mod buy;
mod close;
mod fit;
mod grants;
mod misfits;
mod overloads;
mod penalties;
mod ripup;
mod schedule;
mod seed;
#[cfg(test)]
mod tests;

use super::budget::Stage;
use super::crew::Crew;
use super::moves::{Guides, Worker};
use super::state::State;
use super::tally::Tally;
use super::{Context, Rng};
use crate::model::Bill;
use crate::network::Route;
use crate::route::MAX_LINK_PRICE;
use base_prices::BasePrices;
use grants::{Grants, is_at_ceiling};
use misfits::Misfits;
use overloads::Overloads;
use penalties::Penalties;
use ripup::RipUp;
use schedule::Schedule;

/// Routes that overload more links will soon be bettered, and copying them holds up all threads.
/// They are offered only when prices change.
const NEARLY_SETTLED: usize = 20;

/// The share of a cooling after which its routes are no longer those that it started from.
const DEPARTED: f64 = 0.3;

pub(super) struct Negotiation<'a> {
    context: &'a Context<'a>,
    crew: Crew<Worker<'a>>,
    guides: Guides<'a>,
    base_prices: BasePrices,
    penalties: Penalties,
    grants: Grants,
    /// Units of price in a slot.
    slot: f64,
    /// The point of the schedule at which the next cooling begins.
    start: f64,
    /// Of the present cooling, since it left the routes that it started from.
    best: Option<(Bill, Vec<Route>)>,
    /// Of the sketch.
    tally: Tally,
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
        let (mut overloads, mut rip_up) = (Overloads::default(), RipUp::new(problem));
        let (mut misfits, mut since_repricing) = (Misfits::new(problem), 0);
        self.grants.begin_cooling(self.start);
        while !stage.is_over() && !self.context.fibers_are_least() {
            let schedule = self.schedule(self.start + (1.0 - self.start) * stage.progress());
            misfits.mark(&mut self.crew.leader().state);
            overloads.count(self.state());
            if since_repricing == 0 || overloads.links.len() <= NEARLY_SETTLED {
                self.offer_routes();
            }
            if overloads.links.len() <= NEARLY_SETTLED && stage.progress() > DEPARTED {
                self.keep_best();
            }
            let too_wide: Vec<_> =
                self.crew.members_mut().flat_map(|worker| worker.too_wide.drain(..)).collect();
            let state = &mut self.crew.leader().state;
            self.grants.revise(state, &mut overloads, &schedule, rng);
            if overloads.conflicts == 0 && overloads.links.is_empty() {
                break; // Every added fiber is forced by a bridge or a cut.
            }
            overloads.list_slots(state);
            self.penalties.update(state, &overloads);
            let tasks = rip_up.choose(state, &overloads, &too_wide, rng);
            self.crew.perform(tasks, &self.guides, stage, || {});

            since_repricing += tasks.len();
            if since_repricing >= self.repricing_interval() && !stage.is_over() {
                since_repricing = 0;
                self.grants.layout.learn_cuts(stage);
                self.base_prices.update(&self.crew.leader().state, &self.grants.layout, &schedule);
                self.publish_prices(&schedule);
            }
        }
        misfits.mark(&mut self.crew.leader().state);
        self.offer_routes();
        self.crew.leader().state.set_stand_ins(&[]);
    }

    /// The best routes of the last cooling, if it settled.
    pub fn take_best(&mut self) -> Option<(Bill, Vec<Route>)> {
        self.best.take()
    }

    fn keep_best(&mut self) {
        let (problem, estimate) = (self.context.problem, self.state().estimate());
        if self.best.as_ref().is_none_or(|&(best, _)| problem.rank(estimate) < problem.rank(best)) {
            self.best = Some((estimate, self.state().routes().to_vec()));
        }
    }

    fn state(&self) -> &State<'a> {
        &self.crew.leader_ref().state
    }

    pub fn tally(&self) -> Tally {
        self.tally
            + self.grants.tally(self.context.problem)
            + self.crew.members().map(|worker| worker.tally).sum()
    }

    fn schedule(&self, progress: f64) -> Schedule<'a> {
        Schedule { config: self.context.problem.config, progress }
    }

    fn offer_routes(&self) {
        self.context.incumbent.offer_routes(self.state().estimate(), self.state().routes());
    }

    /// Half a pass's worth of rip-ups, or more where measuring all distances would outweigh them.
    fn repricing_interval(&self) -> usize {
        const DISTANCES_PER_RIP_UP: usize = 4000;
        let half_a_pass = self.context.problem.services().len().div_ceil(2);
        half_a_pass.max(self.guides.estimates.size() / DISTANCES_PER_RIP_UP)
    }

    /// Sets the links, the temperature and the estimates for this point of the schedule.
    fn publish_prices(&mut self, schedule: &Schedule<'_>) {
        let (problem, slot, state) =
            (self.context.problem, self.slot, &mut self.crew.leader().state);
        let units = |slots: f64| ((slots * slot).round() as u16).clamp(1, MAX_LINK_PRICE);
        let conflict = schedule.conflict_price();
        for (link, &base) in problem.links().zip(&self.base_prices.prices) {
            let weight = f64::from(problem.fiber_weight(link));
            let last = (problem.config.last_place_price * weight * slot).round() as u16;
            let next_fiber = match is_at_ceiling(state, link) {
                true => schedule.ceiling_weight(),
                false => problem.level_weight(link, state.granted(link) + 1).into(),
            };
            state.edit_price(link, |price| {
                price.base = units(base.into());
                // On a lone fiber every place is the last, and charging it would only blunt A*.
                price.last = last.min(MAX_LINK_PRICE - price.base) * u16::from(price.full > 1);
                price.conflict = units(conflict * next_fiber) + price.last;
            });
        }
        self.guides.heat.set(slot * schedule.temperature());
        self.guides.estimates.measure(|link| state.prices().link(link).base, self.context.threads);
    }
}
