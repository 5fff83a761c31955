//! A table with one link a row.

use super::link::{LINK_FIELDS, LinkReader};
use super::{Layer, Listed, map};
use crate::model::names::Names;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::document::{Document, Holder};
use crate::reading::import::table::{Column, ENDS, Grid, HEADER_ROWS, Row, Shape, Table};
use crate::reading::import::topology::{Link, Node, Topology};
use crate::reading::import::{Options, Refusal, names};
use crate::reading::schema::number;
use crate::reading::schema::{Field, Kind};

const SHAPE: Shape = Shape {
    kind: Kind::Links,
    required: &ENDS,
    own: &LINK_FIELDS,
    directory: None,
    usual_header,
    expected: "a known format, or a table with a header such as source,target,km",
};

/// Lines in well-known text need name no ends.
const DRAWN: Shape = Shape { required: &[Field::Geometry], usual_header: |_, _| None, ..SHAPE };

fn is_drawn(grid: &Grid, options: &Options) -> bool {
    let has = |field| DRAWN.has_column(grid, field, options);
    // Under a rarer title, lines are read only where nothing else gives the links.
    let is_usual =
        |row: &Row| row.titles().iter().any(|title| Field::Geometry.rank(title) == Some(0));
    grid.has_shapes("linestring")
        && has(Field::Geometry)
        && (grid.rows.iter().take(HEADER_ROWS).any(is_usual)
            || !has(Field::Km)
            || !SHAPE.fits(grid, options))
}

fn usual_header(rows: &[Row], _: &Shape) -> Option<&'static [&'static str]> {
    // A header that is not understood names no site that the other rows have.
    let recurs = |name: &String| rows[1..].iter().any(|row| row.cells.contains(name));
    match &rows[0].cells[..] {
        [_, _, km] if number::is_length(km) && !is_distance_matrix(rows) => {
            Some(&["source", "target", "km"])
        }
        ends @ [_, _] if ends.iter().any(recurs) => Some(&["source", "target"]),
        _ => None,
    }
}

/// One of three sites has the shape of a list.
fn is_distance_matrix(rows: &[Row]) -> bool {
    let is_mirrored = |a: usize| (0..3).all(|b| rows[a].cell(b) == rows[b].cell(a));
    rows.len() == 3 && (0..3).all(|at| rows[at].cell(at) == "0" && is_mirrored(at))
}

/// The sites met so far.
#[derive(Default)]
struct Roster {
    nodes: Vec<Node>,
    names: Names,
}

/// `document` is a text table or a workbook.
pub(super) fn read(
    document: &Document,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, Refusal> {
    let fits = |grid: &Grid| SHAPE.fits(grid, options) || is_drawn(grid, options);
    let has_lengths = |grid: &Grid| SHAPE.has_column(grid, Field::Km, options);
    let readings =
        document.table(Kind::Links, Holder::OwnFile, [&fits, &has_lengths], options, notes)?;
    let readings = readings.unwrap_or_default();
    let is_drawn = readings.iter().any(|grid| is_drawn(grid, options));
    let mut table = Table::read(readings, if is_drawn { &DRAWN } else { &SHAPE }, options, notes)?;
    table.part_namesakes(notes);
    let sheet = table.rows().next().and_then(|row| row.sheet.clone());
    let topology = match is_drawn || !table.find(Field::Network).is_empty() {
        true => map::read(Layer::of_table(table), listed, notes)?,
        false => read_rows(table, notes)?,
    };
    Ok(Topology { sheet, ..topology })
}

pub(super) fn read_rows(mut table: Table, notes: &mut Notes) -> Result<Topology, Refusal> {
    table.bind_only(&ENDS, notes);
    let (reader, mut roster) = (LinkReader::new(&mut table, notes)?, Roster::default());
    let links = table.parse(&ENDS, notes, |cells, notes| {
        let [Some(source), Some(target)] = ENDS.map(|end| cells.text(end)) else { return Ok(None) };
        let ends = [source, target].map(|end| roster.enter(end, notes));
        Ok(reader.link(cells, notes).map(|link| Link { ends, ..link }))
    });
    let is_site = |end: &Column| roster.find(&end.title.text).is_some();
    if reader.lengths.title.is_none()
        && table.has_header()
        && ENDS.iter().flat_map(|&end| table.column(end)).any(is_site)
    {
        return Err("the first row may be a link or a header; put source,target above it".into());
    }
    let topology = Topology::new(roster.nodes, links.into_iter().flatten().collect());
    Ok(Topology { lengths: reader.lengths, lists_sites: false, ..topology })
}

impl Roster {
    /// The site with this name, in any case.
    fn find(&self, name: &str) -> Option<usize> {
        let is_same = |&site: &usize| self.nodes[site].id.to_lowercase() == name.to_lowercase();
        self.names.alike(name).first().copied().filter(is_same)
    }

    /// The same, but a new name makes a new site.
    fn enter(&mut self, name: &str, notes: &mut Notes) -> usize {
        let name = &*names::plain_number(name);
        let (known, alike) = (self.find(name), self.names.alike(name).first());
        if let Some(other) = alike.map(|&site| &self.nodes[site].id).filter(|&other| other != name)
        {
            let what = match known {
                Some(_) => "names that differ only in case, taken as one site",
                None => "names that look alike, kept as two sites",
            };
            notes.case(what, format!("{} and {}", quoted(name), quoted(other)));
        }
        known.unwrap_or_else(|| {
            self.names.add(self.nodes.len(), name);
            self.nodes.push(Node { id: name.into(), label: Some(name.into()), ..Node::default() });
            self.nodes.len() - 1
        })
    }
}
