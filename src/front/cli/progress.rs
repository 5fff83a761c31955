//! How a run is going, on stderr: a bar on a terminal, and elsewhere a line every few seconds.

use std::cell::Cell;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output;

const LINE_INTERVAL: Duration = Duration::from_secs(3);
const BAR_STEPS: u64 = 1000;

pub(super) enum Progress {
    Quiet,
    Bar(ProgressBar),
    Lines { started: Instant, due: Cell<Instant> },
}

impl Progress {
    pub fn new(started: Instant, quiet: bool) -> Self {
        if quiet {
            return Self::Quiet;
        }
        let bar = ProgressBar::new(BAR_STEPS);
        if bar.is_hidden() {
            return Self::Lines { started, due: Cell::new(started) };
        }
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed} {msg}")
            .expect("the template is valid");
        let bar = bar.with_style(style).with_elapsed(started.elapsed());
        Self::Bar(bar.with_finish(ProgressFinish::AndClear))
    }

    /// `done` is the share of the budget that is spent.
    pub fn show(&self, done: f64, status: impl std::fmt::Display) {
        match self {
            Self::Bar(bar) => {
                bar.set_position((done * BAR_STEPS as f64) as u64);
                bar.set_message(status.to_string());
            }
            Self::Lines { started, due } if Instant::now() >= due.get() => {
                due.set(Instant::now() + LINE_INTERVAL);
                let (seconds, percent) = (started.elapsed().as_secs_f64(), 100.0 * done);
                output::note(format_args!("{seconds:5.0} s {percent:3.0}%  {status}"));
            }
            Self::Lines { .. } | Self::Quiet => {}
        }
    }

    /// A warning that the bar does not draw over.
    pub fn warn(&self, message: &str) {
        match self {
            Self::Bar(bar) => bar.suspend(|| output::warn(message)),
            Self::Lines { .. } | Self::Quiet => output::warn(message),
        }
    }
}
