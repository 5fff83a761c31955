//! Reads the values of one column.

use super::rows::{Row, is_formula_error};
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};

pub(in crate::import) struct Column {
    pub(super) index: usize,
    pub title: String,
    pub(super) mark: Option<DecimalMark>,
}

impl Column {
    pub fn text<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.index)
    }

    pub fn whole(&self, row: &Row, range: [u32; 2]) -> Result<Option<u32>, String> {
        self.value(row, |text| number::whole(text, self.mark, range))
    }

    pub fn length(&self, row: &Row, km_per_unit: f64) -> Result<Option<f64>, String> {
        self.value(row, |text| number::length(text, self.mark, km_per_unit))
    }

    pub fn coordinate(&self, row: &Row) -> Result<Option<f64>, String> {
        self.value(row, number::coordinate)
    }

    pub(super) fn is_filled(&self, row: &Row) -> bool {
        !self.text(row).is_empty() && !is_formula_error(self.text(row))
    }

    fn value<T>(
        &self,
        row: &Row,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let text = Some(self.text(row)).filter(|text| !text.is_empty());
        text.map(parse).transpose().map_err(|why| format!("{}: {why}", self.title))
    }
}

/// The row's value in an optional column, or else the default.
pub(in crate::import) fn whole_or(
    default: u32,
    column: &Option<Column>,
    row: &Row,
    range: [u32; 2],
    notes: &mut Notes,
) -> Result<u32, String> {
    let Some(column) = column else { return Ok(default) };
    Ok(column.whole(row, range)?.unwrap_or_else(|| {
        notes.case(
            &format!("empty cells under {}, read as {default}", quoted(&column.title)),
            row.origin(),
        );
        default
    }))
}
