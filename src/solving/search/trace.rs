//! Samples of a search for its trace. Taking one draws no random number and changes nothing.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::budget::Stage;
use super::{Context, Tally};
use crate::model::TraceRow;

/// Samples in a whole run, evenly spread over its budget.
const SAMPLES: f64 = 400.0;

pub(crate) struct Tracer<'a> {
    next: AtomicU32,
    listener: &'a (dyn Fn(TraceRow) + Sync),
}

impl<'a> Tracer<'a> {
    /// The rows that `listener` gets lack their stage and their best cost.
    pub fn new(listener: &'a (dyn Fn(TraceRow) + Sync)) -> Self {
        Self { next: AtomicU32::new(0), listener }
    }
}

/// The share of the tries that were accepted since it was last asked.
#[derive(Default)]
pub(super) struct Acceptance([u64; 2]);

impl Acceptance {
    pub fn of(&mut self, tally: Tally) -> Option<f64> {
        let [tries, accepted] = tally.totals();
        let [old_tries, old_accepted] = std::mem::replace(&mut self.0, [tries, accepted]);
        (tries > old_tries).then(|| (accepted - old_accepted) as f64 / (tries - old_tries) as f64)
    }
}

impl Context<'_> {
    /// Takes a `sample` if the run is traced and one is due.
    #[inline]
    pub(super) fn trace(
        &self,
        Stage { budget, .. }: &Stage<'_>,
        sample: impl FnOnce() -> TraceRow,
    ) {
        let Some(Tracer { next, listener }) = self.tracer else { return };
        let number = (budget.progress() * SAMPLES) as u32;
        if next.fetch_max(number + 1, Relaxed) <= number {
            listener(TraceRow {
                seconds: budget.seconds(),
                iterations: budget.iterations(),
                ..sample()
            });
        }
    }
}
