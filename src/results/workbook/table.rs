//! One table as a sheet, on screen and on paper.

use rust_xlsxwriter::{Format, FormatBorder, IgnoreError, Worksheet, XlsxError};

use super::columns::{Column, fit_to_paper, plain_style};
use crate::model::study::Cell;
use crate::results::sheet::Sheet;

/// Excel's limit on a cell, in UTF-16 units.
const MOST_CHARACTERS: usize = 32_767;
/// In points. It leaves room for the buttons of the filter below the titles, and for upright ones.
const HEADER_HEIGHT: f64 = 46.0;
const LINE_HEIGHT: f64 = 12.5;
const DIGIT_PIXELS: u32 = 7;

/// The sheets of what to buy end in a total of these columns.
const BILLS: [&str; 2] = ["build", "equipment"];
const SUMMED: [&str; 4] = ["fibers", "transponders", "regenerators", "price"];

pub(super) fn write_table(page: &mut Worksheet, sheet: Sheet) -> Result<(), XlsxError> {
    let mut columns: Vec<_> = sheet.columns.iter().map(|title| Column::new(title)).collect();
    let misses = sheet.columns.iter().position(|title| title == "misses");
    let (mut last_row, mut missed) = (0, Vec::new());
    for (row, cells) in (1..).zip(sheet.rows) {
        missed.extend(misses.filter(|&at| cells[at] != Cell::Empty).map(|at| (row, at)));
        for ((at, column), cell) in (0..).zip(&mut columns).zip(cells) {
            column.add(row, &cell);
            write_cell(page, (row, at), cell)?;
        }
        last_row = row;
    }
    if BILLS.contains(&sheet.name) {
        // The empty row keeps the total out of what is sorted and filtered.
        write_total(page, last_row + 2, &mut columns)?;
    }
    let pages_across = fit_to_paper(&mut columns);
    for (at, column) in (0..).zip(&columns) {
        page.set_column_format(at, &column.style())?;
        page.set_column_width_pixels(at, DIGIT_PIXELS * column.width as u32)?;
        let style =
            column.aligned(header_style()).set_rotation(if column.is_upright() { 90 } else { 0 });
        write_cell(page, (0, at), Cell::text(column.title))?.set_cell_format(0, at, &style)?;
    }
    let mut lines = vec![1; last_row as usize + 1];
    for (row, count) in columns.iter().flat_map(Column::lines) {
        lines[row as usize] = count.max(lines[row as usize]);
    }
    for (row, lines) in (0..).zip(lines).filter(|&(_, lines)| lines > 1) {
        page.set_row_height(row, LINE_HEIGHT * lines as f64 + 1.0)?;
    }
    for (row, at) in missed.into_iter().flat_map(|(row, at)| [(row, 0), (row, at)]) {
        page.set_cell_format(row, at as u16, &columns[at].style().set_background_color("#ffc7ce"))?;
    }
    let last_column = columns.len() as u16 - 1;
    page.set_name(sheet.name)?.set_row_height(0, HEADER_HEIGHT)?;
    page.autofilter(0, 0, last_row, last_column)?;
    page.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    prepare_for_paper(page, pages_across)
}

fn write_total(page: &mut Worksheet, row: u32, columns: &mut [Column]) -> Result<(), XlsxError> {
    for (at, column) in (0..).zip(columns) {
        let cell = if SUMMED.contains(&column.title) { column.total() } else { Cell::Empty };
        let cell = if at == 0 { Cell::text("total") } else { cell };
        column.add(row, &cell);
        let style = column.style().set_bold().set_border_top(FormatBorder::Thin);
        write_cell(page, (row, at), cell)?.set_cell_format(row, at, &style)?;
    }
    Ok(())
}

pub(super) fn header_style() -> Format {
    plain_style().set_bold().set_background_color("#e6f0fc")
}

/// Each page repeats the titles. A table that is several pages wide repeats its first column too.
pub(super) fn prepare_for_paper(page: &mut Worksheet, pages_across: u16) -> Result<(), XlsxError> {
    page.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    page.set_landscape().set_margins(0.4, 0.4, 0.5, 0.7, 0.3, 0.3).set_print_gridlines(true);
    page.set_footer("&L&A&RPage &P of &N");
    page.set_print_fit_to_pages(pages_across, 0);
    if pages_across > 1 {
        page.set_repeat_columns(0, 0)?.set_page_order(false);
    }
    Ok(())
}

/// Text goes in as a string, which a spreadsheet never runs as a formula.
pub(super) fn write_cell(
    page: &mut Worksheet,
    (row, column): (u32, u16),
    cell: Cell,
) -> Result<&mut Worksheet, XlsxError> {
    match cell {
        Cell::Empty => Ok(page),
        Cell::Whole(number) => page.write_number(row, column, number),
        Cell::Number(number) => page.write_number(row, column, number),
        Cell::Text(text) => page.write_string(row, column, fitted(text)),
    }
}

/// Ends a text that is too long for a cell in `…`.
fn fitted(mut text: String) -> String {
    if text.len() > MOST_CHARACTERS && text.encode_utf16().count() > MOST_CHARACTERS {
        let mut units = 0;
        text.retain(|letter| {
            units += letter.len_utf16();
            units < MOST_CHARACTERS
        });
        text.push('…');
    }
    text
}
