//! CSV as spreadsheets save it: any usual separator, titles, totals, empty rows, decimal commas.

mod column;
mod layout;
mod rows;

use super::notes::{Notes, quoted, refuse};
use super::number::DecimalMark;
use super::{fields, names};
use layout::Layout;

pub(super) use column::{Column, whole_or};
pub(super) use layout::Shape;
pub(super) use rows::Row;

const TOTALS: &[&str] =
    &["total", "totals", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"];

pub(super) struct Table {
    layout: Layout,
    keys: Vec<String>,
    decimal: Option<DecimalMark>,
    used_columns: Vec<usize>,
}

/// Whether a header has a column for each end of a link or a demand.
pub(super) fn names_both_ends(keys: &[String]) -> bool {
    (0..2).all(|end| keys.iter().any(|key| fields::is_end(key, end)))
}

impl Table {
    pub fn read(
        text: &str,
        shape: &Shape,
        decimal: Option<DecimalMark>,
        notes: &mut Notes,
    ) -> Result<Self, String> {
        let layout = layout::find(text, shape, notes)?;
        Ok(Self { keys: layout::keys(&layout.header), layout, decimal, used_columns: Vec::new() })
    }

    /// The one column whose key `fits`, if there is one.
    pub fn column(&mut self, fits: impl Fn(&str) -> bool) -> Result<Option<Column>, String> {
        let header = &self.layout.header;
        let mut found = (0..self.keys.len()).filter(|&index| fits(&self.keys[index]));
        let Some(index) = found.next() else { return Ok(None) };
        if let Some(other) = found.next() {
            let [a, b] = [index, other].map(|index| quoted(header.cell(index)));
            return Err(header.blame(&format!("columns {a} and {b} mean the same; rename one")));
        }
        self.used_columns.push(index);
        Ok(Some(Column { index, title: header.cell(index).into(), mark: self.mark_of(index) }))
    }

    pub fn named(&mut self, keys: &[&str]) -> Result<Option<Column>, String> {
        self.column(|key| keys.contains(&key))
    }

    pub fn ends(&mut self) -> Result<[Column; 2], String> {
        let mut end = |end| self.column(|key| fields::is_end(key, end));
        let (source, target) = end(0)?.zip(end(1)?).ok_or("expected columns source and target")?;
        Ok([source, target])
    }

    /// Reads each row of data, or lists the rows at fault. Data fills the `required` columns.
    pub fn parse<T>(
        &self,
        required: &[Column],
        notes: &mut Notes,
        mut parse_row: impl FnMut(&Row, &mut Notes) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        self.note_unused_columns(notes);
        let (mut parsed, mut faults) = (Vec::new(), Vec::new());
        for row in &self.layout.rows {
            if let Some(kind) = self.kind_of_extra(row, required) {
                notes.case(kind, row.blame(&quoted(row.cells.join(" ").trim())));
                continue;
            }
            match self.require_whole(row, required).and_then(|()| parse_row(row, notes)) {
                Ok(value) => parsed.push(value),
                Err(why) => faults.push(row.blame(&why)),
            }
        }
        refuse(faults.into_iter(), "Correct each row, or start it with # to leave it out.")?;
        Ok(parsed)
    }

    /// The option, else what the column's own numbers show, else what the separator implies.
    fn mark_of(&self, column: usize) -> Option<DecimalMark> {
        let cells = || self.layout.rows.iter().map(|row| row.cell(column));
        let shows = |mark| cells().any(|cell| DecimalMark::shown_by(cell) == Some(mark));
        self.decimal.or_else(|| match (shows(DecimalMark::Point), shows(DecimalMark::Comma)) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            _ if self.layout.separator == b',' && !cells().any(|cell| cell.contains(',')) => {
                Some(DecimalMark::Point)
            }
            _ => None,
        })
    }

    /// The note for a row that is not data.
    fn kind_of_extra(&self, row: &Row, required: &[Column]) -> Option<&'static str> {
        let first = row.first_text()?;
        let is_partial = required.iter().any(|column| column.text(row).is_empty());
        if row.cells == self.layout.header.cells {
            Some("repeated headers, skipped")
        } else if row.is_comment() {
            Some("comment rows, skipped")
        } else if is_partial && names::fold(first).split(' ').any(|word| TOTALS.contains(&word)) {
            Some("totals rows, skipped")
        } else {
            None
        }
    }

    fn require_whole(&self, row: &Row, required: &[Column]) -> Result<(), String> {
        let (cells, columns) = (row.cells.len(), self.layout.header.width);
        if cells > columns {
            return Err(format!(
                "{cells} cells under {columns} columns; put quotes around a value that holds {:?}",
                char::from(self.layout.separator)
            ));
        }
        match required.iter().find(|column| !column.is_filled(row)) {
            Some(column) => Err(format!(
                "nothing under {} in {}",
                quoted(&column.title),
                quoted(row.cells.join(" ").trim())
            )),
            None => Ok(()),
        }
    }

    fn note_unused_columns(&self, notes: &mut Notes) {
        let Layout { header, rows, .. } = &self.layout;
        let mut is_unused = vec![false; header.width];
        for row in rows {
            for (unused, cell) in is_unused.iter_mut().zip(&row.cells) {
                *unused |= !cell.is_empty();
            }
        }
        self.used_columns.iter().for_each(|&column| is_unused[column] = false);
        for column in (0..header.width).filter(|&column| is_unused[column]) {
            match header.cell(column) {
                "" => notes.case("columns not used", format!("column {}", column + 1)),
                title => notes.case("columns not used", quoted(title)),
            }
        }
    }
}
