//! `plan.geojson`: sites and cables with their figures, by RFC 7946.

use std::io::{self, Write};

use fxhash::FxHashMap;
use serde_json::{Map, Value, json};

use super::sheet;
use crate::model::study::{Cell, Outcome, SiteBill};

type Position = [f64; 2];

impl Outcome {
    /// Writes the sites as points and the cables as lines. Those that lack a position have no
    /// geometry.
    pub fn write_geojson(&self, mut out: impl Write) -> io::Result<()> {
        write!(out, r#"{{"type":"FeatureCollection","name":{},"#, json!(self.study.title))?;
        if !self.study.is_geographic {
            write!(out, r#""planar":true,"#)?;
        }
        write!(out, r#""features":["#)?;
        for (number, (geometry, properties)) in
            self.site_features().chain(self.cable_features()).enumerate()
        {
            let separator = if number == 0 { "" } else { "," };
            let feature =
                json!({ "type": "Feature", "geometry": geometry, "properties": properties });
            write!(out, "{separator}\n{feature}")?;
        }
        writeln!(out, "\n]}}")
    }

    fn site_features(&self) -> impl Iterator<Item = (Value, Value)> {
        let bills = self.tables.summary.sites.iter().map(|bill| (bill.site.as_str(), bill));
        let (bills, nothing): (FxHashMap<_, _>, _) = (bills.collect(), SiteBill::default());
        self.study.sites.iter().map(move |site| {
            let bill = bills.get(site.name.as_str()).copied().unwrap_or(&nothing);
            let point = site.position.map(|at| json!({ "type": "Point", "coordinates": at }));
            let properties = json!({
                "kind": "site",
                "name": site.name,
                "placed": site.placed,
                "amplifiers": bill.amplifiers,
                "transponders": bill.transponders,
                "fiber_ends": bill.fiber_ends,
            });
            (point.unwrap_or_default(), properties)
        })
    }

    fn cable_features(&self) -> impl Iterator<Item = (Value, Value)> {
        let sites = self.study.sites.iter();
        let positions: FxHashMap<_, _> =
            sites.filter_map(|site| Some((&site.name, site.position?))).collect();
        let sheet::Sheet { columns, rows, .. } = sheet::cables(&self.tables.summary);
        self.tables.summary.cables.iter().zip(rows).map(move |(cable, cells)| {
            let ends = positions.get(&cable.source).zip(positions.get(&cable.target));
            let line = ends.map(|(&from, &to)| line(from, to, self.study.is_geographic));
            let mut properties: Map<_, _> =
                columns.iter().cloned().zip(cells.into_iter().map(value)).collect();
            properties.insert("kind".into(), "cable".into());
            properties.insert("name".into(), cable.cable.as_str().into());
            (line.unwrap_or_default(), properties.into())
        })
    }
}

/// On the Earth it goes the short way, and is cut in two where that crosses the antimeridian.
fn line(from: Position, to: Position, is_geographic: bool) -> Value {
    if !is_geographic || (from[0] - to[0]).abs() <= 180.0 {
        return json!({ "type": "LineString", "coordinates": [from, to] });
    }
    let (before, after) = (180.0 - from[0].abs(), 180.0 - to[0].abs());
    let latitude = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    let edge = 180f64.copysign(from[0]);
    let parts = [[from, [edge, latitude]], [[-edge, latitude], to]];
    json!({ "type": "MultiLineString", "coordinates": parts })
}

fn value(cell: Cell) -> Value {
    match cell {
        Cell::Empty => Value::Null,
        Cell::Whole(number) => number.into(),
        Cell::Number(number) => number.into(),
        Cell::Text(text) => text.into(),
    }
}
