//! Does the runs that the folder lacks, several at a time, and saves each as it ends.

use std::fmt::Display;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::Args;
use super::folder::Folder;
use crate::front::cli::failure::Failure;
use crate::front::cli::{output, signals};
use crate::front::sweep::{Manifest, Outcome, Record, Records, Run, Subject};

pub(super) struct Runner<'a> {
    folder: &'a Folder<'a>,
    /// In the manifest's order.
    instances: &'a [Subject],
    args: &'a Args,
    /// Keeps the count even while it is hidden. Then each run gets a line instead.
    bar: ProgressBar,
}

impl<'a> Runner<'a> {
    /// `total` is the most runs that there will be, if that is known.
    pub fn new(
        folder: &'a Folder<'a>,
        instances: &'a [Subject],
        total: Option<usize>,
        args: &'a Args,
    ) -> Self {
        let target =
            if args.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let template = match total {
            Some(_) => "{wide_bar} {pos}/{len} runs, {elapsed}, {eta} left",
            None => "{spinner} {pos} runs, {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(total.map(|total| total as u64), target)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_secs(1));
        Self { folder, instances, args, bar }
    }

    pub fn note(&self, line: impl Display) {
        if !self.args.quiet {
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

    /// Adds those of `runs` that are not `done`. After a signal, some are left undone.
    pub fn complete(
        &self,
        manifest: &Manifest,
        runs: &[Run],
        done: &mut Records,
    ) -> Result<(), Failure> {
        let cpus = crate::solving::search::usable_cpus();
        let cpus = std::env::var("SLURM_CPUS_PER_TASK").map_or(cpus, |n| n.parse().unwrap_or(cpus));
        let jobs = self.args.jobs.map_or((cpus / manifest.threads()).max(1), NonZero::get);
        let pending: Vec<_> = runs.iter().filter(|run| !done.contains_key(&run.id)).collect();
        let (next, instances) = (AtomicUsize::new(0), self.instances);
        let do_next = || {
            let run = pending.get(next.fetch_add(1, Ordering::Relaxed))?;
            run.execute(manifest, instances, signals::interrupt_flag())
        };
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in vec![sender; jobs.min(pending.len())] {
                // Once a save fails, nobody receives, and each job ends after the run under way.
                scope.spawn(move || {
                    std::iter::from_fn(do_next).try_for_each(|one| sender.send(one).ok())
                });
            }
            for record in receiver {
                self.folder.save(&record)?;
                self.count(&record);
                done.insert(record.id.clone(), record);
            }
            Ok(())
        })
    }

    fn count(&self, Record { run, seconds, outcome, .. }: &Record) {
        self.bar.inc(1);
        let total = self.bar.length().map(|total| format!("/{total}")).unwrap_or_default();
        let place = format!("[{}{total}] {run}", self.bar.position());
        match outcome {
            Outcome::Failed { error } => {
                self.bar.suspend(|| output::warn(format_args!("{place} failed: {error}")));
            }
            Outcome::Ok(figures) if self.bar.is_hidden() => {
                self.note(format_args!("{place}: cost {} in {seconds:.1} s", figures.cost));
            }
            Outcome::Ok(_) => {}
        }
    }
}
