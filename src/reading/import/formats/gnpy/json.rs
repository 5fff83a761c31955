//! GNPy's network JSON, in its plain and its YANG form.

use fxhash::FxHashMap;
use serde_json::Value;

use super::{Element, Kind, known_position};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::formats::json::{json_text, member, unqualified};
use crate::reading::import::names::tidy;
use crate::reading::import::topology::Topology;
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::units::LengthUnit;

pub(crate) fn network_in(json: &Value) -> Option<&Value> {
    let forms = [json, member(json, "topology"), member(member(json, "api"), "topology")];
    forms.into_iter().find(|network| member(network, "elements").is_array())
}

pub(crate) fn read(network: &Value, notes: &mut Notes) -> Result<Topology, String> {
    let list = |name| member(network, name).as_array().ok_or(format!("expected a list {name:?}"));
    let (mut elements, mut by_uid) = (Vec::new(), FxHashMap::default());
    for (index, json) in list("elements")?.iter().enumerate() {
        let uid = member(json, "uid").as_str();
        let uid = uid.ok_or_else(|| format!("elements[{index}]: no uid"))?;
        if by_uid.insert(uid, index).is_some() {
            return Err(format!("elements[{index}]: the uid {} is taken", quoted(uid)));
        }
        let origin = format!("element {}", quoted(uid));
        elements.push(element(json, uid, &origin).map_err(|why| format!("{origin}: {why}"))?);
    }
    for (index, connection) in list("connections")?.iter().enumerate() {
        let end = |key: &str| {
            let uid = member(connection, key).as_str().unwrap_or_default();
            let unknown = || format!("connections[{index}]: {key} {} is no element", quoted(uid));
            by_uid.get(uid).copied().ok_or_else(unknown)
        };
        let (from, to) = (end("from_node")?, end("to_node")?);
        if !elements[from].next.contains(&to) {
            elements[from].next.push(to);
        }
    }
    super::into_topology(elements, notes)
}

fn element(json: &Value, uid: &str, origin: &str) -> Result<Element, String> {
    let mut element = Element::new(uid.into(), origin.into(), kind_of(json)?);
    if element.ends_chains() {
        let location = member(member(json, "metadata"), "location");
        let degrees = |axis: &str| {
            let value = json_text(member(location, axis)).map(|text| number::coordinate(&text));
            value.transpose().map_err(|why| format!("{axis}: {why}"))
        };
        element.position = known_position(degrees("longitude")?, degrees("latitude")?);
        element.city = member(location, "city").as_str().map(tidy).filter(|city| !city.is_empty());
    }
    Ok(element)
}

fn kind_of(element: &Value) -> Result<Kind, String> {
    let name = unqualified(member(element, "type").as_str().unwrap_or_default());
    match name.to_lowercase().as_str() {
        "roadm" => Ok(Kind::Roadm),
        "transceiver" => Ok(Kind::Transceiver),
        "edfa" | "multiband_amplifier" => Ok(Kind::Amplifier),
        "fused" => Ok(Kind::Splice),
        "fiber" | "ramanfiber" => {
            let params = member(element, "params");
            let param = |name| json_text(member(params, name)).ok_or(format!("no {name}"));
            let (length, units) = (param("length")?, param("length_units")?);
            let unit = LengthUnit::named(&units)
                .ok_or_else(|| format!("length_units {}, expected km or m", quoted(&units)))?;
            Ok(Kind::Fiber { km: number::length(&length, Some(DecimalMark::Point), unit.km())? })
        }
        _ => Err(format!("unknown type {}", quoted(name))),
    }
}
