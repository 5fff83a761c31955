//! When a run hands its best result so far to the caller, so that a killed run loses little.

use crate::model::config::Config;

/// In seconds from the start. The very first plans are poor, and may miss limits.
const FIRST_SAVE: f64 = 1.0;
/// In seconds.
const INTERVAL: f64 = 5.0;
/// Where a save is slow, the wait is this many times as long, so that saving takes 2% of a core.
const WAIT_PER_SAVE: f64 = 50.0;
/// The same after a result that misses a limit, which should soon be replaced.
const WAIT_PER_SAVE_WITH_MISSES: f64 = 4.0;
/// A save begins only if so many would fit before the deadline. The last result needs three.
const SAVES_BEFORE_THE_DEADLINE: f64 = 6.0;

/// All times are seconds from the start of the run.
pub(crate) struct SaveSchedule {
    due: f64,
    deadline: f64,
    /// What a save takes: an estimate, until one was timed.
    duration: f64,
}

impl SaveSchedule {
    pub fn new(config: &Config, duration: f64) -> Self {
        let deadline = if config.iterations == 0 { config.seconds } else { f64::INFINITY };
        Self { due: FIRST_SAVE, deadline, duration }
    }

    /// The first save then waits for nothing.
    pub fn at_once(self) -> Self {
        Self { due: 0.0, ..self }
    }

    pub fn is_due(&self, now: f64) -> bool {
        now >= self.due && now + SAVES_BEFORE_THE_DEADLINE * self.duration < self.deadline
    }

    pub fn note_save(&mut self, began: f64, ended: f64, is_met: bool) {
        self.duration = ended - began;
        let wait = match is_met {
            true => INTERVAL.max(WAIT_PER_SAVE * self.duration),
            false => FIRST_SAVE.max(WAIT_PER_SAVE_WITH_MISSES * self.duration),
        };
        self.due = ended + wait;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saves_begin_early_and_never_make_the_run_late() {
        let mut schedule = SaveSchedule::new(&Config { seconds: 100.0, ..Config::default() }, 0.5);
        assert!(!schedule.is_due(0.5) && schedule.is_due(1.0));
        schedule.note_save(1.0, 1.01, true);
        assert!(!schedule.is_due(6.0) && schedule.is_due(6.1));
        schedule.note_save(7.0, 8.0, true);
        assert!(!schedule.is_due(50.0) && schedule.is_due(60.0) && !schedule.is_due(95.0));
        schedule.note_save(60.0, 61.0, false);
        assert!(schedule.is_due(65.0));
    }
}
