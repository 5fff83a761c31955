//! What to tell the user when a table's columns are not recognized.

use super::grid::Grid;
use super::header::{HEADER_ROWS, Shape};
use super::rows::Row;
use crate::import::choices::{Choices, flag};
use crate::import::fields::Field;
use crate::import::notes::quoted;
use crate::import::number;

/// Names the row that is likeliest to be the header, and the flags that would read it.
pub(super) fn no_header(readings: &[Grid], shape: &Shape, choices: &Choices) -> String {
    let mut widest = readings.iter().filter_map(widest_row);
    let Some(row) = widest.clone().find(|row| row.cells.len() > 1) else {
        return match widest.next() {
            Some(row) => format!("expected {}; the file starts {}", shape.expected, row.quoted()),
            None => format!("the file is empty, expected {}", shape.expected),
        };
    };
    let found = format!("expected {}; {} has {}", shape.expected, row.origin(), cells(row));
    if row.cells.last().is_some_and(|cell| number::is_length(cell)) {
        let fields = shape.required.iter().chain(shape.own).take(row.cells.len().min(3));
        let flags: Vec<_> = (1..)
            .zip(fields)
            .map(|(at, field)| format!("--column {}={at}", field.name()))
            .collect();
        return format!("{found}\nAdd a header, or number the columns, as in {}", flags.join(" "));
    }

    let titles = row.titles();
    let is_known = |index: &usize| {
        Field::ALL.iter().any(|&(_, field)| choices.find(field, &titles).contains(index))
    };
    let mut spare = (0..titles.len()).filter(|index| !is_known(index)).map(|index| row.cell(index));
    let missing = shape.required.iter().filter(|&&field| choices.find(field, &titles).is_empty());
    let flags: Vec<_> = missing
        .map(|&field| flag(field, spare.find(|title| !title.is_empty()).unwrap_or("TITLE")))
        .collect();
    match flags.is_empty() {
        true => format!("{found}, which do not match the rows below"),
        false => format!("{found}\nName each column that was not recognized: {}", flags.join(" ")),
    }
}

/// For a chosen column that the table lacks.
pub(super) fn no_such_column(header: &Row, field: Field, choices: &Choices) -> String {
    let (choice, titles) = (choices.describe(field), cells(header));
    header.blame(&format!("no column is named {choice}; choose one of {titles}"))
}

fn widest_row(grid: &Grid) -> Option<&Row> {
    let filled = |row: &&Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let rows = grid.rows.iter().filter(|row| !row.is_comment()).take(HEADER_ROWS);
    rows.min_by_key(|row| std::cmp::Reverse(filled(row)))
}

fn cells(row: &Row) -> String {
    const MOST: usize = 30;
    let filled = row.cells.iter().filter(|cell| !cell.is_empty());
    let shown: Vec<_> = filled.clone().take(MOST).map(|cell| quoted(cell)).collect();
    shown.join(", ") + if filled.count() > MOST { ", ..." } else { "" }
}
