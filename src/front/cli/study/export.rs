//! `fiberplan export`.

use std::path::{Path, PathBuf};

use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::study::Tables;
use crate::reading::study::Inputs;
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
    /// A study.toml, or its folder
    study: PathBuf,
    /// Its result folder
    result: PathBuf,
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
    let inputs = Inputs::open(&args.study).map_err(Failure::usage)?;
    let read = super::files(&inputs, Some(&args.result));
    let study = inputs.read(super::teller(false)).map_err(Failure::usage)?;
    let tables = Tables::read_rows(&args.result).map_err(Failure::usage)?;
    let export = match args.tool {
        Tool::Gnpy => study.export_gnpy(&tables, &args.transceiver).map_err(Failure::usage)?,
    };
    let [network, requests] = export.files().map(|(name, _)| args.output.join(name));
    // A study may well have its links from a GNPy file of that name.
    for (role, input) in &read {
        output::refuse_overwriting(&network, input, role)?;
        output::refuse_overwriting(&requests, input, role)?;
    }
    write(&export, &args.output)?;
    export.remarks.iter().for_each(output::note);
    let [folder, network, requests] =
        [&args.output, &network, &requests].map(|path| path.display());
    output::note(format_args!("wrote {folder}; next: gnpy-path-request {network} {requests}"));
    Ok(())
}

pub(crate) fn write(export: &GnpyExport, folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|why| Failure::usage(format!("cannot write {}: {why}", folder.display())))?;
    export.files().into_iter().try_for_each(|(name, text)| {
        output::write_file(&folder.join(name), |out| out.write_all(text.as_bytes()))
    })
}
