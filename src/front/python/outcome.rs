//! The result of a study, its explanation, and the difference between two results.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::error::{bad_input, detached, unwritable};
use crate::front::cli;
use crate::model::study::{self, Cell, InputError, Tables};
use crate::results::compare::Comparison;
use crate::results::sheet::Sheet;
use crate::solving::study::public as solving;

#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Outcome(pub Arc<study::Outcome>);

/// The answers, and the result that they are about.
#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Explanation {
    pub answers: solving::Explanation,
    pub result: Arc<study::Outcome>,
}

#[derive(FromPyObject)]
pub(super) enum ResultSource {
    Planned(Py<Outcome>),
    Folder(PathBuf),
}

/// The titles and the rows of a sheet.
#[derive(IntoPyObject)]
pub(super) struct Table(Vec<String>, Vec<Vec<Option<Value>>>);

#[derive(IntoPyObject)]
enum Value {
    Whole(u32),
    Number(f64),
    Text(String),
}

#[pymethods]
impl Outcome {
    /// For `pickle`, as is the next.
    #[new]
    fn new(py: Python<'_>, state: &[u8]) -> PyResult<Self> {
        unpickled(py, state).map(|outcome| Self(Arc::new(outcome)))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        pickled(py, &*self.0)
    }

    /// As JSON.
    fn summary(&self) -> String {
        json!(self.0.tables.summary).to_string()
    }

    fn gap(&self) -> f64 {
        self.0.tables.summary.gap()
    }

    fn is_met(&self) -> bool {
        self.0.tables.summary.is_met()
    }

    /// One sheet of the workbook.
    fn table(&self, py: Python<'_>, name: &str) -> PyResult<Table> {
        detached(py, || {
            let sheet = self.0.sheet(name);
            sheet.map(Table::from).ok_or_else(|| PyKeyError::new_err(name.to_owned()))
        })
    }

    /// As SVG.
    fn map(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut map = Vec::new();
        detached(py, || Ok(self.0.write_svg(&mut map)?)).map(|()| map)
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        detached(py, || Ok(self.0.write(folder)?))
    }
}

#[pymethods]
impl Explanation {
    /// For `pickle`, as is the next.
    #[new]
    fn new(py: Python<'_>, state: &[u8]) -> PyResult<Self> {
        let (answers, result) = unpickled(py, state)?;
        Ok(Self { answers, result: Arc::new(result) })
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        pickled(py, &(&self.answers, &*self.result))
    }

    fn table(&self) -> Table {
        self.answers.sheet().into()
    }

    fn cheaper(&self) -> Option<Outcome> {
        self.answers.cheaper.clone().map(|outcome| Outcome(Arc::new(outcome)))
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        detached(py, || cli::write_answers(&self.answers, &self.result, &path).map_err(unwritable))
    }
}

impl From<Sheet<'_>> for Table {
    fn from(Sheet { columns, rows, .. }: Sheet) -> Self {
        let value = |cell| match cell {
            Cell::Empty => None,
            Cell::Whole(number) => Some(Value::Whole(number)),
            Cell::Number(number) => Some(Value::Number(number)),
            Cell::Text(text) => Some(Value::Text(text)),
        };
        Self(columns, rows.map(|row| row.into_iter().map(value).collect()).collect())
    }
}

/// The arguments from which `pickle` makes the object again.
pub(super) fn pickled(py: Python<'_>, state: &(impl Serialize + Sync)) -> PyResult<(Vec<u8>,)> {
    detached(py, || serde_json::to_vec(state).map(|bytes| (bytes,)).map_err(bad_input))
}

pub(super) fn unpickled<T: DeserializeOwned + Send>(py: Python<'_>, state: &[u8]) -> PyResult<T> {
    let refuse = |why| bad_input(format_args!("pickled by another version of fiberplan: {why}"));
    detached(py, || serde_json::from_slice(state).map_err(refuse))
}

impl ResultSource {
    pub fn tables(
        &self,
        read: fn(&Path) -> Result<Tables, InputError>,
    ) -> Result<Cow<'_, Tables>, InputError> {
        match self {
            Self::Planned(outcome) => Ok(Cow::Borrowed(&outcome.get().0.tables)),
            Self::Folder(folder) => read(folder).map(Cow::Owned),
        }
    }
}

/// What differs, as JSON and in words.
#[pyfunction]
pub(super) fn compare(
    py: Python<'_>,
    first: ResultSource,
    second: ResultSource,
) -> PyResult<(String, String)> {
    detached(py, || {
        let [first, second] =
            [&first, &second].map(|result| result.tables(|folder| Tables::read(folder)));
        let comparison = Comparison::new(&*first?, &*second?);
        Ok((json!(comparison).to_string(), comparison.to_string()))
    })
}
