//! Buying: one more fiber for the links that have been congested longest.

use super::capacities::{Capacities, is_at_ceiling};
use super::overloads::Overloads;
use super::schedule::Schedule;
use crate::model::network::LinkId;
use crate::solving::search::state::State;

/// Congestion fades over this many times the patience, so a link with a conflict in more than two
/// rounds of three runs out of it.
const MEMORY: f32 = 1.55;
/// Rounds between purchases for links that are out of patience: one purchase often frees several.
const ROUNDS_BETWEEN: u64 = 4;
/// With a faster pace than this, there is no time for full patience.
const LEISURELY_PACE: f64 = 0.0003;
/// How often the quota would buy for every overloaded link in the time left, at the start and at
/// the end, if no conflict were tolerated.
const QUOTA_RATE: (f64, f64) = (0.7, 3.3);
/// Once none is, a round adds this much quota, and this much for each overloaded link.
const LAST_CALL: (f64, f64) = (0.1, 0.02);

/// How hard the schedule presses for purchases in one round.
pub(super) struct Urgency {
    /// Conflicts that may stand.
    pub tolerated: f64,
    /// The share of the time left that a round takes.
    pub pace: f64,
}

impl Capacities {
    /// Buys fibers, and moves their links to the widened ones of `overloads`.
    pub(super) fn buy(
        &mut self,
        state: &mut State<'_>,
        overloads: &mut Overloads,
        schedule: &Schedule<'_>,
        urgency: &Urgency,
    ) {
        let patience = schedule.patience() as f32;
        let full: Vec<_> =
            overloads.links.extract_if(.., |link| is_at_ceiling(state, *link)).collect();
        self.add_congestion(state, overloads, patience);
        self.add_quota(overloads, schedule.progress, urgency);
        let congestion = |this: &Self, link: &LinkId| this.records[link.index()].congestion;
        overloads
            .links
            .sort_unstable_by(|a, b| congestion(self, a).total_cmp(&congestion(self, b)));
        let mut limit = match self.round % ROUNDS_BETWEEN {
            0 => patience * (LEISURELY_PACE / urgency.pace).min(1.0).sqrt() as f32,
            _ => f32::MAX,
        };
        while let Some(link) =
            overloads.links.pop_if(|link| self.quota >= 1.0 || congestion(self, link) > limit)
        {
            self.set(state, link, state.capacity(link) + 1);
            overloads.widened.push(link);
            self.note_purchase(link);
            self.quota = (self.quota - 1.0).max(0.0);
            limit = f32::MAX;
        }
        overloads.links.extend(full);
    }

    /// A conflict counts for more where a fiber would also relieve the junctions at either end.
    fn add_congestion(&mut self, state: &State<'_>, overloads: &Overloads, patience: f32) {
        let keep = 1.0 - 1.0 / (MEMORY * patience);
        for record in &mut self.records {
            // Subnormal floats are slow.
            let is_slight = record.congestion.abs() < 0.01;
            record.congestion = if is_slight { 0.0 } else { record.congestion * keep };
        }
        for &link in &overloads.links {
            let conflicts =
                state.usage(link).conflicts(state.capacity(link), state.problem.mean_bandwidth())
                    as f32;
            let relief = state.shortage(link, 0) - state.shortage(link, 1);
            self.records[link.index()].congestion += (1.0 + relief) * conflicts
                / state
                    .problem
                    .level_weight(link, state.capacity(link) + 1)
                    .powf(state.problem.config.buy_price_power as f32);
        }
    }

    /// The quota makes the conflicts follow the schedule down.
    fn add_quota(&mut self, overloads: &Overloads, progress: f64, urgency: &Urgency) {
        let (conflicts, links) = (f64::from(overloads.conflicts), overloads.links.len() as f64);
        let excess = (conflicts - urgency.tolerated).max(0.0) / conflicts.max(1.0);
        let rate = QUOTA_RATE.0 + (QUOTA_RATE.1 - QUOTA_RATE.0) * progress;
        // One purchase often frees several links, so at most half of them buy in a round.
        self.quota =
            (self.quota + links * (excess * urgency.pace * rate).min(0.5)).min(1.0 + links / 2.0);
        if urgency.tolerated == 0.0 {
            self.quota += LAST_CALL.0 + LAST_CALL.1 * links;
        }
    }
}
