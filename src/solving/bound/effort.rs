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
    Ticks(u64),
}

/// A tick is about a nanosecond of work.
const TICKS_PER_MICROSECOND: u64 = 1000;
/// Often enough to stop on time, and seldom enough for reading the clock to cost nothing.
const TICKS_BETWEEN_LOOKS: u64 = 100 * TICKS_PER_MICROSECOND;

impl Effort {
    /// Wall time, from the start of the proof.
    pub fn time(time: Duration) -> Self {
        Self { limit: Limit::Time(time), cap: u64::MAX }
    }

    /// Counted work, about `microseconds` of it. The clock is not read, so the result repeats.
    pub fn work(microseconds: u64) -> Self {
        let ticks = microseconds.saturating_mul(TICKS_PER_MICROSECOND);
        Self { limit: Limit::Ticks(ticks), cap: u64::MAX }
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
    ticks: Cell<u64>,
    next_look: Cell<u64>,
    share: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub fn start(effort: Effort, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self {
            limit: effort.limit,
            stop,
            started: Instant::now(),
            ticks: Cell::new(0),
            next_look: Cell::new(0),
            share: Cell::new(0.0),
        }
    }

    /// Does `work` with a meter of its own, which has `share` of what is left of this one's budget.
    pub fn within<T>(&self, share: f64, work: impl FnOnce(&Meter) -> T) -> T {
        let part = |left: u64| if share < 1.0 { (left as f64 * share) as u64 } else { left };
        let limit = match self.limit {
            Limit::Ticks(ticks) => Limit::Ticks(part(ticks.saturating_sub(self.ticks()))),
            Limit::Time(time) => {
                let left = time.saturating_sub(self.started.elapsed()).as_nanos();
                Limit::Time(Duration::from_nanos(part(super::saturated(left))))
            }
        };
        let meter = Meter::start(Effort { limit, cap: u64::MAX }, self.stop);
        meter.share.set(self.share.get().floor());
        let result = work(&meter);
        self.ticks.set(self.ticks() + meter.ticks());
        if share >= 1.0 && meter.share.get() >= 1.0 {
            self.share.set(1.0);
        }
        result
    }

    /// Callers give the rough nanoseconds of what they just did.
    #[inline]
    pub fn charge(&self, ticks: usize) {
        self.ticks.set(self.ticks.get() + ticks as u64);
    }

    /// All that was charged so far.
    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    /// The share of the budget that is used: 1 or more once it is spent or the caller said stop.
    #[inline]
    pub fn share(&self) -> f64 {
        if self.ticks() >= self.next_look.get() && self.share.get() < 1.0 {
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
        self.next_look.set(self.ticks() + TICKS_BETWEEN_LOOKS);
        self.share.set(match self.limit {
            _ if (self.stop)() => 1.0,
            Limit::Time(Duration::ZERO) | Limit::Ticks(0) => 1.0,
            Limit::Time(time) => self.started.elapsed().div_duration_f64(time),
            Limit::Ticks(ticks) => self.ticks() as f64 / ticks as f64,
        });
    }
}

#[cfg(test)]
impl Meter<'static> {
    pub fn unlimited() -> Self {
        Self::start(Effort::work(u64::MAX), &|| false)
    }
}
