//! Tables as people keep them, in text or in a sheet: titles, totals, empty rows, decimal commas.

mod advice;
mod column;
mod counts;
mod grid;
mod header;
mod rows;

use super::choices::{Choices, flag};
use super::fields::{Field, Title};
use super::notes::{Notes, quoted, refuse};
use super::{Options, names, number};
use header::HeadedGrid;

pub(super) use column::{Column, whole_or};
pub(super) use grid::{Grid, Separator};
pub(super) use header::{HEADER_ROWS, Shape};
pub(super) use rows::Row;

pub(super) const ENDS: [Field; 2] = [Field::Source, Field::Target];

pub(super) struct Table<'a> {
    headed: HeadedGrid,
    titles: Vec<Title>,
    options: &'a Options,
    used_columns: Vec<usize>,
}

pub(super) fn names_a_total(text: &str) -> bool {
    const TOTALS: &[&str] =
        &["total", "totals", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"];
    names::fold(text).split(' ').any(|word| TOTALS.contains(&word))
}

impl<'a> Table<'a> {
    pub fn read(
        readings: Vec<Grid>,
        shape: &Shape,
        options: &'a Options,
        notes: &mut Notes,
    ) -> Result<Self, String> {
        let choices = &options.columns;
        let headed = header::find(readings, shape, choices, notes)?;
        let titles = headed.header.titles();
        for &field in shape.own {
            if choices.has(field) && choices.find_chosen(field, &titles).is_empty() {
                return Err(advice::no_such_column(&headed.header, field, choices));
            }
        }
        Ok(Self { headed, titles, options, used_columns: Vec::new() })
    }

    pub fn has_header(&self) -> bool {
        self.headed.has_header
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.headed.grid.rows.iter().filter(|row| !row.is_comment())
    }

    /// All columns that may hold `field`. None of them counts as used yet.
    pub fn candidates(&self, field: Field) -> Vec<Column> {
        self.choices().find(field, &self.titles).into_iter().map(|index| self.at(index)).collect()
    }

    /// The one column that holds `field`, if there is one.
    pub fn column(&mut self, field: Field) -> Result<Option<Column>, String> {
        let mut found = self.candidates(field).into_iter();
        let Some(column) = found.next() else { return Ok(None) };
        if let Some(other) = found.next() {
            let [a, b] = [&column, &other].map(|column| quoted(&column.title.text));
            let cure = match column.title.key == other.title.key {
                true => "rename one".into(),
                false => format!("choose one, as in {}", flag(field, &column.title.text)),
            };
            return Err(self
                .headed
                .header
                .blame(&format!("columns {a} and {b} mean the same; {cure}")));
        }
        Ok(Some(self.take(column)))
    }

    pub fn is_for_study(&self) -> bool {
        self.options.is_for_study
    }

    /// As `column`, for a field that an instance cannot hold.
    pub fn study_column(&mut self, field: Field) -> Result<Option<Column>, String> {
        if self.is_for_study() { self.column(field) } else { Ok(None) }
    }

    /// The candidates for a field that has better and worse titles, the best first.
    pub fn ranked(&self, field: Field) -> Vec<Column> {
        let mut found = self.candidates(field);
        found.sort_by_key(|column| field.keys().iter().position(|&key| key == column.title.key));
        found
    }

    pub fn best(&mut self, field: Field) -> Option<Column> {
        self.ranked(field).into_iter().next().map(|column| self.take(column))
    }

    /// The columns that hold anything, and that nothing has taken.
    pub fn unused(&self) -> Vec<Column> {
        let header = &self.headed.header;
        let mut is_unused = vec![false; header.width];
        for row in self.rows().chain([header]) {
            for (unused, cell) in is_unused.iter_mut().zip(&row.cells) {
                *unused |= !cell.is_empty();
            }
        }
        self.used_columns.iter().for_each(|&column| is_unused[column] = false);
        (0..header.width).filter(|&index| is_unused[index]).map(|index| self.at(index)).collect()
    }

    pub fn take_unused(&mut self) -> Vec<Column> {
        self.unused().into_iter().map(|column| self.take(column)).collect()
    }

    pub fn require(&mut self, field: Field) -> Result<Column, String> {
        let missing = || format!("no column of {}; give {}", field.name(), flag(field, "TITLE"));
        self.column(field)?.ok_or_else(missing)
    }

    pub fn ends(&mut self) -> Result<[Column; 2], String> {
        Ok([self.require(Field::Source)?, self.require(Field::Target)?])
    }

    /// Counts `column` as used.
    pub fn take(&mut self, column: Column) -> Column {
        self.used_columns.push(column.index);
        column
    }

    /// The first column whose title has this key.
    pub fn titled(&mut self, key: &str) -> Option<Column> {
        let index = self.titles.iter().position(|title| title.key == key)?;
        Some(self.take(self.at(index)))
    }

    /// The unused columns right of `index` that hold numbers.
    pub fn spare_numbers(&self, index: usize) -> impl Iterator<Item = Column> {
        let unused = (index + 1..self.titles.len()).filter(|at| !self.used_columns.contains(at));
        unused.filter(|&index| self.holds_numbers(index)).map(|index| self.at(index))
    }

    /// Whether most of a column's first values are numbers.
    pub fn holds_numbers(&self, index: usize) -> bool {
        let cells = self.rows().take(HEADER_ROWS).map(|row| row.cell(index));
        let filled = cells.filter(|cell| !cell.is_empty());
        let numbers = filled.clone().filter(|c| number::is_length(c) || number::is_traffic(c));
        2 * numbers.count() > filled.count()
    }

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
        notes.list("columns not used", self.unused().into_iter().map(name).collect());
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
        refuse(faults.into_iter(), "Correct each row, or start it with # to leave it out.")?;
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

    fn choices(&self) -> &Choices {
        &self.options.columns
    }

    fn at(&self, index: usize) -> Column {
        let cells = self.rows().map(|row| row.cell(index));
        let shown = || Grid::decimal_mark(self.headed.grid.separator, cells);
        Column {
            index,
            title: self.titles.get(index).cloned().unwrap_or_else(|| Title::new("")),
            mark: self.options.decimal.or_else(shown),
        }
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
        } else if is_partial && names_a_total(row.first_text()?) {
            Some("totals rows, skipped")
        } else {
            None
        }
    }

    fn require_whole(&self, row: &Row, required: &[Column]) -> Result<(), String> {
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
