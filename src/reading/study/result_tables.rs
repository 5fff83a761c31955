//! The tables that fiberplan has written, to which no setting applies.

use super::lit_table::{self, Inventory};
use crate::model::study::{Notes, Origin, Purchase};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::document::Document;
use crate::reading::import::table::{Column, Grid, Separator, Shape, Table};
use crate::reading::import::{Import, Options, Refusal, Source};
use crate::reading::schema::{Field, Grammar, Kind, Value};

/// Reads the tables of a result. What is wrong with them is kept in the notes.
pub(crate) struct ResultReader(Options);

impl ResultReader {
    pub fn new() -> Self {
        Self(Import::new(Source::new("", [])).options().expect("the defaults are valid"))
    }

    pub fn routes(&self, file: &Source, notes: &mut Notes) -> Option<Inventory> {
        notes.on(file, |notes| lit_table::read(file, None, &self.0, notes))
    }

    pub fn purchases(&self, file: &Source, notes: &mut Notes) -> Option<Vec<Purchase>> {
        const REQUIRED: [Field; 2] = [Field::Cable, Field::Fibers];
        let shape = Shape::with_header(Kind::Links, &REQUIRED, "a header with cable and fibers");
        let mut table = notes.on(file, |notes| open(file, &shape, &self.0, notes))?;
        table.bind_only(&REQUIRED, notes);
        let [year, source, target, km, price] =
            ["year", "source", "target", "km", "price"].map(|title| table.titled(title));
        Some(table.parse(&REQUIRED, notes, |cells, notes| {
            let row = cells.row;
            let name = |column: &Option<Column>| {
                unmarked(column.as_ref().map_or("", |column| column.text(row)))
            };
            let mut figure =
                |column: &Option<Column>, grammar| match cells.read(column.as_ref()?, grammar)? {
                    Value::Number(figure) => Some(figure),
                    _ => None,
                };
            Ok(Purchase {
                year: figure(&year, Grammar::Year).map(|year| year as u32),
                km: figure(&km, Grammar::Limit).unwrap_or_default(),
                price: figure(&price, Grammar::Limit).unwrap_or_default(),
                cable: unmarked(cells.text(Field::Cable).unwrap_or_default()),
                source: name(&source),
                target: name(&target),
                fibers: cells.whole(Field::Fibers).unwrap_or_default(),
                origin: notes.origin(row.origin()),
            })
        }))
    }

    /// Each row of a table that has the column `service`: its cells under `titles`.
    pub fn cells(
        &self,
        file: &Source,
        titles: &[&str],
        notes: &mut Notes,
    ) -> Option<Vec<(Origin, Vec<String>)>> {
        let shape = Shape::with_header(Kind::Lit, &[Field::Service], "a header with service");
        let table = notes.on(file, |notes| open(file, &shape, &self.0, notes))?;
        let all = table.unused();
        let columns: Vec<_> = titles
            .iter()
            .map(|title| all.iter().find(|column| column.title.key == title.replace('_', "")))
            .collect();
        Some(table.parse(&[], notes, |cells, notes| {
            let cell = |column: &Option<&Column>| {
                unmarked(column.map_or("", |column| column.text(cells.row)))
            };
            Ok((notes.origin(cells.row.origin()), columns.iter().map(cell).collect()))
        }))
    }
}

/// The table of this `shape` in a text or a workbook.
pub(super) fn open<'a>(
    file: &Source,
    shape: &Shape,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Table<'a>, Refusal> {
    let document = Document::open(file, options, notes)?;
    document.require_workbook_for(options.sheet(shape.kind))?;
    let fits = |grid: &Grid| shape.fits(grid, options);
    let readings = match &document {
        // Lists are full of bars and blanks, so cutting a long sheet at each would take seconds.
        Document::Table(text) => match Grid::readings(text.lines().next().unwrap_or_default())
            .into_iter()
            .find(fits)
        {
            Some(Grid { separator: Separator::Byte(byte), .. }) => vec![Grid::by_byte(text, byte)],
            _ => Grid::readings(text),
        },
        Document::Workbook(workbook) => {
            // A result's other sheets have services and channels too.
            let is_typical = |grid: &Grid| {
                shape.has_column(grid, Field::Amplifiers, options)
                    && shape.has_column(grid, Field::Route, options)
            };
            vec![workbook.require(shape.kind, [&fits, &is_typical], options, notes)?.grid.clone()]
        }
        _ => return Err(format!("expected a table with {}", shape.expected).into()),
    };
    Table::read(readings, shape, options, notes)
}
