//! How many fibers each link is granted.
//!
//! The grants steer the number of conflicts along a target that cools to 0. Below the target,
//! fibers are closed. Well above it, they are bought.

use super::buy::Urgency;
use super::census::Census;
use crate::model::Cost;
use crate::network::LinkId;
use crate::search::Rng;
use crate::search::layout::Layout;
use crate::search::state::State;
use crate::search::tally::{Move, Tally};

/// The progress at which the target reaches 0. The rest is for the last conflicts.
const FINISH: f64 = 0.97;
/// Conflicts up to this many times the target buy nothing.
const BAND: f64 = 1.3;
/// Rounds in which the conflicts of one closing settle before the next.
const ROUNDS_BETWEEN_CLOSES: u64 = 4;
/// A link that was just closed has this share of the patience on top.
const GRACE: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    /// A fading sum of the link's conflicts.
    pub pain: f32,
    pub purchases: u32,
    /// Closes that no purchase has undone.
    closes: u32,
}

pub(super) struct Grants {
    /// Knows which fibers the wide services cannot do without.
    pub layout: Layout,
    /// Units of price in a slot.
    pub slot: f32,
    /// By link.
    pub records: Vec<Record>,
    /// Purchases that may be made now.
    pub credit: f64,
    pub round: u64,
    last_close: u64,
    last_progress: f64,
    first_conflicts: Option<u32>,
    tally: Tally,
}

impl Grants {
    pub fn new(state: &State<'_>, mut layout: Layout, slot: f64) -> Self {
        state.problem.links().for_each(|link| layout.follow(link, |link| state.granted(link)));
        Self {
            layout,
            slot: slot as f32,
            records: vec![Record::default(); state.problem.network.links.len()],
            credit: 0.0,
            round: 0,
            last_close: 0,
            last_progress: 0.0,
            first_conflicts: None,
            tally: Tally::default(),
        }
    }

    /// Updates the grants for one round, and the links of `census` with them.
    pub fn revise(
        &mut self,
        state: &mut State<'_>,
        census: &mut Census,
        progress: f64,
        rng: &mut Rng,
    ) {
        let config = state.problem.config;
        census.narrowed.clear();
        if self.round == 0 {
            census.narrowed.extend(&census.overloaded);
        }
        self.round += 1;
        for &link in &census.underused {
            self.release_unused(state, link);
        }
        let left = (1.0 - progress / FINISH).max(0.0);
        let target = self.records.len() as f64 * config.close_target * left;
        let first = f64::from(*self.first_conflicts.get_or_insert(census.conflicts));
        let tolerated = BAND * (target + first * config.tolerance * left.powi(5));
        let pace = (progress - std::mem::replace(&mut self.last_progress, progress))
            / (1.0 - progress).max(0.01);
        self.buy(state, census, &Urgency { tolerated, pace, progress });

        let room = target - f64::from(census.conflicts);
        if census.conflicts == 0
            || (room >= 0.0 && self.round >= self.last_close + ROUNDS_BETWEEN_CLOSES)
        {
            self.last_close = self.round;
            for link in self.close(state, room, rng) {
                let record = &mut self.records[link.index()];
                (record.pain, record.closes) = (-GRACE * config.patience as f32, record.closes + 1);
                census.overloaded.push(link);
                census.narrowed.push(link);
            }
        }
    }

    /// An unused fiber stays if a cut needs it: some service has yet to find it.
    fn release_unused(&mut self, state: &mut State<'_>, link: LinkId) {
        for granted in (state.usage(link).fibers() + 1..=state.granted(link)).rev() {
            if !self.layout.can_spare(link, granted) {
                break;
            }
            self.grant(state, link, granted - 1);
        }
    }

    pub fn grant(&mut self, state: &mut State<'_>, link: LinkId, fibers: u16) {
        state.edit_tariff(link, |tariff| tariff.full = fibers);
        self.layout.follow(link, |link| state.granted(link));
    }

    pub fn note_purchase(&mut self, link: LinkId) {
        let record = &mut self.records[link.index()];
        (record.pain, record.purchases) = (0.0, record.purchases + 1);
        if record.closes > 0 {
            record.closes -= 1;
            self.tally.count(Move::Close, false, 0);
        }
    }

    /// A close counts as accepted if its link was not bought back.
    pub fn into_tally(mut self) -> Tally {
        for _ in 0..self.records.iter().map(|record| record.closes).sum() {
            self.tally.count(Move::Close, true, Cost::PER_FIBER as i64);
        }
        self.tally
    }
}
