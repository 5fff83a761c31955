//! Saves the best plan now and then, so that a run that is killed loses little.

use std::path::Path;
use std::time::SystemTime;

use super::failure::Failure;
use super::output;
use crate::model::config::Config;
use crate::model::{Cost, Plan};
use crate::solving::study::saving::SaveSchedule;

pub(super) struct Autosave<'a> {
    path: &'a Path,
    schedule: SaveSchedule,
    /// Only a cheaper plan is saved. At first that is the start plan's cost, plus 1: its file may
    /// be this one.
    cost_to_beat: u64,
    /// The amounts of the last plan saved, and the time of its file.
    saved: Option<(Cost, SystemTime)>,
}

impl<'a> Autosave<'a> {
    /// `None` for a pipe or a device, which can take only one plan.
    pub fn new(path: &'a Path, config: &Config, start_cost: Option<u64>) -> Option<Self> {
        let cost_to_beat = start_cost.map_or(u64::MAX, |cost| cost + 1);
        let schedule = SaveSchedule::new(config, 0.0).at_once();
        output::is_replaceable(path).then_some(Self { path, schedule, cost_to_beat, saved: None })
    }

    /// Saves `plan` if it is time, and if it is cheaper than the last one saved. `clock` gives the
    /// seconds since the run started.
    pub fn offer(
        &mut self,
        plan: &Plan,
        cost: u64,
        clock: impl Fn() -> f64,
    ) -> Result<(), Failure> {
        let began = clock();
        if cost >= self.cost_to_beat || !self.schedule.is_due(began) {
            return Ok(());
        }
        let saved = output::write_file(self.path, |out| plan.write(out));
        self.schedule.note_save(began, clock(), true);
        saved?;
        (self.cost_to_beat, self.saved) = (cost, self.modified().map(|time| (plan.cost(), time)));
        Ok(())
    }

    /// Whether the file still holds the run's best `plan`, so that it need not be written again.
    /// A run never trades its best plan for another of the same cost and amounts.
    pub fn holds(&self, plan: &Plan, cost: u64) -> bool {
        cost == self.cost_to_beat
            && self.modified().is_some_and(|time| self.saved == Some((plan.cost(), time)))
    }

    fn modified(&self) -> Option<SystemTime> {
        std::fs::metadata(self.path).and_then(|file| file.modified()).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::EdgeId;

    #[test]
    fn the_first_plan_is_saved_at_once_and_later_ones_when_their_time_comes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan");
        let mut autosave = Autosave::new(&path, &Config::default(), Some(3)).unwrap();
        let mut saved = |fibers: usize, minutes: u8| {
            let plan = Plan { added: vec![EdgeId(0); fibers], paths: Vec::new() };
            autosave.offer(&plan, fibers as u64, || 60.0 * f64::from(minutes)).unwrap();
            std::fs::read_to_string(&path).ok()
        };

        assert_eq!(saved(4, 0), None, "it is dearer than the start plan");
        assert_eq!(saved(2, 0).unwrap(), "2\n0\n0\n");
        assert_eq!(saved(1, 0).unwrap(), "2\n0\n0\n", "it is too soon");
        assert_eq!(saved(1, 1).unwrap(), "1\n0\n");
    }

    #[test]
    fn it_holds_only_the_plan_that_it_saved_and_only_while_the_file_is_there() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan");
        let plan = |fibers| Plan { added: vec![EdgeId(0); fibers], paths: Vec::new() };
        std::fs::write(&path, "the start plan").unwrap();
        let mut autosave = Autosave::new(&path, &Config::default(), Some(4)).unwrap();
        assert!(!autosave.holds(&plan(2), 5));

        autosave.offer(&plan(2), 2, || 0.0).unwrap();
        assert!(autosave.holds(&plan(2), 2));
        assert!(!autosave.holds(&plan(2), 1) && !autosave.holds(&plan(1), 2));

        std::fs::remove_file(&path).unwrap();
        assert!(!autosave.holds(&plan(2), 2));
    }
}
