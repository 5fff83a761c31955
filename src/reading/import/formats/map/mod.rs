//! Maps: GeoJSON, KML, tables of WKT, and the Open Fibre Data Standard (OFDS). Points are sites,
//! and lines are links.

mod geojson;
mod joints;
mod kml;
mod layer;
mod lines;
mod nearby;
mod parts;
mod shape;
mod sites;

use fxhash::FxHashMap;

use super::Listed;
use super::link::LinkColumns;
use crate::model::study::notes::Notes;
use crate::reading::import::Options;
use crate::reading::import::geo::great_circle_km;
use crate::reading::import::lengths::{self, METER_RATIO};
use crate::reading::import::names::UniqueNames;
use crate::reading::import::topology::{Link, Topology};
use joints::Branch;
use lines::Line;
use sites::Sites;

pub(in crate::reading::import) use geojson::is_map;
pub(in crate::reading::import) use layer::{Layer, NameColumns, Point};

pub(super) fn read(
    mut layer: Layer,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    let mut sites = Sites::new(layer.points(false), listed.take().unwrap_or_default(), notes)?;
    let columns = LinkColumns::take(&mut layer.table, options, notes)?;
    let (mut lines, strokes) = lines::read(&mut layer, &columns, &mut sites, notes)?;
    settle_unit(&mut lines, &sites, notes);
    let spare_columns = columns.review_unused(&layer.table, notes);
    if lines.iter().any(|line| line.link.km.is_none() && line.drawn_km.is_some()) {
        lengths::suggest(&spare_columns, notes);
    }

    let mut branches = joints::branches(&strokes, &mut sites, notes)?.into_iter();
    let mut cables =
        CableNames { taken: UniqueNames::new(std::iter::empty()), stated: FxHashMap::default() };
    let mut links = Vec::new();
    for line in lines {
        let own: Vec<_> = branches.by_ref().take(line.strokes).flatten().collect();
        links.extend(share_out(line, &own, &mut cables, notes));
    }
    let nodes = sites.into_nodes(links.iter_mut().flat_map(|link| &mut link.ends).collect(), notes);
    Ok(Topology { spare_columns, ..Topology::new(nodes, links) })
}

/// Maps often give meters with no word of it, and their own geometry shows that.
fn settle_unit(lines: &mut [Line], sites: &Sites, notes: &mut Notes) {
    let on_map = |line: &Line| {
        let between = || {
            let [a, b] = line.link.ends.map(|end| sites.position(end));
            Some(great_circle_km([a?, b?]))
        };
        line.drawn_km.or_else(between).filter(|&km| km > 0.0)
    };
    let count = |km: fn(&Line) -> Option<f64>, fits: fn(f64) -> bool| {
        lines.iter().filter_map(|line| Some(km(line)? / on_map(line)?)).filter(|&r| fits(r)).count()
    };
    let too_long = |km| count(km, |ratio| ratio > METER_RATIO);
    let cured = too_long(|line| line.link.km) - too_long(|line| line.km_if_meters);
    if cured > 0 && count(|line| line.link.km, |ratio| ratio <= METER_RATIO) <= cured / 10 {
        notes.warn(
            "the lengths are about a thousand times those on the map, so they are read as metres; \
             --length-unit km keeps them",
        );
        lines.iter_mut().for_each(|line| line.link.km = line.km_if_meters);
    }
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
    let name = link.terms.cable.take_if(|_| !is_whole).or(name);
    let branch = |&(ends, km): &Branch| {
        let share = if is_whole { 1.0 } else { km / drawn_km.unwrap_or(km) };
        let mut branch = Link { ends, ..link.clone() };
        let amounts = [&mut branch.km, &mut branch.terms.price, &mut branch.terms.build_price];
        amounts.into_iter().flatten().for_each(|amount| *amount *= share);
        branch.terms.cable = match &branch.terms.cable {
            Some(stated) => Some(cables.between(stated, branch.pair())),
            None => name.as_deref().map(|name| cables.claim(name)),
        };
        branch
    };
    match line.is_named && is_whole {
        true => [(link.ends, 0.0)].iter().map(branch).collect(),
        false => branches.iter().map(branch).collect(),
    }
}

/// A map may give one name to a whole ring, but a study's cable joins two sites.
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
