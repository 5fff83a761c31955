//! Does the runs of a sweep or a race that the folder lacks.

use std::num::NonZero;
use std::sync::atomic::Ordering;

use super::folder::Folder;
use super::inputs::Inputs;
use super::tally::Tally;
use super::{Args, conclude};
use crate::front::cli::failure::Failure;
use crate::front::cli::{output, signals};
use crate::front::sweep::{self, Executor, Manifest, Records, Run, Shard, Subject};

/// How a shell reports a process that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

pub(super) fn sweep(
    Inputs { mut manifest, instances, .. }: Inputs,
    args: &Args,
) -> Result<(), Failure> {
    let interrupt = signals::interrupt_flag();
    manifest.slices = args.shard.map(|shard| shard.count);
    let folder = Folder::create(&args.output, &mut manifest)?;
    let runs = manifest.runs();
    let slice = &runs[args.shard.unwrap_or(Shard::WHOLE).slice(&manifest)];
    let pending = lacking(slice, &folder.records(slice)?);
    let (count, done) = (pending.len(), slice.len() - pending.len());
    let tally = Tally::new(Some(count), args.quiet);
    tally.note(format_args!("runs to do: {count}, already done: {done}"));
    execute(&pending, (&manifest, &instances), &folder, &tally, args)?;
    drop(tally);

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

pub(super) fn race(
    Inputs { spec, mut manifest, instances }: Inputs,
    args: &Args,
) -> Result<(), Failure> {
    signals::interrupt_flag();
    let folder = Folder::create(&args.output, &mut manifest)?;
    let tally = Tally::new(manifest.max_runs(), args.quiet);
    let (mut records, mut reused) = (Records::new(), 0);
    let ending = sweep::race(&spec, &mut manifest, &mut |manifest, runs| {
        let mut done = folder.records(runs)?;
        reused += done.len();
        tally.skip(done.len());
        let pending = lacking(runs, &done);
        if !pending.is_empty() {
            folder.save_manifest(manifest)?;
            done.extend(execute(&pending, (manifest, &instances), &folder, &tally, args)?);
        }
        records.extend(done.clone());
        if done.len() < runs.len() { Err(interrupted(records.len().to_string())) } else { Ok(done) }
    });
    tally.note(format_args!("runs done now: {}, already done: {reused}", records.len() - reused));
    drop(tally);

    if ending.as_ref().is_err_and(|failure| failure.code != INTERRUPTED) {
        return ending;
    }
    folder.save_manifest(&manifest)?;
    let ranking = folder.write_reports(&manifest, &records)?;
    ending.and_then(|()| conclude(ranking, &args.output))
}

fn lacking<'a>(runs: &'a [Run], records: &Records) -> Vec<&'a Run> {
    runs.iter().filter(|run| !records.contains_key(&run.id)).collect()
}

/// Saves each run as it ends. After a signal, some are left undone.
fn execute(
    runs: &[&Run],
    (manifest, instances): (&Manifest, &[Subject]),
    folder: &Folder,
    tally: &Tally,
    args: &Args,
) -> Result<Records, Failure> {
    let cpus = crate::solving::search::usable_cpus();
    let cpus = std::env::var("SLURM_CPUS_PER_TASK").map_or(cpus, |n| n.parse().unwrap_or(cpus));
    let jobs = args.jobs.map_or((cpus / manifest.threads()).max(1), NonZero::get);
    let executor = Executor { manifest, instances, jobs, interrupt: signals::interrupt_flag() };
    let mut records = Records::new();
    executor.execute(runs, |record| {
        folder.save(&record)?;
        tally.count(&record);
        records.insert(record.id.clone(), record);
        Ok::<_, Failure>(())
    })?;
    Ok(records)
}

fn interrupted(saved: String) -> Failure {
    let message = format!("interrupted with {saved} runs saved; the same command resumes");
    Failure { code: INTERRUPTED, message }
}
