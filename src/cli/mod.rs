//! The command line: one file a command. Not part of the library's stable face.

mod bound;
mod config;
mod failure;
mod generate;
mod import;
mod report;
mod sweep;

use std::process::ExitCode;

use clap::Parser;

#[derive(Debug, Parser)]
enum Command {
    Bound(bound::Args),
    Config(config::Args),
    Sweep(sweep::Args),
    Generate(generate::Args),
    Import(import::Args),
    Report(report::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Bound(args) => bound::run(args),
        Command::Config(args) => config::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Import(args) => import::run(args),
        Command::Report(args) => report::run(args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("error: {}", failure.message);
            ExitCode::from(failure.code)
        }
    }
}
