//! Saves the best plan now and then, so that a run that is killed loses little.

use std::path::Path;
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::output;
use crate::model::Plan;

const INTERVAL: Duration = Duration::from_secs(5);
/// Where a save is slow, the wait is this many times as long, so that saving takes 1% of the run.
const WAIT_PER_SAVE: u32 = 100;

pub(super) struct Autosave<'a> {
    path: &'a Path,
    due: Instant,
    /// The least cost so far. It starts as that of the start plan, whose file may be this one.
    best: u64,
    unsaved: Option<Plan>,
}

impl<'a> Autosave<'a> {
    /// `None` for a pipe or a device, which can take only one plan.
    pub fn new(path: &'a Path, started: Instant, start_plan: Option<&Plan>) -> Option<Self> {
        let best = start_plan.map_or(u64::MAX, |plan| plan.cost().total());
        let due = started + INTERVAL;
        output::is_replaceable(path).then_some(Self { path, due, best, unsaved: None })
    }

    /// Keeps `plan` for the next save, unless a cheaper one came before.
    pub fn offer(&mut self, plan: &Plan) {
        let cost = plan.cost().total();
        if cost <= self.best {
            self.best = cost;
            // Freed first, so that there is never a third copy.
            self.unsaved = None;
            self.unsaved = Some(plan.clone());
        }
    }

    /// Saves the kept plan if it is time. After a failure, it is kept for another try.
    pub fn tick(&mut self, now: Instant) -> Result<(), Failure> {
        let Some(plan) = self.unsaved.as_ref().filter(|_| now >= self.due) else { return Ok(()) };
        let began = Instant::now();
        let saved = output::write_file(self.path, |out| plan.write(out));
        self.due = now + INTERVAL.max(WAIT_PER_SAVE * began.elapsed());
        saved.map(|()| self.unsaved = None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::EdgeId;

    fn adding(fibers: usize) -> Plan {
        Plan { added: vec![EdgeId(0); fibers], paths: Vec::new() }
    }

    #[test]
    fn the_newest_best_plan_is_saved_when_its_time_comes() {
        let folder = tempfile::tempdir().unwrap();
        let (path, start) = (folder.path().join("plan"), Instant::now());
        let mut autosave = Autosave::new(&path, start, Some(&adding(3))).unwrap();
        let saved_at = |autosave: &mut Autosave<'_>, hours: u64| {
            autosave.tick(start + Duration::from_secs(3600 * hours)).unwrap();
            std::fs::read_to_string(&path).ok()
        };

        autosave.offer(&adding(4));
        assert_eq!(saved_at(&mut autosave, 1), None, "it is dearer than the start plan");
        autosave.offer(&adding(2));
        assert_eq!(saved_at(&mut autosave, 1).unwrap(), "2\n0\n0\n");
        autosave.offer(&adding(1));
        assert_eq!(saved_at(&mut autosave, 1).unwrap(), "2\n0\n0\n", "it is too soon");
        assert_eq!(saved_at(&mut autosave, 2).unwrap(), "1\n0\n");
    }
}
