//! Reads route sheets, which are inventories too, and lists of what to buy.

use std::collections::{BTreeMap, BTreeSet};

use super::channels::Typed;
use super::demands::YEARS;
use super::document::Document;
use super::fields::Field;
use super::names::key;
use super::table::{Column, Grid, Row, Shape, Table, split_list};
use super::{Options, Source, number};
use crate::model::limits;
use crate::model::study::notes::{Notes, quoted};
use crate::model::study::{CellFaults, Numbering, Purchase, Role, Route, State};
use crate::reading::format::spreadsheet::unmarked;

const FIBERS: [u32; 2] = [1, limits::MAX_EDGES as u32];

// The route sheet's own title is first: the user's columns may have the others.
const CIRCUIT: &[&str] =
    &["circuit", "circuitno", "circuitnr", "circuitnumber", "circuitid", "circuitname"];
const ROLE: &[&str] = &["role", "pathrole", "leg"];
const CABLES: &[&str] = &["cables", "cable", "cableids", "cableid", "cablenames", "cablename"];
#[rustfmt::skip]
const FIBER_NUMBERS: &[&str] = &[
    "fibers", "fibres", "fiber", "fibre", "fibernumbers", "fibrenumbers", "fibernumber",
    "fibrenumber", "fiberno", "fibreno", "fibernr", "fibrenr", "fiberpair", "fibrepair",
];
const AMPLIFIERS: &[&str] = &["amplifiers", "amplifier", "amplifiersites", "amplifiersite"];

/// The rows of a route sheet as they are typed. An unknown circuit is 0, and an unknown list empty.
#[derive(Debug, Default)]
pub(crate) struct Inventory {
    pub routes: Vec<Route>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
    pub has_roles: bool,
    pub has_amplifiers: bool,
}

pub(super) fn routes(
    file: &Source,
    options: &Options,
    is_result: bool,
    notes: &mut Notes,
) -> Result<Inventory, String> {
    let required = &[Field::Service, Field::Route, Field::Channel];
    let shape = Shape::with_header(required, "a header such as service,sites,channel");
    let mut table = open(file, &shape, options, notes)?;
    // A route sheet may carry the user's own `id` or `route`, so its own titles come first.
    let [service, sites, channel] = [("service", 0), ("sites", 1), ("channel", 2)]
        .map(|(title, field)| table.titled(title).or_else(|| table.best(required[field])));
    let required: Vec<_> = [service, sites, channel].into_iter().flatten().collect();
    let [service, sites, channel] = &required[..] else { return Err(shape.expected.into()) };
    let [state, year, km, ms, misses] =
        ["state", "year", "km", "ms", "misses"].map(|title| table.titled(title));
    let [mode, ghz, thz, movable] =
        ["mode", "ghz", "thz", "movable"].map(|title| table.titled(title));
    if misses.is_some() {
        ["source", "target"].into_iter().for_each(|title| _ = table.titled(title));
    }
    let is_centre =
        |row: &Row| matches!(Typed::read(channel.text(row), false), Ok(Typed::Centre { .. }));
    let is_frequency = channel.title.key.ends_with("thz") || table.rows().any(is_centre);
    let spectrum = &options.spectrum;
    let is_free = |column: &Column| required.iter().all(|other| other.index != column.index);
    let [circuit, role, cables, fibers, amplifiers] =
        [CIRCUIT, ROLE, CABLES, FIBER_NUMBERS, AMPLIFIERS]
            .map(|titles| titles.iter().find_map(|title| table.titled(title).filter(is_free)));
    let own = table.take_unused();
    notes.list("columns not read", own.iter().map(|column| quoted(&column.heading())).collect());

    let mut names = Numbering::default();
    let rows = table.parse(&required, notes, |row, notes| {
        let whole = |column, range| Column::optional(column, |column| column.whole(row, range));
        // Lengths follow from the cables, so one that cannot be read is merely unknown.
        let figure = |column, unit| Column::optional(column, |column| column.amount(row, unit));
        let numbers = |column: &Column| column.value(row, fiber_numbers);
        let mut faults = CellFaults::default();
        let (number, name) = match whole(&circuit, [1, u32::MAX]) {
            Ok(number) => (number, None),
            Err(_) => (None, faults.take(Column::optional(&circuit, |column| column.name(row)))),
        };
        let mode =
            mode.as_ref().map(|column| unmarked(column.text(row))).filter(|name| !name.is_empty());
        let mode = mode.filter(|_| is_result || !spectrum.modes.is_empty());
        let ghz = faults.take(figure(&ghz, "GHz"));
        let place = |text: &str| match Typed::read(text, is_frequency && !is_result)? {
            Typed::Label(number) if is_result => Ok((number as u32, None)),
            typed => spectrum.place(typed),
        };
        let (channel, centre) = faults.take(channel.value(row, place)).unwrap_or_default();
        let route = Route {
            thz: centre.or(figure(&thz, "THz").ok().flatten()),
            ghz,
            mode,
            is_pinned: movable
                .as_ref()
                .is_some_and(|column| ["no", "false", "0"].contains(&&*key(column.text(row)))),
            service: unmarked(service.text(row)),
            circuit: number.unwrap_or(0),
            role: faults
                .take(Column::optional(&role, |column| column.value(row, role_named)))
                .unwrap_or_default(),
            state: match state.as_ref().map(|column| key(column.text(row))).as_deref() {
                Some("kept") => State::Kept,
                Some("moved") => State::Moved,
                _ => State::New,
            },
            year: faults.take(whole(&year, YEARS)),
            channel,
            km: figure(&km, "km").ok().flatten().unwrap_or_default(),
            ms: figure(&ms, "ms").ok().flatten().unwrap_or_default(),
            fibers: faults.take(Column::optional(&fibers, numbers)).unwrap_or_default(),
            misses: misses.iter().flat_map(|column| column.items(row)).map(unmarked).collect(),
            own: own.iter().map(|column| unmarked(column.text(row))).collect(),
            origin: notes.origin(row.origin()),
            ..Route::default()
        };
        let lists = [Some(sites), cables.as_ref(), amplifiers.as_ref()];
        faults.or((route, name, lists.map(|column| items(column, row, &mut names))))
    })?;
    let with_lists = |(route, name, lists): (Route, _, [_; 3])| {
        let [sites, cables, amplifiers] = lists.map(|items| names.list(items));
        (Route { sites, cables, amplifiers, ..route }, name)
    };
    let rows = rows.into_iter().map(with_lists).collect();
    Ok(Inventory {
        routes: numbered(rows, notes),
        columns: own.iter().map(|column| unmarked(&column.heading())).collect(),
        has_roles: role.is_some_and(|role| table.rows().any(|row| !role.text(row).is_empty())),
        has_amplifiers: amplifiers.is_some(),
    })
}

/// Gives the circuits that have a name, in order, the lowest numbers that their service has free.
fn numbered(rows: Vec<(Route, Option<String>)>, notes: &mut Notes) -> Vec<Route> {
    let taken: BTreeSet<_> =
        rows.iter().map(|(route, _)| (&route.service, route.circuit)).collect();
    let mut named = BTreeMap::<_, BTreeMap<_, Vec<usize>>>::new();
    for (row, (route, name)) in rows.iter().enumerate() {
        if let Some(name) = name {
            let circuits = named.entry(&route.service).or_default();
            circuits.entry((name.len(), name)).or_default().push(row);
        }
    }
    let mut numbers: Vec<_> = rows.iter().map(|(route, _)| route.circuit).collect();
    for (service, circuits) in named {
        let free = (1..).filter(|&number| !taken.contains(&(service, number)));
        for (((_, name), paths), number) in circuits.into_iter().zip(free) {
            let case = format!("{} is {number} of {}", quoted(name), quoted(service));
            notes.case("circuits with a name, given a number", case);
            paths.into_iter().for_each(|row| numbers[row] = number);
        }
    }
    rows.into_iter().zip(numbers).map(|((route, _), circuit)| Route { circuit, ..route }).collect()
}

pub(super) fn purchases(
    file: &Source,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Purchase>, String> {
    let shape =
        Shape::with_header(&[Field::Cable, Field::Fibers], "a header with cable and fibers");
    let mut table = open(file, &shape, options, notes)?;
    let required = [table.require(Field::Cable)?, table.require(Field::Fibers)?];
    let [year, source, target, km, price] =
        ["year", "source", "target", "km", "price"].map(|title| table.titled(title));
    table.parse(&required, notes, |row, notes| {
        let name = |column: Option<&Column>| unmarked(column.map_or("", |column| column.text(row)));
        let amount = |column, unit| Column::optional(column, |column| column.amount(row, unit));
        Ok(Purchase {
            year: Column::optional(&year, |column| column.whole(row, YEARS))?,
            cable: name(Some(&required[0])),
            source: name(source.as_ref()),
            target: name(target.as_ref()),
            km: amount(&km, "km")?.unwrap_or_default(),
            fibers: required[1].whole(row, [0, FIBERS[1]])?.unwrap_or_default(),
            price: amount(&price, "")?.unwrap_or_default(),
            origin: notes.origin(row.origin()),
        })
    })
}

pub(super) fn cells(
    file: &Source,
    titles: &[&str],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<(crate::model::study::Origin, Vec<String>)>, String> {
    let shape = Shape::with_header(&[Field::Service], "a header with service");
    let mut table = open(file, &shape, options, notes)?;
    let columns: Vec<_> = titles.iter().map(|title| table.titled(&key(title))).collect();
    table.parse(&[], notes, |row, notes| {
        let cell = |column: &Option<Column>| {
            unmarked(column.as_ref().map_or("", |column| column.text(row)))
        };
        Ok((notes.origin(row.origin()), columns.iter().map(cell).collect()))
    })
}

fn open<'a>(
    file: &Source,
    shape: &Shape,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Table<'a>, String> {
    let document = Document::open(file, options, notes)?;
    document.require_workbook_for(options.sheets.lit.as_ref())?;
    let readings = match &document {
        Document::Table(text) => readings(text, shape, options),
        Document::Workbook(workbook) => {
            let sheets: Vec<_> = match &options.sheets.lit {
                Some(name) => workbook.sheet(name).into_iter().collect(),
                None => {
                    workbook.shown().filter(|s| shape.fits(&s.grid, &options.columns)).collect()
                }
            };
            let [sheet] = sheets[..] else {
                let expected = shape.expected;
                return Err(format!(
                    "expected one sheet with {expected}; name it with --lit-sheet"
                ));
            };
            vec![sheet.grid.clone()]
        }
        _ => return Err(format!("expected a table with {}", shape.expected)),
    };
    Table::read(readings, shape, options, notes)
}

/// Lists are full of bars and blanks, so cutting a long sheet at each of them would take seconds.
fn readings(text: &str, shape: &Shape, options: &Options) -> Vec<Grid> {
    let header = Grid::readings(text.lines().next().unwrap_or_default());
    match header.iter().find(|grid| shape.fits(grid, &options.columns)).map(|grid| grid.separator) {
        Some(super::table::Separator::Byte(byte)) => vec![Grid::by_byte(text, byte)],
        _ => Grid::readings(text),
    }
}

/// The items of a list, by their numbers in `names`.
fn items(column: Option<&Column>, row: &Row, names: &mut Numbering) -> Vec<u32> {
    let Some(column) = column else { return Vec::new() };
    let is_marked = column.text(row).contains('\'');
    let number = |item| if is_marked { names.enter(&unmarked(item)) } else { names.enter(item) };
    column.items(row).map(number).collect()
}

fn fiber_numbers(text: &str) -> Result<Vec<u32>, String> {
    split_list(text).map(|item| number::whole(item, None, FIBERS)).collect()
}

fn role_named(text: &str) -> Result<Role, String> {
    match &*key(text) {
        "working" | "work" | "w" | "primary" | "main" | "active" => Ok(Role::Working),
        "protection" | "protect" | "p" | "backup" | "secondary" | "standby" => Ok(Role::Protection),
        _ => Err(format!("{}, expected working or protection", quoted(text))),
    }
}
