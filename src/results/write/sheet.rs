//! The tables of a result as typed cells. The workbook, the GeoJSON and Python all show these.

use crate::model::study::{Bill, Cell, Purchase, Route, Summary, Tables};

/// A table whose rows are made as they are read.
pub(crate) struct Sheet<'a> {
    pub name: &'static str,
    pub columns: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

impl<'a> Sheet<'a> {
    fn new(
        name: &'static str,
        columns: &[&str],
        rows: impl Iterator<Item = Vec<Cell>> + 'a,
    ) -> Self {
        let columns = columns.iter().map(|&title| title.into()).collect();
        Self { name, columns, rows: Box::new(rows) }
    }
}

impl Tables {
    /// In the order of the workbook.
    pub(crate) fn sheets(&self) -> [Sheet<'_>; 7] {
        let build = Sheet::new("build", &Purchase::COLUMNS, self.build.iter().map(Purchase::cells));
        let mut routes =
            Sheet::new("routes", &Route::COLUMNS, self.routes.iter().map(Route::cells));
        routes.columns.extend_from_slice(&self.columns);
        let of = &self.summary;
        [build, routes, years(of), cables(of), sites(of), bottlenecks(of), misses(of)]
    }
}

fn years(summary: &Summary) -> Sheet<'_> {
    const COLUMNS: [&str; 14] = [
        "year",
        "circuits",
        "paths",
        "route_km",
        "amplifiers",
        "fibers",
        "fiber_km",
        "new_cables",
        "fiber_cost",
        "build_cost",
        "amplifier_cost",
        "route_cost",
        "spent",
        "cost",
    ];
    let row = |bill: &Bill| {
        let mut cells = vec![
            bill.year.map_or(Cell::Empty, Cell::Whole),
            count(bill.circuits),
            count(bill.paths),
            Cell::Number(bill.route_km),
            count(bill.amplifiers),
            count(bill.fibers),
            Cell::Number(bill.fiber_km),
            count(bill.new_cables),
        ];
        let parts = [bill.fiber_cost, bill.build_cost, bill.amplifier_cost, bill.route_cost];
        cells.extend(parts.into_iter().chain([bill.spent, bill.cost]).map(Cell::Number));
        cells
    };
    Sheet::new("years", &COLUMNS, summary.years.iter().map(row))
}

/// With the fibers and the fill at the end of each year, if there are years.
pub(super) fn cables(summary: &Summary) -> Sheet<'_> {
    const COLUMNS: [&str; 8] =
        ["cable", "source", "target", "km", "old_fibers", "new_fibers", "paths", "fill"];
    let years: Vec<u32> = summary.years.iter().filter_map(|bill| bill.year).collect();
    let dated = years.len();
    let rows = summary.cables.iter().map(move |cable| {
        let mut cells =
            [&cable.cable, &cable.source, &cable.target].map(|name| text(name)).to_vec();
        cells.push(Cell::Number(cable.km));
        cells.extend([cable.old_fibers, cable.new_fibers, cable.paths].map(Cell::Whole));
        cells.push(Cell::Number(cable.fill));
        let years = cable.years.iter().take(dated);
        cells.extend(years.flat_map(|year| [Cell::Whole(year.fibers), Cell::Number(year.fill)]));
        cells
    });
    let mut sheet = Sheet::new("cables", &COLUMNS, rows);
    let titles = |year| [format!("fibers_{year}"), format!("fill_{year}")];
    sheet.columns.extend(years.into_iter().flat_map(titles));
    sheet
}

fn sites(summary: &Summary) -> Sheet<'_> {
    let rows = summary.sites.iter().map(|bill| {
        let counts = [bill.amplifiers, bill.transponders, bill.fiber_ends];
        std::iter::once(text(&bill.site)).chain(counts.map(count)).collect()
    });
    Sheet::new("sites", &["site", "amplifiers", "transponders", "fiber_ends"], rows)
}

fn bottlenecks(summary: &Summary) -> Sheet<'_> {
    let list = |names: &[String]| text(&names.join(crate::model::study::name_list::JOINT));
    let rows = summary.bottlenecks.iter().map(move |cut| {
        vec![list(&cut.cables), count(cut.fibers), count(cut.paths), list(&cut.services)]
    });
    Sheet::new("bottlenecks", &["cables", "fibers", "paths", "services"], rows)
}

fn misses(summary: &Summary) -> Sheet<'_> {
    let rows = summary.misses.iter().map(|miss| {
        vec![
            miss.service.as_deref().map_or(Cell::Empty, text),
            miss.circuit.map_or(Cell::Empty, Cell::Whole),
            miss.cable.as_deref().map_or(Cell::Empty, text),
            key(miss.rule),
            key(miss.verdict),
            text(&miss.message),
        ]
    });
    Sheet::new("misses", &["service", "circuit", "cable", "rule", "verdict", "message"], rows)
}

pub(super) fn text(text: &str) -> Cell {
    Cell::Text(text.into())
}

pub(super) fn count(count: u64) -> Cell {
    u32::try_from(count).map_or(Cell::Number(count as f64), Cell::Whole)
}

/// The word that `summary.json` has for `value`.
pub(super) fn key(value: impl serde::Serialize) -> Cell {
    serde_json::json!(value).as_str().map_or(Cell::Empty, text)
}
