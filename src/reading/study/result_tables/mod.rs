//! The tables that fiberplan has written, to which no setting applies.

mod row;

use super::lit_table::{self, Inventory, sheet_titles, with_lists};
use crate::model::study::{Move, Notes, Purchase, Role, Route, State};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::table::{Cells, Column, Shape, Table};
use crate::reading::import::{Options, Refusal, Source};
use crate::reading::schema::channels::Typed;
use crate::reading::schema::{Field, Grammar, Kind, Word};
use row::Row;

/// Reads the tables of a result. What is wrong with them is kept in the notes.
#[derive(Default)]
pub(crate) struct ResultReader(Options);

impl ResultReader {
    pub fn routes(&self, file: &Source, notes: &mut Notes) -> Option<Inventory> {
        let mut table = self.open(file, &lit_table::shape(), notes)?;
        let titles = sheet_titles(&table);
        let (columns, own) = (take(&mut table, titles), table.carry_unused());
        let rows = parse(&table, &columns, notes, |row| {
            row.require(&["service", "channel", "sites"])?;
            let is_it = |state: &State| row.text("state").eq_ignore_ascii_case(state.name());
            let route = Route {
                state: [State::Kept, State::Moved].into_iter().find(is_it).unwrap_or(State::New),
                year: row.year("year"),
                channel: row.channel("channel"),
                thz: row.typed("thz", true).and_then(Typed::thz),
                ghz: row.number("ghz", Grammar::Width),
                mode: Some(row.name("mode")).filter(|name| !name.is_empty()),
                is_pinned: row.word("movable", Field::Movable) == Some(Word::No),
                km: row.figure("km"),
                ms: row.figure("ms"),
                fibers: row.fibers("fibers"),
                misses: row.list("misses").into_iter().map(unmarked).collect(),
                own: own.iter().map(|column| unmarked(column.text(row.cells.row))).collect(),
                ..path(row)
            };
            Ok((route, ["sites", "cables", "amplifiers"].map(|title| row.list(title))))
        });
        let columns = own.iter().map(|column| unmarked(&column.title.text)).collect();
        Some(Inventory { routes: with_lists(rows), columns, ..Inventory::default() })
    }

    pub fn purchases(&self, file: &Source, notes: &mut Notes) -> Option<Vec<Purchase>> {
        const REQUIRED: [Field; 2] = [Field::Cable, Field::Fibers];
        let shape = Shape::with_header(Kind::Links, &REQUIRED, "a header with cable and fibers");
        let mut table = self.open(file, &shape, notes)?;
        let columns = take(&mut table, &Purchase::COLUMNS);
        Some(parse(&table, &columns, notes, |row| {
            row.require(&["cable", "fibers"])?;
            let fibers = row.number("fibers", Field::Fibers.of(Kind::Links).grammar);
            Ok(Purchase {
                year: row.year("year"),
                cable: row.name("cable"),
                source: row.name("source"),
                target: row.name("target"),
                km: row.number("km", Grammar::Limit).unwrap_or_default(),
                fibers: fibers.unwrap_or_default() as u32,
                price: row
                    .number("price", Field::Price.of(Kind::Links).grammar)
                    .unwrap_or_default(),
                origin: row.origin.clone(),
            })
        }))
    }

    pub fn moves(&self, file: &Source, notes: &mut Notes) -> Option<Vec<Move>> {
        let shape = Shape::with_header(Kind::Lit, &[Field::Service], "a header with service");
        let mut table = self.open(file, &shape, notes)?;
        let columns = take(&mut table, &Move::COLUMNS);
        Some(parse(&table, &columns, notes, |row| {
            row.require(&["step", "service", "circuit", "role", "hitless"])?;
            let (step, path) = (row.whole("step"), path(row));
            let names =
                |row: &Row, title: &str| row.list(title).into_iter().map(unmarked).collect();
            let [before, after] = ["before", "after"].map(|when| Route {
                sites: names(row, &format!("sites_{when}")),
                cables: names(row, &format!("cables_{when}")),
                channel: row.channel(&format!("channel_{when}")),
                fibers: row.fibers(&format!("fibers_{when}")),
                amplifiers: names(row, &format!("amplifiers_{when}")),
                ..path.clone()
            });
            Ok(Move {
                step,
                is_hitless: row.word("hitless", Field::Movable) == Some(Word::Yes),
                lit_in: row.whole("lit_in_step"),
                before: Route { year: row.year("year_before"), ..before },
                after: Route { year: row.year("year"), state: State::Moved, ..after },
            })
        }))
    }

    fn open(&self, file: &Source, shape: &Shape, notes: &mut Notes) -> Option<Table<'_>> {
        notes.on(file, |notes| lit_table::open(file, shape, &self.0, notes))
    }
}

/// Which path `row` is about.
fn path(row: &mut Row) -> Route {
    let is_protection = row.word("role", Field::Role) == Some(Word::Protection);
    Route {
        service: row.name("service"),
        circuit: row.whole("circuit"),
        role: if is_protection { Role::Protection } else { Role::Working },
        origin: row.origin.clone(),
        ..Route::default()
    }
}

/// Those of the columns with these `titles` that `table` has.
fn take(table: &mut Table, titles: &[&'static str]) -> Vec<(&'static str, Column)> {
    let all = table.unused();
    let take = |&title: &&'static str| {
        let column = all.iter().find(|column| column.title.key == title.replace('_', ""))?;
        Some((title, table.take(column.clone(), title)))
    };
    titles.iter().filter_map(take).collect()
}

fn parse<'a, T>(
    table: &'a Table,
    columns: &'a [(&'static str, Column)],
    notes: &mut Notes,
    parse_row: impl Fn(&mut Row<'a, '_>) -> Result<T, Refusal>,
) -> Vec<T> {
    table.parse(&[], notes, |cells: &mut Cells<'a>, notes| {
        parse_row(&mut Row { origin: notes.origin(cells.row.origin()), cells, columns })
    })
}
