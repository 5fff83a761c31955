//! `plan.xlsx`.

use std::io::{self, Write};

use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, IgnoreError, Workbook, Worksheet, XlsxError,
};

use super::sheet::{Sheet, count, key, text};
use crate::model::study::{Cell, Outcome};

/// Excel's limit on a cell, in UTF-16 units.
const MOST_CHARACTERS: usize = 32_767;
const WIDEST_COLUMN: usize = 60;
/// Cables in all paths. Beyond this, compressing them well would take most of the time to write.
const HUGE_ROUTE_SHEET: usize = 1_000_000;

const TEXT: &str = "@";
const MONEY: &str = "#,##0.00";
const SHARE: &str = "0.0%";
const PLAIN: &str = "General";

impl Outcome {
    /// Writes the tables as a workbook. `docs/report.md` lists its sheets.
    pub fn write_xlsx(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(&self.workbook().map_err(io::Error::other)?)
    }

    fn workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        // With the time of writing in it, equal results would give different files.
        let epoch = ExcelDateTime::from_ymd(2000, 1, 1)?;
        book.set_properties(&DocProperties::new().set_creation_datetime(&epoch));
        let steps: usize = self.tables.routes.iter().map(|route| route.cables.len()).sum();
        book.set_zip_compression_level(if steps > HUGE_ROUTE_SHEET { 1 } else { 2 });
        self.write_summary(book.add_worksheet())?;
        for mut sheet in self.tables.sheets() {
            let mut rows = sheet.rows.peekable();
            let is_needless =
                rows.peek().is_none() && matches!(sheet.name, "bottlenecks" | "misses");
            sheet.rows = Box::new(rows);
            if !is_needless {
                write_table(book.add_worksheet(), sheet)?;
            }
        }
        book.save_to_buffer()
    }

    fn write_summary(&self, page: &mut Worksheet) -> Result<(), XlsxError> {
        let (study, summary) = (&self.study, &self.tables.summary);
        let failure = summary.worst_failure.as_ref().map_or(Cell::Empty, |failure| {
            let (kind, name, circuits) = (failure.kind.name(), &failure.name, failure.circuits);
            Cell::Text(format!("{kind} {name}; circuits that go down: {circuits}"))
        });
        // The bound is only for plans that meet the study.
        let gap = summary.is_met().then(|| summary.gap());
        let figures = [
            ("study", text(&study.title), TEXT),
            ("cost", Cell::Number(summary.cost), MONEY),
            ("bound", Cell::Number(summary.bound), MONEY),
            ("gap", gap.map_or(Cell::Empty, Cell::Number), SHARE),
            ("spent, before discounting", Cell::Number(summary.bill.spent), MONEY),
            ("discount", Cell::Number(study.discount), SHARE),
            ("fibers", count(summary.fibers), PLAIN),
            ("km of fiber", Cell::Number(summary.bill.fiber_km), PLAIN),
            ("new cables", count(summary.bill.new_cables), PLAIN),
            ("amplifiers", count(summary.bill.amplifiers), PLAIN),
            ("new circuits", count(summary.bill.circuits), PLAIN),
            ("kept circuits", count(summary.kept_circuits), PLAIN),
            ("channels", Cell::Whole(study.channels), PLAIN),
            ("disjoint", key(study.disjoint), TEXT),
            ("worst single failure", failure, TEXT),
            ("limits missed", count(summary.misses.len() as u64), PLAIN),
        ];
        page.set_name("summary")?.set_column_width(0, 26)?.set_column_width(1, 44)?;
        write_header(page, &["figure".into(), "value".into()])?;
        for (row, (label, cell, style)) in (1..).zip(figures) {
            let style = Format::new().set_num_format(style).set_align(FormatAlign::Left);
            page.write_string(row, 0, label)?;
            write_cell(page, (row, 1), cell)?.set_cell_format(row, 1, &style)?;
        }
        Ok(())
    }
}

fn write_table(
    page: &mut Worksheet,
    Sheet { name, columns, rows, .. }: Sheet,
) -> Result<(), XlsxError> {
    // Room for the button of the filter.
    let mut widths: Vec<_> = columns.iter().map(|title| title.chars().count() + 3).collect();
    let mut styles = vec![PLAIN; columns.len()];
    let misses = columns.iter().position(|title| title == "misses");
    let missed = Format::new().set_num_format(TEXT).set_background_color("#ffc7ce");
    let mut last_row = 0;
    for (row, cells) in (1..).zip(rows) {
        let is_missed = misses.filter(|&column| cells[column] != Cell::Empty);
        for (column, cell) in cells.into_iter().enumerate().take(columns.len()) {
            if let Some((style, width)) = look(&columns[column], &cell) {
                (styles[column], widths[column]) = (style, widths[column].max(width));
            }
            write_cell(page, (row, column as u16), cell)?;
        }
        for column in is_missed.into_iter().flat_map(|column| [0, column as u16]) {
            page.set_cell_format(row, column, &missed)?;
        }
        last_row = row;
    }
    for (column, (style, width)) in (0..).zip(styles.into_iter().zip(widths)) {
        page.set_column_format(column, &Format::new().set_num_format(style))?;
        page.set_column_width(column, (width.min(WIDEST_COLUMN) + 1) as f64)?;
    }
    let last_column = columns.len() as u16 - 1;
    write_header(page, &columns)?;
    page.set_name(name)?.autofilter(0, 0, last_row, last_column)?;
    page.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    Ok(())
}

fn write_header(page: &mut Worksheet, columns: &[String]) -> Result<(), XlsxError> {
    let style = Format::new().set_bold().set_background_color("#e6f0fc");
    for (column, title) in (0..).zip(columns) {
        write_cell(page, (0, column), text(title))?.set_cell_format(0, column, &style)?;
    }
    page.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    page.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}

/// The number format of a cell under `title`, and about how many characters it shows.
fn look(title: &str, cell: &Cell) -> Option<(&'static str, usize)> {
    let is_money = matches!(title, "price" | "spent") || title.ends_with("cost");
    let digits = |number: f64| number.max(1.0).log10() as usize + 1;
    Some(match *cell {
        Cell::Empty => return None,
        Cell::Text(ref text) => (TEXT, text.chars().take(WIDEST_COLUMN).count()),
        Cell::Whole(number) => (PLAIN, digits(number.into())),
        Cell::Number(number) if is_money => (MONEY, digits(number) * 4 / 3 + 4),
        Cell::Number(_) if title.starts_with("fill") => (SHARE, 6),
        Cell::Number(number) => (PLAIN, digits(number) + 5),
    })
}

/// Text goes in as a string, which a spreadsheet never runs as a formula.
fn write_cell(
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
