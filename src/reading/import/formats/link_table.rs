//! A table with one link a row.

use fxhash::FxHashMap;

use super::link::{LINK_FIELDS, LinkColumns};
use super::{Layer, Listed, map};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::fields::Field;
use crate::reading::import::table::{Column, ENDS, Grid, Row, Shape, Table};
use crate::reading::import::topology::{Link, Node, Topology};
use crate::reading::import::workbook::{Role, Workbook};
use crate::reading::import::{Options, names, number};

const SHAPE: Shape = Shape {
    required: &ENDS,
    own: &LINK_FIELDS,
    is_data: &|_| false,
    usual_header: &usual_header,
    expected: "a known format, or a table with a header such as source,target,km",
};

/// Lines in well-known text need name no ends.
const DRAWN: Shape = Shape { required: &[Field::Geometry], usual_header: &|_| None, ..SHAPE };

fn is_drawn(grid: &Grid, options: &Options) -> bool {
    grid.has_shapes("linestring") && DRAWN.fits(grid, &options.columns)
}

fn usual_header(rows: &[Row]) -> Option<&'static [&'static str]> {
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
    by_lowercase_name: FxHashMap<String, usize>,
    by_folded_name: FxHashMap<String, usize>,
}

pub(super) fn read_sheet(
    workbook: &Workbook,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let fits = |grid: &Grid| SHAPE.fits(grid, &options.columns) || is_drawn(grid, options);
    let has_lengths = |grid: &Grid| SHAPE.has_column(grid, Field::Km, &options.columns);
    let sheet = workbook.require(Role::Links, [&fits, &has_lengths], options, notes)?;
    Ok(Topology {
        sheet: Some(sheet.name.clone()),
        ..read(vec![sheet.grid.clone()], listed, options, notes)?
    })
}

pub(super) fn read(
    readings: Vec<Grid>,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let is_drawn = readings.iter().any(|grid| is_drawn(grid, options));
    let table = Table::read(readings, if is_drawn { &DRAWN } else { &SHAPE }, options, notes)?;
    let is_ofds = !table.candidates(Field::Network).is_empty();
    match is_drawn || is_ofds {
        true => map::read(Layer::of_table(table), listed, options, notes),
        false => read_rows(table, options, notes),
    }
}

pub(super) fn read_rows(
    mut table: Table,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let ends = table.ends()?;
    let columns = LinkColumns::take(&mut table, options, notes)?;
    let mut roster = Roster::default();
    let links = table.parse(&ends, notes, |row, notes| {
        let ends = ends.each_ref().map(|end| roster.enter(end.text(row), notes));
        Ok(columns.link(row, notes)?.map(|link| Link { ends, ..link }))
    })?;
    let is_site =
        |end: &Column| roster.by_lowercase_name.contains_key(&end.title.text.to_lowercase());
    if columns.length.is_none() && table.has_header() && ends.iter().any(is_site) {
        return Err("the first row may be a link or a header; put source,target above it".into());
    }
    let topology = Topology::new(roster.nodes, links.into_iter().flatten().collect());
    Ok(Topology {
        spare_columns: columns.review_unused(&table, notes),
        lists_sites: false,
        ..topology
    })
}

impl Roster {
    /// The site with this name, in any case. A new name makes a new site.
    fn enter(&mut self, name: &str, notes: &mut Notes) -> usize {
        let (name, new) = (&*names::plain_number(name), self.nodes.len());
        let index = *self.by_lowercase_name.entry(name.to_lowercase()).or_insert(new);
        if index == new {
            self.nodes.push(Node { id: name.into(), label: Some(name.into()), ..Node::default() });
        }
        let alike = *self.by_folded_name.entry(names::fold(name)).or_insert(index);
        let beside =
            |other: usize| format!("{} and {}", quoted(name), quoted(&self.nodes[other].id));
        if self.nodes[index].id != name {
            notes.case("names that differ only in case, taken as one site", beside(index));
        } else if index == new && alike != new {
            notes.case("names that look alike, kept as two sites", beside(alike));
        }
        index
    }
}
