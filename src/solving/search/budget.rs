//! One stop object for the clock, the iteration count and the interrupt. Its progress drives cooling.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::clock::Clock;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Seconds(f64),
    Iterations(u64),
}

#[derive(Debug)]
pub(crate) struct Budget {
    pub limit: Limit,
    clock: Clock,
    interrupt: Arc<AtomicBool>,
    iterations: AtomicU64,
}

impl Budget {
    pub fn new(limit: Limit, clock: Clock, interrupt: Arc<AtomicBool>) -> Self {
        Self { limit, clock, interrupt, iterations: AtomicU64::new(0) }
    }

    #[cfg(test)]
    pub fn of_iterations(count: u64) -> Self {
        Self::new(Limit::Iterations(count), Clock::counted(0.0, u64::MAX), Arc::default())
    }

    pub fn seconds(&self) -> f64 {
        self.clock.seconds()
    }

    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }

    /// Whether the run must not depend on timing.
    pub fn is_repeatable(&self) -> bool {
        matches!(self.limit, Limit::Iterations(_))
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Relaxed)
    }

    /// The share that is spent: 1 or more at the end.
    pub fn progress(&self) -> f64 {
        self.progress_at(|| self.seconds())
    }

    /// [`Self::progress`], if the time is `now`.
    pub fn progress_at(&self, now: impl FnOnce() -> f64) -> f64 {
        match self.limit {
            _ if self.is_interrupted() => 1.0,
            Limit::Seconds(seconds) if seconds <= 0.0 => 1.0,
            Limit::Seconds(seconds) => now() / seconds,
            Limit::Iterations(iterations) => self.iterations() as f64 / iterations as f64,
        }
    }

    /// All that is left.
    pub(super) fn rest(&self) -> Stage<'_> {
        Stage { budget: self, from: self.progress(), to: 1.0, iterations: None }
    }
}

/// From `start` at progress 0 to `end` at 1, by equal ratios.
pub(super) fn cool(start: f64, end: f64, progress: f64) -> f64 {
    start.powf(1.0 - progress) * end.powf(progress)
}

/// A slice of the budget, with its own progress from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage<'a> {
    pub budget: &'a Budget,
    from: f64,
    to: f64,
    /// The first and the last iteration, where a count ends the stage too.
    iterations: Option<(u64, u64)>,
}

impl Stage<'_> {
    pub fn progress(&self) -> f64 {
        let now = self.budget.progress();
        if now >= self.to {
            return 1.0;
        }
        let counted = self.iterations.map_or(0.0, |(first, last)| {
            (self.budget.iterations() - first) as f64 / last.saturating_sub(first).max(1) as f64
        });
        ((now - self.from) / (self.to - self.from)).max(counted).min(1.0)
    }

    /// Of the whole budget.
    pub fn share(&self) -> f64 {
        self.to - self.from
    }

    /// Its share of the budget's limit.
    pub fn length(&self) -> Limit {
        let share = self.share();
        match self.budget.limit {
            Limit::Seconds(seconds) => Limit::Seconds(seconds * share),
            Limit::Iterations(iterations) => Limit::Iterations((iterations as f64 * share) as u64),
        }
    }

    pub fn is_over(&self) -> bool {
        self.progress() >= 1.0
    }

    /// Whether even a step that is better finished must be cut short.
    pub fn is_overdue(&self) -> bool {
        self.budget.progress() >= self.last_call()
    }

    fn last_call(&self) -> f64 {
        const OVERTIME: f64 = 0.3;
        (self.to + OVERTIME * (self.to - self.from)).min(1.0)
    }

    /// The next `share` of what is left of this stage.
    pub fn take(&self, share: f64) -> Self {
        if self.is_over() {
            return *self;
        }
        let (from, first) = (self.budget.progress(), self.budget.iterations());
        let iterations = self
            .iterations
            .map(|(_, last)| (first, first + (last.saturating_sub(first) as f64 * share) as u64));
        Self { from, to: from + (self.to - from) * share, iterations, ..*self }
    }

    /// This stage, ended after `count` iterations at the latest.
    pub fn within(&self, count: u64) -> Self {
        let first = self.budget.iterations();
        let last = self.iterations.map_or(u64::MAX, |(_, last)| last).min(first + count);
        Self { iterations: Some((first, last)), ..self.take(1.0) }
    }

    /// How many of `wanted` iterations may be done before the stage is overdue.
    pub fn allow(&self, wanted: usize) -> usize {
        let Limit::Iterations(limit) = self.budget.limit else { return wanted };
        let last = (limit as f64 * self.last_call()).ceil() as u64;
        (wanted as u64).min(last.saturating_sub(self.budget.iterations())) as usize
    }

    /// Counts iterations. Threads leave this to the one that leads, so that all see the same count.
    pub fn spend(&self, iterations: usize) {
        self.budget.iterations.fetch_add(iterations as u64, Relaxed);
    }
}
