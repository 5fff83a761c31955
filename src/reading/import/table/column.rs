//! Reads the values of one column.

use super::rows::{Row, is_formula_error};
use crate::model::quote::shortened;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::format::thousands;
use crate::reading::import::choices::flag;
use crate::reading::import::fields::{Field, Title};
use crate::reading::import::number::{self, DecimalMark};
use crate::reading::import::units::{self, UnitRule};

#[derive(Clone)]
pub(in crate::reading::import) struct Column {
    pub index: usize,
    pub title: Title,
    pub(super) mark: Option<DecimalMark>,
    /// The user or the numbers tell the mark, and not only the separator.
    pub(super) is_mark_known: bool,
    /// Other attributes that hold its field. An element may have any of them, if they agree.
    pub(super) twins: Vec<Column>,
    pub(super) field: Option<Field>,
}

impl Column {
    pub fn text<'a>(&self, row: &'a Row) -> &'a str {
        self.filled(row).next().map_or("", |(_, text)| text)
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
        let km = |column: &Self, text: &str| {
            let beside = unit.map_or(Ok(None), |unit| unit.unit(row))?;
            number::length(
                text,
                self.mark,
                rule.unit(column.title.length_unit(), beside.as_deref())?,
            )
        };
        self.agreed(row, km, |a, b| (a - b).abs() < 1e-6)
    }

    pub fn unit(&self, row: &Row) -> Result<Option<String>, String> {
        self.agreed(row, |_, text| Ok(text.to_owned()), |a, b| a.eq_ignore_ascii_case(b))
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
            let may_be_grouped = !self.is_mark_known || text.ends_with("00");
            if self.mark == Some(DecimalMark::Point) && may_be_grouped {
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
    pub fn items<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> + use<'r> {
        split_list(self.text(row)).filter(|item| !item.is_empty())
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
    pub fn value<T: PartialEq>(
        &self,
        row: &Row,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        self.agreed(row, |_, text| parse(text), T::eq)
    }

    fn agreed<T>(
        &self,
        row: &Row,
        parse: impl Fn(&Self, &str) -> Result<T, String>,
        agree: impl Fn(&T, &T) -> bool,
    ) -> Result<Option<T>, String> {
        let mut filled = self.filled(row);
        let Some((column @ Self { title, .. }, text)) = filled.next() else { return Ok(None) };
        let value =
            parse(column, text).map_err(|why| format!("{}: {why}", shortened(&title.text)))?;
        let differs =
            |&(twin, text): &_| !parse(twin, text).is_ok_and(|other| agree(&value, &other));
        let Some(((twin, other), field)) = filled.find(differs).zip(self.field) else {
            return Ok(Some(value));
        };
        let values = format!("{} and {}", quoted(text), quoted(other));
        Err(match twin.title.key == title.key {
            true => format!("{} is given twice, as {values}; delete one", title.text),
            false => format!(
                "both {} and {} hold the {}, as {values}; choose {} or {}",
                title.text,
                twin.title.text,
                if field == Field::Km { "length" } else { field.name() },
                flag(field, &title.text),
                flag(field, &twin.title.text)
            ),
        })
    }

    fn filled<'a>(&self, row: &'a Row) -> impl Iterator<Item = (&Self, &'a str)> {
        let all = std::iter::once(self).chain(&self.twins);
        all.map(|column| (column, row.cell(column.index))).filter(|(_, text)| !text.is_empty())
    }
}

/// The row's value in an optional column, or else the default.
pub(in crate::reading::import) fn whole_or(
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

/// The items of a tidy cell, which are joined by `|`. A route sheet has millions, all too short for
/// `str::split` to pay off.
pub(in crate::reading::import) fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr::memchr_iter(b'|', text.as_bytes())
        .chain([text.len()])
        .map(move |end| text[std::mem::replace(&mut start, end + 1)..end].trim_ascii())
}
