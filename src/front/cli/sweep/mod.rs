//! `fiberplan sweep`.

mod folder;
mod inputs;
mod tally;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use super::failure::Failure;
use super::{input, output, signals};
use crate::front::sweep::{Executor, Manifest, Records, Shard};
use folder::Folder;
use inputs::Inputs;
use tally::Tally;

const EXAMPLES: &str = "\
Examples:
  fiberplan sweep configs/sweep.toml -o results       run it; the same command resumes
  fiberplan sweep big.toml -o part2 --shard 2/3       the second of three machines
  fiberplan sweep --merge part1 part2 part3 -o all    rank the slices together
  fiberplan solve net.txt --config results/winner.toml --seconds 60

A sweep file:
  instances = ['a.txt', 'folder']    # relative to this file
  seeds = 5                          # or a list
  rules = 'rules.toml'               # if any
  samples = 20                       # leave out for the whole grid
  [fixed]
  seconds = 2
  [vary]
  estimate_weight = [1.0, 1.2, 1.5]
  bound_share = { min = 0.0, max = 0.03 }";

/// Run a grid or a random sample of configurations on instances and seeds, and rank them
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
    /// Run only slice I of N, counted from 1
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
    match &args.sweep {
        Some(path) if args.merge.is_empty() => sweep(&read(path)?, &args),
        Some(path) => merge(&read(path)?.manifest, &args),
        None => merge(&common_manifest(&args.merge)?, &args),
    }
}

fn sweep(Inputs { manifest, instances }: &Inputs, args: &Args) -> Result<(), Failure> {
    let interrupt = signals::interrupt_flag();
    let folder = Folder::create(&args.output, manifest)?;
    let runs = manifest.runs();
    let stored = folder.records(&runs)?;

    let slice = args.shard.unwrap_or(Shard::WHOLE).slice(&runs);
    let (done, pending): (Vec<_>, Vec<_>) = slice.partition(|run| stored.contains_key(&run.id));
    let cpus = crate::solving::search::usable_cpus();
    let cpus = std::env::var("SLURM_CPUS_PER_TASK").map_or(cpus, |n| n.parse().unwrap_or(cpus));
    let jobs = args.jobs.map_or((cpus / manifest.threads()).max(1), NonZero::get);
    let tally = Tally::new(done.len(), pending.len(), args.quiet);
    Executor { manifest, instances, jobs, interrupt }
        .execute(&pending, |record| folder.save(&record).map(|()| tally.count(&record)))?;
    drop(tally);

    // Read again: other slices may have been writing here too.
    let records = folder.records(&runs)?;
    let unfinished = records.len() < runs.len();
    let ranking = folder.write_reports(manifest, &records)?;
    if unfinished && interrupt.load(Ordering::Relaxed) {
        let message = format!(
            "interrupted with {} of {} runs saved; the same command resumes",
            records.len(),
            runs.len()
        );
        return Err(Failure { code: 130, message });
    }
    if unfinished {
        return output::print("This slice is done. When the others are, rank them with --merge.");
    }
    conclude(ranking, &args.output)
}

fn merge(manifest: &Manifest, args: &Args) -> Result<(), Failure> {
    let slices: Vec<_> =
        args.merge.iter().map(|path| Folder::open(path)).collect::<Result<_, _>>()?;
    // The executable that merges need not be one that did runs.
    let manifest = &manifest.by(&slices[0].manifest()?.build);
    let runs = manifest.runs();
    let mut gathered = Records::new();
    for slice in &slices {
        let own_runs = manifest.by(&slice.manifest()?.build).runs();
        let mut own = slice.records(&own_runs)?;
        for (own_run, run) in own_runs.iter().zip(&runs) {
            if let Some(mut record) = own.remove(&own_run.id) {
                record.id.clone_from(&run.id);
                gathered.insert(run.id.clone(), record);
            }
        }
    }
    if gathered.is_empty() {
        return Err(Failure::usage("the folders hold no finished run of this sweep"));
    }
    let folder = Folder::create(&args.output, manifest)?;
    let mut records = folder.records(&runs)?;
    gathered.retain(|id, _| !records.contains_key(id));
    gathered.values().try_for_each(|record| folder.save(record))?;
    records.extend(gathered);
    if records.len() < runs.len() {
        let (missing, all) = (runs.len() - records.len(), runs.len());
        output::warn(format_args!(
            "{missing} of {all} runs are missing; running the sweep into {} does them",
            args.output.display()
        ));
    }
    conclude(folder.write_reports(manifest, &records)?, &args.output)
}

/// The sweep that all of `slices` are part of; there is at least one.
fn common_manifest(slices: &[PathBuf]) -> Result<Manifest, Failure> {
    let manifest = Folder::open(&slices[0])?.manifest()?;
    for slice in &slices[1..] {
        if Folder::open(slice)?.manifest()?.by(&manifest.build) != manifest {
            return Err(Failure::usage(format!(
                "{} and {} differ in their sweep file, instances or version of fiberplan; \
                 name a sweep file to gather only the runs that belong to it",
                slices[0].display(),
                slice.display()
            )));
        }
    }
    Ok(manifest)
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
