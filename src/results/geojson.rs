//! `plan.geojson`: sites and cables with their figures, by RFC 7946.

use std::io::{self, Write};

use fxhash::FxHashMap;
use serde_json::{Value, json};

use super::sheets;
use crate::model::study::{Outcome, SiteBill};

type Position = [f64; 2];

#[derive(Clone, Copy)]
enum Shape {
    Point(Position),
    Line(Position, Position),
}

impl Outcome {
    /// Writes the sites as points and the cables as lines. Those that lack a position have no
    /// geometry. Nor has any where positions are x and y, since GeoJSON knows only longitude and
    /// latitude: the property `wkt` has their shape.
    pub fn write_geojson(&self, mut out: impl Write) -> io::Result<()> {
        write!(out, r#"{{"type":"FeatureCollection","name":{},"#, json!(self.study.title))?;
        write!(out, r#""features":["#)?;
        for (number, (shape, mut properties)) in
            self.site_features().chain(self.cable_features()).enumerate()
        {
            let separator = if number == 0 { "" } else { "," };
            let geometry = shape.filter(|_| self.study.is_geographic).map(Shape::geometry);
            if !self.study.is_geographic {
                properties["wkt"] = shape.map(Shape::wkt).into();
            }
            let feature =
                json!({ "type": "Feature", "geometry": geometry, "properties": properties });
            write!(out, "{separator}\n{feature}")?;
        }
        writeln!(out, "\n]}}")
    }

    fn site_features(&self) -> impl Iterator<Item = (Option<Shape>, Value)> {
        let bills = self.tables.summary.sites.iter().map(|bill| (bill.site.as_str(), bill));
        let (bills, nothing): (FxHashMap<_, _>, _) = (bills.collect(), SiteBill::default());
        self.study.sites.iter().map(move |site| {
            let bill = bills.get(site.name.as_str()).copied().unwrap_or(&nothing);
            let properties = json!({
                "kind": "site",
                "name": site.name,
                "placed": site.placed,
                "amplifiers": bill.amplifiers,
                "transponders": bill.transponders,
                "fiber_ends": bill.fiber_ends,
            });
            (site.position.map(Shape::Point), properties)
        })
    }

    fn cable_features(&self) -> impl Iterator<Item = (Option<Shape>, Value)> {
        let sites = self.study.sites.iter();
        let positions: FxHashMap<_, _> =
            sites.filter_map(|site| Some((&site.name, site.position?))).collect();
        let records = sheets::cables(&self.tables.summary).records();
        self.tables.summary.cables.iter().zip(records).map(move |(cable, mut properties)| {
            let ends = positions.get(&cable.source).zip(positions.get(&cable.target));
            properties["kind"] = "cable".into();
            properties["name"] = cable.cable.as_str().into();
            (ends.map(|(&from, &to)| Shape::Line(from, to)), properties)
        })
    }
}

impl Shape {
    fn geometry(self) -> Value {
        match self {
            Self::Point(at) => json!({ "type": "Point", "coordinates": at }),
            Self::Line(from, to) => line(from, to),
        }
    }

    fn wkt(self) -> String {
        match self {
            Self::Point([x, y]) => format!("POINT ({x} {y})"),
            Self::Line([x, y], [u, v]) => format!("LINESTRING ({x} {y}, {u} {v})"),
        }
    }
}

/// It goes the short way round the Earth, and is cut in two where that crosses the antimeridian.
fn line(from: Position, to: Position) -> Value {
    if (from[0] - to[0]).abs() <= 180.0 {
        return json!({ "type": "LineString", "coordinates": [from, to] });
    }
    let (before, after) = (180.0 - from[0].abs(), 180.0 - to[0].abs());
    let latitude = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    let edge = 180f64.copysign(from[0]);
    let parts = [[from, [edge, latitude]], [[-edge, latitude], to]];
    json!({ "type": "MultiLineString", "coordinates": parts })
}
