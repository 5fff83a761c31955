//! A sheet as aligned text, for a terminal.

use crate::model::quote::shortened;
use crate::model::study::Cell;
use crate::results::compare::amount;
use crate::results::write::sheet::Sheet;

/// Numbers are set to the right. A long text is shortened, since the CSV file has all of it.
pub(super) fn as_text(Sheet { columns, rows, .. }: Sheet) -> String {
    let mut is_numeric = vec![false; columns.len()];
    let mut lines: Vec<Vec<String>> = vec![columns.iter().map(shortened).collect()];
    for row in rows {
        let cells = row.into_iter().zip(&mut is_numeric).map(|(cell, is_numeric)| {
            *is_numeric |= matches!(cell, Cell::Whole(_) | Cell::Number(_));
            match cell {
                Cell::Empty => String::new(),
                Cell::Whole(number) => number.to_string(),
                Cell::Number(number) => amount(number),
                Cell::Text(text) => shortened(text),
            }
        });
        lines.push(cells.collect());
    }
    let width = |column: usize| {
        lines.iter().filter_map(|line| line.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<_> = (0..columns.len()).filter_map(width).collect();
    let align = |line: &Vec<String>| {
        let cells =
            line.iter().zip(&widths).zip(&is_numeric).map(|((cell, &width), is_numeric)| {
                if *is_numeric { format!("{cell:>width$}  ") } else { format!("{cell:<width$}  ") }
            });
        cells.collect::<String>().trim_end().to_owned()
    };
    lines.iter().map(align).collect::<Vec<_>>().join("\n")
}
