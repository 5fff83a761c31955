//! The positions of sites, from a table or from the points of a map.

use std::cmp::Reverse;

use super::directory::Directory;
use super::document::Document;
use super::fields::{Field, NAME};
use super::formats::{self, geojson};
use super::notes::Notes;
use super::table::{Column, Grid, Shape, Table};
use super::topology::{Node, Topology};
use super::workbook::Role;
use super::{Options, names};
use crate::sites::Coordinates;

type Positions = Vec<Option<[f64; 2]>>;

/// Nothing but a header tells latitude from longitude.
fn shape() -> Shape<'static> {
    let required = &[Field::Name, Field::Latitude, Field::Longitude];
    Shape::with_header(required, "a header such as name,latitude,longitude")
}

/// Puts the listed sites on the globe.
pub(super) fn apply(
    document: &Document,
    topology: &mut Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), String> {
    document.require_workbook_for(options.sheets.sites.as_ref())?;
    let fits = |grid: &Grid| shape().fits(grid, &options.columns);
    let positions = match document {
        Document::Table(text) => read(Grid::readings(text), topology, options, notes)?,
        Document::Workbook(workbook) => {
            let sheet = workbook.require(Role::Sites, [&fits, &fits], options, notes)?;
            read(vec![sheet.grid.clone()], topology, options, notes)?
        }
        Document::Json(json) if geojson::is_map(json) => {
            from_points(geojson::points(json, options, notes)?, topology, notes)?
        }
        _ => return Err("expected sites: a table, a workbook or GeoJSON points".into()),
    };
    replace(topology, positions, notes)
}

/// Uses the sheet of sites that lies beside the links, if there is one.
pub(super) fn apply_included(
    document: &Document,
    topology: &mut Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), String> {
    let Document::Workbook(workbook) = document else {
        return document.require_workbook_for(options.sheets.sites.as_ref());
    };
    if options.sheets.sites.is_none() && formats::has_read_sites(document, options) {
        return Ok(());
    }
    let fits = |grid: &Grid| shape().fits(grid, &options.columns);
    let Some(sheet) = workbook.find(Role::Sites, [&fits, &fits], options, notes)? else {
        return Ok(());
    };
    let positions = read(vec![sheet.grid.clone()], topology, options, notes)?;
    replace(topology, positions, notes)
}

fn replace(topology: &mut Topology, positions: Positions, notes: &mut Notes) -> Result<(), String> {
    if positions.iter().all(Option::is_none) {
        return Err("the list has no position for any site of the network".into());
    }
    let was_planar = topology.coordinates == Coordinates::Planar;
    topology.coordinates = Coordinates::Geographic;
    for (index, position) in positions.into_iter().enumerate() {
        if position.is_some() || was_planar {
            let old = std::mem::replace(&mut topology.nodes[index].site.position, position);
            if old.is_some() && old != position {
                notes.case(
                    "positions of the topology that this list replaces",
                    topology.name(index),
                );
            }
        }
    }
    Ok(())
}

fn read(
    readings: Vec<Grid>,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Positions, String> {
    let mut table = Table::read(readings, &shape(), options, notes)?;
    let mut placer = Placer::new(topology);
    // A list may have an id, a name and a city: the links use one of them.
    let merit = |column: &Column| {
        let known = table.rows().filter(|row| placer.directory.knows(column.text(row))).count();
        (Reverse(known), NAME.iter().position(|&name| name == column.title.key))
    };
    let name = table.candidates(Field::Name).into_iter().min_by_key(merit);
    let name = table.take(name.ok_or("no column of names")?);
    let (longitude, latitude) = (table.require(Field::Longitude)?, table.require(Field::Latitude)?);

    table.parse(std::slice::from_ref(&name), notes, |row, notes| {
        let Some(site) = placer.find(name.text(row), &row.origin(), notes)? else { return Ok(()) };
        match (longitude.coordinate(row)?, latitude.coordinate(row)?) {
            (Some(x), Some(y)) if Coordinates::Geographic.admit([x, y]) => placer.put(site, [x, y]),
            (Some(x), Some(y)) => Err(format!("latitude {y}, longitude {x} is off the globe")),
            (None, None) => Ok(()),
            _ => Err("expected both a latitude and a longitude, or neither".into()),
        }
    })?;
    Ok(placer.positions)
}

fn from_points(
    points: Vec<Node>,
    topology: &Topology,
    notes: &mut Notes,
) -> Result<Positions, String> {
    let mut placer = Placer::new(topology);
    for Node { id, label, site, .. } in points {
        let name = label.filter(|label| placer.directory.knows(label)).unwrap_or(names::tidy(&id));
        if let Some((site, position)) = placer.find(&name, "a point", notes)?.zip(site.position) {
            placer.put(site, position)?;
        }
    }
    Ok(placer.positions)
}

struct Placer<'a> {
    topology: &'a Topology,
    directory: Directory<'a>,
    positions: Positions,
}

impl<'a> Placer<'a> {
    fn new(topology: &'a Topology) -> Self {
        let positions = vec![None; topology.nodes.len()];
        Self { topology, directory: Directory::new(topology), positions }
    }

    /// `None` for a site that the network lacks.
    fn find(
        &mut self,
        name: &str,
        origin: &str,
        notes: &mut Notes,
    ) -> Result<Option<usize>, String> {
        match self.directory.find(name, notes) {
            Err(why) if !self.directory.knows(name) => {
                notes.case(
                    "entries that name no site of the network, skipped",
                    format!("{origin}: {why}"),
                );
                Ok(None)
            }
            found => found.map(Some),
        }
    }

    fn put(&mut self, site: usize, position: [f64; 2]) -> Result<(), String> {
        match self.positions[site].replace(position) {
            Some(old) if old != position => {
                Err(format!("a second position for {}", self.topology.name(site)))
            }
            _ => Ok(()),
        }
    }
}
