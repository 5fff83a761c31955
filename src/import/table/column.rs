//! Reads the values of one column.

use super::rows::{Row, is_formula_error};
use crate::import::fields::Title;
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};
use crate::import::units::{self, UnitRule};

pub(in crate::import) struct Column {
    pub index: usize,
    pub title: Title,
    pub(super) mark: Option<DecimalMark>,
}

impl Column {
    pub fn text<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.index)
    }

    pub fn whole(&self, row: &Row, range: [u32; 2]) -> Result<Option<u32>, String> {
        self.value(row, |text| number::whole(text, self.mark, range))
    }

    /// In km. `unit` is the column that holds each row's unit.
    pub fn length(
        &self,
        row: &Row,
        unit: Option<&Self>,
        rule: UnitRule,
    ) -> Result<Option<f64>, String> {
        let beside = unit.map(|unit| unit.text(row));
        self.value(row, |text| {
            number::length(text, self.mark, rule.unit(self.title.length_unit(), beside)?)
        })
    }

    /// In Gb/s, likewise.
    pub fn gbps(&self, row: &Row, unit: Option<&Self>) -> Result<Option<f64>, String> {
        self.value(row, |text| {
            let scale = match unit.map(|unit| unit.text(row)).filter(|name| !name.is_empty()) {
                Some(name) => units::rate(name).ok_or_else(|| {
                    format!("the unit {}, expected Gb/s or the like", quoted(name))
                })?,
                None => units::rate_at_end(&self.title.key).unwrap_or(1.0),
            };
            number::gbps(text, self.mark, scale)
        })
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
        text.map(parse).transpose().map_err(|why| format!("{}: {why}", self.title.text))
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
            &format!("empty cells under {}, read as {default}", quoted(&column.title.text)),
            row.origin(),
        );
        default
    }))
}
