//! A study. What it says of itself goes to Python as JSON.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;

use super::error::detached;
use super::outcome::{Explanation, Outcome, ResultSource, Table, pickled, unpickled};
use super::settings::{Keywords, Parameters, table};
use super::watch::watched;
use crate::front::cli::{self, study_config};
use crate::model::study::{self, Remark, Tables};
use crate::reading::import::Source;
use crate::reading::study::Inputs;
use crate::results::gnpy::GnpyExport;
use crate::results::stats::Stats;

/// The warnings of a call.
type Notes = Vec<String>;

#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Study(Arc<study::Study>);

#[pymethods]
impl Study {
    /// For `pickle`, as is the next.
    #[new]
    fn new(py: Python<'_>, state: &[u8]) -> PyResult<Self> {
        unpickled(py, state).map(|study| Self(Arc::new(study)))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        pickled(py, &*self.0)
    }

    /// `settings` are those of `study.toml`, and `tables` the files that it does not name.
    #[staticmethod]
    fn of_tables(
        py: Python<'_>,
        settings: Keywords,
        tables: BTreeMap<String, PyBackedBytes>,
        after: Option<Py<Outcome>>,
    ) -> PyResult<(Self, Notes)> {
        detached(py, || {
            let mut inputs = Inputs::from_table(table(settings), Path::new(""))?;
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
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Self, Notes)> {
        detached(py, || Self::of_inputs(Inputs::open(path)?))
    }

    /// Its cables, its rows of demands, and its lit paths.
    fn sizes(&self) -> [usize; 3] {
        [self.0.cables.len(), self.0.services.len(), self.0.lit.len()]
    }

    /// The same study, whose search starts from `result`.
    fn starting_from(&self, py: Python<'_>, result: ResultSource) -> PyResult<Self> {
        detached(py, || {
            let tables = result.tables(|folder| Tables::read(folder))?;
            Ok(Self(Arc::new(study::Study::clone(&self.0).starting_from(&tables))))
        })
    }

    /// The result, its statistics and its trace, and whether Ctrl-C came.
    fn plan(
        &self,
        py: Python<'_>,
        parameters: Parameters,
        is_traced: bool,
        callback: Bound<'_, PyAny>,
    ) -> PyResult<((Outcome, String, Notes), bool)> {
        let (study, layers) = (Arc::clone(&self.0), parameters.layers()?);
        let config = study_config(&layers, study.default_seconds())?;
        watched(py, Some(&callback), move |stop, tell| {
            let started = Instant::now();
            let planner = (study.planner(&config).interrupted_by(stop))
                .observed_by(|state| tell((state.done, state.cost, state.stage)));
            let (mut outcome, record) =
                if is_traced { planner.traced() } else { planner }.run_recorded()?;
            let seconds = started.elapsed().as_secs_f64();
            let mut stats = json!(Stats::of_study(&outcome, &record, &config, seconds));
            stats["trace"] = json!(std::mem::take(&mut outcome.trace));
            let mut notes = layers.notes();
            notes.extend(outcome.remarks.iter().cloned().map(words));
            notes.extend(outcome.tables.summary.exposure_warning(1, "`summary`"));
            Ok((Outcome(Arc::new(outcome)), stats.to_string(), notes))
        })
    }

    /// The bound, and whether Ctrl-C came.
    fn bound(&self, py: Python<'_>, seconds: f64) -> PyResult<(String, bool)> {
        let study = Arc::clone(&self.0);
        watched(py, None, move |stop, _| Ok(json!(study.bound_until(seconds, stop)?).to_string()))
    }

    fn open(&self, py: Python<'_>, folder: PathBuf) -> PyResult<Outcome> {
        detached(py, || Ok(Outcome(Arc::new(self.0.open(folder)?))))
    }

    /// The misses.
    fn check(&self, py: Python<'_>, result: ResultSource) -> PyResult<(String, Notes)> {
        detached(py, || {
            let judgement = self.0.check(&*result.tables(|folder| Tables::read_rows(folder))?)?;
            Ok((
                json!(judgement.summary.misses).to_string(),
                judgement.remarks.into_iter().map(words).collect(),
            ))
        })
    }

    /// The answers, and whether Ctrl-C came.
    fn explain(
        &self,
        py: Python<'_>,
        result: Py<Outcome>,
        parameters: Parameters,
        callback: Bound<'_, PyAny>,
    ) -> PyResult<((Explanation, Notes), bool)> {
        let (study, layers) = (Arc::clone(&self.0), parameters.layers()?);
        let config = study_config(&layers, study.default_seconds_to_explain())?;
        let result = Arc::clone(&result.get().0);
        watched(py, Some(&callback), move |stop, tell| {
            let answers = (study.planner(&config).interrupted_by(stop))
                .observed_by(|state| tell((state.done, state.cost, state.stage)))
                .explain(&result.tables)?;
            Ok((Explanation { answers, result }, layers.notes()))
        })
    }

    /// The circuits that are down, switched and unprotected.
    fn cut(
        &self,
        py: Python<'_>,
        result: ResultSource,
        names: Vec<String>,
        year: Option<u32>,
    ) -> PyResult<[Table; 3]> {
        detached(py, || {
            let tables = result.tables(|folder| Tables::read_rows(folder))?;
            Ok(self.0.cut(&tables, &names, year)?.sheets().map(Table::from))
        })
    }

    fn export_gnpy(
        &self,
        py: Python<'_>,
        result: ResultSource,
        folder: PathBuf,
        transceiver: Option<String>,
    ) -> PyResult<Notes> {
        detached(py, || {
            let tables = result.tables(|folder| Tables::read_rows(folder))?;
            let transceiver = transceiver.as_deref().unwrap_or(GnpyExport::EXAMPLE_TRANSCEIVER);
            let export = self.0.export_gnpy(&tables, transceiver)?;
            cli::write_export(&export, &folder).map_err(super::error::unwritable)?;
            Ok(export.remarks.into_iter().map(words).collect())
        })
    }
}

impl Study {
    fn of_inputs(inputs: Inputs) -> PyResult<(Self, Notes)> {
        let mut notes = Vec::new();
        let study = inputs.read(|remark| notes.push(words(remark)))?;
        Ok((Self(Arc::new(study)), notes))
    }
}

fn words(remark: Remark) -> String {
    let (Remark::Note(words) | Remark::Warning(words)) = remark;
    words
}
