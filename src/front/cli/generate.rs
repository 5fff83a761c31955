//! `fiberplan generate`.

use std::path::PathBuf;

use super::failure::Failure;
use super::output;
use crate::front::generate::{Recipe, generate};
use crate::model::sites::Sites;

const EXAMPLES: &str = "\
Examples:
  fiberplan generate mesh --nodes 300 --seed 7 -o mesh.txt
  fiberplan generate rings --nodes 2000 --services 5000 --local 0.5 -o metro.txt
  fiberplan generate random --mix 1:50,4:30,10:20 --repeats 0.4 | fiberplan --seconds 5";

/// Make a seeded, connected instance of any size
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write the instance here, and its nodes' positions beside it; - is standard output
    #[arg(short, long, value_name = "INSTANCE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    recipe: Recipe,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let (instance, sites) = generate(&args.recipe).map_err(Failure::usage)?;
    let path = &args.output;
    let sites_path = output::is_replaceable(path).then(|| Sites::path_beside(path));
    sites_path.as_deref().map(output::probe).transpose()?;
    output::write_file(path, |out| instance.write(out))?;
    sites_path.map_or(Ok(()), |path| output::write_file(&path, |out| sites.write(&instance, out)))
}
