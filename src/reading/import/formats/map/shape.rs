//! What a feature draws, whatever the format.

use wkt::Wkt;

use crate::model::sites::Coordinates;
use crate::reading::import::geo::great_circle_km;

/// Longitude and latitude.
pub(super) type Position = [f64; 2];

/// Of collections in collections. The reader of WKT recurses.
const MOST_COLLECTIONS: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Shape {
    pub points: Vec<Position>,
    pub lines: Vec<Vec<Position>>,
    pub has_area: bool,
    /// The file calls it a node, whatever it draws.
    pub is_node: bool,
}

/// A line, with the km from its start to each of its positions.
pub(super) struct Path {
    pub positions: Vec<Position>,
    pub km_to: Vec<f64>,
}

impl Shape {
    pub fn add_point(&mut self, at: Position) -> Result<(), String> {
        self.points.push(on_globe(at)?);
        Ok(())
    }

    pub fn add_line(&mut self, line: impl IntoIterator<Item = Position>) -> Result<(), String> {
        let line: Vec<_> = line.into_iter().map(on_globe).collect::<Result<_, _>>()?;
        match line.len() {
            0 => {}
            1 => return Err("a line needs two positions".into()),
            _ => self.lines.push(line),
        }
        Ok(())
    }

    /// A point beside a line only carries its label.
    pub fn is_site(&self) -> bool {
        self.lines.is_empty() && (self.is_node || !self.points.is_empty())
    }

    /// That of a site.
    pub fn position(&self) -> Result<Option<Position>, String> {
        match self.points.windows(2).all(|pair| pair[0] == pair[1]) {
            true => Ok(self.points.first().copied()),
            false => Err("several points in one feature; split it".into()),
        }
    }

    /// From well-known text. `None` for any other text.
    pub fn of_wkt(text: &str) -> Option<Result<Self, String>> {
        let text = Self::wkt_in(text)?;
        if text.to_lowercase().matches("collection").count() > MOST_COLLECTIONS {
            return Some(Err(format!("past the limit of {MOST_COLLECTIONS} collections")));
        }
        // PostGIS writes heights with no `Z` after the kind.
        let (kind, rest) = text.split_at(text.find('(').unwrap_or(0));
        let first =
            rest.trim_start_matches(['(', ' ']).split([',', ')']).next().unwrap_or_default();
        let axes = match first.split_whitespace().count() {
            _ if kind.trim().ends_with(['Z', 'M', 'z', 'm']) || first.contains('(') => "",
            3 => " Z",
            4 => " ZM",
            _ => "",
        };
        let parsed =
            format!("{kind}{axes}{rest}").parse().map_err(|why| format!("broken WKT: {why}"));
        let mut shape = Self::default();
        Some(parsed.and_then(|wkt| shape.add_wkt(&wkt)).map(|()| shape))
    }

    /// The text without the `SRID=4326;` of PostGIS, if it starts as WKT does.
    pub fn wkt_in(text: &str) -> Option<&str> {
        const KINDS: [&str; 5] = ["point", "linestring", "polygon", "multi", "geometrycollection"];
        let text = text.split_once(';').map_or(text, |(_, rest)| rest);
        let is_kind = |kind: &&str| {
            text.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind))
        };
        (KINDS.iter().any(is_kind) && (text.contains('(') || text.ends_with("EMPTY")))
            .then_some(text)
    }

    fn add_wkt(&mut self, wkt: &Wkt) -> Result<(), String> {
        use wkt::types::{LineString, Point};
        let point = |shape: &mut Self, point: &Point| {
            shape.is_node = true;
            point.coord().map_or(Ok(()), |at| shape.add_point([at.x, at.y]))
        };
        let line = |shape: &mut Self, line: &LineString| {
            shape.add_line(line.coords().iter().map(|at| [at.x, at.y]))
        };
        match wkt {
            Wkt::Point(one) => point(self, one),
            Wkt::MultiPoint(all) => all.points().iter().try_for_each(|one| point(self, one)),
            Wkt::LineString(one) => line(self, one),
            Wkt::MultiLineString(all) => {
                all.line_strings().iter().try_for_each(|one| line(self, one))
            }
            Wkt::GeometryCollection(all) => {
                all.geometries().iter().try_for_each(|one| self.add_wkt(one))
            }
            Wkt::Polygon(_) | Wkt::MultiPolygon(_) => {
                self.has_area = true;
                Ok(())
            }
        }
    }
}

impl Path {
    pub fn new(positions: Vec<Position>) -> Self {
        let mut km_to = vec![0.0];
        for step in positions.windows(2) {
            km_to.push(km_to[km_to.len() - 1] + great_circle_km([step[0], step[1]]));
        }
        Self { positions, km_to }
    }

    pub fn km(&self) -> f64 {
        self.km_to[self.km_to.len() - 1]
    }

    pub fn ends(&self) -> [Position; 2] {
        [self.positions[0], self.positions[self.positions.len() - 1]]
    }

    /// A place on it that is far from both ends.
    pub fn middle(&self) -> Position {
        let next = self.km_to.partition_point(|&km| km < self.km() / 2.0).max(1);
        std::array::from_fn(|axis| {
            (self.positions[next - 1][axis] + self.positions[next][axis]) / 2.0
        })
    }
}

pub(super) fn on_globe([x, y]: Position) -> Result<Position, String> {
    match Coordinates::Geographic.admit([x, y]) {
        true => Ok([x, y]),
        false => Err(format!("[{x}, {y}] is no longitude and latitude; export the map as WGS 84")),
    }
}
