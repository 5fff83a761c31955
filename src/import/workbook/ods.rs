//! OpenDocument's `.ods`, in which one cell can stand for millions by a count of repeats.

use std::io::Cursor;

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::{Expansion, Sheet, broken, cells};

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    cells::sheets_of(Ods::new(Cursor::new(bytes)).map_err(broken)?)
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

/// Refuses content that would expand past the limits, without expanding it.
pub(super) fn measure(content: &[u8]) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut expansion, mut sheet, mut depth) = (Expansion::default(), Extent::default(), 0);
    loop {
        let start = reader.buffer_position();
        let event = reader.read_event().map_err(broken)?;
        let (mut cells, mut bytes) = (0, reader.buffer_position() - start);
        match &event {
            Event::Start(tag) if tag.name().as_ref() == "table:table" => depth += 1,
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                "table:table-row" => sheet.start_row(count(tag, "table:number-rows-repeated")),
                "table:table-cell" | "table:covered-table-cell" => cells = sheet.add_cell(tag),
                "text:s" => bytes = bytes.saturating_add(count(tag, "text:c")),
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == "table:table-cell" => sheet.copies = 0,
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                depth -= 1;
                if depth == 0 {
                    sheet = Extent::default();
                }
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        expansion.add(cells, bytes.saturating_mul(sheet.copies))?;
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

/// At least 1. What is no plain number counts as too many.
fn count(tag: &BytesStart, name: &str) -> u64 {
    let mut attributes = tag.attributes();
    let found = attributes.with_checks(false).flatten().filter(|at| at.key.as_ref() == name);
    found.map(|at| at.value.parse().unwrap_or(u64::MAX)).fold(1, u64::max)
}
