//! A table of typed cells. The CSV files, the workbook, the terminal and Python all show these.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::words::{aligned, amount};
use crate::model::quote::shortened;
use crate::model::study::Cell;
use crate::model::study::name_list::JOINT;
use crate::reading::format::spreadsheet::marked;

/// A table whose rows are made as they are read.
pub(crate) struct Sheet<'a> {
    pub name: &'static str,
    pub columns: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(
        name: &'static str,
        columns: impl IntoIterator<Item = impl Into<String>>,
        rows: impl Iterator<Item = Vec<Cell>> + 'a,
    ) -> Self {
        Self { name, columns: columns.into_iter().map(Into::into).collect(), rows: Box::new(rows) }
    }

    /// `header` names the fields of the `records` that it shows, with commas between them.
    pub fn of_fields(
        name: &'static str,
        header: &str,
        records: impl IntoIterator<Item: Serialize> + 'a,
    ) -> Self {
        let fields: Vec<String> = header.split(',').map(Into::into).collect();
        let rows = records.into_iter().map(move |record| {
            let record = json!(record);
            fields.iter().map(|field| Cell::from(&record[field])).collect()
        });
        Self::new(name, header.split(','), rows)
    }

    /// Each row as a JSON object.
    pub fn records(self) -> impl Iterator<Item = Value> {
        let Self { columns, rows, .. } = self;
        rows.map(move |row| columns.iter().cloned().zip(row).collect())
    }

    /// It starts with the byte-order mark by which Excel knows UTF-8.
    pub fn write_csv(self, mut out: impl Write) -> io::Result<()> {
        out.write_all("\u{feff}".as_bytes())?;
        let mut table = csv::Writer::from_writer(out);
        table.write_record(self.columns.into_iter().map(marked))?;
        for row in self.rows {
            table.write_record(row.into_iter().map(|cell| match cell {
                Cell::Empty => String::new(),
                Cell::Whole(number) => number.to_string(),
                Cell::Number(number) => number.to_string(),
                Cell::Text(text) => marked(text),
            }))?;
        }
        table.flush()
    }

    /// For a terminal. A long text is shortened, since the CSV file has all of it.
    pub fn into_text(self) -> String {
        let mut is_text = vec![true; self.columns.len()];
        let mut lines: Vec<Vec<_>> = vec![self.columns.iter().map(shortened).collect()];
        for row in self.rows {
            let cells = row.into_iter().zip(&mut is_text).map(|(cell, is_text)| {
                *is_text &= matches!(cell, Cell::Empty | Cell::Text(_));
                match cell {
                    Cell::Empty => String::new(),
                    Cell::Whole(number) => number.to_string(),
                    Cell::Number(number) => amount(number),
                    Cell::Text(text) => shortened(text),
                }
            });
            lines.push(cells.collect());
        }
        aligned(&lines, |column| is_text[column])
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        match value {
            Value::Number(number) => match number.as_u64().map(u32::try_from) {
                Some(Ok(whole)) => Self::Whole(whole),
                _ => number.as_f64().map_or(Self::Empty, Self::Number),
            },
            Value::String(text) => Self::text(text),
            Value::Array(names) => {
                Self::text(Vec::from_iter(names.iter().filter_map(Value::as_str)).join(JOINT))
            }
            _ => Self::Empty,
        }
    }
}

impl From<Cell> for Value {
    fn from(cell: Cell) -> Self {
        match cell {
            Cell::Empty => Self::Null,
            Cell::Whole(number) => number.into(),
            Cell::Number(number) => number.into(),
            Cell::Text(text) => text.into(),
        }
    }
}
