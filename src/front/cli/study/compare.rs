//! `fiberplan compare`.

use std::path::PathBuf;

use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::study::Tables;
use crate::results::compare::Comparison;

/// Say what differs between two results: cost, fibers by cable, circuits
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  fiberplan compare 2027 2027-candidate")]
pub(in crate::front::cli) struct Args {
    /// The result folder to compare with
    first: PathBuf,
    /// The result folder of the change
    second: PathBuf,
    /// Print every difference, as one JSON object
    #[arg(long)]
    json: bool,
}

pub(in crate::front::cli) fn run(args: Args) -> Result<(), Failure> {
    let comparison = Comparison::new(&Tables::read(args.first)?, &Tables::read(args.second)?);
    if args.json { output::print(serde_json::json!(comparison)) } else { output::print(comparison) }
}
