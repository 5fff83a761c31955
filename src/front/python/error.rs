//! The library's errors as the package's exceptions.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use serde_json::json;

use crate::front::cli::Failure;
use crate::model::fault::Choice;
use crate::model::study::{self, Fault};
use crate::solving::solver::SolveError;
use crate::solving::study::planner::PlanError;

pyo3::import_exception!(fiberplan._errors, InputError);
pyo3::import_exception!(fiberplan._errors, InvalidPlanError);

pub(super) fn bad_input(why: impl Display) -> PyErr {
    InputError::new_err(why.to_string())
}

pub(super) fn unwritable(failure: Failure) -> PyErr {
    PyOSError::new_err(failure.message)
}

impl From<study::InputError> for PyErr {
    fn from(error: study::InputError) -> Self {
        let choice = |choice: &Choice| {
            let settings =
                choice.settings.iter().map(|setting| json!([setting.key, setting.value]));
            json!([choice.meaning, choice.lines(), settings.collect::<Vec<_>>()])
        };
        let choices = |fault: &Fault| fault.choices.iter().map(choice).collect::<Vec<_>>();
        let choices = json!(error.faults.iter().map(choices).collect::<Vec<_>>()).to_string();
        let message = error.to_string();
        let fields = |Fault { table, row, column, message, .. }| (table, row, column, message);
        let faults: Vec<_> = error.faults.into_iter().map(fields).collect();
        InputError::new_err((message, faults, choices))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        bad_input(failure.message)
    }
}

impl From<SolveError> for PyErr {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Internal(_) => PyRuntimeError::new_err(error.to_string()),
            _ => bad_input(error),
        }
    }
}

impl From<PlanError> for PyErr {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Input(error) => error.into(),
            PlanError::Config(error) => bad_input(error),
            PlanError::Internal(why) => SolveError::Internal(why).into(),
        }
    }
}

/// Does `work` without the GIL. Should it panic, `except Exception` catches that, which it would
/// not with PyO3's own exception.
pub(super) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(bug)?
}

pub(super) fn bug(panic: Box<dyn Any + Send>) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    SolveError::Internal(text.into()).into()
}
