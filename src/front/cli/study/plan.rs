//! `fiberplan plan`.

use std::path::PathBuf;
use std::time::Instant;

use super::{describe_cost, describe_failure, require_met};
use crate::front::cli::config::ConfigArgs;
use crate::front::cli::failure::Failure;
use crate::front::cli::progress::Progress;
use crate::front::cli::{output, signals};
use crate::model::config::Config;
use crate::model::quote::quoted;
use crate::model::study::{Bottleneck, Outcome, Remark, Run, Summary};
use crate::reading::study::Inputs;
use crate::results::compare::amount;
use crate::solving::study::planner::PlanError;

/// Plan a study, from its tables to a folder of results
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan plan europe/study.toml -o 2027
  fiberplan plan europe/study.toml -o 2027 --seconds 60 --seed 2

With no budget, it takes from 3 seconds to 2 minutes, by the size of the study. Ctrl-C or SIGTERM
ends the search and writes the best result so far.

Exit codes: 0 all is met; 1 the result is written, but misses a rule; 2 bad input, and nothing is
written.")]
pub(in crate::front::cli) struct Args {
    /// A study.toml, or its folder
    study: PathBuf,
    /// The folder to write; it may hold an earlier result, and nothing else
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Show no progress, notes or summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    config: ConfigArgs,
}

pub(in crate::front::cli) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    let (mut config, usual) = (args.config.resolve()?, Config::default());
    if config.max_added != usual.max_added {
        return Err(Failure::usage(
            "a study has no `max_added`; limit its cables with `max_fibers`",
        ));
    }
    let inputs = Inputs::open(&args.study).map_err(Failure::usage)?;
    let earlier = inputs.after_folder.as_ref().and_then(|folder| folder.canonicalize().ok());
    if earlier.is_some() && earlier == args.output.canonicalize().ok() {
        let folder = args.output.display();
        return Err(Failure::usage(format!("cannot write {folder}: the study comes `after` it")));
    }
    Outcome::probe(&args.output).map_err(Failure::usage)?;
    let tell = |remark| {
        if !args.quiet || matches!(remark, Remark::Warning(_)) {
            output::note(remark);
        }
    };
    // No file can hold the run up any more, so from here a signal gets a result.
    let interrupt = signals::interrupt_flag();
    let study = inputs.read(tell).map_err(Failure::usage)?;
    if config.seconds == usual.seconds {
        config.seconds = study.default_seconds();
    }

    let mut progress = Progress::new(started, args.quiet);
    let observer = move |crate::study::Progress { done, cost, stage, .. }| match cost {
        Some(cost) => progress.show(done, format_args!("cost {}  {stage}", amount(cost))),
        None => progress.show(done, stage),
    };
    let planner = study.planner(&config).started_at(started).observed_by(observer);
    let outcome = planner.interrupted_by(interrupt).run().map_err(|error| match error {
        PlanError::Internal(_) => Failure::rejected(error),
        _ => Failure::usage(error),
    })?;
    // The outcome has a copy, and a large inventory is a quarter of all memory.
    drop(study);
    outcome.write(&args.output).map_err(Failure::usage)?;

    outcome.remarks.iter().for_each(output::note);
    let (summary, folder) = (&outcome.tables.summary, args.output.display());
    if !args.quiet {
        output::note(describe_run(summary, started.elapsed().as_secs_f64()));
        output::note(format_args!(
            "wrote {folder}; open {}",
            args.output.join("report.html").display()
        ));
    }
    let heading = format!("{folder} is written, but it misses rules of the study:");
    let verdict = require_met(summary, &heading, "summary.json");
    // The process ends now, and freeing a large result row by row would make it late.
    std::mem::forget(outcome);
    verdict
}

fn describe_run(summary: &Summary, seconds: f64) -> String {
    let Run { stop, seed, threads, iterations, .. } = &summary.run;
    let advice = if summary.bound_is_cut_short {
        "; the bound was cut short, and more --seconds may raise it"
    } else {
        ""
    };
    let gap = format!("bound {}, gap {:.2}%{advice}", amount(summary.bound), 100.0 * summary.gap());
    let lines = [
        Some(describe_cost(summary)),
        Some(gap).filter(|_| summary.is_met()),
        summary.bottlenecks.first().map(describe_bottleneck),
        describe_failure(summary),
        Some(format!(
            "stopped after {seconds:.1} s: {stop} (seed {seed}, threads {threads}, iterations {iterations})"
        )),
    ];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn describe_bottleneck(Bottleneck { cables, paths, services, fibers, .. }: &Bottleneck) -> String {
    const MOST_NAMED: usize = 6;
    let names: Vec<_> = cables.iter().take(MOST_NAMED).map(|name| quoted(name)).collect();
    format!(
        "the narrowest cut, {}{}, forces {fibers} fibers for {paths} paths of {} services",
        names.join(" "),
        if cables.len() > MOST_NAMED { " ..." } else { "" },
        services.len()
    )
}
