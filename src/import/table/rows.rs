//! Splits CSV text into rows of tidy cells.

use crate::import::names::tidy;

/// In the order that they are tried.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// A last row that the reader swallows only if a quote is never closed.
const END: &str = "\u{1}";

#[derive(Debug)]
pub(in crate::import) struct Row {
    /// As a spreadsheet counts: from 1, with empty rows.
    pub number: usize,
    /// The last is not empty.
    pub cells: Vec<String>,
    /// How many cells the file has here, empty ones included.
    pub width: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn origin(&self) -> String {
        format!("row {}", self.number)
    }

    pub fn blame(&self, why: &str) -> String {
        format!("{}: {why}", self.origin())
    }

    pub(super) fn first_text(&self) -> Option<&str> {
        self.cells.iter().map(String::as_str).find(|cell| !cell.is_empty())
    }

    /// `#7` is no comment, but a name or a row's number.
    pub(super) fn is_comment(&self) -> bool {
        let first = self.first_text().unwrap_or_default();
        first.strip_prefix('#').is_some_and(|rest| {
            !rest.starts_with(|c: char| c.is_ascii_digit()) && !is_formula_error(first)
        })
    }

    pub(super) fn declares_separator(&self) -> bool {
        self.number == 1 && self.cell(0).to_ascii_lowercase().starts_with("sep=")
    }
}

/// Such as `#N/A` and `#REF!`: a value that the sheet failed to compute.
pub(super) fn is_formula_error(cell: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"].contains(&cell)
}

/// The separator that a first line such as `sep=;` declares, or else all the usual ones.
pub(super) fn separators(text: &str) -> Vec<u8> {
    let first_line = text.lines().next().unwrap_or_default().trim_start_matches('"');
    match first_line.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..] if separator.is_ascii() => {
            vec![*separator]
        }
        _ => SEPARATORS.into(),
    }
}

/// The rows that are not empty, and the number of the row where a quote stays open, if one does.
pub(super) fn split(text: &str, separator: u8) -> (Vec<Row>, Option<usize>) {
    let text = format!("{}\n{END}", without_padding(text, char::from(separator)));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut number) = (Vec::new(), 0);
    // Text in memory, with rows of any width, has no error to report.
    for record in reader.records().flatten() {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        if record.as_slice() == END {
            continue;
        }
        if record.as_slice().ends_with(&format!("\n{END}")) {
            return (rows, Some(number));
        }
        let mut cells: Vec<_> = record.iter().map(cell_text).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if !cells.is_empty() {
            rows.push(Row { number, cells, width: record.len() });
        }
    }
    (rows, None)
}

/// Drops the spaces in `a, "b, c"`, which would make the quotes plain text.
fn without_padding(text: &str, separator: char) -> String {
    let mut result = String::with_capacity(text.len());
    for (index, piece) in text.split('"').enumerate() {
        let bare = piece.trim_end_matches(' ');
        let opens_cell = index % 2 == 0 && bare.ends_with([separator, '\n']);
        result.push_str(if opens_cell { bare } else { piece });
        result.push('"');
    }
    result.pop();
    result
}

/// Also unwraps `="007"`, the way to keep a spreadsheet from making text a number.
fn cell_text(cell: &str) -> String {
    tidy(cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell))
}
