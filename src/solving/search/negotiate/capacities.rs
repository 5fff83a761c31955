//! The capacity of each link: how many fibers its paths may use without a conflict.
//!
//! The capacities steer the number of conflicts along a target that cools to 0. Below the target,
//! fibers are closed. A link that stays congested buys one, and so do more while the conflicts are
//! above the target. Fibers thus keep moving to where they relieve most, to the end.

use super::buy::Urgency;
use super::overloads::Overloads;
use super::schedule::Schedule;
use crate::model::network::LinkId;
use crate::solving::search::layout::Layout;
use crate::solving::search::state::State;
use crate::solving::search::tally::{Move, Tally};
use crate::solving::search::{Problem, Rng};

/// A link that was just closed has this share of the patience on top.
const GRACE: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    /// A fading sum of the link's conflicts.
    pub congestion: f32,
    pub purchases: u32,
    /// Closes that no purchase has undone.
    closes: u32,
}

pub(super) struct Capacities {
    /// Knows which fibers the wide services cannot do without.
    pub layout: Layout,
    /// Units of price in a slot.
    pub slot: f32,
    /// By link.
    pub records: Vec<Record>,
    /// Purchases that may be made now, however short the congestion has been.
    pub quota: f64,
    /// Of this cooling.
    pub round: u64,
    last_close: u64,
    last_progress: f64,
    first_conflicts: u32,
    undone_closes: u32,
}

impl Capacities {
    pub fn new(problem: &Problem<'_>, layout: Layout, slot: f64) -> Self {
        Self {
            layout,
            slot: slot as f32,
            records: vec![Record::default(); problem.network.links.len()],
            quota: 0.0,
            round: 0,
            last_close: 0,
            last_progress: 0.0,
            first_conflicts: 0,
            undone_closes: 0,
        }
    }

    pub fn begin_cooling(&mut self, progress: f64) {
        (self.quota, self.round, self.last_close, self.last_progress) = (0.0, 0, 0, progress);
        for record in &mut self.records {
            // What had to be bought in another layout says less about this one.
            (record.congestion, record.purchases) = (0.0, record.purchases / 2);
        }
    }

    /// Updates the capacities for one round, and the links of `overloads` with them.
    pub fn revise(
        &mut self,
        state: &mut State<'_>,
        overloads: &mut Overloads,
        schedule: &Schedule<'_>,
        rng: &mut Rng,
    ) {
        if self.round == 0 {
            self.first_conflicts = overloads.conflicts;
            overloads.narrowed.extend(&overloads.links);
        }
        self.round += 1;
        overloads.underused.iter().for_each(|&link| self.release_unused(state, link));
        let is_last = state.problem.is_last(state.layer);
        let links = self.records.len() as f64
            * if is_last { 1.0 } else { schedule.config.early_years_target };
        let target = links * schedule.close_target();
        let tolerated = target + f64::from(self.first_conflicts) * schedule.tolerance();
        let step =
            schedule.progress - std::mem::replace(&mut self.last_progress, schedule.progress);
        let pace = step / (1.0 - schedule.progress).max(0.01);
        self.buy(state, overloads, schedule, &Urgency { tolerated, pace });

        let room = target - f64::from(overloads.conflicts);
        let is_due = room >= 0.0 && self.round >= self.last_close + schedule.config.close_interval;
        // The last year closes a fiber as soon as it has no conflict, which keeps the search going.
        if is_due || (overloads.conflicts == 0 && is_last) {
            self.last_close = self.round;
            for link in self.close(state, room, rng) {
                let record = &mut self.records[link.index()];
                record.congestion = -GRACE * schedule.first_patience() as f32;
                record.closes += 1;
                overloads.links.push(link);
                overloads.narrowed.push(link);
            }
        }
    }

    /// An unused fiber stays if a cut needs it: some service has yet to find it.
    fn release_unused(&mut self, state: &mut State<'_>, link: LinkId) {
        for capacity in (state.usage(link).fibers() + 1..=state.capacity(link)).rev() {
            if !self.layout.can_spare(link, capacity) {
                break;
            }
            self.set(state, link, capacity - 1);
        }
    }

    /// Never more than the link has room for.
    pub fn set(&mut self, state: &mut State<'_>, link: LinkId, fibers: u16) {
        let fibers = state.problem.network.link(link).most_fibers().min(fibers.into()) as u16;
        state.edit_price(link, |price| price.full = fibers);
        self.layout.follow(link, |link| state.capacity(link));
    }

    pub fn note_purchase(&mut self, link: LinkId) {
        let record = &mut self.records[link.index()];
        (record.congestion, record.purchases) = (0.0, record.purchases + 1);
        self.undone_closes += u32::from(record.closes > 0);
        record.closes = record.closes.saturating_sub(1);
    }

    /// A close counts as accepted if its link was not bought back.
    pub fn tally(&self, problem: &Problem<'_>) -> Tally {
        let mut tally = Tally::default();
        (0..self.undone_closes).for_each(|_| tally.count(Move::Close, false, 0));
        for (link, record) in problem.links().zip(&self.records) {
            let price = problem.level_price(link, u16::MAX) as i64;
            (0..record.closes).for_each(|_| tally.count(Move::Close, true, price));
        }
        tally
    }
}

pub(super) fn is_at_ceiling(state: &State<'_>, link: LinkId) -> bool {
    u32::from(state.capacity(link)) >= state.problem.network.link(link).most_fibers()
}
