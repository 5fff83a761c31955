//! Turns typed cells into rows of text, as a CSV file would have them.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::rc::Rc;

use calamine::{Data, Reader, SheetType, SheetVisible};

use super::{Expansion, Sheet, broken};
use crate::import::names::tidy;
use crate::import::table::{Grid, Row, Separator};

/// The cells of one sheet, by row.
#[derive(Default)]
pub(super) struct Cells(BTreeMap<u32, Vec<String>>);

impl Cells {
    pub fn set(
        &mut self,
        (row, column): (u32, u32),
        value: &Data,
        expansion: &mut Expansion,
    ) -> Result<(), String> {
        let text = text(value);
        if text.is_empty() {
            return Ok(());
        }
        let (cells, column) = (self.0.entry(row).or_default(), column as usize);
        let width = cells.len().max(column + 1);
        expansion.add((width - cells.len()) as u64, text.len() as u64)?;
        cells.resize(width, String::new());
        cells[column] = tidy(&text);
        Ok(())
    }

    pub fn into_sheet(self, sheet: &calamine::Sheet) -> Sheet {
        let name = Rc::<str>::from(sheet.name.as_str());
        let width = self.0.values().map(Vec::len).max().unwrap_or(0);
        let row = |(index, cells): (u32, _)| {
            Some(Row { sheet: Some(name.clone()), width, ..Row::new(index as usize + 1, cells)? })
        };
        let rows = self.0.into_iter().filter_map(row).collect();
        Sheet {
            name: sheet.name.clone(),
            grid: Grid { separator: Separator::None, rows, open_quote: None },
            is_hidden: sheet.visible != SheetVisible::Visible,
        }
    }
}

/// The sheets that have cells, not charts or macros.
pub(super) fn worksheets<RS: Read + Seek>(book: &impl Reader<RS>) -> Vec<calamine::Sheet> {
    let sheets = book.sheets_metadata().iter();
    sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
}

/// Reads a workbook whose reader holds all of its cells already.
pub(super) fn sheets_of<RS: Read + Seek, Book: Reader<RS, Error: std::fmt::Display>>(
    mut book: Book,
) -> Result<Vec<Sheet>, String> {
    let (sheets, mut expansion) = (worksheets(&book), Expansion::default());
    let read = |sheet: calamine::Sheet| {
        let range = book.worksheet_range(&sheet.name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = Cells::default();
        for (row, column, value) in range.used_cells() {
            cells.set((top + row as u32, left + column as u32), value, &mut expansion)?;
        }
        Ok(cells.into_sheet(&sheet))
    };
    sheets.into_iter().map(read).collect()
}

fn text(value: &Data) -> String {
    match value {
        &Data::Float(number) => number_text(number),
        // Spreadsheets turn what looks like a date into one. It must not pass for a number.
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}

fn number_text(number: f64) -> String {
    // Spreadsheets show 15 digits, which hides the dust of their sums.
    let text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    // `1.234` could also be read as a thousand and more.
    let has_three_decimals = text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals { text + "0" } else { text }
}
