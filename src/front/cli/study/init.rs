//! `fiberplan init`.

use std::path::PathBuf;

use crate::front::cli::failure::Failure;
use crate::front::cli::output;

const EXAMPLE: [(&str, &str); 4] = [
    ("study.toml", include_str!("../../../../instances/europe/study.toml")),
    ("links.csv", include_str!("../../../../instances/europe/links.csv")),
    ("sites.csv", include_str!("../../../../instances/europe/sites.csv")),
    ("demands.csv", include_str!("../../../../instances/europe/demands.csv")),
];

/// Write an example study, to edit
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  fiberplan init europe
  fiberplan plan europe/study.toml -o 2027")]
pub(in crate::front::cli) struct Args {
    /// Where to write study.toml and its tables; no file is replaced
    folder: PathBuf,
}

pub(in crate::front::cli) fn run(Args { folder }: Args) -> Result<(), Failure> {
    let paths = EXAMPLE.map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Failure::usage(format!("{} exists; choose another folder", taken.display())));
    }
    std::fs::create_dir_all(&folder)
        .map_err(|why| Failure::usage(format!("cannot write {}: {why}", folder.display())))?;
    for (path, (_, text)) in paths.iter().zip(EXAMPLE) {
        output::write_file(path, |out| out.write_all(text.as_bytes()))?;
    }
    let study = paths[0].display();
    output::note(format_args!(
        "wrote {study} and its tables; next: fiberplan plan {study} -o result"
    ));
    Ok(())
}
