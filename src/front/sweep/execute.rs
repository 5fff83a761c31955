//! Does runs, several at a time.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;

use super::record::Figures;
use super::{Manifest, Outcome, Record, Run, Subject};

pub(crate) struct Executor<'a> {
    pub manifest: &'a Manifest,
    /// In the manifest's order.
    pub instances: &'a [Subject],
    pub jobs: usize,
    pub interrupt: &'a AtomicBool,
}

impl Executor<'_> {
    /// Hands each record to `finished`, on the calling thread, as soon as its run ends. Once that
    /// fails, each job stops after the run that it has begun.
    pub fn execute<E>(
        &self,
        runs: &[&Run],
        finished: impl FnMut(Record) -> Result<(), E>,
    ) -> Result<(), E> {
        let next = &AtomicUsize::new(0);
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in vec![sender; self.jobs.min(runs.len())] {
                let queue = std::iter::from_fn(|| runs.get(next.fetch_add(1, Ordering::Relaxed)));
                let mut records = queue.map_while(|run| self.record(run));
                scope.spawn(move || records.try_for_each(|record| sender.send(record).ok()));
            }
            receiver.into_iter().try_for_each(finished)
        })
    }

    /// `None` once interrupted: a run that was cut short says nothing of its configuration.
    fn record(&self, run: &Run) -> Option<Record> {
        let interrupted = || self.interrupt.load(Ordering::Relaxed);
        if interrupted() {
            return None;
        }
        let started = Instant::now();
        let outcome = match catch_unwind(AssertUnwindSafe(|| self.solve(run))) {
            Ok(Ok(figures)) => Outcome::Ok(figures),
            Ok(Err(error)) => Outcome::Failed { error: error.to_string() },
            Err(_) => Outcome::Failed { error: "the solver panicked".into() },
        };
        let seconds = started.elapsed().as_secs_f64();
        (!interrupted()).then(|| Record::new(self.manifest, run, seconds, outcome))
    }

    fn solve(&self, run: &Run) -> Result<Figures, Box<dyn Error>> {
        let mut config = self.manifest.candidates[run.candidate].config()?;
        config.seed = self.manifest.seed_of(run.round);
        self.instances[self.manifest.instance_of(run.round)].solve(&config, self.interrupt)
    }
}
