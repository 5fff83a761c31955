//! The features of GeoJSON, and the nodes and spans of the Open Fibre Data Standard (OFDS).

use serde_json::Value;

use super::layer::Feature;
use super::shape::{Position, Shape};
use crate::model::quote::quoted;
use crate::reading::import::formats::json::{add_members, items, json_text, member};
use crate::reading::import::formats::record::Record;
use crate::reading::schema::NETWORK;

pub(crate) fn is_map(json: &Value) -> bool {
    ["features", "networks", "spans"].iter().any(|name| member(json, name).is_array())
        || is_type(json, "Feature")
}

pub(crate) fn read(json: &Value) -> Result<Vec<Feature>, String> {
    let mut features = Vec::new();
    for (index, json) in list_or_self(json, "features", is_type(json, "Feature")).enumerate() {
        let properties = member(json, "properties");
        let (mut record, mut shape) =
            feature(format!("features[{index}]"), properties, member(json, "geometry"))?;
        record.add("id", &json_text(member(json, "id")).unwrap_or_default());
        let network = member(member(properties, "network"), "id");
        record.add(NETWORK, &json_text(network).unwrap_or_default());
        match member(properties, "featureType").as_str() {
            Some("node") => shape.is_node = true,
            Some("span") if record.get(&["directed"]).is_none() => record.add("directed", "false"),
            _ => {}
        }
        features.push((record, shape));
    }
    let networks = list_or_self(json, "networks", member(json, "spans").is_array());
    for (number, network) in networks.enumerate() {
        let id = json_text(member(network, "id")).unwrap_or_else(|| number.to_string());
        for (list, geometry) in [("nodes", "location"), ("spans", "route")] {
            for (index, json) in list_or_self(network, list, false).enumerate() {
                let origin = format!("networks[{number}].{list}[{index}]");
                let (mut record, shape) = feature(origin, json, member(json, geometry))?;
                record.add(NETWORK, &id);
                features.push((record, Shape { is_node: list == "nodes", ..shape }));
            }
        }
    }
    Ok(features)
}

fn feature(origin: String, properties: &Value, geometry: &Value) -> Result<Feature, String> {
    let (mut record, mut shape) = (Record::new(origin), Shape::default());
    add_members(&mut record, properties, |name| !std::ptr::eq(member(properties, name), geometry));
    add_geometry(&mut shape, geometry).map_err(|why| record.blame(why))?;
    Ok((record, shape))
}

fn list_or_self<'a>(
    json: &'a Value,
    name: &str,
    is_one: bool,
) -> impl Iterator<Item = &'a Value> + use<'a> {
    items(member(json, name)).chain(is_one.then_some(json))
}

fn is_type(json: &Value, name: &str) -> bool {
    member(json, "type").as_str().is_some_and(|kind| kind.eq_ignore_ascii_case(name))
}

/// The parser of JSON limits the depth of collections.
fn add_geometry(shape: &mut Shape, geometry: &Value) -> Result<(), String> {
    let coordinates = member(geometry, "coordinates");
    let line = |json| items(json).map(position).collect::<Result<Vec<_>, _>>();
    let kind = member(geometry, "type").as_str().unwrap_or_default();
    match kind.to_lowercase().as_str() {
        _ if geometry.is_null() => Ok(()),
        "point" => shape.add_point(position(coordinates)?),
        "multipoint" => line(coordinates)?.into_iter().try_for_each(|at| shape.add_point(at)),
        "linestring" => shape.add_line(line(coordinates)?),
        "multilinestring" => items(coordinates).try_for_each(|part| shape.add_line(line(part)?)),
        "geometrycollection" => {
            items(member(geometry, "geometries")).try_for_each(|part| add_geometry(shape, part))
        }
        "polygon" | "multipolygon" => {
            shape.has_area = true;
            Ok(())
        }
        _ => Err(format!("a geometry of the type {}, expected a point or a line", quoted(kind))),
    }
}

pub(super) fn position(json: &Value) -> Result<Position, String> {
    let (x, y) = json[0].as_f64().zip(json[1].as_f64()).ok_or("expected [longitude, latitude]")?;
    Ok([x, y])
}
