//! How a sweep is going, on stderr: a bar on a terminal, and elsewhere a line for each run.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::front::cli::output;
use crate::front::sweep::{Outcome, Record};

pub(super) struct Tally {
    /// Keeps the count even while it is hidden.
    bar: ProgressBar,
    total: usize,
    quiet: bool,
}

impl Tally {
    pub fn new(done: usize, pending: usize, quiet: bool) -> Self {
        if !quiet {
            output::note(format_args!("runs to do: {pending}, already done: {done}"));
        }
        let target =
            if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style =
            ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}, {eta} left")
                .expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(pending as u64), target)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_secs(1));
        Self { bar, total: pending, quiet }
    }

    pub fn count(&self, Record { run, seconds, outcome, .. }: &Record) {
        self.bar.inc(1);
        let place = format!("[{}/{}] {run}", self.bar.position(), self.total);
        match outcome {
            Outcome::Failed { error } => {
                self.bar.suspend(|| output::warn(format_args!("{place} failed: {error}")));
            }
            Outcome::Ok(figures) if self.bar.is_hidden() && !self.quiet => {
                output::note(format_args!("{place}: cost {} in {seconds:.1} s", figures.cost));
            }
            Outcome::Ok(_) => {}
        }
    }
}
