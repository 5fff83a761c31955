//! `fiberplan export`.

use std::path::{Path, PathBuf};

use super::ResultArgs;
use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::study::Tables;
use crate::results::gnpy::GnpyExport;

/// Write a study's result as the input of another tool
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  fiberplan export gnpy europe/study.toml 2027 -o gnpy
  gnpy-path-request gnpy/network.json gnpy/requests.json")]
pub(in crate::front::cli) struct Args {
    /// The tool
    tool: Tool,
    #[command(flatten)]
    of: ResultArgs,
    /// The folder for network.json and requests.json; other files in it stay
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// The type of transceiver, in the equipment library that GNPy will be given
    #[arg(long, value_name = "TYPE", default_value = GnpyExport::EXAMPLE_TRANSCEIVER)]
    transceiver: String,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Tool {
    /// GNPy, which computes the quality of each signal
    Gnpy,
}

pub(in crate::front::cli) fn run(args: Args) -> Result<(), Failure> {
    // A study may well have its links from a GNPy file of such a name.
    let files = GnpyExport::FILES.map(|name| args.output.join(name));
    let study = args.of.read_study(&files)?;
    let tables = Tables::read_rows(&args.of.result)?;
    let export = match args.tool {
        Tool::Gnpy => study.export_gnpy(&tables, &args.transceiver)?,
    };
    write(&export, &args.output)?;
    export.remarks.iter().for_each(output::note);
    let [folder, network, requests] =
        [&args.output, &files[0], &files[1]].map(|path| path.display());
    output::note(format_args!("wrote {folder}; next: gnpy-path-request {network} {requests}"));
    Ok(())
}

pub(crate) fn write(export: &GnpyExport, folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder).map_err(|why| Failure::cannot("write", folder, why))?;
    let mut files = GnpyExport::FILES.into_iter().zip([&export.network, &export.requests]);
    files.try_for_each(|(name, text)| output::write_text(&folder.join(name), text))
}
