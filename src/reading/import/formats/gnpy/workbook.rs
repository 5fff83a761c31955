//! GNPy's workbook, turned into the elements that GNPy itself would make of it.

use fxhash::FxHashMap;

use super::{Element, Kind, known_position};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::document::Document;
use crate::reading::import::table::{ENDS, Grid, Row, Shape, Table};
use crate::reading::import::topology::Topology;
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::{self, Field};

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
    cable: String,
}

/// The sheets `Nodes` and `Links`, if they are laid out as GNPy's.
pub(crate) fn sheets<'a>(document: &'a Document, options: &Options) -> Option<[&'a Grid; 2]> {
    let Document::Workbook(workbook) = document else { return None };
    let (nodes, links) = (workbook.sheet("Nodes")?, workbook.sheet("Links")?);
    let count = |row: &Row, key: &str| row.titles().iter().filter(|title| title.key == key).count();
    let header =
        |grid: &'a Grid, key| grid.rows.iter().take(HEADER_ROW).find(|row| count(row, key) > 0);
    let (cities, spans) = (header(&nodes.grid, "city")?, header(&links.grid, "nodez")?);
    let is_gnpy = spans.number == HEADER_ROW && cities.number == HEADER_ROW
        || count(spans, "distancekm") == 2;
    let chosen = options.sheet(schema::Kind::Links).map(|name| workbook.sheet(name));
    let is_wanted = chosen.is_none_or(|sheet| sheet.is_some_and(|sheet| sheet.name == links.name));
    (is_gnpy && is_wanted).then_some([&nodes.grid, &links.grid])
}

pub(crate) fn read(
    [nodes, links]: [&Grid; 2],
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, Refusal> {
    notes.say("read as GNPy's workbook");
    let cities = read_cities(nodes, options, notes)?;
    let spans = read_spans(links, &cities, options, notes)?;
    Ok(super::into_topology(elements(&cities, &spans, notes), notes)?)
}

fn read_cities(grid: &Grid, options: &Options, notes: &mut Notes) -> Result<Vec<City>, Refusal> {
    let shape =
        Shape::with_header(schema::Kind::Sites, &[Field::Name], "GNPy's header City, ..., Type");
    let mut table = Table::read(vec![grid.clone()], &shape, options, notes)?;
    let (name, kind) = (table.titled("city").ok_or("no column City")?, table.titled("type"));
    table.bind_column(Field::Name, name.clone(), notes);
    table.bind_only(&[Field::Longitude, Field::Latitude], notes);
    Ok(table.parse(&[Field::Name], notes, |cells, notes| {
        let (row, x, y) =
            (cells.row, cells.number(Field::Longitude), cells.number(Field::Latitude));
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
        let position = known_position(x, y);
        Ok(City { name: name.text(row).into(), origin: row.origin(), kind, position })
    }))
}

fn read_spans(
    grid: &Grid,
    cities: &[City],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Span>, Refusal> {
    let mut by_name = FxHashMap::default();
    for (index, city) in cities.iter().enumerate() {
        if by_name.insert(city.name.as_str(), index).is_some() {
            let City { origin, name, .. } = city;
            return Err(format!("{origin}: the city {} is listed twice", quoted(name)).into());
        }
    }
    let shape = Shape::with_header(
        schema::Kind::Links,
        &ENDS,
        "GNPy's header Node A, Node Z, Distance (km)",
    );
    let shape = Shape { own: &[Field::Km], ..shape };
    let mut table = Table::read(vec![grid.clone()], &shape, options, notes)?;
    let distances = table.find(Field::Km).into_iter().take(2);
    let distances: Vec<_> = distances.map(|column| table.take(column, "km")).collect();
    if distances.is_empty() {
        return Err(Refusal::with(
            "sheet \"Links\": no column Distance (km)",
            [table.kind.name_column(Field::Km)],
        ));
    }
    table.bind_only(&[Field::Source, Field::Target, Field::Cable], notes);
    Ok(table.parse(&ENDS, notes, |cells, notes| {
        let row = cells.row;
        let [a, z] = ENDS.map(|end| {
            let name = cells.text(end).unwrap_or_default();
            by_name
                .get(name)
                .copied()
                .ok_or_else(|| format!("{} is no city of the sheet Nodes", quoted(name)))
        });
        let [east, west] = [0, 1].map(|way| cells.under(distances.get(way)?, Field::Km)?.number());
        let east = east.unwrap_or_else(|| {
            notes.case("links with no distance, given GNPy's 80 km", row.origin());
            DEFAULT_KM
        });
        let cable = cells.text(Field::Cable).unwrap_or_default().into();
        Ok(Span { origin: row.origin(), ends: [a?, z?], km: [east, west.unwrap_or(east)], cable })
    }))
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
