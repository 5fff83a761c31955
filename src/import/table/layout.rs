//! Finds a table's separator and header among its titles and empty rows.

use super::rows::{self, Row};
use crate::import::fields;
use crate::import::names::key;
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};

/// How far down a header may be.
const HEADER_ROWS: usize = 50;

/// What a kind of table looks like.
pub(in crate::import) struct Shape<'a> {
    /// Whether a row with these keys is the header.
    pub is_header: &'a dyn Fn(&[String]) -> bool,
    /// The usual header, for a file that has none.
    pub usual_header: &'a [&'a str],
    /// Whether a row can only be data under the usual header.
    pub is_plain_data: &'a dyn Fn(&Row) -> bool,
    /// What to say when neither is found.
    pub expected: &'a str,
}

pub(super) struct Layout {
    pub separator: u8,
    pub header: Row,
    pub rows: Vec<Row>,
}

pub(super) fn keys(row: &Row) -> Vec<String> {
    row.cells.iter().map(|cell| key(cell)).collect()
}

/// `Site A,Site B,80` is a link, however much it looks like a header.
fn ends_in_number(row: &Row) -> bool {
    let last = row.cells.last().map_or("", String::as_str);
    row.cells.len() <= 3 && number::length(last, Some(DecimalMark::Point), 1.0).is_ok()
}

pub(super) fn find(text: &str, shape: &Shape, notes: &mut Notes) -> Result<Layout, String> {
    let readings: Vec<_> = rows::separators(text)
        .into_iter()
        .map(|separator| (separator, rows::split(text, separator)))
        .collect();
    let header_row = |rows: &[Row]| {
        rows.iter()
            .take(HEADER_ROWS)
            .position(|row| !ends_in_number(row) && (shape.is_header)(&keys(row)))
    };
    let with_header = readings.iter().position(|(_, (rows, _))| header_row(rows).is_some());
    let starts_with_data = |rows: &[Row]| {
        let first = rows.iter().find(|row| !row.is_comment() && !row.declares_separator());
        first.is_some_and(shape.is_plain_data)
    };
    let all_data = || readings.iter().position(|(_, (rows, _))| starts_with_data(rows));
    let chosen = with_header.or_else(all_data).and_then(|index| readings.into_iter().nth(index));
    let Some((separator, (mut rows, open_quote))) = chosen else {
        return Err(match text.lines().find(|line| !line.trim().is_empty()) {
            Some(start) => {
                format!("expected {}; the file starts {}", shape.expected, quoted(start))
            }
            None => format!("the file is empty, expected {}", shape.expected),
        });
    };
    if let Some(number) = open_quote {
        return Err(format!("row {number}: a quote is opened and never closed"));
    }

    rows.retain(|row| !row.declares_separator());
    let header = if let Some(index) = header_row(&rows) {
        for title in rows.drain(..index) {
            let text = quoted(title.cells.join(" ").trim());
            notes.case("rows above the header, skipped", title.blame(&text));
        }
        let mut header = rows.remove(0);
        if rows.first().is_some_and(|row| is_units(row, &header)) {
            let units = rows.remove(0);
            notes.say(&units.blame("read as the units of the columns"));
            add_units(&mut header, &units);
        }
        header
    } else {
        notes.say(&format!("no header, so read as {}", shape.usual_header.join(", ")));
        let cells: Vec<_> = shape.usual_header.iter().map(|&name| name.to_owned()).collect();
        Row { number: 0, width: cells.len(), cells }
    };
    Ok(Layout { separator, header, rows })
}

/// Such as `,,km,-` under the header. An `M` in the first column is a site, unless lengths are there.
fn is_units(row: &Row, header: &Row) -> bool {
    let starts_with_lengths = fields::length_unit(&key(header.cell(0)), None).is_some();
    keys(row).iter().all(|key| key.is_empty() || number::unit(key).is_some())
        && (starts_with_lengths || key(row.cell(0)).is_empty())
}

fn add_units(header: &mut Row, units: &Row) {
    for (title, unit) in header.cells.iter_mut().zip(keys(units)) {
        if !key(title).ends_with(&unit) {
            *title = format!("{title} ({unit})");
        }
    }
}
