//! A row that only numbers the columns, as pandas writes for a table with no header: `0,1,2`.

use super::HEADER_ROWS;
use super::rows::Row;
use crate::reading::schema::number::{DecimalMark, is_length, whole};

/// The first of the columns that `row` numbers. An index may lie to the left of it.
pub(crate) fn first_column(row: &Row) -> Option<usize> {
    let first = row.cells.iter().position(|cell| !cell.is_empty())?;
    let number = |cell: &String| whole(cell, Some(DecimalMark::Point), [0, u32::MAX]).ok();
    let numbers = || row.cells[first..].iter().map(|cell| number(cell).map(|at| at as usize));
    let counts_from = |start| numbers().eq((start..start + row.cells.len() - first).map(Some));
    (numbers().count() > 1 && (counts_from(0) || counts_from(1))).then_some(first)
}

/// Whether it stands above sites that have names, and so is surely no data.
pub(super) fn is_above_names(row: &Row, below: &[Row]) -> bool {
    let has_names = |row: &Row| row.cells.iter().filter(|cell| !is_length(cell)).count() > 1;
    first_column(row).is_some()
        && !below.is_empty()
        && below.iter().take(HEADER_ROWS).all(has_names)
}

/// Among numbered sites, `0,1,2` may also be a link of 2 km. It is none if it does not fit in.
pub(super) fn is_above_numbers(row: &Row, below: &[Row]) -> bool {
    let pairs = || below.iter().map(|row| [row.cell(0), row.cell(1)]);
    let is_link_like = pairs().any(|ends| ends.contains(&"0"))
        && !pairs().any(|ends| ends == ["0", "1"])
        && !below.iter().all(|row| row.cell(2).contains('.'));
    match first_column(row) {
        Some(0) => row.cell(0) == "0" && row.cells.len() > 2 && !below.is_empty() && !is_link_like,
        first => first.is_some(),
    }
}
