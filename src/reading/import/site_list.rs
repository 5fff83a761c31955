//! The positions and names of sites, from a table or from the points of a map.

use std::cmp::Reverse;

use super::directory::Directory;
use super::document::{Document, Holder};
use super::formats::{self, Layer, Point, gnpy};
use super::table::{Grid, Shape, Table};
use super::topology::{Link, Topology};
use super::{Files, Options, Refusal, names};
use crate::model::fault::Choice;
use crate::model::quote::quoted;
use crate::model::sites::Coordinates;
use crate::model::study::notes::{Notes, refuse};
use crate::reading::schema::number::numeral;
use crate::reading::schema::{Field, Kind, Word};

const EXPECTED: &str = "a header such as name,latitude,longitude";
const NO_POSITION: &str = "the list has no position for any site of the network";

/// The links in `document`, with the sites of their own file or else those of its own sheet.
pub(super) fn read_network(
    files: &Files,
    document: &Document,
    options: &Options,
    notes: &mut Notes,
) -> Option<Topology> {
    let (file, list) = (&files.topology, files.sites.as_ref());
    let mut points = notes.on(list.unwrap_or(file), |notes| match list {
        Some(list) => read(&Document::open(list, options, notes)?, Holder::OwnFile, options, notes),
        // GNPy's sheet of sites is read with its links.
        None if options.sheet(Kind::Sites).is_none()
            && gnpy::workbook::sheets(document, options).is_some() =>
        {
            Ok(None)
        }
        None => read(document, Holder::Topology, options, notes),
    })?;
    let fault = points.iter().flatten().find_map(|point| point.fault.clone());
    // A map takes the points, since its lines end at them.
    let topology = notes.on(file, |notes| formats::read(document, &mut points, options, notes));
    if let (Some(why), None) = (fault, &points) {
        return notes.on(list.unwrap_or(file), |_| Err(why.into()));
    }
    let mut topology = topology?;
    if topology.links.is_empty() {
        return notes.on(file, |_| Err("the network has no links".into()));
    } else if let Some(points) = points {
        names::assign(&mut topology.nodes, &mut Notes::default());
        notes.on(list.unwrap_or(file), |notes| Ok(apply(&points, &mut topology, notes)?))?;
    }
    notes.about(&file.name);
    names::assign(&mut topology.nodes, notes);
    follow_status(&mut topology, options.answers.site_status, notes);
    Some(topology)
}

/// A site that is not in service may take its links with it, or be a slip of the list.
fn follow_status(topology: &mut Topology, is_followed: Option<bool>, notes: &mut Notes) {
    let status = |link: &Link| link.ends.iter().filter_map(|&end| topology.nodes[end].status).max();
    let statuses: Vec<_> = topology.links.iter().map(status).collect();
    let is_at_odds = |(link, status): &(&Link, &Option<Word>)| {
        **status == Some(Word::Retired) || **status == Some(Word::Planned) && link.cable.fibers > 0
    };
    let Some((link, _)) = topology.links.iter().zip(&statuses).find(is_at_odds) else { return };
    match is_followed {
        None => {
            let doubt = format!(
                "by their status, sites are not in service though their links are, such as {}",
                topology.describe(link)
            );
            let answers = [
                (true, "such links are candidates or left out"),
                (false, "leave the sites' status unread"),
            ];
            notes.doubt("", doubt, Choice::either("site_status", answers));
        }
        Some(true) => {
            let mut statuses = statuses.into_iter();
            topology.links.retain_mut(|link| {
                let status = statuses.next().flatten();
                link.cable.fibers *= u32::from(status != Some(Word::Planned));
                status != Some(Word::Retired)
            });
        }
        Some(false) => {}
    }
}

/// `None` if no sites lie beside the links.
fn read(
    document: &Document,
    holder: Holder,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Vec<Point>>, Refusal> {
    let fits = |grid: &Grid| fits(grid, options);
    let points =
        match (document.table(Kind::Sites, holder, [&fits, &fits], options, notes)?, document) {
            (Some(readings), _) => from_table(readings, options, notes)?,
            _ if holder == Holder::Topology => return Ok(None),
            (_, Document::Map(features)) => {
                Layer::of_features(features, Kind::Sites, options)?.points(false, notes)
            }
            _ => return Err("expected sites: a table, a workbook, GeoJSON or KML".into()),
        };
    if points.is_empty() && holder == Holder::OwnFile {
        Err(NO_POSITION.into())
    } else {
        Ok(Some(points))
    }
}

/// Nothing but a header tells latitude from longitude.
fn with_axes() -> Shape<'static> {
    Shape::with_header(Kind::Sites, &[Field::Name, Field::Latitude, Field::Longitude], EXPECTED)
}

/// That of a layer of points, or of the nodes of OFDS, which need no location.
fn layer_shape(grid: &Grid, options: &Options) -> Option<Shape<'static>> {
    let required: &[Field] = match grid.has_shapes("point") {
        true => &[Field::Name, Field::Geometry],
        false => &[Field::Name, Field::Network],
    };
    Some(Shape::with_header(Kind::Sites, required, EXPECTED))
        .filter(|shape| shape.fits(grid, options))
}

pub(crate) fn fits(grid: &Grid, options: &Options) -> bool {
    with_axes().fits(grid, options) || layer_shape(grid, options).is_some()
}

fn from_table(
    readings: Vec<Grid>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Point>, Refusal> {
    let has_axes = readings.iter().any(|grid| with_axes().fits(grid, options));
    let shape = readings.iter().filter(|_| !has_axes).find_map(|grid| layer_shape(grid, options));
    let mut layer = match shape {
        Some(shape) => Layer::of_table(Table::read(readings, &shape, options, notes)?),
        None => Layer::of_coordinates(Table::read(readings, &with_axes(), options, notes)?, notes),
    };
    Ok(layer.points(true, notes))
}

/// Puts the listed sites on the globe. Those that the links know by number get their names.
fn apply(points: &[Point], topology: &mut Topology, notes: &mut Notes) -> Result<(), String> {
    let point_of = match_up(points, topology, notes)?;
    if point_of.iter().flatten().all(|point| point.position.is_none()) {
        return Err(NO_POSITION.into());
    }
    let was_planar = topology.coordinates == Coordinates::Planar;
    topology.coordinates = Coordinates::Geographic;
    for (index, point) in point_of.into_iter().enumerate() {
        let (name, position) = (topology.name(index), point.and_then(|point| point.position));
        let node = &mut topology.nodes[index];
        if position.is_some() || was_planar {
            let old = std::mem::replace(&mut node.site.position, position);
            if old.is_some() && old != position {
                notes.case("positions of the topology that this list replaces", &name);
            }
        }
        let Some(point) = point else { continue };
        node.status = point.status;
        let is_numbered = node.label.as_ref() == Some(&node.id) && numeral(&node.id).is_some();
        if let Some(label) = point.label().filter(|label| is_numbered && numeral(label).is_none()) {
            notes.case("numbered sites, given their names", format!("{name} as {}", quoted(label)));
            node.label = Some(label.clone());
        }
        node.aliases.extend(point.aliases(node.label.as_ref().unwrap_or(&node.id)));
    }
    Ok(())
}

/// The entry of each site, if it has one.
fn match_up<'a>(
    points: &'a [Point],
    topology: &Topology,
    notes: &mut Notes,
) -> Result<Vec<Option<&'a Point>>, String> {
    let directory = Directory::new(topology);
    let column = naming_column(points, &directory);
    let (mut point_of, mut faults) = (vec![None::<&Point>; topology.nodes.len()], Vec::new());
    for point in points {
        let (name, origin) = (point.names.get(column).map_or("", String::as_str), &point.origin);
        match directory.find(name, notes) {
            Err(why) if !directory.knows(name) => {
                notes.case(
                    "entries that name no site of the network, skipped",
                    format!("{origin}: {why}"),
                );
            }
            Err(why) => faults.push(format!("{origin}: {why}")),
            Ok(_) if point.fault.is_some() => faults.extend(point.fault.clone()),
            Ok(site) => match (point_of[site].and_then(|old| old.position), point.position) {
                (Some(old), Some(new)) if old != new => {
                    faults.push(format!("{origin}: a second position for {}", topology.name(site)));
                }
                (Some(_), _) => {}
                (None, _) => point_of[site] = Some(point),
            },
        }
    }
    refuse(faults.into_iter(), "Correct each entry, or leave it out.")?;
    Ok(point_of)
}

/// A list may have an id, a name and a city, and the links use one of them. Ids that contradict
/// the names only number the list's own rows.
fn naming_column(points: &[Point], directory: &Directory) -> usize {
    let sites_by = |column: usize| -> Vec<_> {
        let site = |name| {
            directory.knows(name).then(|| directory.find(name, &mut Notes::default()).ok())?
        };
        points.iter().map(|point| site(&point.names[column])).collect()
    };
    let columns: Vec<_> = (0..points.first().map_or(0, |p| p.names.len())).map(sites_by).collect();
    let is_numbers =
        |column: usize| points.iter().all(|point| numeral(&point.names[column]).is_some());
    let is_contradicted = |column: usize| {
        let differ =
            |(a, b): (&Option<usize>, &Option<usize>)| a.zip(*b).is_some_and(|(a, b)| a != b);
        column > 0
            && is_numbers(column)
            && !is_numbers(0)
            && columns[0].iter().zip(&columns[column]).any(differ)
    };
    let merit = |&column: &usize| Reverse(columns[column].iter().flatten().count());
    (0..columns.len()).filter(|&column| !is_contradicted(column)).min_by_key(merit).unwrap_or(0)
}
