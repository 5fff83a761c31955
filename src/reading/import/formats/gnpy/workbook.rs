//! GNPy's workbook, turned into the elements that GNPy itself would make of it.

use fxhash::FxHashMap;

use super::{Element, Kind, known_position};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::Options;
use crate::reading::import::fields::Field;
use crate::reading::import::table::{Column, ENDS, Grid, Row, Shape, Table};
use crate::reading::import::topology::Topology;
use crate::reading::import::units::UnitRule;
use crate::reading::import::workbook::Workbook;

const HEADER_ROW: usize = 5;
/// What GNPy assumes of a link that states no distance.
const DEFAULT_KM: f64 = 80.0;

struct City {
    name: String,
    origin: String,
    /// What its `Type` says. A place with more or fewer than two links is a ROADM all the same.
    kind: Kind,
    position: Option<[f64; 2]>,
}

/// A row of `Links`.
struct Span {
    origin: String,
    ends: [usize; 2],
    /// East, from A to Z, and west.
    km: [f64; 2],
    cable: Option<String>,
}

/// The sheets `Nodes` and `Links`, if they are laid out as GNPy's.
pub(in crate::reading::import::formats) fn sheets<'a>(
    workbook: &'a Workbook,
    options: &Options,
) -> Option<[&'a Grid; 2]> {
    let (nodes, links) = (workbook.sheet("Nodes")?, workbook.sheet("Links")?);
    let count = |row: &Row, key: &str| row.titles().iter().filter(|title| title.key == key).count();
    let header =
        |grid: &'a Grid, key| grid.rows.iter().take(HEADER_ROW).find(|row| count(row, key) > 0);
    let (cities, spans) = (header(&nodes.grid, "city")?, header(&links.grid, "nodez")?);
    let is_gnpy = spans.number == HEADER_ROW && cities.number == HEADER_ROW
        || count(spans, "distancekm") == 2;
    let chosen = options.sheets.links.as_ref().map(|name| workbook.sheet(name));
    let is_wanted = chosen.is_none_or(|sheet| sheet.is_some_and(|sheet| sheet.name == links.name));
    (is_gnpy && is_wanted).then_some([&nodes.grid, &links.grid])
}

pub(in crate::reading::import::formats) fn read(
    [nodes, links]: [&Grid; 2],
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    notes.say("read as GNPy's workbook");
    let cities = read_cities(nodes, options, notes)?;
    let spans = read_spans(links, &cities, options, notes)?;
    super::into_topology(elements(&cities, &spans, notes), notes)
}

fn read_cities(grid: &Grid, options: &Options, notes: &mut Notes) -> Result<Vec<City>, String> {
    let shape = Shape::with_header(&[Field::Name], "GNPy's header City, ..., Type");
    let mut table = Table::read(vec![grid.clone()], &shape, options, notes)?;
    let (name, kind) = (table.titled("city").ok_or("no column City")?, table.titled("type"));
    let axes = [table.column(Field::Longitude)?, table.column(Field::Latitude)?];
    table.parse(std::slice::from_ref(&name), notes, |row, notes| {
        let [x, y] =
            axes.each_ref().map(|axis| axis.as_ref().map_or(Ok(None), |c| c.coordinate(row)));
        let kind = match kind.as_ref().map_or("", |kind| kind.text(row)) {
            "ROADM" => Kind::Roadm,
            "FUSED" => Kind::Splice,
            "ILA" | "" => Kind::Amplifier,
            other => {
                let what = "types other than ROADM, ILA and FUSED, taken as blank as GNPy does";
                notes.warn_of_case(what, row.blame(&quoted(other)));
                Kind::Amplifier
            }
        };
        let position = known_position(x?, y?);
        Ok(City { name: name.text(row).into(), origin: row.origin(), kind, position })
    })
}

fn read_spans(
    grid: &Grid,
    cities: &[City],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Span>, String> {
    let mut by_name = FxHashMap::default();
    for (index, city) in cities.iter().enumerate() {
        if by_name.insert(city.name.as_str(), index).is_some() {
            return Err(format!(
                "{}: the city {} is listed twice",
                city.origin,
                quoted(&city.name)
            ));
        }
    }
    let shape = Shape::with_header(&ENDS, "GNPy's header Node A, Node Z, Distance (km)");
    let shape = Shape { own: &[Field::Km], ..shape };
    let mut table = Table::read(vec![grid.clone()], &shape, options, notes)?;
    let ends = table.ends()?;
    let distances = table.candidates(Field::Km).into_iter().take(2);
    let distances: Vec<_> = distances.map(|column| table.take(column)).collect();
    if distances.is_empty() {
        return Err(
            "sheet \"Links\": no column Distance (km); name it with --column km=TITLE".into()
        );
    }
    let cable = table.best(Field::Cable);
    table.parse(&ends, notes, |row, notes| {
        let [a, z] = ends.each_ref().map(|end| {
            let unknown = || format!("{} is no city of the sheet Nodes", quoted(end.text(row)));
            by_name.get(end.text(row)).copied().ok_or_else(unknown)
        });
        let rule = UnitRule::new(options.length_unit);
        let km = |way: usize| distances.get(way).map_or(Ok(None), |c| c.length(row, None, rule));
        let east = km(0)?.unwrap_or_else(|| {
            notes.case("links with no distance, given GNPy's 80 km", row.origin());
            DEFAULT_KM
        });
        let cable = Column::optional(&cable, |column| column.name(row))?;
        Ok(Span { origin: row.origin(), ends: [a?, z?], km: [east, km(1)?.unwrap_or(east)], cable })
    })
}

/// Two fibers for each span come first, so that `2 * span + way` is the index of one.
fn elements(cities: &[City], spans: &[Span], notes: &mut Notes) -> Vec<Element> {
    let mut elements = Vec::new();
    let mut leaving = vec![Vec::new(); cities.len()];
    for span in spans {
        for (from, km) in span.ends.into_iter().zip(span.km) {
            leaving[from].push(elements.len());
            let fiber = Element::new(span.origin.clone(), span.origin.clone(), Kind::Fiber { km });
            elements.push(Element { cable: span.cable.clone(), ..fiber });
        }
    }
    let opposite = |fiber: usize| fiber ^ 1;
    for (city, leaving) in cities.iter().zip(leaving) {
        if let (true, &[east, west]) = (city.kind != Kind::Roadm, &leaving[..]) {
            notes.case("ILA and FUSED nodes, which lie inside a link", quoted(&city.name));
            elements[opposite(east)].next.push(west);
            elements[opposite(west)].next.push(east);
            continue;
        }
        let roadm = elements.len();
        leaving.iter().for_each(|&fiber| elements[opposite(fiber)].next.push(roadm));
        elements.push(Element {
            city: Some(city.name.clone()),
            position: city.position,
            next: leaving,
            ..Element::new(format!("roadm {}", city.name), city.origin.clone(), Kind::Roadm)
        });
    }
    elements
}
