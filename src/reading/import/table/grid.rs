//! The ways in which a text can be cut into cells.

use super::HEADER_ROWS;
use super::rows::{self, Row, opens_comment};
use crate::reading::import::names::tidy;
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::units::is_unit;
use crate::reading::schema::{Field, Title};

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// As in CSV. Two in a row enclose an empty cell.
    Byte(u8),
    /// Tabs, or two or more spaces: columns are lined up, and names may hold a space.
    Gaps,
    Blanks,
    /// The cells are those of a sheet.
    None,
    /// The cells are the attributes of edges or features.
    Attributes,
}

/// A sheet, or one reading of a text.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub separator: Separator,
    pub rows: Vec<Row>,
    /// The row where a quote is opened and never closed.
    pub open_quote: Option<usize>,
}

impl Separator {
    /// Whether an empty cell leaves no trace.
    pub fn hides_empty_cells(self) -> bool {
        matches!(self, Self::Gaps | Self::Blanks)
    }

    pub(super) fn implied_mark<'a>(
        self,
        mut cells: impl Iterator<Item = &'a str>,
    ) -> Option<DecimalMark> {
        let is_written_by_programs = self == Self::Byte(b',') || self.hides_empty_cells();
        (is_written_by_programs && !cells.any(|cell| cell.contains(',')))
            .then_some(DecimalMark::Point)
    }

    pub fn is_white(self) -> bool {
        self.hides_empty_cells() || self == Self::Byte(b'\t')
    }
}

impl Grid {
    /// Every reading that may be the right one, likeliest first.
    pub fn readings(text: &str) -> Vec<Self> {
        let by_byte = |separator| Self::by_byte(text, separator);
        if let Some(separator) = rows::declared_separator(text) {
            return vec![by_byte(separator)];
        }
        let present = b"\t;,|".iter().filter(|byte| text.as_bytes().contains(byte));
        let mut readings: Vec<_> = present.copied().map(by_byte).collect();
        if text.contains('\t') || text.contains("  ") {
            readings.push(Self::by_blanks(text, Separator::Gaps));
        }
        readings.push(Self::by_blanks(text, Separator::Blanks));
        readings
    }

    pub fn by_byte(text: &str, separator: u8) -> Self {
        let (mut rows, open_quote) = rows::split(text, separator);
        rows.retain(|row| !row.declares_separator());
        Self { separator: Separator::Byte(separator), rows, open_quote }
    }

    /// Whether a cell has well-known text of this `kind`, in lower case.
    pub fn has_shapes(&self, kind: &str) -> bool {
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        cells.filter(|cell| cell.ends_with(')')).any(|cell| {
            cell.split_once('(').is_some_and(|(word, _)| word.to_lowercase().contains(kind))
        })
    }

    /// What the numbers among `cells` show, else what the separator implies.
    pub fn decimal_mark<'a>(
        separator: Separator,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) -> Option<DecimalMark> {
        Self::shown_mark(cells.clone()).or_else(|| separator.implied_mark(cells))
    }

    /// The mark that some of `cells` show, unless another shows the other one.
    pub(super) fn shown_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<DecimalMark> {
        let mut marks = cells.filter_map(DecimalMark::shown_by);
        marks.next().filter(|&first| marks.all(|mark| mark == first))
    }

    fn by_blanks(text: &str, separator: Separator) -> Self {
        let mut grid = Self { separator, rows: Vec::new(), open_quote: None };
        let titles_a_unit = |word: &str| Field::Unit.rank(&Title::new(word)).is_some();
        let has_unit_column = text.split_whitespace().take(HEADER_ROWS).any(titles_a_unit);
        for (number, line) in (1..).zip(text.lines()) {
            match split_line(line, separator, has_unit_column) {
                Some(cells) => grid.rows.extend(Row::new(number, cells)),
                None if opens_comment(line.trim_start()) => {}
                None => return Self { open_quote: Some(number), ..grid },
            }
        }
        grid
    }
}

/// `None` if a quote is never closed.
fn split_line(line: &str, separator: Separator, has_unit_column: bool) -> Option<Vec<String>> {
    let mut cells = Vec::<String>::new();
    let mut rest = line.trim();
    while !rest.is_empty() && (cells.is_empty() || !opens_comment(rest)) {
        let (word, after) = match rest.strip_prefix('"') {
            Some(inside) => inside.split_once('"')?,
            None => rest.split_at(end_of_cell(rest, separator)),
        };
        let may_be_unit = cells.len() > 2 && !has_unit_column;
        match cells.last_mut() {
            Some(last) if continues(last, word, may_be_unit) => *last += &format!(" {word}"),
            _ => cells.push(tidy(word)),
        }
        rest = after.trim_start();
    }
    Some(cells)
}

fn end_of_cell(text: &str, separator: Separator) -> usize {
    let ends_here = |&(at, c): &(usize, char)| match separator {
        Separator::Gaps => {
            c == '\t' || text[at..].starts_with("  ") || text[at..].starts_with(" #")
        }
        _ => c.is_whitespace(),
    };
    text.char_indices().find(ends_here).map_or(text.len(), |(at, _)| at)
}

/// `# from`, `length (km)` and `80 km` are one cell each. In `7 M 80`, M is a site.
fn continues(last: &str, word: &str, may_be_unit: bool) -> bool {
    let is_its_unit = word.starts_with(['(', '[']) || may_be_unit && number::is_length(last);
    ["#", "%", "//"].contains(&last) || is_its_unit && is_unit(word)
}
