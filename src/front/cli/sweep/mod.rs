//! `fiberplan sweep`.

mod folder;
mod inputs;
mod merge;
mod running;
mod tally;

use std::num::NonZero;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::{input, output};
use crate::front::sweep::Shard;
use inputs::Inputs;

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
        Some(inputs) if is_race => running::race(inputs, &args),
        Some(inputs) if args.merge.is_empty() => running::sweep(inputs, &args),
        inputs => merge::merge(inputs.map(|inputs| inputs.manifest), &args),
    }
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
