//! `fiberplan sweep`.

mod folder;
mod inputs;
mod merge;
mod runner;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use super::failure::Failure;
use super::{input, output, signals};
use crate::front::sweep::{self, Records, Shard};
use folder::Folder;
use inputs::Inputs;
use runner::Runner;

const EXAMPLES: &str = "\
Examples:
  fiberplan sweep configs/sweep.toml -o results       run it; the same command resumes
  fiberplan sweep big.toml -o part2 --shard 2/3       the second of three machines
  fiberplan sweep --merge part1 part2 part3 -o all    rank the slices together
  fiberplan solve net.txt --config results/winner.toml --seconds 60

A sweep file:
  instances = ['a.txt', 'folder', 'europe/study.toml']    # relative to this file
  seeds = 5                          # or a list
  baseline = true                    # compare each configuration with the defaults
  samples = 20                       # leave out for the whole grid
  race = true                        # drop bad ones early, and test the winner on fresh seeds
  max_runs = 300                     # of a race; it draws new ones until these are spent
  [fixed]
  seconds = 2
  [vary]
  estimate_weight = [1.0, 1.2, 1.5]
  penalty_step = { min = 0.1, max = 2.0, log = true }";

/// Rank or race configurations on instances, studies and seeds
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// What to run; with --merge, which runs to gather
    #[arg(value_name = "SWEEP.toml", required_unless_present = "merge")]
    sweep: Option<PathBuf>,
    /// The folder for the results; runs that it already holds are not done again
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Plan under these rules, in place of any that the sweep file names
    #[arg(long, value_name = "FILE", requires = "sweep")]
    rules: Option<PathBuf>,
    /// Runs at a time [default: as many as the CPUs hold]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Run only slice I of N, counted from 1; not for a race
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run nothing: gather the results in these folders and rank them
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with_all = ["shard", "jobs"])]
    merge: Vec<PathBuf>,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if args.rules.as_deref().is_some_and(input::is_stdin) {
        return Err(Failure::usage("a sweep reads its rules for each instance: name a file"));
    }
    let read = |path| Inputs::read(path, args.rules.as_deref());
    let inputs = args.sweep.as_ref().map(|path| read(path)).transpose()?;
    let is_race = inputs.as_ref().is_some_and(|inputs| inputs.spec.is_race());
    if is_race && (args.shard.is_some() || !args.merge.is_empty()) {
        return Err(Failure::usage(
            "a race cannot be cut into slices for --shard and --merge, because each round decides \
             which configurations run in the next; run it on one machine with --jobs, \
             or remove `race = true`",
        ));
    }
    match inputs {
        Some(inputs) if is_race => race(inputs, &args),
        Some(inputs) if args.merge.is_empty() => sweep(inputs, &args),
        inputs => merge::merge(inputs.map(|inputs| inputs.manifest), &args),
    }
}

fn sweep(Inputs { mut manifest, instances, .. }: Inputs, args: &Args) -> Result<(), Failure> {
    let interrupt = signals::interrupt_flag();
    manifest.slices = args.shard.map(|shard| shard.count);
    let folder = Folder::create(&args.output, &mut manifest)?;
    let runs = manifest.runs();
    let slice = &runs[args.shard.unwrap_or(Shard::WHOLE).slice(&manifest)];
    let mut done = folder.records(slice)?;
    let to_do = slice.len() - done.len();
    let runner = Runner::new(&folder, &instances, Some(to_do), args);
    runner.note(format_args!("runs to do: {to_do}, already done: {}", done.len()));
    runner.complete(&manifest, slice, &mut done)?;
    drop(runner);

    // Read again: other slices may have been writing here too.
    let records = folder.records(&runs)?;
    let ranking = folder.write_reports(&manifest, &records)?;
    if records.len() == runs.len() {
        conclude(ranking, &args.output)
    } else if interrupt.load(Ordering::Relaxed) {
        Err(interrupted(format!("{} of {}", records.len(), runs.len())))
    } else {
        output::print("This slice is done. When the others are, rank them with --merge.")
    }
}

fn race(Inputs { spec, mut manifest, instances }: Inputs, args: &Args) -> Result<(), Failure> {
    signals::interrupt_flag();
    let folder = Folder::create(&args.output, &mut manifest)?;
    let runner = Runner::new(&folder, &instances, manifest.max_runs(), args);
    let (mut records, mut reused) = (Records::new(), 0);
    let ending = sweep::race(&spec, &mut manifest, &mut |manifest, runs| {
        let mut done = folder.records(runs)?;
        reused += done.len();
        runner.skip(done.len());
        if done.len() < runs.len() {
            folder.save_manifest(manifest)?;
            runner.complete(manifest, runs, &mut done)?;
        }
        records.extend(done.clone());
        if done.len() < runs.len() { Err(interrupted(records.len().to_string())) } else { Ok(done) }
    });
    runner.note(format_args!("runs done now: {}, already done: {reused}", records.len() - reused));
    drop(runner);

    if ending.as_ref().is_err_and(|failure| failure.code != Failure::INTERRUPTED) {
        return ending;
    }
    folder.save_manifest(&manifest)?;
    let ranking = folder.write_reports(&manifest, &records)?;
    ending.and_then(|()| conclude(ranking, &args.output))
}

fn interrupted(saved: String) -> Failure {
    let message = format!("interrupted with {saved} runs saved; the same command resumes");
    Failure { code: Failure::INTERRUPTED, message }
}

fn conclude(ranking: Option<String>, folder: &Path) -> Result<(), Failure> {
    let Some(ranking) = ranking else {
        let runs = folder.join("runs.csv");
        return Err(Failure::rejected(format!(
            "nothing to rank: too many runs failed or are missing; see {}",
            runs.display()
        )));
    };
    output::print(format_args!(
        "{ranking}\nThe leader's configuration: {}",
        folder.join("winner.toml").display()
    ))
}
