//! How a command fails.

use std::fmt::Display;
use std::path::Path;

use super::input;
use crate::model::study::InputError;
use crate::solving::study::planner::PlanError;

/// A message for stderr and the exit code that goes with it.
#[derive(Debug)]
pub(crate) struct Failure {
    pub code: u8,
    pub message: String,
}

impl Failure {
    pub const REJECTED: u8 = 1;
    /// How a shell reports a process that Ctrl-C ended.
    pub const INTERRUPTED: u8 = 130;

    /// Exit code 1: the plan is invalid, or no plan can exist.
    pub fn rejected(message: impl ToString) -> Self {
        Self { code: Self::REJECTED, message: message.to_string() }
    }

    /// Exit code 2: bad usage, or a file that cannot be read or written.
    pub fn usage(message: impl ToString) -> Self {
        Self { code: 2, message: message.to_string() }
    }

    /// The file at `path` is bad input. `why` starts with the line.
    pub fn in_file(path: &Path, why: impl Display) -> Self {
        Self::usage(format!("{}, {why}", input::name(path)))
    }

    /// Such as `cannot read plan.txt: permission denied`.
    pub fn cannot(verb: &str, path: &Path, why: impl Display) -> Self {
        Self::usage(format!("cannot {verb} {}: {why}", input::name(path)))
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::usage(error)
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
