//! The result of a study, and the difference between two.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use serde_json::json;

use super::error::detached;
use crate::model::study::{self, Cell, InputError, Tables};
use crate::results::compare::Comparison;

#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Outcome(pub study::Outcome);

#[derive(FromPyObject)]
pub(super) enum ResultSource {
    Planned(Py<Outcome>),
    Folder(PathBuf),
}

#[derive(IntoPyObject)]
enum Value {
    Whole(u32),
    Number(f64),
    Text(String),
}

#[pymethods]
impl Outcome {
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

    /// The titles and the rows of one sheet of the workbook.
    #[expect(clippy::type_complexity, reason = "a table is rows of cells")]
    fn table(
        &self,
        py: Python<'_>,
        name: &str,
    ) -> PyResult<(Vec<String>, Vec<Vec<Option<Value>>>)> {
        let value = |cell| match cell {
            Cell::Empty => None,
            Cell::Whole(number) => Some(Value::Whole(number)),
            Cell::Number(number) => Some(Value::Number(number)),
            Cell::Text(text) => Some(Value::Text(text)),
        };
        detached(py, || {
            let sheet = self.0.tables.sheets().into_iter().find(|sheet| sheet.name == name);
            let sheet = sheet.ok_or_else(|| PyKeyError::new_err(name.to_owned()))?;
            Ok((
                sheet.columns,
                sheet.rows.map(|row| row.into_iter().map(value).collect()).collect(),
            ))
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
