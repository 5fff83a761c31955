//! How a sweep is going, on stderr: a bar on a terminal, and elsewhere a line for each run.

use std::fmt::Display;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::front::cli::output;
use crate::front::sweep::{Outcome, Record};

pub(super) struct Tally {
    /// Keeps the count even while it is hidden.
    bar: ProgressBar,
    quiet: bool,
}

impl Tally {
    /// `total` is the most runs that there will be, if that is known.
    pub fn new(total: Option<usize>, quiet: bool) -> Self {
        let target =
            if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let template = match total {
            Some(_) => "{wide_bar} {pos}/{len} runs, {elapsed}, {eta} left",
            None => "{spinner} {pos} runs, {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(total.map(|total| total as u64), target)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_secs(1));
        Self { bar, quiet }
    }

    pub fn note(&self, line: impl Display) {
        if !self.quiet {
            self.bar.suspend(|| output::note(line));
        }
    }

    /// Counts runs that were stored already.
    pub fn skip(&self, runs: usize) {
        if runs > 0 {
            self.bar.inc(runs as u64);
            self.bar.reset_eta();
        }
    }

    pub fn count(&self, Record { run, seconds, outcome, .. }: &Record) {
        self.bar.inc(1);
        let total = self.bar.length().map(|total| format!("/{total}")).unwrap_or_default();
        let place = format!("[{}{total}] {run}", self.bar.position());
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
