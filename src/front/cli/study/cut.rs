//! `fiberplan cut`.

use std::path::PathBuf;

use super::ResultArgs;
use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::quote::quoted;
use crate::model::study::Tables;
use crate::results::cut::Outage;

/// List the circuits that are hit when some cables, ducts and sites fail together
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan cut europe/study.toml 2027 \"Rhine tunnel\"
  fiberplan cut europe/study.toml 2027 K05 Frankfurt --json
  fiberplan cut europe/study.toml 2027 K05 K12 -o notify.csv

A circuit is down if it loses all its paths, switched if it loses its working path and has another,
and unprotected if it loses a path and has one left.")]
pub(in crate::front::cli) struct Args {
    #[command(flatten)]
    of: ResultArgs,
    /// What fails. If two things share a name, write cable:NAME, duct:NAME or site:NAME
    #[arg(required = true, value_name = "NAME")]
    names: Vec<String>,
    /// Take the network as it stands at the end of this year [default: the last]
    #[arg(long, value_name = "Y")]
    year: Option<u32>,
    /// Print the lists as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the circuits here, as CSV, in place of printing them
    #[arg(short, long, value_name = "FILE", conflicts_with = "json")]
    output: Option<PathBuf>,
}

pub(in crate::front::cli) fn run(args: Args) -> Result<(), Failure> {
    let study = args.of.read_study(args.output.as_slice())?;
    let tables = Tables::read_rows(&args.of.result)?;
    if args.year.is_some() && tables.routes.iter().all(|route| route.year.is_none()) {
        output::warn("the result has no years, so --year leaves nothing out");
    }
    let outage = study.cut(&tables, &args.names, args.year)?;
    if args.json {
        return output::print(outage.to_json());
    }
    if let Some(path) = &args.output {
        output::write_file(path, |out| outage.sheet().write_csv(out))?;
        output::note(headline(&outage));
        return Ok(());
    }
    output::print(headline(&outage))?;
    if outage.lists().iter().all(|(_, list)| list.is_empty()) {
        return Ok(());
    }
    output::print(outage.sheet().into_text())
}

fn headline(outage: &Outage) -> String {
    let failed =
        outage.failed.iter().map(|(kind, name)| format!("{} {}", kind.name(), quoted(name)));
    let counts = outage.lists().map(|(effect, list)| format!("{} {effect}", list.len()));
    format!("circuits without {}: {}", failed.collect::<Vec<_>>().join(", "), counts.join(", "))
}
