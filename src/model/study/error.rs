//! What is wrong with a study's input, and where.

use std::fmt;

use crate::model::quote::quoted;
use crate::model::study::notes::LISTED_FAULTS;
use crate::model::study::wording::as_settings;

/// One thing that is wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The file or the table. Empty for a study that was built in code.
    pub table: String,
    /// As a spreadsheet counts: from 1, with the header.
    pub row: Option<usize>,
    /// The title of the column, or the key of the setting.
    pub column: Option<String>,
    /// All of it in words: the place and the cause.
    pub message: String,
}

/// Why a study cannot be planned. It holds as many faults as could be found at once.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// At least one.
    pub faults: Vec<Fault>,
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.faults.iter().map(|fault| fault.message.as_str()).collect();
        f.write_str(&lines.join("\n  "))
    }
}

/// Where a cable, a service or a path was read. It takes no part in comparisons.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub table: String,
    /// Such as `row 12`.
    pub place: String,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Nor does it show, since a sweep tells studies apart by their `Debug` text.
impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Origin")
    }
}

impl Origin {
    /// Such as `links.csv: row 12: `. It is empty for what was built in code.
    pub fn prefix(&self) -> String {
        let parts = [&self.table, &self.place].into_iter().filter(|part| !part.is_empty());
        parts.map(|part| format!("{part}: ")).collect()
    }

    fn row(&self) -> Option<usize> {
        self.place.rsplit_once("row ")?.1.parse().ok()
    }
}

/// The faults found so far: the first of each table, and a count of the others.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    listed: Vec<Fault>,
    more: usize,
}

impl Faults {
    pub fn add(&mut self, origin: &Origin, column: &str, why: impl fmt::Display) {
        let message = match origin.prefix().strip_suffix(": ") {
            Some(row) if origin.row().is_some() && !column.is_empty() => {
                format!("{row}, column {}: {why}", quoted(column))
            }
            _ => format!("{}{why}", origin.prefix()),
        };
        let column = Some(column).filter(|title| !title.is_empty()).map(Into::into);
        self.push(Fault { table: origin.table.clone(), row: origin.row(), column, message });
    }

    /// Adds a `message` that names its place already.
    pub fn add_told(&mut self, table: &str, message: &str) {
        self.push(Fault { table: table.into(), message: message.into(), ..Fault::default() });
    }

    pub fn has_any_in(&self, table: &str) -> bool {
        self.listed.iter().any(|fault| fault.table == table)
    }

    pub fn adopt(&mut self, error: InputError) {
        error.faults.into_iter().for_each(|fault| self.push(fault));
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// Fails with all that was found, if anything was.
    pub fn refuse(&mut self) -> Result<(), InputError> {
        if self.is_empty() { Ok(()) } else { Err(self.refusal()) }
    }

    /// All that was found, once something was.
    pub fn refusal(&mut self) -> InputError {
        let Self { listed: mut faults, more } = std::mem::take(self);
        if more > 0 {
            faults.push(Fault { message: format!("and {more} more"), ..Fault::default() });
        }
        InputError { faults }
    }

    fn push(&mut self, fault: Fault) {
        if self.listed.iter().filter(|other| other.table == fault.table).count() >= LISTED_FAULTS {
            self.more += 1;
            return;
        }
        let fault = Fault { message: as_settings(&fault.message), ..fault };
        if !self.listed.contains(&fault) {
            self.listed.push(fault);
        }
    }
}

/// The faults of the cells of one row, so that the first does not hide the others.
#[derive(Default)]
pub(crate) struct CellFaults(Vec<String>);

impl CellFaults {
    /// The value of a cell, or the default for one at fault.
    pub fn take<T: Default>(&mut self, cell: Result<T, String>) -> T {
        cell.map_err(|why| self.0.push(why)).unwrap_or_default()
    }

    pub fn or<T>(self, row: T) -> Result<T, String> {
        if self.0.is_empty() { Ok(row) } else { Err(self.0.join("; ")) }
    }
}

impl InputError {
    /// One fault of a whole file, whose `message` names it.
    pub(crate) fn told(table: &str, message: impl fmt::Display) -> Self {
        let message = as_settings(&message.to_string());
        Self { faults: vec![Fault { table: table.into(), message, ..Fault::default() }] }
    }
}
