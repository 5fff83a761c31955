//! Turns typed cells into rows of text, as a CSV file would have them.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::rc::Rc;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible};
use fxhash::FxHashMap;

use super::shown_unit::ShownUnit;
use super::{Expansion, Sheet, broken, formula};
use crate::reading::import::names::tidy;
use crate::reading::import::table::{Grid, Row, Separator};
use crate::reading::schema::number;

/// A row and a column, from 0.
pub(super) type Place = (u32, u32);

/// What a sheet says of its cells, besides their values.
#[derive(Default)]
pub(super) struct Layout {
    pub merged: Vec<Dimensions>,
    pub units: FxHashMap<Place, ShownUnit>,
    /// The cells of each formula with no result. An array formula fills many.
    pub uncalculated: Vec<Dimensions>,
}

/// The cells of one sheet, by row.
pub(super) struct Cells<'a> {
    rows: BTreeMap<u32, Vec<String>>,
    expansion: &'a mut Expansion,
}

impl<'a> Cells<'a> {
    pub fn new(expansion: &'a mut Expansion) -> Self {
        Self { rows: BTreeMap::new(), expansion }
    }

    pub fn set(&mut self, at: Place, value: &Data, unit: Option<&ShownUnit>) -> Result<(), String> {
        let text = match (value, unit) {
            (&Data::Int(number), _) => return self.set(at, &Data::Float(number as f64), unit),
            (&Data::Float(number), None) => number_text(number),
            (&Data::Float(number), Some(ShownUnit { name, divisor })) => {
                format!("{} {name}", number_text(number / divisor))
            }
            // Spreadsheets turn what looks like a date into one. It must not pass for a number.
            (Data::DateTime(date), _) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            (other, _) => other.to_string(),
        };
        self.put(at, &text)
    }

    pub fn into_sheet(mut self, sheet: &calamine::Sheet, layout: &Layout) -> Result<Sheet, String> {
        for &Dimensions { start, end } in &layout.uncalculated {
            let mark = formula::mark(start);
            for row in start.0..=end.0 {
                (start.1..=end.1).try_for_each(|column| self.put((row, column), &mark))?;
            }
        }
        layout.merged.iter().try_for_each(|&region| self.spread(region))?;

        let name = Rc::<str>::from(sheet.name.as_str());
        let width = self.rows.values().map(Vec::len).max().unwrap_or(0);
        let row = |(index, cells): (u32, _)| {
            Some(Row { sheet: Some(name.clone()), width, ..Row::new(index as usize + 1, cells)? })
        };
        let rows = self.rows.into_iter().filter_map(row).collect();
        Ok(Sheet {
            name: sheet.name.clone(),
            grid: Grid { separator: Separator::None, rows, open_quote: None },
            is_hidden: sheet.visible != SheetVisible::Visible,
        })
    }

    fn put(&mut self, (row, column): Place, text: &str) -> Result<(), String> {
        // Even an empty cell takes time, and many sheets may share one part.
        self.expansion.add(0, 1 + text.len() as u64)?;
        if !text.is_empty() {
            let (cells, column) = (self.rows.entry(row).or_default(), column as usize);
            let width = cells.len().max(column + 1);
            self.expansion.add((width - cells.len()) as u64, 0)?;
            cells.resize(width, String::new());
            cells[column] = tidy(text);
        }
        Ok(())
    }

    /// Gives a merged cell's value to the rows that it spans. A row with nothing of its own is only
    /// the lower half of the one above, and words across columns are one heading.
    fn spread(&mut self, region: Dimensions) -> Result<(), String> {
        let Dimensions { start: (top, left), end: (bottom, right) } =
            Dimensions::new(region.start, region.end);
        let first = self.rows.get(&top).and_then(|cells| cells.get(left as usize));
        let Some(text) = first.filter(|text| !text.is_empty()).cloned() else { return Ok(()) };
        let is_number = number::is_length(&text) || number::is_traffic(&text);
        let rows: Vec<_> = self.rows.range(top..=bottom).map(|(&row, _)| row).collect();
        let columns = left..=if is_number { right } else { left };
        rows.iter()
            .try_for_each(|&row| columns.clone().try_for_each(|at| self.put((row, at), &text)))
    }
}

/// The sheets that have cells, not charts or macros, each with its place among all.
pub(super) fn worksheets<RS: Read + Seek>(book: &impl Reader<RS>) -> Vec<(usize, calamine::Sheet)> {
    let sheets = book.sheets_metadata().iter().cloned().enumerate();
    sheets.filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet).collect()
}

/// Reads a workbook whose reader holds all of its cells already. `layouts` follow its sheets.
pub(super) fn sheets_of<RS: Read + Seek, Book: Reader<RS, Error: std::fmt::Display>>(
    mut book: Book,
    layouts: &[Layout],
) -> Result<Vec<Sheet>, String> {
    let (sheets, mut expansion) = (worksheets(&book), Expansion::default());
    let read = |(index, sheet): (usize, calamine::Sheet)| {
        let layout = layouts.get(index).ok_or_else(|| broken("a sheet is missing"))?;
        let range = book.worksheet_range(&sheet.name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = Cells::new(&mut expansion);
        for (row, column, value) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            cells.set(at, value, layout.units.get(&at))?;
        }
        cells.into_sheet(&sheet, layout)
    };
    sheets.into_iter().map(read).collect()
}

fn number_text(number: f64) -> String {
    // Spreadsheets show 15 digits, which hides the dust of their sums.
    let text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    // `1.234` could also be read as a thousand and more.
    let has_three_decimals = text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals { text + "0" } else { text }
}
