//! Why a file, a row or a cell cannot be read, and the settings that would cure that.

use super::Source;
use crate::model::fault::Choice;
use crate::model::study::{Fault, Notes};

#[derive(Debug, Default)]
pub(crate) struct Refusal {
    /// The title of the column at fault, if one is.
    pub column: String,
    pub why: String,
    pub choices: Vec<Choice>,
}

impl Refusal {
    pub fn with(why: impl Into<String>, choices: impl Into<Vec<Choice>>) -> Self {
        Self { why: why.into(), choices: choices.into(), ..Self::default() }
    }
}

impl<Why: Into<String>> From<Why> for Refusal {
    fn from(why: Why) -> Self {
        Self::with(why, [])
    }
}

impl Notes {
    /// Runs a step on `file`, and keeps its refusal, unless that may only follow from the rows of
    /// the file that are at fault.
    pub(crate) fn on<T>(
        &mut self,
        file: &Source,
        step: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Option<T> {
        self.about(&file.name);
        let refusal = match step(self) {
            Ok(value) => return Some(value),
            Err(refusal) => refusal,
        };
        if !self.faults.has_any_in(&file.name) {
            self.refuse(String::new(), refusal);
        }
        None
    }

    /// Keeps the fault of a `place` in the file at hand, and lets the reading go on.
    pub(crate) fn refuse(&mut self, place: String, Refusal { column, why, choices }: Refusal) {
        self.faults.push(Fault { choices, ..Fault::new(&self.origin(place), &column, why) });
    }

    /// Asks about a `column` of the file at hand, or about all of it.
    pub(crate) fn doubt(
        &mut self,
        column: &str,
        doubt: impl std::fmt::Display,
        choices: impl Into<Vec<Choice>>,
    ) {
        self.ask(&self.origin(String::new()), column, doubt, choices.into());
    }
}
