//! The commands of a study.

pub(super) mod bound;
pub(super) mod check;
pub(super) mod compare;
pub(super) mod cut;
pub(super) mod explain;
pub(super) mod export;
pub(super) mod init;
pub(super) mod plan;
mod summary;
mod table;

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::output;
use super::progress::Progress;
use crate::model::config::Config;
use crate::model::study::{Remark, Study};
use crate::reading::config::Layers;
use crate::reading::study::Inputs;
use crate::results::compare::amount;
use crate::results::stored::{BUILD, ROUTES, SUMMARY};
use crate::solving::study::planner::{self, PlanError};

/// Whether an argument that may be an instance is a study, or the folder of one.
pub(super) fn is_study(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "toml") || path.join("study.toml").is_file()
}

/// Reads a study, and shows its warnings. Its notes are for `plan` to show.
pub(super) fn read(path: &Path) -> Result<Study, Failure> {
    Study::read(path, teller(false)).map_err(Failure::usage)
}

/// The files that a study and its `result` are read from, which no output may replace.
fn files(inputs: &Inputs, result: Option<&Path>) -> Vec<(&'static str, PathBuf)> {
    let stored = result.into_iter().flat_map(|folder| {
        [ROUTES, BUILD, SUMMARY].map(|name| ("a file of the result", folder.join(name)))
    });
    inputs
        .paths
        .clone()
        .into_iter()
        .map(|path| ("a file of the study", path))
        .chain(stored)
        .collect()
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

fn show(progress: &Progress, planner::Progress { done, cost, stage, .. }: planner::Progress) {
    match cost {
        Some(cost) => progress.show(done, format_args!("cost {}  {stage}", amount(cost))),
        None => progress.show(done, stage),
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Internal(_) => Self::rejected(error),
            _ => Self::usage(error),
        }
    }
}
