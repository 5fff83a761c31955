//! OpenDocument's `.ods`, in which one cell can stand for millions by a count of repeats.

mod styles;

use std::io::Cursor;

use calamine::{Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::cells::{self, Layout};
use super::{Expansion, Sheet, broken};
use styles::Styles;

/// The programs that calculate what they save, as they sign a file.
const SPREADSHEETS: [&str; 4] = ["Office", "OFFICE", "gnumeric", "Calligra"];

pub(super) struct Parts<'a> {
    pub content: &'a [u8],
    pub styles: &'a [u8],
    pub meta: &'a [u8],
}

pub(super) fn read(bytes: &[u8], parts: Parts) -> Result<Vec<Sheet>, String> {
    let layouts = layouts(parts)?;
    cells::sheets_of(Ods::new(Cursor::new(bytes)).map_err(broken)?, &layouts)
}

/// How far the filled cells of a sheet reach, and where the next cell lies.
#[derive(Default)]
struct Extent {
    height: u64,
    width: u64,
    rows: u64,
    row_repeats: u64,
    columns: u64,
    /// How often the text at hand is repeated.
    copies: u64,
}

/// Also refuses content that would expand past the limits, without expanding it.
fn layouts(parts: Parts) -> Result<Vec<Layout>, String> {
    let meta = String::from_utf8_lossy(parts.meta);
    let generator = meta.split("generator>").nth(1).unwrap_or_default();
    let is_calculated = SPREADSHEETS.iter().any(|name| generator.contains(name));
    let mut styles = Styles::read([parts.styles, parts.content]);

    let mut reader = quick_xml::Reader::from_reader(parts.content);
    let (mut expansion, mut sheet, mut depth) = (Expansion::default(), Extent::default(), 0);
    let (mut layouts, mut layout) = (Vec::new(), Layout::default());
    loop {
        let start = reader.buffer_position();
        let event = reader.read_event().map_err(broken)?;
        let mut bytes = reader.buffer_position() - start;
        match &event {
            Event::Start(tag) if tag.name().as_ref() == "table:table" => depth += 1,
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                "table:table" => layouts.push(Layout::default()),
                "table:table-column" => styles.add_columns(tag),
                "table:table-row" => sheet.start_row(count(tag, "table:number-rows-repeated")),
                "table:table-cell" | "table:covered-table-cell" => {
                    let (left, is_shown) = (sheet.columns, matches!(event, Event::Start(_)));
                    expansion.add(sheet.add_cell(tag), 0)?;
                    expansion.add(0, std::mem::take(&mut bytes).saturating_mul(sheet.copies))?;
                    let rows = sheet.rows.saturating_sub(sheet.row_repeats)..sheet.rows;
                    for row in rows.take_while(|_| sheet.copies > 0) {
                        for at in (left..sheet.columns).map(|column| (row as u32, column as u32)) {
                            describe(&mut layout, at, tag, &styles, is_calculated && is_shown);
                        }
                    }
                }
                "text:s" => bytes = bytes.saturating_add(count(tag, "text:c")),
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == "table:table-cell" => sheet.copies = 0,
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                depth -= 1;
                if depth == 0 {
                    sheet = Extent::default();
                    styles.end_sheet();
                    layouts.push(std::mem::take(&mut layout));
                }
            }
            Event::Eof => return Ok(layouts),
            _ => {}
        }
        expansion.add(0, bytes.saturating_mul(sheet.copies))?;
    }
}

fn describe(
    layout: &mut Layout,
    at: cells::Place,
    cell: &BytesStart,
    styles: &Styles,
    is_calculated: bool,
) {
    let last = |first: u32, name| first.saturating_add((count(cell, name) - 1) as u32);
    let end = (last(at.0, "table:number-rows-spanned"), last(at.1, "table:number-columns-spanned"));
    layout.merged.extend((end != at).then(|| Dimensions::new(at, end)));
    layout.units.extend(styles.unit(cell, at.1.into()).map(|unit| (at, unit)));
    if !is_calculated && attribute(cell, "table:formula").is_some() {
        let result = attribute(cell, "office:value").or(attribute(cell, "office:string-value"));
        if result.is_none_or(|text| text.is_empty() || text.parse() == Ok(0.0)) {
            let bottom = last(at.0, "table:number-matrix-rows-spanned");
            let right = last(at.1, "table:number-matrix-columns-spanned");
            layout.uncalculated.push(Dimensions::new(at, (bottom, right)));
        }
    }
}

impl Extent {
    fn start_row(&mut self, repeats: u64) {
        self.rows = self.rows.saturating_add(repeats);
        (self.row_repeats, self.columns, self.copies) = (repeats, 0, 0);
    }

    /// Returns the number of cells by which the sheet grows.
    fn add_cell(&mut self, tag: &BytesStart) -> u64 {
        let repeats = count(tag, "table:number-columns-repeated");
        self.columns = self.columns.saturating_add(repeats);
        let holds_value = |name: &str| name.contains("value") || name == "table:formula";
        if !tag.attributes().with_checks(false).flatten().any(|at| holds_value(at.key.as_ref())) {
            self.copies = 0;
            return 0;
        }
        let before = self.height.saturating_mul(self.width);
        (self.height, self.width) = (self.rows.max(1), self.width.max(self.columns));
        self.copies = repeats.saturating_mul(self.row_repeats);
        self.height.saturating_mul(self.width) - before
    }
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().with_checks(false).flatten().find(|at| at.key.as_ref() == name);
    found.map(|at| at.value.into_owned())
}

/// At least 1. What is no plain number counts as too many.
fn count(tag: &BytesStart, name: &str) -> u64 {
    let mut attributes = tag.attributes();
    let found = attributes.with_checks(false).flatten().filter(|at| at.key.as_ref() == name);
    found.map(|at| at.value.parse().unwrap_or(u64::MAX)).fold(1, u64::max)
}
