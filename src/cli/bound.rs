//! `fiberplan bound`.

use super::failure::Failure;

/// The bound command
#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::usage("not built yet"))
}
