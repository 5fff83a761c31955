//! `fiberplan plan`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::summary::{describe_run, require_met};
use crate::front::cli::failure::Failure;
use crate::front::cli::flags::SearchArgs;
use crate::front::cli::progress::Progress;
use crate::front::cli::{output, signals};
use crate::model::study::{Outcome, Tables};
use crate::reading::study::Inputs;
use crate::results::folder::{Destination, Save};
use crate::results::stats::Stats;
use crate::results::words::amount;

/// Plan a study, from its tables to a folder of results
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan plan europe/study.toml -o 2027
  fiberplan plan europe/study.toml -o 2027 --seconds 60 --seed 2
  fiberplan plan europe/study.toml -o 2027-revised --from 2027
  fiberplan plan europe/study.toml -o 2027 --stats run.json --trace trace.csv

With no budget, it takes from 3 seconds to 2 minutes, by the size of the study. The best result so
far is saved every few seconds. Ctrl-C or SIGTERM ends the search and writes it.

Exit codes: 0 all is met; 1 the result is written, but misses a rule; 2 bad input, or a question
about it, and nothing is written.")]
pub(in crate::front::cli) struct Args {
    /// A study.toml, or its folder
    study: PathBuf,
    /// The folder to write; it may hold an earlier result, and nothing else
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Start from this result folder, and keep what still fits
    #[arg(long, value_name = "RESULT")]
    from: Option<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
}

pub(in crate::front::cli) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    let search = &args.search;
    let layers = search.config.layers()?;
    let inputs = Inputs::open(&args.study)?;
    let start = args.from.as_ref().map(Tables::read).transpose()?;
    let mut destination = args.probe_outputs(&inputs)?;
    // No file can hold the run up any more, so from here a signal gets a result.
    let interrupt = signals::interrupt_flag();
    let mut study = inputs.read(super::teller(!search.quiet))?;
    if let Some(start) = start {
        study = study.starting_from(&start);
    }
    let config = super::config(&layers, study.default_seconds())?;

    let progress = Progress::new(started, search.quiet);
    let mut planner = (study.planner(&config).started_at(started).interrupted_by(interrupt))
        .observed_by(|state| match state.cost {
            Some(cost) => {
                progress.show(state.done, format_args!("cost {}  {}", amount(cost), state.stage))
            }
            None => progress.show(state.done, state.stage),
        })
        .saved_by(|outcome| {
            let saved = save(outcome, Save::Interim, &mut destination, &progress);
            saved.unwrap_or_else(|failure| progress.warn(&failure.message));
        });
    if search.trace.is_some() {
        planner = planner.traced();
    }
    let (outcome, record) = planner.run_recorded()?;
    // The outcome has a copy, and a large inventory is a quarter of all memory.
    drop(study);
    save(&outcome, Save::Last, &mut destination, &progress)?;
    drop(progress);

    let (summary, folder) = (&outcome.tables.summary, destination.folder());
    let seconds = started.elapsed().as_secs_f64();
    outcome.remarks.iter().for_each(output::note);
    if !search.quiet {
        output::note(describe_run(&outcome.tables, seconds));
        let page = folder.join("report.html");
        output::note(format_args!("wrote {}; open {}", folder.display(), page.display()));
    }
    let stats = || Stats::of_study(&outcome, &record, &config, seconds);
    search.write_records(|out| stats().write(out), &outcome.trace)?;
    let heading = format!("{} is written, but it misses rules of the study:", folder.display());
    let verdict = require_met(summary, &heading, "summary.json");
    // The process ends now, and freeing a large result row by row would make it late.
    std::mem::forget(outcome);
    verdict
}

fn save(
    outcome: &Outcome,
    kind: Save,
    to: &mut Destination,
    progress: &Progress,
) -> Result<(), Failure> {
    if let Some(obstacle) = to.save(outcome, kind).map_err(Failure::usage)? {
        progress.warn(&format!("{obstacle}\nthe result goes to {} instead", to.folder().display()));
    }
    Ok(())
}

impl Args {
    /// Finds a bad output path before the search rather than after it.
    fn probe_outputs(&self, inputs: &Inputs) -> Result<Destination, Failure> {
        let is_the_output = |folder: &Path| {
            folder
                .canonicalize()
                .is_ok_and(|folder| self.output.canonicalize().ok() == Some(folder))
        };
        if inputs.after_folder.as_deref().is_some_and(is_the_output) {
            return Err(Failure::cannot("write", &self.output, "the study comes `after` it"));
        }
        let files = self.search.records();
        for path in files.iter().filter_map(|(_, path)| *path) {
            let folder = std::path::absolute(path).map(|path| path.with_file_name(""));
            if output::is_replaceable(path) && folder.is_ok_and(|folder| is_the_output(&folder)) {
                return Err(Failure::cannot(
                    "write",
                    path,
                    "the result's folder may hold only the result",
                ));
            }
        }
        let mut read = super::files(inputs, self.from.as_deref());
        read.extend(output::given(&[("the config", self.search.config.file())]));
        read.push(("the result", self.output.clone()));
        output::probe_all(&files, &read)?;
        Destination::new(&self.output).map_err(Failure::usage)
    }
}
