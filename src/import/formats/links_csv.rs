//! A table with one link a row.

use fxhash::FxHashMap;

use crate::import::notes::{Notes, quoted};
use crate::import::table::{Column, Shape, Table, names_both_ends, whole_or};
use crate::import::topology::{Link, Node, Topology};
use crate::import::{Options, fields, names, number};
use crate::model::limits;
use crate::sites::Coordinates;

const SHAPE: Shape = Shape {
    is_header: &names_both_ends,
    usual_header: &["source", "target", "km"],
    is_plain_data: &|row| {
        let mark = Some(number::DecimalMark::Point);
        row.cells.len() == 3 && number::length(row.cell(2), mark, 1.0).is_ok()
    },
    expected: "GML, GraphML, JSON, or CSV with a header such as source,target,km",
};

/// The sites met so far.
#[derive(Default)]
struct Roster {
    nodes: Vec<Node>,
    by_lowercase_name: FxHashMap<String, usize>,
    by_folded_name: FxHashMap<String, usize>,
}

pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
    let mut table = Table::read(text, &SHAPE, options.decimal, notes)?;
    let ends = table.ends()?;
    let (hops, fibers) = (table.named(fields::HOPS)?, table.named(fields::FIBERS)?);
    let field = options.length_field.as_deref();
    let length = table.column(|key| fields::length_unit(key, field).is_some())?;
    let unit =
        length.as_ref().and_then(|column| fields::length_unit(&names::key(&column.title), field));
    if let (Some(field), None) = (field, &length) {
        return Err(format!("no column has the name of the --length-field {}", quoted(field)));
    }

    let mut roster = Roster::default();
    let links = table.parse(&ends, notes, |row, notes| {
        let km = length.as_ref().zip(unit).map(|(column, unit)| column.length(row, unit));
        let ends = ends.each_ref().map(|end| roster.enter(end.text(row), notes));
        Ok(Link {
            hops: whole_or(1, &hops, row, [0, limits::MAX_REACH], notes)?,
            fibers: whole_or(1, &fibers, row, [1, limits::MAX_EDGES as u32], notes)?,
            ..Link::new(row.origin(), ends, km.transpose()?.flatten())
        })
    })?;
    let is_site = |end: &Column| roster.by_lowercase_name.contains_key(&end.title.to_lowercase());
    if length.is_none() && ends.iter().any(is_site) {
        return Err("the first row may be a link or a header; put source,target above it".into());
    }
    Ok(Topology { nodes: roster.nodes, links, coordinates: Coordinates::Geographic })
}

impl Roster {
    /// The site with this name, in any case. A new name makes a new site.
    fn enter(&mut self, name: &str, notes: &mut Notes) -> usize {
        let new = self.nodes.len();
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
