//! Maps: GeoJSON, KML, tables of WKT, and the Open Fibre Data Standard (OFDS). Points are sites,
//! and lines are links.

pub(crate) mod geojson;
mod joints;
pub(crate) mod kml;
mod layer;
mod lines;
mod nearby;
mod parts;
mod shape;
mod sites;

use fxhash::FxHashMap;

use super::Listed;
use super::link::LinkReader;
use crate::model::study::notes::Notes;
use crate::reading::import::names::UniqueNames;
use crate::reading::import::topology::{Link, Topology};
use crate::reading::import::{Refusal, lengths};
use joints::Branch;
use lines::{Identity, Line};
use sites::Sites;

pub(crate) use layer::{Feature, Layer, Point};

pub(super) fn read(
    mut layer: Layer,
    listed: &mut Listed,
    notes: &mut Notes,
) -> Result<Topology, Refusal> {
    let mut sites =
        Sites::new(layer.points(false, notes), listed.take().unwrap_or_default(), notes)?;
    let Layer { mut table, shapes } = layer;
    table.retain(|row| !matches!(shapes.get(&row.number), Some(Ok(shape)) if shape.is_site()));
    let identity = Identity::take(&mut table);
    let reader = LinkReader::new(&mut table, notes)?;
    let (lines, strokes) = lines::read(&table, shapes, &identity, &reader, &mut sites, notes);
    if lines.iter().any(|line| line.link.km.is_none() && line.drawn_km.is_some()) {
        lengths::suggest(&reader.lengths.spare, notes);
    }

    let mut branches = joints::branches(&strokes, &mut sites, notes)?.into_iter();
    let (mut cables, mut links) = (CableNames::default(), Vec::new());
    for line in lines {
        let own: Vec<_> = branches.by_ref().take(line.strokes).flatten().collect();
        links.extend(share_out(line, &own, &mut cables, notes));
    }
    let nodes = sites.into_nodes(links.iter_mut().flat_map(|link| &mut link.ends).collect(), notes);
    Ok(Topology { lengths: reader.lengths, ..Topology::new(nodes, links) })
}

/// One link for each branch, with its share of the length and the prices that the line states.
fn share_out(
    line: Line,
    branches: &[Branch],
    cables: &mut CableNames,
    notes: &mut Notes,
) -> Vec<Link> {
    let Line { mut link, drawn_km, name, .. } = line;
    if link.km.is_none() && drawn_km.is_some() {
        notes.case("links with no length, given that of their line", &link.origin);
    } else if branches.len() > 1 {
        notes.case("lengths shared out among the branches of a line", &link.origin);
    }
    link.km = link.km.or(drawn_km);
    let is_whole = branches.len() < 2;
    let stated = Some(link.cable.name.clone()).filter(|name| !name.is_empty());
    let branch = |&(ends, km): &Branch| {
        let share = if is_whole { 1.0 } else { km / drawn_km.unwrap_or(km) };
        let mut branch = Link { ends, ..link.clone() };
        branch.km = link.km.map(|km| km * share);
        branch.cable.price = link.cable.price.map(|price| price * share);
        branch.cable.build_price *= share;
        branch.cable.name = match (&stated, &name) {
            (Some(stated), _) if is_whole => cables.between(stated, branch.pair()),
            (Some(name), _) | (_, Some(name)) => cables.claim(name),
            (None, None) => String::new(),
        };
        branch
    };
    match line.is_named && is_whole {
        true => [(link.ends, 0.0)].iter().map(branch).collect(),
        false => branches.iter().map(branch).collect(),
    }
}

/// A map may give one name to a whole ring, but a study's cable joins two sites.
#[derive(Default)]
struct CableNames {
    taken: UniqueNames,
    stated: FxHashMap<(String, [usize; 2]), String>,
}

impl CableNames {
    /// A study keeps `|` for its lists.
    fn claim(&mut self, name: &str) -> String {
        self.taken.claim(name.replace('|', "/"))
    }

    /// The same for all lines that state this cable between these sites.
    fn between(&mut self, stated: &str, pair: [usize; 2]) -> String {
        let key = (stated.to_owned(), pair);
        let name = self.stated.get(&key).cloned().unwrap_or_else(|| self.claim(stated));
        self.stated.insert(key, name.clone());
        name
    }
}
