//! Reads an inventory. The route sheet of a result may serve as one.

use std::collections::{BTreeMap, BTreeSet};

use super::lit_doubts;
use super::lit_routes::Plant;
use super::lit_rows::{LitRow, REQUIRED, Reader};
use crate::model::quote::quoted;
use crate::model::study::{Notes, Numbering, Route, Study};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::document::Document;
use crate::reading::import::table::{Column, Grid, Separator, Shape, Table};
use crate::reading::import::{Options, Refusal, Source};
use crate::reading::schema::channels::Typed;
use crate::reading::schema::{Field, Kind};

/// The rows of an inventory as they are typed. An unknown circuit is 0, and an unknown list empty.
#[derive(Debug, Default)]
pub(crate) struct Inventory {
    pub routes: Vec<Route>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
    pub has_roles: bool,
    pub has_amplifiers: bool,
}

pub(super) fn shape() -> Shape<'static> {
    Shape::with_header(Kind::Lit, &REQUIRED, "a header such as service,sites,channel")
}

pub(super) fn read(
    file: &Source,
    study: &Study,
    options: &Options,
    notes: &mut Notes,
) -> Result<Inventory, Refusal> {
    let (mut table, plant) = (open(file, &shape(), options, notes)?, Plant::new(study));
    let is_sheet = bind(&mut table, study, &plant, notes);
    let own = table.carry_unused();
    notes.list("columns not read", own.iter().map(|column| quoted(&column.title.text)).collect());
    table.find_namesakes(|name| plant.has_site(name));

    let is_frequency = |column: &Column| {
        let is_centre = |cell| matches!(Typed::read(cell, false), Ok(Typed::Centre(_)));
        column.title.mentions("thz|freq") || table.filled(column).any(is_centre)
    };
    let services = study.services.iter();
    let reader = Reader {
        are_frequencies: [Field::Channel, Field::SpareChannel]
            .map(|field| table.columns(field).any(is_frequency)),
        ends: services.map(|one| (&*one.name, one.ends.each_ref().map(String::as_str))).collect(),
        table: &table,
        plant: &plant,
        is_sheet,
        own,
    };
    let rows = table.parse(&[], notes, |cells, notes| reader.paths(cells, notes));
    let mut rows: Vec<_> = rows.into_iter().flatten().collect();
    lit_doubts::ask(&mut rows, &table, &reader.own, study, &plant, notes);
    number_named_circuits(&mut rows, notes);
    let mut roles = table.columns(Field::Role).chain(table.columns(Field::SpareRoute));
    let has_roles = roles.any(|column| table.filled(column).next().is_some());
    let rows = rows
        .into_iter()
        .map(|row| (row.route, [row.course.sites, row.course.cables, row.amplifiers]));
    Ok(Inventory {
        routes: with_lists(rows),
        columns: reader.own.iter().map(|column| unmarked(&column.title.text)).collect(),
        has_roles,
        has_amplifiers: table.column(Field::Amplifiers).is_some(),
    })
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

/// Those that a route sheet gives to its columns. In one from before there were modes, the later
/// titles are the user's own.
pub(super) fn sheet_titles(table: &Table) -> &'static [&'static str] {
    let is_early = table.has_title("misses") && !table.has_title("ghz");
    if is_early { &Route::COLUMNS[..13] } else { &Route::COLUMNS }
}

/// Returns whether the table is a route sheet.
fn bind(table: &mut Table, study: &Study, plant: &Plant, notes: &mut Notes) -> bool {
    let (titles, unwanted) = (sheet_titles(table), table.options.unwanted());
    // These follow from the other columns.
    let [.., is_sheet] = ["km", "ms", "misses"].map(|title| table.titled(title).is_some());
    if is_sheet {
        // It carries the columns of the demands, which mean nothing here.
        let fields = Kind::Lit.fields().filter(|declared| titles.contains(&declared.name));
        let fields = fields.map(|declared| (declared.name, declared.field));
        for (title, field) in fields.chain([("state", Field::Status)]) {
            if let Some(column) = table.titled(title) {
                table.bind_column(field, column, notes);
            }
        }
        let mut missing = vec![Field::Service, Field::Route, Field::Channel];
        missing.retain(|&field| table.column(field).is_none());
        table.bind_only(&missing, notes);
    } else {
        table.bind(unwanted, notes);
    }
    let is_carried = |column: &Column| {
        is_sheet && study.columns.iter().any(|title| column.title.text.ends_with(title))
    };
    let is_wanted = |column: &Column, field| !unwanted.contains(&field) && !is_carried(column);
    // A cell with sites in it may be a route under any title, and only such a cell is one.
    let is_route = |cell| {
        let sites = plant.sites_in(cell);
        sites.len() > 2 && sites.iter().all(|site| plant.has_site(site))
    };
    let lacking =
        if table.column(Field::Route).is_none() { Field::Route } else { Field::SpareRoute };
    let may_hold =
        |column: &Column, field| field == lacking && table.filled(column).take(50).any(is_route);
    table.review(is_wanted, may_hold, notes);
    is_sheet
}

/// Gives the circuits that have a name, in order, the lowest numbers that their service has free.
fn number_named_circuits(rows: &mut [LitRow], notes: &mut Notes) {
    let taken: BTreeSet<_> =
        rows.iter().map(|row| (row.route.service.clone(), row.route.circuit)).collect();
    let mut named = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for LitRow { route, circuit_name, .. } in rows {
        if let Some(name) = circuit_name.take() {
            let circuits = named.entry(route.service.clone()).or_default();
            circuits.entry((name.len(), name)).or_default().push(route);
        }
    }
    for (service, circuits) in named {
        let free = (1..).filter(|&number| !taken.contains(&(service.clone(), number)));
        for (paths, number) in circuits.into_values().zip(free) {
            let case = format!("{} is {number} of {}", paths[0].origin.place, quoted(&service));
            notes.case("circuits with no number, given one", case);
            paths.into_iter().for_each(|route| route.circuit = number);
        }
    }
}

/// Gives each route its sites, cables and amplifiers. All lists share one table of names.
pub(super) fn with_lists<'a>(
    rows: impl IntoIterator<Item = (Route, [Vec<&'a str>; 3])>,
) -> Vec<Route> {
    let mut names = Numbering::default();
    let mut enter = |name: &str| {
        if name.contains('\'') { names.enter(&unmarked(name)) } else { names.enter(name) }
    };
    let numbered = |(route, lists): (Route, [Vec<&str>; 3])| {
        (route, lists.map(|list| list.into_iter().map(&mut enter).collect()))
    };
    let rows: Vec<_> = rows.into_iter().map(numbered).collect();
    let filled = |(route, lists): (Route, [_; 3])| {
        let [sites, cables, amplifiers] = lists.map(|items| names.list(items));
        Route { sites, cables, amplifiers, ..route }
    };
    rows.into_iter().map(filled).collect()
}
