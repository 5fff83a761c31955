//! Rows of tidy cells, and how CSV text is split into them.

use std::borrow::Cow;
use std::io::Read;
use std::rc::Rc;

use crate::model::study::notes::quoted;
use crate::reading::import::names::tidy;
use crate::reading::schema::Title;

/// A last row that the reader swallows only if a quote is never closed.
const END: &str = "\u{1}";

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// The name of its sheet, in a workbook.
    pub sheet: Option<Rc<str>>,
    /// Where the file has it, if it stands for an edge or a feature.
    pub element: Option<Rc<str>>,
    /// As a spreadsheet counts: from 1, with empty rows.
    pub number: usize,
    /// The last is not empty.
    pub cells: Vec<String>,
    /// How many cells the file has here, empty ones included.
    pub width: usize,
}

impl Row {
    /// `None` if every cell is empty.
    pub fn new(number: usize, mut cells: Vec<String>) -> Option<Self> {
        let width = cells.len();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { sheet: None, element: None, number, cells, width })
    }

    pub fn titles(&self) -> Vec<Title> {
        Title::all(&self.cells)
    }

    /// The whole row, for a message.
    pub fn quoted(&self) -> String {
        quoted(self.cells.join(" ").trim())
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn origin(&self) -> String {
        match (&self.element, &self.sheet) {
            (Some(element), _) => element.to_string(),
            (_, Some(sheet)) => format!("sheet {}, row {}", quoted(sheet), self.number),
            _ => format!("row {}", self.number),
        }
    }

    pub fn blame(&self, why: &str) -> String {
        format!("{}: {why}", self.origin())
    }

    pub(super) fn first_text(&self) -> Option<&str> {
        self.cells.iter().map(String::as_str).find(|cell| !cell.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        self.element.is_none() && self.first_text().is_some_and(opens_comment)
    }

    pub(super) fn declares_separator(&self) -> bool {
        self.number == 1 && self.cell(0).to_ascii_lowercase().starts_with("sep=")
    }
}

pub(super) const COMMENT_MARKS: [char; 3] = ['#', '%', '/'];

/// `#7` is no comment, but a name or a row's number.
pub(super) fn opens_comment(text: &str) -> bool {
    ["#", "%", "//"]
        .iter()
        .filter_map(|mark| text.strip_prefix(mark))
        .any(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()) && !is_formula_error(text))
}

/// A value that the sheet failed to compute, in any language: `#REF!`, `#NAME?`, `#N/A`, `#NV`.
pub(super) fn is_formula_error(cell: &str) -> bool {
    const UNMARKED: &str =
        "N/A|NV|N/D|N/B|N/T|N/K|ND|NA|Н/Д|I/T|SAKNAS|PUUTTUU|HIÁNYZIK|YOK|GETTING_DATA";
    let is_error = |name: &str| {
        name.ends_with(['!', '?']) && !name.contains(' ')
            || UNMARKED.split('|').any(|known| known.eq_ignore_ascii_case(name))
    };
    cell.strip_prefix('#').is_some_and(is_error) || cell.starts_with("Err:5")
}

/// The separator that a first line such as `sep=;` declares.
pub(super) fn declared_separator(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..] if separator.is_ascii() => {
            Some(*separator)
        }
        _ => None,
    }
}

/// The rows that are not empty, and the number of the row where a quote stays open, if one does.
pub(super) fn split(text: &str, separator: u8) -> (Vec<Row>, Option<usize>) {
    let (text, end) = (without_padding(text, char::from(separator)), format!("\n{END}"));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes().chain(end.as_bytes()));
    let (mut rows, mut number) = (Vec::new(), 0);
    // Text in memory, with rows of any width, has no error to report.
    for record in reader.records().flatten() {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = text.as_bytes().get(start..).unwrap_or_default();
        number += 1 + rest.iter().take_while(|&&byte| byte == b'\n').count();
        if record.as_slice() == END {
            continue;
        }
        if record.as_slice().ends_with(&end) {
            return (rows, Some(number));
        }
        rows.extend(Row::new(number, record.iter().map(cell_text).collect()));
    }
    (rows, None)
}

/// Drops the spaces in `a, "b, c"`, which would make the quotes plain text.
fn without_padding(text: &str, separator: char) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let mut result = String::with_capacity(text.len());
    for (index, piece) in text.split('"').enumerate() {
        let bare = piece.trim_end_matches(' ');
        let opens_cell = index % 2 == 0 && bare.ends_with([separator, '\n']);
        result.push_str(if opens_cell { bare } else { piece });
        result.push('"');
    }
    result.pop();
    result.into()
}

/// Also unwraps `="007"`, the way to keep a spreadsheet from making text a number.
fn cell_text(cell: &str) -> String {
    tidy(cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell))
}
