//! The commands of a study.

pub(super) mod check;
pub(super) mod compare;
pub(super) mod cut;
pub(super) mod explain;
pub(super) mod export;
pub(super) mod init;
pub(super) mod plan;
pub(super) mod summary;

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::output;
use crate::model::config::Config;
use crate::model::study::{Remark, Study};
use crate::reading::config::Layers;
use crate::reading::study::Inputs;
use crate::results::stored::READ_AGAIN;

// Of the commands that ask about a result.
#[derive(Debug, clap::Args)]
struct ResultArgs {
    /// A study.toml, or its folder
    study: PathBuf,
    /// Its result folder, which stays as it is
    result: PathBuf,
}

impl ResultArgs {
    /// Refuses `outputs` that would replace a file of the study or of the result.
    fn read_study(&self, outputs: &[PathBuf]) -> Result<Study, Failure> {
        let inputs = Inputs::open(&self.study)?;
        for (role, input) in files(&inputs, Some(&self.result)) {
            outputs.iter().try_for_each(|path| output::refuse_overwriting(path, &input, role))?;
        }
        Ok(inputs.read(teller(false))?)
    }
}

/// Whether an argument that may be an instance is a study, or the folder of one.
pub(super) fn is_study(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "toml") || path.join("study.toml").is_file()
}

/// Reads a study, and shows its warnings. Its notes are for `plan` to show.
pub(super) fn read(path: &Path) -> Result<Study, Failure> {
    Ok(Study::read(path, teller(false))?)
}

/// The files that a study and its `result` are read from, which no output may replace.
fn files(inputs: &Inputs, result: Option<&Path>) -> Vec<(&'static str, PathBuf)> {
    let stored = result.into_iter().flat_map(|folder| READ_AGAIN.map(|name| folder.join(name)));
    let own = inputs.paths.iter().map(|path| ("a file of the study", path.clone()));
    own.chain(stored.map(|path| ("a file of the result", path))).collect()
}

fn teller(with_notes: bool) -> impl FnMut(Remark) {
    move |remark| {
        if with_notes || matches!(remark, Remark::Warning(_)) {
            output::note(remark);
        }
    }
}

/// The parameters of a study's run, which has so many `seconds` unless they give a budget.
pub(crate) fn config(layers: &Layers, seconds: f64) -> Result<Config, Failure> {
    let config = layers.over(Config { seconds, ..Config::default() });
    if config.max_added != Config::default().max_added {
        let message = "a study has no `max_added`; limit its cables with `max_fibers`";
        return Err(Failure::usage(message));
    }
    Ok(config)
}
