//! A study. What it says of itself goes to Python as JSON.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;

use super::error::{bad_input, detached};
use super::outcome::{Outcome, ResultSource};
use super::settings::{config, table};
use super::watch::watched;
use crate::model::config::Config;
use crate::model::study::{self, Remark, Tables};
use crate::reading::import::Source;
use crate::reading::study::Inputs;
use crate::solving::study::planner::Progress;

#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Study(Arc<study::Study>);

#[pymethods]
impl Study {
    /// `settings` are those of `study.toml`, and `tables` the files that it does not name.
    #[staticmethod]
    fn of_tables(
        py: Python<'_>,
        settings: &str,
        tables: BTreeMap<String, PyBackedBytes>,
        after: Option<Py<Outcome>>,
    ) -> PyResult<(Self, Vec<String>)> {
        detached(py, || {
            let mut inputs = Inputs::from_table(table(settings)?, Path::new(""))?;
            let given = |name: &str| tables.get(name).map(|bytes| Source::new(name, &**bytes));
            inputs.links = given("links").or(inputs.links);
            inputs.sites = given("sites").or(inputs.sites);
            inputs.demands = given("demands").or(inputs.demands);
            inputs.lit = given("lit").or(inputs.lit);
            inputs.after =
                after.as_ref().map(|after| after.get().0.tables.clone()).or(inputs.after);
            Self::of_inputs(inputs)
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Self, Vec<String>)> {
        detached(py, || Self::of_inputs(Inputs::open(path)?))
    }

    /// Its cables, its rows of demands, and its lit paths.
    fn sizes(&self) -> [usize; 3] {
        [self.0.cables.len(), self.0.services.len(), self.0.lit.len()]
    }

    /// The result, the warnings, and whether Ctrl-C came.
    fn plan(
        &self,
        py: Python<'_>,
        file: Option<PathBuf>,
        layers: Vec<String>,
        callback: Bound<'_, PyAny>,
    ) -> PyResult<(Outcome, Vec<String>, bool)> {
        let study = Arc::clone(&self.0);
        let config = config(study.default_seconds(), file, &layers)?;
        if config.max_added != Config::default().max_added {
            return Err(bad_input(
                "a study has no `max_added`; limit its cables with `max_fibers`",
            ));
        }
        let mut notes: Vec<_> = config.retired_notes().collect();
        let (outcome, is_cut) = watched(py, Some(&callback), move |stop, tell| {
            let observer = |Progress { done, cost, stage }| tell((done, cost, stage));
            Ok(study.planner(&config).interrupted_by(stop).observed_by(observer).run()?)
        })?;
        notes.extend(outcome.remarks.iter().cloned().map(words));
        notes.extend(outcome.tables.summary.exposure_warning(1, "`summary`"));
        Ok((Outcome(outcome), notes, is_cut))
    }

    /// The misses, and the warnings.
    fn check(&self, py: Python<'_>, result: ResultSource) -> PyResult<(String, Vec<String>)> {
        detached(py, || {
            let judgement = self.0.check(&*result.tables(|folder| Tables::read_rows(folder))?)?;
            Ok((
                json!(judgement.summary.misses).to_string(),
                judgement.remarks.into_iter().map(words).collect(),
            ))
        })
    }
}

impl Study {
    fn of_inputs(inputs: Inputs) -> PyResult<(Self, Vec<String>)> {
        let mut notes = Vec::new();
        let study = inputs.read(|remark| notes.push(words(remark)))?;
        Ok((Self(Arc::new(study)), notes))
    }
}

fn words(remark: Remark) -> String {
    let (Remark::Note(words) | Remark::Warning(words)) = remark;
    words
}
