//! Headers of several rows, as pandas and merged cells make them.

use super::header::{HEADER_ROWS, TITLE_ROWS};
use super::rows::Row;
use crate::reading::import::names::key;
use crate::reading::schema::number::is_length;

/// pandas puts these below a column's name. They say how it was made, not what it holds.
const AGGREGATES: &[&str] = &["sum", "max", "min", "mean", "median", "first", "last"];

/// Gives the columns that `header` leaves untitled the text above them, and returns those rows.
pub(super) fn take_upper(
    above: &mut Vec<Row>,
    header: &mut Row,
    required: &[usize],
    body: &[Row],
) -> Vec<Row> {
    // Text further left is the title of the whole table, above an index.
    let first = required.iter().min().map_or(0, |first| first + 1);
    let is_open = |&column: &usize| {
        ["", "m"].contains(&&*key(header.cell(column)))
            && body.iter().take(HEADER_ROWS).any(|row| !row.cell(column).is_empty())
    };
    let width = above.last().map_or(0, |row| row.cells.len());
    let open: Vec<_> = (first..width).filter(is_open).collect();
    let is_level =
        |row: &&Row| !row.is_comment() && open.iter().any(|&at| !row.cell(at).is_empty());
    let count = above.iter().rev().take(TITLE_ROWS).take_while(is_level).count();
    let levels = above.split_off(above.len() - count);
    for column in open {
        let texts = levels.iter().chain([&*header]).map(|row| row.cell(column));
        let mut parts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
        if parts.len() > 1 {
            parts.retain(|part| !AGGREGATES.contains(part));
        }
        let title = parts.join(" ");
        if !title.is_empty() {
            widen(header, column + 1);
            header.cells[column] = title;
        }
    }
    levels
}

/// Adds `lower` to the titles, if it is the header's lower half.
pub(super) fn join_lower(header: &mut Row, lower: &Row, required: &[usize]) -> bool {
    // Merged cells repeat the header's titles, beside units or subtitles.
    let is_repeated = required.iter().all(|&at| lower.cell(at) == header.cell(at));
    // `From` and `To` may each span the same subtitles, such as `Region` and `Site`.
    let spans_subtitles = |&at: &usize| {
        header.cell(at + 1).is_empty()
            && (0..2).all(|step| {
                let subtitle = lower.cell(at + step);
                !subtitle.is_empty() && subtitle == lower.cell(required[0] + step)
            })
    };
    let is_grouped = required.len() > 1
        && required.iter().all(spans_subtitles)
        && !lower.cells.iter().any(|cell| is_length(cell));
    if !is_repeated && !is_grouped {
        return false;
    }
    widen(header, lower.cells.len());
    header.width = header.width.max(lower.width);
    for at in (1..lower.cells.len()).filter(|_| is_grouped) {
        if header.cells[at].is_empty() {
            header.cells[at] = header.cells[at - 1].clone();
        }
    }
    for (title, part) in header.cells.iter_mut().zip(&lower.cells).filter(|(a, b)| a != b) {
        *title = format!("{title} {part}").trim().into();
    }
    true
}

fn widen(header: &mut Row, width: usize) {
    header.cells.resize(header.cells.len().max(width), String::new());
    header.width = header.width.max(width);
}
