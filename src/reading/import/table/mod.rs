//! Tables as people keep them, in text or in a sheet: titles, totals, empty rows, decimal commas.
//!
//! A reader finds the header with [`Table::read`], gives each field of the schema its columns with
//! [`Table::bind`], asks about the others with [`Table::review`], and takes the rows from
//! [`Table::parse`].

mod advice;
mod attributes;
mod bind;
mod cells;
mod counts;
mod extras;
mod grid;
mod header;
mod headless;
mod levels;
mod namesakes;
pub(super) mod numbering;
mod review;
mod rows;
mod sites;
mod units;

use super::choices::{Choices, UNREAD};
use super::workbook::is_uncalculated;
use super::{Options, Refusal};
use crate::model::fault::Choice;
use crate::model::study::Notes;
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Kind, Notation, Title};
use header::HeadedGrid;

pub(crate) use cells::{Cells, decimal_choices, split_list};
pub(crate) use extras::names_a_total;
pub(crate) use grid::{Grid, Separator};
pub(crate) use header::{HEADER_ROWS, Shape};
pub(crate) use rows::Row;

pub(crate) const ENDS: [Field; 2] = [Field::Source, Field::Target];

pub(crate) struct Table<'a> {
    headed: HeadedGrid,
    titles: Vec<Title>,
    pub kind: Kind,
    pub options: &'a Options,
    /// For the lengths that name no unit.
    pub usual_unit: LengthUnit,
    /// By column, what it is read as, once it is used.
    read_as: Vec<Option<&'static str>>,
    /// A field may have several columns.
    bound: Vec<(Field, Column)>,
}

#[derive(Clone)]
pub(crate) struct Column {
    pub index: usize,
    pub title: Title,
    pub notation: Notation,
    /// The ways out, should one of its cells be in no closed set.
    choices: Vec<Choice>,
}

impl Column {
    pub fn text<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.index)
    }
}

impl<'a> Table<'a> {
    pub fn read(
        readings: Vec<Grid>,
        shape: &Shape,
        options: &'a Options,
        notes: &mut Notes,
    ) -> Result<Self, Refusal> {
        let choices = options.columns(shape.kind);
        let headed = header::find(readings, shape, choices, notes)?;
        let mut titles = headed.header.titles();
        titles.resize(headed.header.width.max(titles.len()), Title::new(""));
        for (title, number) in titles.iter_mut().zip(1..).filter(|(title, _)| title.text.is_empty())
        {
            *title = Title::new(&format!("column {number}"));
        }
        choices.require(shape.own, &titles).map_err(|why| headed.header.blame(&why))?;
        let mut table = Self::new(headed, titles, shape.kind, options);
        table.skip_extras(shape, notes);
        Ok(table)
    }

    fn new(headed: HeadedGrid, titles: Vec<Title>, kind: Kind, options: &'a Options) -> Self {
        let (usual_unit, read_as) = (LengthUnit::Kilometer, vec![None; titles.len()]);
        Self { headed, titles, kind, options, usual_unit, read_as, bound: Vec::new() }
    }

    pub fn has_header(&self) -> bool {
        self.headed.has_header
    }

    pub fn rows(&self) -> std::slice::Iter<'_, Row> {
        self.headed.grid.rows.iter()
    }

    pub fn retain(&mut self, is_kept: impl FnMut(&Row) -> bool) {
        self.headed.grid.rows.retain(is_kept);
    }

    /// The cells of `column` that are not empty.
    pub fn filled(&self, column: &Column) -> impl Iterator<Item = &str> + Clone + use<'_> {
        let index = column.index;
        self.rows().map(move |row| row.cell(index)).filter(|cell| !cell.is_empty())
    }

    pub fn choices(&self) -> &'a Choices {
        self.options.columns(self.kind)
    }

    /// The columns that most surely hold `field`, whether they are used or not.
    pub fn find(&self, field: Field) -> Vec<Column> {
        self.choices().find(field, &self.titles).into_iter().map(|index| self.at(index)).collect()
    }

    /// The unused columns that may hold `field`, each with its rank. A chosen one has none.
    pub fn candidates(&self, field: Field) -> Vec<(Option<u8>, Column)> {
        let chosen = self.choices().find_chosen(field, &self.titles);
        let ranked = |index: usize| match chosen.contains(&index) {
            true => Some((None, index)),
            false => Some((Some(self.choices().rank(field, &self.titles[index])?), index)),
        };
        let unused = (0..self.titles.len()).filter(|index| self.read_as[*index].is_none());
        let mut found: Vec<_> = unused.filter_map(ranked).collect();
        found.sort_unstable();
        found.into_iter().map(|(rank, index)| (rank, self.at(index))).collect()
    }

    /// Whether the user has named a column of this table for `field`.
    pub fn is_chosen(&self, field: Field) -> bool {
        !self.choices().find_chosen(field, &self.titles).is_empty()
    }

    /// The columns that hold anything, and that nothing has taken.
    pub fn unused(&self) -> Vec<Column> {
        let is_filled = |&index: &usize| {
            [&self.headed.header]
                .into_iter()
                .chain(self.rows())
                .any(|row| !row.cell(index).is_empty())
        };
        let open = (0..self.titles.len()).filter(|&index| self.read_as[index].is_none());
        open.filter(is_filled).map(|index| self.at(index)).collect()
    }

    /// Takes them all, as the user's own columns.
    pub fn carry_unused(&mut self) -> Vec<Column> {
        self.unused().into_iter().map(|column| self.take(column, UNREAD)).collect()
    }

    /// Counts `column` as used.
    pub fn take(&mut self, column: Column, read_as: &'static str) -> Column {
        self.read_as[column.index] = Some(read_as);
        column
    }

    pub fn has_title(&self, key: &str) -> bool {
        self.titles.iter().any(|title| title.key == key)
    }

    /// Takes the first column whose title has this key.
    pub fn titled(&mut self, key: &'static str) -> Option<Column> {
        let index = self.titles.iter().position(|title| title.key == key)?;
        Some(self.take(self.at(index), key))
    }

    /// Whether most of a column's first values are numbers.
    pub fn holds_numbers(&self, column: &Column) -> bool {
        let is_number = |cell: &str| {
            number::is_length(cell) || number::is_traffic(cell) || is_uncalculated(cell)
        };
        most(self.filled(column).take(HEADER_ROWS), is_number)
    }

    fn is_of_attributes(&self) -> bool {
        self.headed.grid.separator == Separator::Attributes
    }

    fn at(&self, index: usize) -> Column {
        let cells = self.rows().map(|row| row.cell(index));
        let known = match self.is_of_attributes() {
            true => Some(DecimalMark::Point),
            false => self.options.decimal.or_else(|| Grid::shown_mark(cells.clone())),
        };
        let mark = known.or_else(|| self.headed.grid.separator.implied_mark(cells));
        let notation = Notation { mark, is_mark_known: known.is_some(), scale: 1.0 };
        Column { index, title: self.titles[index].clone(), notation, choices: Vec::new() }
    }

    /// Replaces the cells of a column for which `new` has a text.
    pub fn rewrite(&mut self, index: usize, new: impl Fn(&Row) -> Option<String>) {
        for row in self.headed.grid.rows.iter_mut().filter(|row| !row.cell(index).is_empty()) {
            if let Some(text) = new(row) {
                row.cells[index] = text;
            }
        }
    }
}

fn most<'a>(cells: impl Iterator<Item = &'a str> + Clone, fits: impl Fn(&str) -> bool) -> bool {
    2 * cells.clone().filter(|cell| fits(cell)).count() > cells.count()
}
