//! Reads an inventory, or a route sheet, which is one too.

use std::collections::{BTreeMap, BTreeSet};

use super::lit_routes::Plant;
use super::lit_rows::{LitRow, REQUIRED, Reader};
use super::{lit_doubts, result_tables};
use crate::model::quote::quoted;
use crate::model::study::{Notes, Numbering, Route, Study};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::choices::UNREAD;
use crate::reading::import::table::{Column, Shape, Table};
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

/// `study` is `None` for the routes of a result.
pub(super) fn read(
    file: &Source,
    study: Option<&Study>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Inventory, Refusal> {
    let mut table = result_tables::open(file, &shape(), options, notes)?;
    let sheet = bind(&mut table, study, notes);
    let (own, plant) = (table.unused(), study.map(Plant::new));
    own.iter().for_each(|column| _ = table.take(column.clone(), UNREAD));
    notes.list("columns not read", own.iter().map(|column| quoted(&column.title.text)).collect());
    if let Some(plant) = &plant {
        table.find_namesakes(|name| plant.has_site(name));
    }

    let is_frequency = |column: &Column| {
        let is_centre = |cell| matches!(Typed::read(cell, false), Ok(Typed::Centre(_)));
        column.title.mentions("thz|freq") || table.filled(column).any(is_centre)
    };
    let services = study.iter().flat_map(|study| &study.services);
    let reader = Reader {
        are_frequencies: [Field::Channel, Field::SpareChannel]
            .map(|field| table.columns(field).any(is_frequency)),
        ends: services.map(|one| (&*one.name, one.ends.each_ref().map(String::as_str))).collect(),
        table: &table,
        plant: plant.as_ref(),
        sheet,
        own,
    };
    let rows = table.parse(&[], notes, |cells, notes| reader.paths(cells, notes));
    let mut rows: Vec<_> = rows.into_iter().flatten().collect();
    if let Some((study, plant)) = study.zip(plant.as_ref()) {
        lit_doubts::ask(&mut rows, &table, &reader.own, study, plant, notes);
    }
    number_named_circuits(&mut rows, notes);
    let has_roles = table
        .columns(Field::Role)
        .chain(table.columns(Field::SpareRoute))
        .any(|column| table.filled(column).next().is_some());
    Ok(Inventory {
        routes: with_lists(rows),
        columns: reader.own.iter().map(|column| unmarked(&column.title.text)).collect(),
        has_roles,
        has_amplifiers: table.column(Field::Amplifiers).is_some(),
    })
}

/// Returns the columns that only a route sheet has.
fn bind(table: &mut Table, study: Option<&Study>, notes: &mut Notes) -> [Option<Column>; 4] {
    let has =
        |table: &Table, key: &str| table.unused().iter().any(|column| column.title.key == key);
    let (is_sheet, unwanted) = (has(table, "misses"), table.options.unwanted());
    // In a sheet from before there were modes, the later titles are the user's own.
    let titles =
        if is_sheet && !has(table, "ghz") { &Route::COLUMNS[..13] } else { &Route::COLUMNS[..] };
    let state = table.unused().into_iter().find(|column| column.title.key == "state");
    let [km, ms, misses] = ["km", "ms", "misses"].map(|title| table.titled(title));
    if is_sheet || study.is_none() {
        // It carries the columns of the demands, which mean nothing here.
        for declared in Kind::Lit.fields().filter(|declared| titles.contains(&declared.name)) {
            let column = table.titled(declared.name);
            column.into_iter().for_each(|column| table.bind_column(declared.field, column, notes));
        }
        let state = table.titled("state").filter(|_| study.is_some());
        state.into_iter().for_each(|column| table.bind_column(Field::Status, column, notes));
        let missing: Vec<_> = [Field::Service, Field::Route, Field::Channel]
            .into_iter()
            .filter(|&field| table.column(field).is_none())
            .collect();
        table.bind_only(&missing, notes);
    } else {
        table.bind(unwanted, notes);
    }
    if let Some(study) = study {
        let is_carried = |column: &Column| {
            is_sheet && study.columns.iter().any(|title| column.title.text.ends_with(title))
        };
        // A cell with sites in it may be a route under any title, and only such a cell is one.
        let plant = Plant::new(study);
        let has_route = |column: &Column| {
            let is_route = |cell| matches!(&plant.sites_in(cell)[..], sites @ [_, _, _, ..] if sites.iter().all(|site| plant.has_site(site)));
            table.filled(column).take(50).any(is_route)
        };
        let is_missing = |field| table.column(Field::Route).is_none() == (field == Field::Route);
        let may_hold = |column: &Column, field| {
            matches!(field, Field::Route | Field::SpareRoute)
                && is_missing(field)
                && has_route(column)
        };
        table.review(
            |column, field| !unwanted.contains(&field) && !is_carried(column),
            may_hold,
            notes,
        );
    }
    [state, km, ms, misses]
}

/// Gives the circuits that have a name, in order, the lowest numbers that their service has free.
fn number_named_circuits(rows: &mut [LitRow], notes: &mut Notes) {
    let taken: BTreeSet<_> =
        rows.iter().map(|row| (row.route.service.clone(), row.route.circuit)).collect();
    let mut named = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for LitRow { route, circuit_name, .. } in rows {
        if let Some(name) = circuit_name.take() {
            named
                .entry(route.service.clone())
                .or_default()
                .entry((name.len(), name))
                .or_default()
                .push(route);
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

/// All lists share one table of names.
fn with_lists(rows: Vec<LitRow>) -> Vec<Route> {
    let mut names = Numbering::default();
    let mut enter = |name: &str| {
        if name.contains('\'') { names.enter(&unmarked(name)) } else { names.enter(name) }
    };
    let numbered = |row: LitRow| {
        let lists = [row.course.sites, row.course.cables, row.amplifiers];
        (row.route, lists.map(|list| list.into_iter().map(&mut enter).collect()))
    };
    let rows: Vec<_> = rows.into_iter().map(numbered).collect();
    let filled = |(route, lists): (Route, [_; 3])| {
        let [sites, cables, amplifiers] = lists.map(|items| names.list(items));
        Route { sites, cables, amplifiers, ..route }
    };
    rows.into_iter().map(filled).collect()
}
