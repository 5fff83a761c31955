//! The command line: one file a command, and the helpers they share. Not part of the library's
//! stable face.

mod autosave;
mod bound;
mod check;
mod completions;
mod config;
mod failure;
mod flags;
mod generate;
mod import;
mod input;
mod invocation;
mod output;
mod problem;
mod progress;
mod protection;
mod rejection;
mod report;
mod signals;
mod solve;
mod study;
mod summary;
mod sweep;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser, Subcommand};

pub(crate) use failure::Failure;
pub(crate) use invocation::Invocation;
// The Python package opens and writes files as the command does.
#[cfg(feature = "python")]
pub(crate) use {
    config::read_settings,
    input::read_bytes,
    output::write_file,
    problem::Problem,
    study::{
        config as study_config, explain::write as write_answers, export::write as write_export,
    },
};

/// Plans the cheapest fiber expansion of an optical network. With no command, it solves.
#[derive(Debug, Parser)]
#[command(name = "fiberplan", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "\
Examples:
  fiberplan init europe                            an example study, to edit
  fiberplan plan europe/study.toml -o 2027
  fiberplan < network.txt > plan.txt               as a contest judge runs it: under 2 minutes
  fiberplan network.txt -o plan.txt --seconds 10
  fiberplan network.txt --rules rules.toml -o plan.txt
  fiberplan check network.txt plan.txt
  fiberplan help solve

Exit codes: 0 success; 1 the plan is invalid or no valid plan was found; 2 bad usage, or a file
that cannot be read or written; 130 a sweep was interrupted, or a second signal came.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    Init(study::init::Args),
    Plan(study::plan::Args),
    Explain(study::explain::Args),
    Cut(study::cut::Args),
    Compare(study::compare::Args),
    Export(study::export::Args),
    Solve(solve::Args),
    Check(check::Args),
    Bound(bound::Args),
    Import(import::Args),
    Report(report::Args),
    Generate(generate::Args),
    Config(config::Args),
    Sweep(sweep::Args),
    Completions(completions::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    run_as(Invocation { words: std::env::args_os().collect(), program: None }).into()
}

/// Runs a command, once in a process, and gives its exit code.
pub(crate) fn run_as(invocation: Invocation) -> u8 {
    let started = Instant::now();
    invocation.record();
    signals::listen();
    match parse().and_then(|command| run(command, started)) {
        Ok(()) => 0,
        Err(failure) => {
            output::note(format_args!("error: {}", failure.message));
            failure.code
        }
    }
}

fn parse() -> Result<Command, Failure> {
    if let Some(word) = invocation::words().get(1).and_then(|word| word.to_str())
        && let Some(meant) = mistyped_command(word)
    {
        let message = format!("`{word}` is neither a file nor a command; did you mean `{meant}`?");
        return Err(Failure::usage(message));
    }
    let cli = Cli::try_parse_from(invocation::words())
        .unwrap_or_else(|error| output::briefly(error).exit());
    Ok(cli.command.unwrap_or(Command::Solve(cli.solve)))
}

/// Any first word that is not a command is taken for an instance, so clap suggests nothing.
fn mistyped_command(word: &str) -> Option<String> {
    if !word.chars().all(char::is_alphabetic) || Command::has_subcommand(word) {
        return None;
    }
    let cli = Cli::command();
    let mut names = cli.get_subcommands().map(clap::Command::get_name);
    let near = names.find(|name| strsim::damerau_levenshtein(name, word) <= 2)?;
    (!Path::new(word).exists()).then(|| near.to_owned())
}

fn run(command: Command, started: Instant) -> Result<(), Failure> {
    match command {
        Command::Solve(args) if args.instance.is_none() && io::stdin().is_terminal() => {
            if invocation::words().len() > 1 {
                return Err(Failure::usage("no instance: name its file, or pipe it in"));
            }
            output::write_stdout(|out| write!(out, "{}", Cli::command().render_help()))
        }
        Command::Solve(solve::Args { instance: Some(path), .. }) if study::is_study(&path) => {
            let path = path.display();
            Err(Failure::usage(format!("{path} is a study; run `fiberplan plan {path} -o FOLDER`")))
        }
        Command::Solve(args) => solve::run(args, started),
        Command::Init(args) => study::init::run(args),
        Command::Plan(args) => study::plan::run(args, started),
        Command::Explain(args) => study::explain::run(args, started),
        Command::Cut(args) => study::cut::run(args),
        Command::Export(args) => study::export::run(args),
        Command::Compare(args) => study::compare::run(args),
        Command::Check(args) => check::run(args),
        Command::Bound(args) => bound::run(args, started),
        Command::Import(args) => import::run(args),
        Command::Report(args) => report::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Config(args) => config::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
    }
}
