//! `plan.xlsx`.

mod columns;
mod table;
mod wrap;

use std::io::{self, Write};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, FormatAlign, Workbook, Worksheet, XlsxError};
use serde_json::json;

use crate::model::study::{Cell, Outcome};
use columns::{MONEY, PLAIN, SHARE, TEXT, plain_style};
use table::{header_style, prepare_for_paper, write_cell, write_table};

/// Cables in all paths. Beyond this, compressing them well would take most of the time to write.
const HUGE_ROUTE_SHEET: usize = 1_000_000;
/// A workbook is built in memory, and a large study has many sections for each route.
const MOST_SECTIONS: usize = 10_000;
/// These sheets are there even if they have no rows.
const ALWAYS_SHOWN: [&str; 2] = ["build", "routes"];

const GAP_MEANING: &str =
    "a proven worst case: no plan saves more, and much of it usually belongs to the bound";

impl Outcome {
    /// Writes the tables as a workbook. `docs/report.md` lists its sheets.
    pub fn write_xlsx(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(&self.workbook().map_err(io::Error::other)?)
    }

    fn workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        let (row_pixels, column_pixels) = (17, 64);
        book.set_default_format(&plain_style(), row_pixels, column_pixels)?;
        // With the time of writing in it, equal results would give different files.
        let epoch = ExcelDateTime::from_ymd(2000, 1, 1)?;
        book.set_properties(&DocProperties::new().set_creation_datetime(&epoch));
        let steps: usize = self.tables.routes.iter().map(|route| route.cables.len()).sum();
        book.set_zip_compression_level(if steps > HUGE_ROUTE_SHEET { 1 } else { 2 });
        self.write_summary(book.add_worksheet())?;
        for mut sheet in self.sheets() {
            let is_sections = sheet.name == "sections";
            let wanted = if is_sections { MOST_SECTIONS + 1 } else { 1 };
            let first: Vec<_> = sheet.rows.by_ref().take(wanted).collect();
            if first.len() > MOST_SECTIONS {
                let note = "The sections are too many for a workbook. sections.csv has them all.";
                book.add_worksheet().set_name(sheet.name)?.write_string(0, 0, note)?;
            } else if !first.is_empty() || ALWAYS_SHOWN.contains(&sheet.name) {
                sheet.rows = Box::new(first.into_iter().chain(sheet.rows));
                write_table(book.add_worksheet(), sheet)?;
            }
        }
        book.save_to_buffer()
    }

    fn write_summary(&self, page: &mut Worksheet) -> Result<(), XlsxError> {
        let (study, summary) = (&self.study, &self.tables.summary);
        let failure = summary.worst_failure.as_ref().map(|failure| {
            let (kind, name, circuits) = (failure.kind.name(), &failure.name, failure.circuits);
            let passing = if failure.ending > 0 { "pass through and " } else { "" };
            format!("{kind} {name}; circuits that {passing}go down: {circuits}")
        });
        // The bound is only for plans that meet the study.
        let gap = summary.is_met().then(|| summary.gap());
        let figures = [
            ("study", json!(study.title), TEXT),
            ("cost", json!(summary.cost), MONEY),
            ("bound", json!(summary.bound), MONEY),
            ("gap", json!(gap), SHARE),
            ("spent, before discounting", json!(summary.bill.spent), MONEY),
            ("discount", json!(study.discount), SHARE),
            ("fibers", json!(summary.fibers), PLAIN),
            ("km of fiber", json!(summary.bill.fiber_km), PLAIN),
            ("new cables", json!(summary.bill.new_cables), PLAIN),
            ("amplifiers", json!(summary.bill.amplifiers), PLAIN),
            ("transponders", json!(summary.bill.transponders), PLAIN),
            ("new circuits", json!(summary.bill.circuits), PLAIN),
            ("kept circuits", json!(summary.kept_circuits), PLAIN),
            ("ceased circuits", json!(summary.ceased.len()), PLAIN),
            ("moved paths", json!(summary.bill.moves), PLAIN),
            ("channels", json!(study.channels), PLAIN),
            ("disjoint", json!(study.disjoint), TEXT),
            ("worst single failure", json!(failure), TEXT),
            ("limits missed", json!(summary.misses.len()), PLAIN),
            ("the gap is", json!(GAP_MEANING), TEXT),
        ];
        page.set_name("summary")?.set_column_width(0, 26)?.set_column_width(1, 80)?;
        page.write_row_with_format(0, 0, ["figure", "value"], &header_style())?;
        prepare_for_paper(page, 1)?;
        for (row, (label, value, style)) in (1..).zip(figures) {
            let style =
                plain_style().set_num_format(style).set_align(FormatAlign::Left).set_text_wrap();
            page.write_string(row, 0, label)?;
            write_cell(page, (row, 1), Cell::from(&value))?.set_cell_format(row, 1, &style)?;
        }
        Ok(())
    }
}
