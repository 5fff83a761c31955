//! The time since a run started.

#[cfg(test)]
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

#[derive(Clone, Debug)]
pub(crate) enum Clock {
    Wall(Instant),
    /// Each reading takes `tick` seconds, so that a test can cut a run off at any point and repeat
    /// it. From reading number `leap` on, every deadline has passed.
    #[cfg(test)]
    Counted {
        readings: std::sync::Arc<AtomicU64>,
        tick: f64,
        leap: u64,
    },
}

impl Clock {
    pub fn seconds(&self) -> f64 {
        match self {
            Self::Wall(started) => started.elapsed().as_secs_f64(),
            #[cfg(test)]
            Self::Counted { readings, tick, leap } => match readings.fetch_add(1, Relaxed) {
                reading if reading < *leap => reading as f64 * tick,
                _ => 1e9,
            },
        }
    }

    /// The real time, for a thread that only watches. `None` if the clock is counted.
    pub fn wall_seconds(&self) -> Option<f64> {
        matches!(self, Self::Wall(_)).then(|| self.seconds())
    }

    #[cfg(test)]
    pub fn counted(tick: f64, leap: u64) -> Self {
        Self::Counted { readings: Default::default(), tick, leap }
    }
}
