//! Reads the values of one column.

use super::rows::{Row, is_formula_error};
use crate::format::thousands;
use crate::import::fields::Title;
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};
use crate::import::units::{self, UnitRule};

#[derive(Clone)]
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

    /// Traffic in Gb/s, where a bare number has so many.
    pub fn traffic(&self, row: &Row, scale: f64) -> Result<Option<f64>, String> {
        self.value(row, |text| number::gbps(text, self.mark, scale))
    }

    /// A number from 0, which `unit` may follow.
    pub fn amount(&self, row: &Row, unit: &str) -> Result<Option<f64>, String> {
        self.value(row, |text| number::amount(text.trim_end_matches(unit).trim_end(), self.mark))
    }

    /// An amount, with or without the sign of its currency.
    pub fn price(&self, row: &Row) -> Result<Option<f64>, String> {
        self.value(row, |text| {
            let text = text.trim_matches(['€', '$', '£', '¥', ' ']);
            // No program pads a fraction to `50.000`, but people group thousands so.
            if self.mark == Some(DecimalMark::Point) && text.ends_with("00") {
                thousands::refuse_ambiguous(text)?;
            }
            number::amount(text, self.mark)
        })
    }

    pub fn name(&self, row: &Row) -> Result<Option<String>, String> {
        self.value(row, |text| match is_formula_error(text) {
            true => Err(format!("{} is no name, but a formula's error", quoted(text))),
            false => Ok(text.into()),
        })
    }

    /// The items of a list such as `A | B`.
    pub fn items(&self, row: &Row) -> Vec<String> {
        let items = self.text(row).split('|').map(str::trim);
        items.filter(|item| !item.is_empty()).map(Into::into).collect()
    }

    /// Its title, or its number if it has none.
    pub fn heading(&self) -> String {
        match &*self.title.text {
            "" => format!("column {}", self.index + 1),
            title => title.into(),
        }
    }

    /// What `read` finds in a column that may be missing.
    pub fn optional<'a, T>(
        column: &'a Option<Self>,
        read: impl FnOnce(&'a Self) -> Result<Option<T>, String>,
    ) -> Result<Option<T>, String> {
        column.as_ref().map_or(Ok(None), read)
    }

    pub(super) fn is_filled(&self, row: &Row) -> bool {
        !self.text(row).is_empty() && !is_formula_error(self.text(row))
    }

    /// `None` for an empty cell. An error names the column.
    pub fn value<T>(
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
