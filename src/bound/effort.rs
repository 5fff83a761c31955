//! How much a proof may spend, and the meter that counts it.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// The budget of one proof. It runs on the calling thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    limit: Limit,
    cap: u64,
}

#[derive(Clone, Copy, Debug)]
enum Limit {
    Time(Duration),
    Steps(u64),
}

/// A step is about a nanosecond of work.
const STEPS_PER_MICROSECOND: u64 = 1000;
const STEPS_BETWEEN_LOOKS: u64 = 100 * STEPS_PER_MICROSECOND;

impl Effort {
    /// Wall time, from the start of the proof.
    pub fn time(time: Duration) -> Self {
        Self { limit: Limit::Time(time), cap: u64::MAX }
    }

    /// Counted work, about `microseconds` of it. The clock is not read, so the result repeats.
    pub fn work(microseconds: u64) -> Self {
        let steps = microseconds.saturating_mul(STEPS_PER_MICROSECOND);
        Self { limit: Limit::Steps(steps), cap: u64::MAX }
    }

    /// Also ends the proof as soon as it shows that more than `max_added` fibers are needed.
    pub fn capped(self, max_added: u64) -> Self {
        Self { cap: max_added, ..self }
    }

    pub(super) fn cap(self) -> u64 {
        self.cap
    }
}

/// Counts work against an [`Effort`].
pub(super) struct Meter<'a> {
    limit: Limit,
    stop: &'a (dyn Fn() -> bool + Sync),
    started: Instant,
    steps: Cell<u64>,
    next_look: Cell<u64>,
    share: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub fn start(effort: Effort, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self {
            limit: effort.limit,
            stop,
            started: Instant::now(),
            steps: Cell::new(0),
            next_look: Cell::new(0),
            share: Cell::new(0.0),
        }
    }

    #[inline]
    pub fn charge(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// All that was charged so far.
    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// The share of the budget that is used: 1 or more once it is spent or the caller said stop.
    #[inline]
    pub fn share(&self) -> f64 {
        if self.steps() >= self.next_look.get() && self.share.get() < 1.0 {
            self.look();
        }
        self.share.get()
    }

    #[inline]
    pub fn spent(&self) -> bool {
        self.share() >= 1.0
    }

    #[cold]
    fn look(&self) {
        self.next_look.set(self.steps() + STEPS_BETWEEN_LOOKS);
        self.share.set(match self.limit {
            _ if (self.stop)() => 1.0,
            Limit::Time(Duration::ZERO) | Limit::Steps(0) => 1.0,
            Limit::Time(time) => self.started.elapsed().div_duration_f64(time),
            Limit::Steps(steps) => self.steps() as f64 / steps as f64,
        });
    }
}

#[cfg(test)]
impl Meter<'static> {
    pub fn unlimited() -> Self {
        Self::start(Effort::work(u64::MAX), &|| false)
    }
}
