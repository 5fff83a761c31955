//! All tables of a result: those that are stored, and those that follow from them.

use serde_json::Value;

use super::sections;
use crate::check::study::failures;
use crate::model::study::{Cell, Failure, Outcome};
use crate::results::write::sheet::{Sheet, count, text};

impl Outcome {
    /// In the order of the workbook.
    pub(crate) fn sheets(&self) -> Vec<Sheet<'_>> {
        let derived = [self.failures(), sections::sheet(&self.study, &self.tables.routes)];
        let mut sheets = self.tables.sheets();
        sheets.extend(derived.map(Sheet::filed));
        sheets
    }

    /// A row for each cable, duct and site, the worst first.
    fn failures(&self) -> Sheet<'_> {
        const COLUMNS: [&str; 6] =
            ["kind", "name", "down", "unprotected", "protected_down", "ending_here"];
        let ranked = || {
            let mut all = failures(&self.study, &self.tables, None);
            all.sort_by_key(|one| std::cmp::Reverse((one.circuits + one.ending, one.unprotected)));
            all
        };
        let row = |one: Failure| {
            let counts =
                [one.circuits + one.ending, one.unprotected, one.protected_circuits, one.ending];
            [text(one.kind.name()), text(&one.name)].into_iter().chain(counts.map(count)).collect()
        };
        Sheet::new("failures", &COLUMNS, std::iter::once_with(ranked).flatten().map(row))
    }
}

impl From<Cell> for Value {
    fn from(cell: Cell) -> Self {
        match cell {
            Cell::Empty => Self::Null,
            Cell::Whole(number) => number.into(),
            Cell::Number(number) => number.into(),
            Cell::Text(text) => text.into(),
        }
    }
}
