//! A table with one link a row.

use fxhash::FxHashMap;

use crate::import::cable_columns::CableColumns;
use crate::import::fields::Field;
use crate::import::notes::{Notes, quoted};
use crate::import::table::{Column, ENDS, Grid, Row, Shape, Table, whole_or};
use crate::import::topology::{Link, Node, Topology, fibers_of};
use crate::import::units::UnitRule;
use crate::import::workbook::{Role, Workbook};
use crate::import::{Options, names, number};
use crate::model::limits;

const SHAPE: Shape = Shape {
    required: &ENDS,
    own: &[Field::Km, Field::Fibers, Field::Strands, Field::Hops],
    is_data: &|_| false,
    usual_header: &usual_header,
    expected: "a known format, or a table with a header such as source,target,km",
};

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
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let fits = |grid: &Grid| SHAPE.fits(grid, &options.columns);
    let has_lengths = |grid: &Grid| SHAPE.has_column(grid, Field::Km, &options.columns);
    let sheet = workbook.require(Role::Links, [&fits, &has_lengths], options, notes)?;
    Ok(Topology {
        sheet: Some(sheet.name.clone()),
        ..read(vec![sheet.grid.clone()], options, notes)?
    })
}

pub(super) fn read(
    readings: Vec<Grid>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let mut table = Table::read(readings, &SHAPE, options, notes)?;
    let ends = table.ends()?;
    let (length, hops) = (table.column(Field::Km)?, table.column(Field::Hops)?);
    let unit = if length.is_some() { table.column(Field::Unit)? } else { None };
    let fibers = table.column(Field::Fibers)?;
    let strands = if fibers.is_none() { table.column(Field::Strands)? } else { None };
    let cable = CableColumns::take(&mut table, options)?;

    let mut roster = Roster::default();
    let (rule, counts) = (UnitRule::new(options.length_unit), [1, limits::MAX_EDGES as u32]);
    let links = table.parse(&ends, notes, |row, notes| {
        let km = length.as_ref().map(|column| column.length(row, unit.as_ref(), rule));
        let ends = ends.each_ref().map(|end| roster.enter(end.text(row), notes));
        let fibers = match strands {
            Some(_) => fibers_of(whole_or(2, &strands, row, counts, notes)?, &row.origin(), notes),
            None => whole_or(1, &fibers, row, [0, counts[1]], notes)?,
        };
        Ok(Link {
            hops: whole_or(1, &hops, row, [0, limits::MAX_REACH], notes)?,
            fibers,
            terms: cable.read(row)?,
            ..Link::new(row.origin(), ends, km.transpose()?.flatten())
        })
    })?;
    let is_site =
        |end: &Column| roster.by_lowercase_name.contains_key(&end.title.text.to_lowercase());
    if length.is_none() && table.has_header() && ends.iter().any(is_site) {
        return Err("the first row may be a link or a header; put source,target above it".into());
    }
    let spare = table.spare_numbers(ends[1].index).next().filter(|_| length.is_none());
    let spare_column = spare.map(|column| column.title.text);
    Ok(Topology { spare_column, lists_sites: false, ..Topology::new(roster.nodes, links) })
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
