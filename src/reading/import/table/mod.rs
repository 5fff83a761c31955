//! Tables as people keep them, in text or in a sheet: titles, totals, empty rows, decimal commas.

mod advice;
mod attributes;
mod column;
mod counts;
mod grid;
mod header;
mod headless;
mod levels;
pub(super) mod numbering;
mod parse;
mod rows;

use super::choices::{Choices, flag};
use super::fields::{Field, Title};
use super::number::DecimalMark;
use super::workbook::is_uncalculated;
use super::{Options, number};
use crate::model::study::notes::{Notes, quoted};
use header::HeadedGrid;

pub(super) use column::{Column, split_list, whole_or};
pub(super) use grid::{Grid, Separator};
pub(super) use header::{HEADER_ROWS, Shape};
pub(super) use parse::names_a_total;
pub(super) use rows::Row;

pub(super) const ENDS: [Field; 2] = [Field::Source, Field::Target];

pub(super) struct Table<'a> {
    headed: HeadedGrid,
    titles: Vec<Title>,
    options: &'a Options,
    used_columns: Vec<usize>,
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

    /// The unused columns that may hold `field`, however unsure their titles.
    pub fn all_candidates(&self, field: Field) -> Vec<Column> {
        let chosen = self.choices().find_chosen(field, &self.titles);
        let fits = |&index: &usize| {
            chosen.contains(&index) || self.choices().rank(field, &self.titles[index]).is_some()
        };
        let unused = (0..self.titles.len()).filter(|index| !self.used_columns.contains(index));
        unused.filter(fits).map(|index| self.at(index)).collect()
    }

    pub fn is_chosen(&self, field: Field, column: &Column) -> bool {
        self.choices().find_chosen(field, &self.titles).contains(&column.index)
    }

    /// The one column that holds `field`, if there is one.
    pub fn column(&mut self, field: Field) -> Result<Option<Column>, String> {
        let mut found = self.candidates(field).into_iter();
        let Some(column) = found.next() else { return Ok(None) };
        if self.is_of_attributes() {
            let twins = found.map(|twin| self.take(twin)).collect();
            return Ok(Some(self.take(Column { twins, field: Some(field), ..column })));
        } else if let Some(other) = found.next() {
            let [a, b] = [&column, &other].map(|column| quoted(&column.title.text));
            let cure = match column.title.key == other.title.key {
                true => "rename one".into(),
                false => {
                    let [a, b] = [&column, &other].map(|column| flag(field, &column.title.text));
                    format!("choose {a} or {b}")
                }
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

    /// Warns of each unused column that seems meant for one of `fields`, which then has none.
    pub fn warn_of_near_titles(&self, fields: &[Field], notes: &mut Notes) {
        let is_missing = |&field: &Field| {
            !self.choices().has(field) && self.choices().find(field, &self.titles).is_empty()
        };
        let missing: Vec<_> = fields.iter().copied().filter(is_missing).collect();
        for column in self.unused() {
            let protects = || self.rows().any(|row| column.text(row) == "1+1");
            let fits = |field: &&Field| {
                field.is_near(&column.title) || **field == Field::Protection && protects()
            };
            if let Some(&field) = missing.iter().find(fits) {
                let (title, name) = (&column.title.text, field.name());
                let (shown, flag) = (quoted(title), flag(field, title));
                notes.warn(&format!("{shown} does not count as {name}; if it should, give {flag}"));
            }
        }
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
        let cells = self.rows().map(|row| row.cell(index));
        let filled = cells.filter(|cell| !cell.is_empty()).take(HEADER_ROWS);
        let numbers = filled
            .clone()
            .filter(|c| number::is_length(c) || number::is_traffic(c) || is_uncalculated(c));
        2 * numbers.count() > filled.count()
    }

    fn is_of_attributes(&self) -> bool {
        self.headed.grid.separator == Separator::Attributes
    }

    fn choices(&self) -> &Choices {
        &self.options.columns
    }

    fn at(&self, index: usize) -> Column {
        let cells = self.rows().map(|row| row.cell(index));
        let known = match self.is_of_attributes() {
            true => Some(DecimalMark::Point),
            false => self.options.decimal.or_else(|| Grid::shown_mark(cells.clone())),
        };
        Column {
            index,
            title: self.titles.get(index).cloned().unwrap_or_else(|| Title::new("")),
            mark: known.or_else(|| self.headed.grid.separator.implied_mark(cells)),
            is_mark_known: known.is_some(),
            twins: Vec::new(),
            field: None,
        }
    }
}
