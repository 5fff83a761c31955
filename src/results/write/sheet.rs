//! The tables of a result as typed cells. The CSV files, the workbook, the GeoJSON and Python all show these.

use std::io::{self, Write};

use crate::model::study::{Bill, Cell, Move, Purchase, Route, Summary, Tables};
use crate::reading::format::spreadsheet::marked;

/// A table whose rows are made as they are read.
pub(crate) struct Sheet<'a> {
    pub name: &'static str,
    /// Whether a result folder has it as a CSV file too.
    pub is_file: bool,
    pub columns: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(
        name: &'static str,
        columns: &[&str],
        rows: impl Iterator<Item = Vec<Cell>> + 'a,
    ) -> Self {
        let columns = columns.iter().map(|&title| title.into()).collect();
        Self { name, is_file: false, columns, rows: Box::new(rows) }
    }

    /// The same, as a file of the result folder.
    pub fn filed(self) -> Self {
        Self { is_file: true, ..self }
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
}

impl Tables {
    /// In the order of the workbook.
    pub(crate) fn sheets(&self) -> Vec<Sheet<'_>> {
        let of = &self.summary;
        let moves = self.moves.iter().map(|one| one.cells(&of.grid));
        let moves = Sheet::new("moves", &Move::COLUMNS, moves).filed();
        let files = [self.build_sheet(), self.routes_sheet(), equipment(of), moves];
        let figures = [years(of), cables(of), sites(of), bottlenecks(of), ceased(of), misses(of)];
        files.into_iter().chain(figures).collect()
    }

    pub(crate) fn build_sheet(&self) -> Sheet<'_> {
        Sheet::new("build", &Purchase::COLUMNS, self.build.iter().map(Purchase::cells)).filed()
    }

    pub(crate) fn routes_sheet(&self) -> Sheet<'_> {
        let rows = self.routes.iter().map(|route| route.cells_on(&self.summary.grid));
        let mut sheet = Sheet::new("routes", &Route::COLUMNS, rows).filed();
        sheet.columns.extend_from_slice(&self.columns);
        sheet
    }
}

fn equipment(summary: &Summary) -> Sheet<'_> {
    const COLUMNS: [&str; 6] = ["year", "site", "mode", "transponders", "regenerators", "price"];
    let rows = summary.equipment.iter().map(|row| {
        vec![
            row.year.map_or(Cell::Empty, Cell::Whole),
            text(&row.site),
            row.mode.as_deref().map_or(Cell::Empty, text),
            count(row.transponders),
            count(row.regenerators),
            Cell::Number(row.price),
        ]
    });
    Sheet::new("equipment", &COLUMNS, rows).filed()
}

fn ceased(summary: &Summary) -> Sheet<'_> {
    let rows = summary.ceased.iter().map(|one| vec![text(&one.service), Cell::Whole(one.circuit)]);
    Sheet::new("ceased", &["service", "circuit"], rows)
}

fn years(summary: &Summary) -> Sheet<'_> {
    const COLUMNS: [&str; 18] = [
        "year",
        "circuits",
        "paths",
        "route_km",
        "amplifiers",
        "fibers",
        "fiber_km",
        "new_cables",
        "transponders",
        "moves",
        "fiber_cost",
        "build_cost",
        "amplifier_cost",
        "route_cost",
        "transponder_cost",
        "move_cost",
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
            count(bill.transponders),
            count(bill.moves),
        ];
        cells.extend(bill.parts().into_iter().chain([bill.spent, bill.cost]).map(Cell::Number));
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
        let mut cells =
            vec![list(&cut.cables), count(cut.fibers), count(cut.paths), list(&cut.services)];
        cells.extend([cut.channels, cut.lit, cut.free].map(count));
        cells
    });
    Sheet::new(
        "bottlenecks",
        &["cables", "fibers", "paths", "services", "channels", "lit", "free"],
        rows,
    )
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

pub(crate) fn text(text: &str) -> Cell {
    Cell::Text(text.into())
}

pub(crate) fn count(count: u64) -> Cell {
    u32::try_from(count).map_or(Cell::Number(count as f64), Cell::Whole)
}

/// The word that `summary.json` has for `value`.
pub(super) fn key(value: impl serde::Serialize) -> Cell {
    serde_json::json!(value).as_str().map_or(Cell::Empty, text)
}
