//! Buying: one more fiber for the links that have hurt longest.

use super::census::Census;
use super::grants::Grants;
use crate::network::LinkId;
use crate::search::state::State;

/// Pain fades over this many times the patience.
const MEMORY: f32 = 2.0;
/// Rounds between purchases for links that are out of patience: one purchase often frees several.
const ROUNDS_BETWEEN: u64 = 8;
/// With a faster pace than this, there is no time for full patience.
const LEISURELY_PACE: f64 = 0.0003;

/// How hard the schedule presses for purchases in one round.
pub(super) struct Urgency {
    /// Conflicts that may stand.
    pub tolerated: f64,
    /// The share of the time left that a round takes.
    pub pace: f64,
    pub progress: f64,
}

impl Grants {
    /// Buys fibers, and takes their links out of `census`.
    pub(super) fn buy(&mut self, state: &mut State<'_>, census: &mut Census, urgency: &Urgency) {
        let patience = state.problem.config.patience as f32;
        self.add_pain(state, census, patience);
        self.add_credit(census, urgency);
        let pain = |this: &Self, link: &LinkId| this.records[link.index()].pain;
        census.overloaded.sort_unstable_by(|a, b| pain(self, a).total_cmp(&pain(self, b)));
        let mut limit = match self.round % ROUNDS_BETWEEN {
            0 => patience * (LEISURELY_PACE / urgency.pace).min(1.0).sqrt() as f32,
            _ => f32::MAX,
        };
        while let Some(link) =
            census.overloaded.pop_if(|link| self.credit >= 1.0 || pain(self, link) > limit)
        {
            self.grant(state, link, state.granted(link) + 1);
            state.edit_penalties(link, |_, old| old / 2);
            self.note_purchase(link);
            self.credit = (self.credit - 1.0).max(0.0);
            limit = f32::MAX;
        }
    }

    fn add_pain(&mut self, state: &State<'_>, census: &Census, patience: f32) {
        let keep = 1.0 - 1.0 / (MEMORY * patience);
        for record in &mut self.records {
            // Subnormal floats are slow.
            record.pain = if record.pain.abs() < 0.01 { 0.0 } else { record.pain * keep };
        }
        for &link in &census.overloaded {
            let conflicts = state.usage(link).conflicts(state.granted(link)) as f32;
            let relief = state.shortage(link, 0) - state.shortage(link, 1);
            let pain = (1.0 + 2.0 * relief) * conflicts;
            self.records[link.index()].pain += pain / state.problem.fiber_weight(link);
        }
    }

    /// Credit buys fibers whatever the pain, so that the conflicts follow the schedule down.
    fn add_credit(&mut self, census: &Census, urgency: &Urgency) {
        let (conflicts, overloaded) = (f64::from(census.conflicts), census.overloaded.len() as f64);
        let excess = (conflicts - urgency.tolerated).max(0.0) / conflicts.max(1.0);
        let share = (excess * urgency.pace * (1.0 + 3.0 * urgency.progress)).min(0.5);
        self.credit = (self.credit + overloaded * share).min(1.0 + overloaded / 2.0);
        if urgency.tolerated == 0.0 {
            self.credit += 0.1 + 0.02 * overloaded;
        }
    }
}
