//! Reads each line of a layer, with the sites that it names.

use fxhash::FxHashMap;

use super::joints::{Stroke, allowed_miss};
use super::parts;
use super::shape::{Path, Shape};
use super::sites::Sites;
use crate::model::study::notes::Notes;
use crate::reading::import::formats::link::LinkReader;
use crate::reading::import::geo::great_circle_km;
use crate::reading::import::table::{Column, ENDS, Row, Table};
use crate::reading::import::topology::Link;
use crate::reading::schema::number::numeral;
use crate::reading::schema::{Field, NETWORK};

pub(super) struct Line {
    /// What it states. The ends count only if it `is_named`.
    pub link: Link,
    pub is_named: bool,
    pub name: Option<String>,
    pub drawn_km: Option<f64>,
    /// How many of the map's strokes it has.
    pub strokes: usize,
}

/// The columns that tell which line a row is, and where it ends.
pub(super) struct Identity {
    ends: [Vec<Column>; 2],
    names: Vec<Column>,
    network: Option<Column>,
}

/// The strokes follow the order of the lines.
pub(super) fn read(
    table: &Table,
    mut shapes: FxHashMap<usize, Result<Shape, String>>,
    identity: &Identity,
    reader: &LinkReader,
    sites: &mut Sites,
    notes: &mut Notes,
) -> (Vec<Line>, Vec<Stroke>) {
    sites.expect(table.rows().filter_map(|row| identity.ends(row)).flatten());
    let mut strokes = Vec::new();
    let lines = table.parse(&[], notes, |cells, notes| {
        let row = cells.row;
        let names = identity.ends(row);
        let shape = match shapes.remove(&row.number) {
            Some(Err(why)) if names.is_some() && cells.typed(Field::Km).next().is_some() => {
                notes.case("geometries that are not used", row.blame(&why));
                Shape::default()
            }
            shape => shape.transpose()?.unwrap_or_default(),
        };
        if shape.lines.is_empty() && (shape.has_area || names.is_none()) {
            match shape.has_area {
                true => notes.case("areas, left out", row.origin()),
                false => notes
                    .warn_of_case("features with no geometry and no ends, left out", row.origin()),
            }
            return Ok(None);
        }
        let Some(mut link) = reader.link(cells, notes) else { return Ok(None) };
        let mut paths = parts::join(shape.lines);
        let forks = parts::fork(&paths)?;
        // One stated length says that the parts are one line.
        if paths.len() > 1 && !forks && names.is_none() && link.km.is_some() {
            paths = parts::bridge(paths);
            notes.case("lines with gaps between their parts, closed", row.origin());
        }
        let drawn_km = paths.iter().map(Path::km).reduce(|a, b| a + b);
        let network = identity.network.as_ref().map_or("", |column| column.text(row));
        let ends =
            names.map(|names| named_ends(names, network, &paths, sites)).transpose()?.flatten();

        let mut named = None;
        if let Some(ends) = ends.filter(|_| !forks) {
            link.ends = ends;
            match &paths[..] {
                [only] => named = Some(as_drawn(ends, only, &row.origin(), sites, notes)),
                _ => paths.clear(),
            }
        } else if ends.is_some_and(|ends| ends.iter().any(|&end| sites.position(end).is_none())) {
            return Err("a line that forks names only two ends; give its sites as points".into());
        } else if names.is_some() {
            notes.case("lines that fork or name an unknown site, joined by position", row.origin());
        } else if paths.len() > 1 && !forks && link.km.is_some() {
            return Err("one length for parts that do not touch; name the ends, or split it".into());
        } else if paths.len() > 1 && !forks {
            notes.case("lines whose parts do not touch, read as a link each", row.origin());
        }
        let line = Line {
            link,
            is_named: ends.is_some() && !forks,
            name: identity.name(row),
            drawn_km,
            strokes: paths.len(),
        };
        strokes.extend(paths.into_iter().map(|path| Stroke { origin: row.origin(), path, named }));
        Ok(Some(line))
    });
    (lines.into_iter().flatten().collect(), strokes)
}

/// `None` if the names are not those of the points at which the line ends.
fn named_ends(
    names: [&str; 2],
    network: &str,
    paths: &[Path],
    sites: &mut Sites,
) -> Result<Option<[usize; 2]>, String> {
    let ends_at_points = |path: &Path| {
        path.ends().iter().all(|&end| sites.point_near(end, allowed_miss(path)).is_some())
    };
    let is_unknown = |name: &&str| !name.starts_with('{') && !sites.knows(network, name);
    if names.iter().any(is_unknown) && matches!(paths, [only] if ends_at_points(only)) {
        return Ok(None);
    }
    Ok(Some([sites.named(network, names[0])?, sites.named(network, names[1])?]))
}

/// The named `ends` in the order of `path`.
fn as_drawn(
    mut ends: [usize; 2],
    path: &Path,
    origin: &str,
    sites: &mut Sites,
    notes: &mut Notes,
) -> [usize; 2] {
    if sites.place(ends, path.ends()) {
        ends.reverse();
    }
    let is_elsewhere = |(site, end): (usize, _)| {
        let miss = sites.position(site).map_or(0.0, |at| great_circle_km([at, end]));
        miss > allowed_miss(path)
            && (miss > path.km() / 2.0 || sites.point_near(end, allowed_miss(path)).is_some())
    };
    if ends.into_iter().zip(path.ends()).any(is_elsewhere) {
        notes.warn_of_case("lines drawn to another site than they name, read as named", origin);
    }
    ends
}

/// Such as `2020-01-31`, `31.1.2020` or `2020/01/31 12:00`.
fn is_date(text: &str) -> bool {
    let day = text.split([' ', 'T']).next().unwrap_or_default();
    let parts: Option<Vec<_>> = day.split(['-', '/', '.']).map(numeral).collect();
    matches!(parts.as_deref(), Some([1900..2200, 1..=12, 1..=31] | [1..=31, 1..=31, 1900..2200]))
}

impl Identity {
    pub fn take(table: &mut Table) -> Self {
        let mut take_all = |field| {
            let mut columns = table.candidates(field);
            // `start` and `end` may also bound a lease.
            columns.retain(|(rank, column)| {
                let first = table.rows().map(|row| column.text(row)).find(|text| !text.is_empty());
                rank.is_none() || !first.is_some_and(is_date)
            });
            // On a map, `source` often tells where the data came from: another end comes first.
            columns.sort_by_key(|(rank, column)| (rank.is_some(), column.title.key == "source"));
            columns
                .into_iter()
                .map(|(_, column)| table.take(column, field.name()))
                .collect::<Vec<_>>()
        };
        let (ends, network) = (ENDS.map(&mut take_all), table.titled(NETWORK));
        Self {
            ends,
            network,
            names: ["name", "id"].into_iter().filter_map(|key| table.titled(key)).collect(),
        }
    }

    fn ends<'a>(&self, row: &'a Row) -> Option<[&'a str; 2]> {
        let first = |columns: &Vec<Column>| {
            columns.iter().map(|column| column.text(row)).find(|text| !text.is_empty())
        };
        Some([first(&self.ends[0])?, first(&self.ends[1])?])
    }

    /// A bare number could be taken for a site's.
    fn name(&self, row: &Row) -> Option<String> {
        let name =
            self.names.iter().map(|column| column.text(row)).find(|text| !text.is_empty())?;
        Some(if name.parse::<f64>().is_ok() { format!("line {name}") } else { name.into() })
    }
}
