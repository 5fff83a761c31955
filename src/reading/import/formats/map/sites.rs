//! The sites of a map: its points, those of a separate layer, and what its lines name.

use std::cmp::Reverse;

use fxhash::FxHashMap;

use super::geojson::position;
use super::layer::Point;
use super::nearby::{Places, SAME_PLACE_KM};
use super::shape::{Position, on_globe};
use crate::model::sites::Site;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::formats::json::{json_text, member};
use crate::reading::import::geo::great_circle_km;
use crate::reading::import::names::{fold, plain_number, tidy};
use crate::reading::import::topology::Node;

#[derive(Default)]
pub(super) struct Sites {
    points: Vec<Point>,
    /// The map's own points come first, then those of the separate layer, then all others.
    own: usize,
    listed: usize,
    /// Each site with a name like this, and the column that has it.
    by_name: FxHashMap<String, Vec<(usize, usize)>>,
    /// For each column of names, how many ends of lines it knows.
    merits: FxHashMap<usize, usize>,
    places: Places,
    /// The map's own sites that the separate layer puts elsewhere.
    moves: Vec<(usize, Position)>,
}

impl Sites {
    pub fn new(own: Vec<Point>, layer: Vec<Point>, notes: &mut Notes) -> Result<Self, String> {
        let mut sites = Self::default();
        for point in own {
            point.fault.clone().map_or(Ok(()), Err)?;
            sites.add_once(point, notes);
        }
        sites.own = sites.points.len();
        let mut by_label = FxHashMap::<_, Vec<_>>::default();
        for (site, point) in sites.points.iter().enumerate() {
            by_label.entry(point.name().map(|name| fold(name))).or_default().push(site);
        }
        for point in layer {
            // Two layers number their points apart, so only a name tells that two are one.
            let own = point.name().and_then(|name| by_label.get(&Some(fold(name))));
            match own.map(Vec::as_slice) {
                Some(&[site]) => sites.moves.extend(point.position.map(|at| (site, at))),
                _ => sites.add_once(point, notes),
            }
        }
        sites.listed = sites.points.len();
        Ok(sites)
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn has_points(&self) -> bool {
        self.listed > 0
    }

    pub fn position(&self, site: usize) -> Option<Position> {
        self.points[site].position
    }

    /// The nearest site that is no junction, and the km to it.
    pub fn nearest(&self, at: Position, within_km: f64) -> Option<(usize, f64)> {
        self.places.nearest(at, within_km)
    }

    /// The nearest site, if that is one of the listed points.
    pub fn point_near(&self, at: Position, within_km: f64) -> Option<usize> {
        self.nearest(at, within_km).map(|(site, _)| site).filter(|&site| site < self.listed)
    }

    /// Points may have ids and names that are both numbers. The lines use one kind throughout.
    pub fn expect<'a>(&mut self, ends: impl Iterator<Item = &'a str>) {
        for end in ends {
            let found = self.by_name.get(&fold(&end_of(end).names[0]));
            let mut columns: Vec<_> =
                found.into_iter().flatten().map(|&(_, column)| column).collect();
            columns.sort_unstable();
            columns.dedup();
            columns.into_iter().for_each(|column| *self.merits.entry(column).or_default() += 1);
        }
    }

    pub fn knows(&self, network: &str, end: &str) -> bool {
        !self.called(network, &end_of(end)).is_empty()
    }

    /// The site that a line names.
    pub fn named(&mut self, network: &str, end: &str) -> Result<usize, String> {
        let mut point = Point { network: network.into(), ..end_of(end) };
        let name = quoted(&point.names[0]);
        match self.called(network, &point)[..] {
            [site] => Ok(site),
            [_, ..] => Err(format!("several points have the id or name {name}")),
            [] if self.own > 0 && !end.starts_with('{') => {
                Err(format!("{name} is no point's id or name"))
            }
            [] => {
                point.position.map(on_globe).transpose()?;
                point.names.reverse();
                Ok(self.add(point))
            }
        }
    }

    /// Puts named sites that have no position at the ends of their line. Returns whether the line
    /// is drawn from the second to the first.
    pub fn place(&mut self, sites: [usize; 2], mut ends: [Position; 2]) -> bool {
        let miss = |ends: [Position; 2]| -> f64 {
            (0..2)
                .filter_map(|at| Some(great_circle_km([self.position(sites[at])?, ends[at]])))
                .sum()
        };
        let is_reversed = miss([ends[1], ends[0]]) < miss(ends);
        if is_reversed {
            ends.reverse();
        }
        for (site, at) in sites.into_iter().zip(ends) {
            if self.position(site).is_none() {
                self.points[site].position = Some(at);
                self.places.add(at, site);
            }
        }
        is_reversed
    }

    pub fn add_junction(&mut self, at: Position) -> usize {
        self.points.push(Point { position: Some(at), ..Point::default() });
        self.points.len() - 1
    }

    /// Leaves out the points of the separate layer that no line reaches, and renumbers `ends`.
    pub fn into_nodes(mut self, mut ends: Vec<&mut usize>, notes: &mut Notes) -> Vec<Node> {
        let mut is_kept: Vec<_> = (0..self.len()).map(|site| site < self.own).collect();
        ends.iter().for_each(|end| is_kept[**end] = true);
        for (site, at) in self.moves {
            if self.points[site].position.replace(at).is_some_and(|old| old != at) {
                notes.case("positions that the list of sites replaces", &self.points[site].origin);
            }
        }
        let (mut nodes, mut node_of) = (Vec::new(), Vec::new());
        for (point, is_kept) in self.points.into_iter().zip(is_kept) {
            node_of.push(nodes.len());
            let label = point.label().cloned();
            if !is_kept {
                notes.case(
                    "sites that no line reaches, skipped",
                    label.as_deref().map_or(point.origin, quoted),
                );
                continue;
            }
            nodes.push(Node {
                id: point.id.clone().unwrap_or_else(|| format!("#{}", nodes.len() + 1)),
                aliases: point.aliases(label.as_deref().unwrap_or_default()).collect(),
                label,
                status: point.status,
                site: Site { position: point.position, ..Site::default() },
            });
        }
        ends.iter_mut().for_each(|end| **end = node_of[**end]);
        nodes
    }

    /// The sites with the name of `end` as written, or else with one like it.
    fn called(&self, network: &str, end: &Point) -> Vec<usize> {
        let name = &end.names[0];
        let may_be = |&&(site, column): &&(usize, usize)| {
            let point = &self.points[site];
            share_network(network, &point.network)
                && if site >= self.listed {
                    point.names[column].to_lowercase() == name.to_lowercase()
                } else {
                    // Under another name, an id of a separate layer only numbers its rows.
                    let names = end.names.get(1).zip(point.name());
                    site < self.own || names.is_none_or(|(a, b)| fold(a) == fold(b))
                }
        };
        let alike = self.by_name.get(&fold(name)).into_iter().flatten().filter(may_be);
        let merit = |&(site, column): &(usize, usize)| {
            let is_exact = self.points[site].names.get(column).is_some_and(|own| own == name);
            (is_exact, self.merits.get(&column), Reverse(column))
        };
        let best = alike.clone().map(merit).max();
        alike.filter(|entry| Some(merit(entry)) == best).map(|&(site, _)| site).collect()
    }

    /// A join or a merge of layers repeats points, at times with no name.
    fn add_once(&mut self, point: Point, notes: &mut Notes) {
        let near = point.position.and_then(|at| self.nearest(at, SAME_PLACE_KM));
        let twin = near.map(|(site, _)| site).filter(|&site| {
            let other = &self.points[site];
            let ids = point.id.as_ref().zip(other.id.as_ref());
            let names = point.name().zip(other.name());
            share_network(&point.network, &other.network)
                && names.or(ids).is_none_or(|(a, b)| a == b)
        });
        let Some(site) = twin else {
            self.add(point);
            return;
        };
        notes.case("repeated points, read once", &point.origin);
        self.index(&point, site);
        if self.points[site].label().is_none() {
            self.points[site].names = point.names;
        }
    }

    fn add(&mut self, point: Point) -> usize {
        let site = self.points.len();
        self.index(&point, site);
        point.position.into_iter().for_each(|at| self.places.add(at, site));
        self.points.push(point);
        site
    }

    fn index(&mut self, point: &Point, site: usize) {
        for (column, name) in point.names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let entries = self.by_name.entry(fold(name)).or_default();
            if entries.last() != Some(&(site, column)) {
                entries.push((site, column));
            }
        }
    }
}

fn share_network(a: &str, b: &str) -> bool {
    a == b || a.is_empty() || b.is_empty()
}

/// What a line says of its end, with the name that it goes by first. OFDS puts the whole node there.
fn end_of(text: &str) -> Point {
    let node = text
        .starts_with('{')
        .then(|| serde_json::from_str(text).ok())
        .flatten()
        .unwrap_or_default();
    let mut names: Vec<_> =
        ["id", "name"].iter().filter_map(|key| json_text(member(&node, key))).collect();
    names.extend(names.is_empty().then(|| text.into()));
    names.iter_mut().for_each(|name| *name = plain_number(&tidy(name)));
    let position = position(member(member(&node, "location"), "coordinates")).ok();
    Point { id: Some(names[0].clone()), names, position, ..Point::default() }
}
