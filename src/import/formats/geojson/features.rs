//! The points and lines of GeoJSON, and the nodes and spans of the Open Fibre Data Standard (OFDS).

use serde_json::Value;

use crate::import::formats::json::{add_members, json_text, member};
use crate::import::formats::record::Record;
use crate::import::geo::great_circle_km;
use crate::import::names::key;
use crate::import::notes::Notes;
use crate::sites::Coordinates;

pub(super) type Position = [f64; 2];

pub(super) struct Feature<'a> {
    pub record: Record,
    pub properties: &'a Value,
    /// The id of its OFDS network, within which ids are unique.
    pub network: String,
    pub shape: Shape,
}

pub(super) enum Shape {
    Site(Option<Position>),
    /// The unbroken parts of a link, of which there may be none.
    Line(Vec<Stretch>),
}

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub ends: [Position; 2],
    pub km: f64,
}

pub(in crate::import) fn is_map(json: &Value) -> bool {
    ["features", "networks", "spans"].iter().any(|name| member(json, name).is_array())
        || is_type(json, "Feature")
}

pub(super) fn read<'a>(json: &'a Value, notes: &mut Notes) -> Result<Vec<Feature<'a>>, String> {
    let mut features = Vec::new();
    for (index, json) in list_or_self(json, "features", is_type(json, "Feature")).enumerate() {
        let (origin, properties) = (format!("features[{index}]"), member(json, "properties"));
        let is_node = member(properties, "featureType") == "node";
        match shape(member(json, "geometry"), is_node).map_err(|why| format!("{origin}: {why}"))? {
            Some(shape) => {
                let network = member(properties, "network");
                let mut feature = Feature::new(origin, properties, network, shape);
                feature.record.add("id", &json_text(member(json, "id")).unwrap_or_default());
                features.push(feature);
            }
            None => notes.case("areas, left out", origin),
        }
    }
    let networks = list_or_self(json, "networks", member(json, "spans").is_array());
    for (number, network) in networks.enumerate() {
        for (list, geometry) in [("nodes", "location"), ("spans", "route")] {
            for (index, json) in list_or_self(network, list, false).enumerate() {
                let origin = format!("networks[{number}].{list}[{index}]");
                let shape = shape(member(json, geometry), list == "nodes")
                    .and_then(|shape| shape.ok_or_else(|| format!("{geometry} is an area")))
                    .map_err(|why| format!("{origin}: {why}"))?;
                features.push(Feature::new(origin, json, network, shape));
            }
        }
    }
    Ok(features)
}

impl<'a> Feature<'a> {
    fn new(origin: String, properties: &'a Value, network: &Value, shape: Shape) -> Self {
        const STRANDS: &str = "fibrecount";
        let mut record = Record::new(origin);
        add_members(&mut record, properties, |name| key(name) != STRANDS);
        for (name, value) in properties.as_object().into_iter().flatten() {
            if key(name) == STRANDS {
                record.add("strands", &json_text(value).unwrap_or_default());
            }
        }
        let network = json_text(member(network, "id")).unwrap_or_default();
        Self { record, properties, network, shape }
    }
}

fn list_or_self<'a>(
    json: &'a Value,
    name: &str,
    is_one: bool,
) -> impl Iterator<Item = &'a Value> + use<'a> {
    member(json, name).as_array().into_iter().flatten().chain(is_one.then_some(json))
}

fn is_type(json: &Value, name: &str) -> bool {
    member(json, "type").as_str().is_some_and(|kind| kind.eq_ignore_ascii_case(name))
}

/// `None` for an area.
fn shape(geometry: &Value, is_node: bool) -> Result<Option<Shape>, String> {
    let coordinates = member(geometry, "coordinates");
    let parts = coordinates.as_array().map_or(&[][..], Vec::as_slice);
    let kind = member(geometry, "type").as_str().unwrap_or_default();
    Ok(Some(match (kind.to_lowercase().as_str(), parts) {
        _ if geometry.is_null() && is_node => Shape::Site(None),
        _ if geometry.is_null() => Shape::Line(Vec::new()),
        ("point", _) => Shape::Site(Some(position(coordinates)?)),
        ("multipoint", [only]) => Shape::Site(Some(position(only)?)),
        ("linestring", _) => Shape::Line(vec![stretch(coordinates)?]),
        ("multilinestring", _) => Shape::Line(joined(parts)?),
        ("polygon" | "multipolygon", _) => return Ok(None),
        _ => return Err(format!("a geometry of the type {kind:?}, expected a point or a line")),
    }))
}

pub(super) fn position(json: &Value) -> Result<Position, String> {
    let (x, y) = json[0].as_f64().zip(json[1].as_f64()).ok_or("expected [longitude, latitude]")?;
    match Coordinates::Geographic.admit([x, y]) {
        true => Ok([x, y]),
        false => Err(format!("[{x}, {y}] is no longitude and latitude; export the map as WGS 84")),
    }
}

fn stretch(json: &Value) -> Result<Stretch, String> {
    let points = json.as_array().into_iter().flatten().map(position);
    let points: Vec<_> = points.collect::<Result<_, _>>()?;
    let [first, .., last] = points[..] else { return Err("a line needs two positions".into()) };
    let km = points.windows(2).map(|step| great_circle_km([step[0], step[1]])).sum();
    Ok(Stretch { ends: [first, last], km })
}

/// Joins each part to the one before it if they touch, whichever way they are drawn.
fn joined(parts: &[Value]) -> Result<Vec<Stretch>, String> {
    let mut stretches = Vec::<Stretch>::new();
    for part in parts {
        let part = stretch(part)?;
        let joint = |last: &Stretch| {
            let touch = |&(a, b): &(usize, usize)| {
                great_circle_km([last.ends[a], part.ends[b]]) <= super::sites::SAME_PLACE_KM
            };
            let (a, b) = [(1, 0), (1, 1), (0, 1), (0, 0)].into_iter().find(touch)?;
            Some(Stretch { ends: [last.ends[1 - a], part.ends[1 - b]], km: last.km + part.km })
        };
        match stretches.last_mut().and_then(|last| Some((joint(last)?, last))) {
            Some((longer, last)) => *last = longer,
            None => stretches.push(part),
        }
    }
    Ok(stretches)
}
