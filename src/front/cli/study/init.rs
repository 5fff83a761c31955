//! `fiberplan init`.

use std::path::PathBuf;

use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::reading::study::draft;

macro_rules! example {
    ($name:literal) => {
        include_str!(concat!("../../../../instances/europe/", $name))
    };
}

const STUDY: &str = "study.toml";
const EXAMPLE: [(&str, &str); 4] = [
    (STUDY, example!("study.toml")),
    ("links.csv", example!("links.csv")),
    ("sites.csv", example!("sites.csv")),
    ("demands.csv", example!("demands.csv")),
];
const WITH_MODES: [(&str, &str); 4] = [
    (STUDY, example!("modes.toml")),
    EXAMPLE[1],
    EXAMPLE[2],
    ("traffic.csv", example!("traffic.csv")),
];

/// Write a study to edit: an example, or one for your own files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan init europe
  fiberplan init flexible --modes
  fiberplan init mine --from cables.csv circuits.csv inventory.csv")]
pub(in crate::front::cli) struct Args {
    /// Where to write study.toml; no file is replaced
    folder: PathBuf,
    /// Your files of links, sites, demands and lit paths, in any order
    #[arg(long, value_name = "FILES", num_args = 1..)]
    from: Vec<PathBuf>,
    /// Write the example with a flexible grid and modes of 100G, 400G and 800G
    #[arg(long, conflicts_with = "from")]
    modes: bool,
}

pub(in crate::front::cli) fn run(Args { folder, from, modes }: Args) -> Result<(), Failure> {
    let example = if modes { WITH_MODES } else { EXAMPLE };
    let files = &example[..if from.is_empty() { example.len() } else { 1 }];
    let mut paths = files.iter().map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Failure::usage(format!("{} exists; choose another folder", taken.display())));
    }
    let (study, is_new) = (folder.join(STUDY), !folder.exists());
    std::fs::create_dir_all(&folder)
        .map_err(|why| Failure::usage(format!("cannot write {}: {why}", folder.display())))?;
    let next = format!("fiberplan plan {} -o result", study.display());
    if from.is_empty() {
        for (name, text) in files {
            output::write_file(&folder.join(name), |out| out.write_all(text.as_bytes()))?;
        }
        let other =
            if modes { "" } else { "\nfor an example with a flexible grid and modes, add --modes" };
        output::note(format_args!("wrote {} and its tables; next: {next}{other}", study.display()));
        return Ok(());
    }
    let draft = draft(&from, &folder).map_err(|error| {
        _ = is_new.then(|| std::fs::remove_dir(&folder));
        Failure::usage(error.to_string())
    })?;
    output::write_file(&study, |out| out.write_all(draft.text.as_bytes()))?;
    let first = match draft.open.len() {
        0 => "put in your prices".into(),
        count => format!("see to its open questions ({count}), and put in your prices"),
    };
    output::note(format_args!("wrote {}; {first}; next: {next}", study.display()));
    Ok(())
}
