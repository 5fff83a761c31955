//! Goes through a table's rows: skips those that are no data, and gathers the faults of the others.

use super::header::HeadedGrid;
use super::{Column, Row, Separator, Table};
use crate::model::study::notes::{Notes, quoted, refuse};
use crate::reading::import::workbook::require_calculated;
use crate::reading::import::{names, number};

pub(in crate::reading::import) fn names_a_total(text: &str) -> bool {
    #[rustfmt::skip]
    const TOTALS: &[&str] = &[
        "total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "totaal", "totale",
    ];
    // pandas calls its margins `All`.
    ["All", "all", "ALL", "Σ", "∑"].contains(&text)
        || names::fold(text).split(' ').any(|word| TOTALS.contains(&word))
}

impl Table<'_> {
    /// Reads each row of data, or lists the rows at fault. Data fills the `required` columns. A
    /// study keeps the faults in `notes` and goes on, to find those of its other tables too.
    pub fn parse<T>(
        &self,
        required: &[Column],
        notes: &mut Notes,
        mut parse_row: impl FnMut(&Row, &mut Notes) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let name = |column: Column| match column.title.text.is_empty() {
            true => column.heading(),
            false => quoted(&column.title.text),
        };
        let what = if self.is_of_attributes() { "attributes not used" } else { "columns not used" };
        notes.list(what, self.unused().into_iter().map(name).collect());
        let (mut parsed, mut faults) = (Vec::new(), Vec::new());
        for row in &self.headed.grid.rows {
            if let Some(kind) = self.kind_of_extra(row, required) {
                notes.case(kind, row.blame(&row.quoted()));
                continue;
            }
            match self.require_whole(row, required).and_then(|()| parse_row(row, notes)) {
                Ok(value) => parsed.push(value),
                Err(why) if self.is_for_study() => self.keep_fault(row, &why, notes),
                Err(why) => faults.push(row.blame(&why)),
            }
        }
        let advice = match self.is_of_attributes() {
            true => "Correct each of these.",
            false => "Correct each row, or start it with # to leave it out.",
        };
        refuse(faults.into_iter(), advice)?;
        Ok(parsed)
    }

    /// The errors of a [`Column`] start with its title, or quote it.
    fn keep_fault(&self, row: &Row, why: &str, notes: &mut Notes) {
        let mut titles = self.titles.iter().map(|title| &title.text);
        let in_front = |title: &&String| why.starts_with(&format!("{title}: "));
        let is_empty =
            |title: &&String| why.starts_with(&format!("nothing under {}", quoted(title)));
        let column =
            titles.find(|title| in_front(title) || is_empty(title)).map_or("", |title| title);
        let why = why.strip_prefix(&format!("{column}: ")).unwrap_or(why);
        notes.fault(&notes.origin(row.origin()), column, why);
    }

    /// The note for a row that is not data.
    fn kind_of_extra(&self, row: &Row, required: &[Column]) -> Option<&'static str> {
        let HeadedGrid { header, has_header, grid } = &self.headed;
        let is_partial = required.iter().any(|column| column.text(row).is_empty())
            || grid.separator.hides_empty_cells() && row.width < header.width;
        if *has_header && row.cells == header.cells {
            Some("repeated headers, skipped")
        } else if row.is_comment() {
            Some("comment rows, skipped")
        } else if is_partial && names_a_total(row.first_text()?)
            || self.is_full_total(row, required)
        {
            Some("totals rows, skipped")
        } else {
            None
        }
    }

    /// A totals row that fills both ends: with its label, or as pandas sums names, by joining them.
    fn is_full_total(&self, row: &Row, required: &[Column]) -> bool {
        let [a, b] = required else { return false };
        let Some((last, above)) = self.headed.grid.rows.split_last() else { return false };
        let joins_names = |end: &Column| {
            let rest =
                above.iter().try_fold(end.text(row), |rest, row| rest.strip_prefix(end.text(row)));
            rest == Some("") && number::numeral(end.text(row)).is_none()
        };
        let has_index = self.headed.header.cell(0).is_empty();
        a.text(row) == b.text(row) && names_a_total(a.text(row))
            || row.number == last.number
                && (has_index && names_a_total(row.cell(0))
                    || above.len() > 1 && joins_names(a) && joins_names(b))
    }

    fn require_whole(&self, row: &Row, required: &[Column]) -> Result<(), String> {
        for &index in &self.used_columns {
            let title = self.titles.get(index).map_or("", |title| &title.text);
            require_calculated(row.cell(index)).map_err(|why| format!("{title}: {why}"))?;
        }
        let (cells, columns) = (row.cells.len(), self.headed.header.width);
        let cure = match self.headed.grid.separator {
            Separator::Byte(byte) if cells > columns => {
                format!("put quotes around a value that holds {:?}", char::from(byte))
            }
            _ if cells > columns => "put quotes around a name that holds a space".into(),
            // Which value is missing cannot be told.
            separator if separator.hides_empty_cells() && cells < columns => "fill them all".into(),
            _ => {
                let empty = required.iter().find(|column| !column.is_filled(row));
                return empty.map_or(Ok(()), |column| {
                    Err(format!("nothing under {} in {}", quoted(&column.title.text), row.quoted()))
                });
            }
        };
        Err(format!("{cells} cells under {columns} columns; {cure}"))
    }
}
