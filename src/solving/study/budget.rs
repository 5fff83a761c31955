//! The time or the iterations of a run, as several searches share them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::model::config::Config;
use crate::solving::bound::Effort;

/// About what an iteration takes. It converts between the two kinds of budget.
const SECONDS_PER_ITERATION: f64 = 20e-6;
/// The least that a config allows.
const LEAST_SECONDS: f64 = 0.001;

/// Shares are parts of the whole budget. With iterations, the clock decides nothing.
pub(super) struct Budget<'a> {
    pub config: &'a Config,
    pub started: Instant,
    pub interrupt: &'a AtomicBool,
    /// Those that the searches so far have done.
    pub iterations: u64,
}

impl<'a> Budget<'a> {
    pub fn new(config: &'a Config, started: Instant, interrupt: &'a AtomicBool) -> Self {
        Self { config, started, interrupt, iterations: 0 }
    }

    pub fn is_timed(&self) -> bool {
        self.config.iterations == 0
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Relaxed)
    }

    /// Since the start.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The share that is left. After an interrupt that is none.
    pub fn left(&self) -> f64 {
        let spent = match self.config.iterations {
            _ if self.is_interrupted() => 1.0,
            0 => self.seconds() / self.config.seconds,
            all => self.iterations as f64 / all as f64,
        };
        (1.0 - spent).max(0.0)
    }

    /// About the share that so many `iterations` take.
    pub fn share_of_iterations(&self, iterations: f64) -> f64 {
        iterations * SECONDS_PER_ITERATION / self.whole_seconds()
    }

    /// The share that work of so many `seconds` takes. Only the clock counts it.
    pub fn share_of_seconds(&self, seconds: f64) -> f64 {
        if self.is_timed() { seconds / self.config.seconds } else { 0.0 }
    }

    /// For a search that starts now and gets `share`, or what is left.
    pub fn config_for(&self, share: f64) -> Config {
        let (share, whole) = (share.min(self.left()), self.config.clone());
        match whole.iterations {
            0 => Config { seconds: (share * whole.seconds).max(LEAST_SECONDS), ..whole },
            all => Config { iterations: ((share * all as f64).round() as u64).max(1), ..whole },
        }
    }

    /// Undoes [`Self::config_for`].
    pub fn share_of(&self, config: &Config) -> f64 {
        match self.config.iterations {
            0 => config.seconds / self.config.seconds,
            all => config.iterations as f64 / all as f64,
        }
    }

    /// For a proof that gets `share`.
    pub fn effort(&self, share: f64) -> Effort {
        /// In microseconds: enough for a proof's first steps, and for all of a tiny one.
        const LEAST: u64 = 5000;
        let time = Duration::from_secs_f64(share * self.whole_seconds());
        match time.as_micros() as u64 {
            LEAST.. if self.is_timed() => Effort::time(time),
            microseconds => Effort::work(microseconds.max(LEAST)),
        }
    }

    fn whole_seconds(&self) -> f64 {
        match self.config.iterations {
            0 => self.config.seconds,
            all => all as f64 * SECONDS_PER_ITERATION,
        }
    }
}
