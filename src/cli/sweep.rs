//! `fiberplan sweep`.

use super::failure::Failure;

/// The sweep command
#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::usage("not built yet"))
}
