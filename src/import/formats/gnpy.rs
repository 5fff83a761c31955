//! GNPy's network JSON. Sites are ROADMs, and each direction of a link is a chain of elements.

use fxhash::FxHashMap;
use serde_json::Value;

use super::json::json_text;
use crate::import::names::tidy;
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};
use crate::import::topology::{Link, Node, Topology};
use crate::sites::{Coordinates, Site};

/// What the YANG form puts before its names.
const NAMESPACE: &str = "gnpy-network-topology:";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Roadm,
    Transceiver,
    Fiber { km: f64 },
    Amplifier,
    Splice,
}

struct Element<'a> {
    uid: &'a str,
    kind: Kind,
    location: &'a Value,
    next: Vec<usize>,
    is_in_chain: bool,
}

/// The elements from one ROADM or transceiver to the next.
struct Chain {
    first: usize,
    ends: [usize; 2],
    /// `None` when it has no fiber.
    km: Option<f64>,
}

pub(super) fn network_in(json: &Value) -> Option<&Value> {
    let network = json.get(format!("{NAMESPACE}topology")).unwrap_or(json);
    network["elements"].is_array().then_some(network)
}

pub(super) fn read(network: &Value, notes: &mut Notes) -> Result<Topology, String> {
    let mut elements = connected_elements(network)?;
    let mut chains = Vec::new();
    for start in 0..elements.len() {
        if elements[start].ends_chains() {
            for first in elements[start].next.clone() {
                chains.extend(follow(&mut elements, start, first, notes)?);
            }
        }
    }
    // With no fiber between them, a transceiver is part of its ROADM's site.
    let is_roadm = |element: &Element| element.kind == Kind::Roadm;
    chains.retain(|chain| {
        chain.km.is_some() || chain.ends.iter().all(|&end| is_roadm(&elements[end]))
    });
    let mut is_site: Vec<_> = elements.iter().map(is_roadm).collect();
    chains.iter().flat_map(|chain| chain.ends).for_each(|end| is_site[end] = true);

    let (mut nodes, mut node_of) = (Vec::new(), vec![0; elements.len()]);
    for (index, element) in elements.iter().enumerate() {
        if is_site[index] {
            node_of[index] = nodes.len();
            nodes.push(element.node()?);
        } else if !element.ends_chains() && !element.is_in_chain {
            notes.case("elements that no site leads to, left out", quoted(element.uid));
        } else if element.kind == Kind::Amplifier {
            notes.case("amplifiers, left out since a plan places its own", quoted(element.uid));
        }
    }
    let link = |Chain { first, ends, km }| {
        let origin = format!("element {}", quoted(elements[first].uid));
        let link = Link::new(origin, ends.map(|end| node_of[end]), km.or(Some(0.0)));
        Link { directed: true, ..link }
    };
    let links = chains.into_iter().map(link).collect();
    Ok(Topology { nodes, links, coordinates: Coordinates::Geographic })
}

fn connected_elements(network: &Value) -> Result<Vec<Element<'_>>, String> {
    let list = |name| network[name].as_array().ok_or(format!("expected a list {name:?}"));
    let (mut elements, mut by_uid) = (Vec::new(), FxHashMap::default());
    for (index, json) in list("elements")?.iter().enumerate() {
        let uid = json["uid"].as_str().ok_or_else(|| format!("elements[{index}]: no uid"))?;
        let kind = kind_of(json).map_err(|why| format!("element {}: {why}", quoted(uid)))?;
        if by_uid.insert(uid, index).is_some() {
            return Err(format!("elements[{index}]: the uid {} is taken", quoted(uid)));
        }
        let location = &json["metadata"]["location"];
        elements.push(Element { uid, kind, location, next: Vec::new(), is_in_chain: false });
    }
    for (index, connection) in list("connections")?.iter().enumerate() {
        let end = |key: &str| {
            let uid = connection[key].as_str().unwrap_or_default();
            let unknown = || format!("connections[{index}]: {key} {} is no element", quoted(uid));
            by_uid.get(uid).copied().ok_or_else(unknown)
        };
        let (from, to) = (end("from_node")?, end("to_node")?);
        if !elements[from].next.contains(&to) {
            elements[from].next.push(to);
        }
    }
    Ok(elements)
}

fn kind_of(element: &Value) -> Result<Kind, String> {
    match element["type"].as_str().unwrap_or_default().trim_start_matches(NAMESPACE) {
        "Roadm" => Ok(Kind::Roadm),
        "Transceiver" => Ok(Kind::Transceiver),
        "Edfa" | "Multiband_amplifier" => Ok(Kind::Amplifier),
        "Fused" => Ok(Kind::Splice),
        "Fiber" | "RamanFiber" => {
            let param = |name| json_text(&element["params"][name]).ok_or(format!("no {name}"));
            let (length, units) = (param("length")?, param("length_units")?);
            let unit = number::unit(&units)
                .ok_or_else(|| format!("length_units {}, expected km or m", quoted(&units)))?;
            Ok(Kind::Fiber { km: number::length(&length, Some(DecimalMark::Point), unit)? })
        }
        other => Err(format!("unknown type {}", quoted(other))),
    }
}

/// `None` for a chain that leads to no site.
fn follow(
    elements: &mut [Element],
    start: usize,
    first: usize,
    notes: &mut Notes,
) -> Result<Option<Chain>, String> {
    let (mut at, mut total) = (first, None);
    while !elements[at].ends_chains() {
        let element = &mut elements[at];
        if std::mem::replace(&mut element.is_in_chain, true) || element.next.len() > 1 {
            let uid = quoted(element.uid);
            return Err(format!(
                "element {uid}: lines fork or join here, which only a ROADM allows"
            ));
        }
        if let Kind::Fiber { km } = element.kind {
            *total.get_or_insert(0.0) += km;
        }
        let Some(&next) = element.next.first() else {
            notes.case("lines that end at no site, left out", quoted(element.uid));
            return Ok(None);
        };
        at = next;
    }
    Ok(Some(Chain { first, ends: [start, at], km: total }))
}

impl Element<'_> {
    fn ends_chains(&self) -> bool {
        matches!(self.kind, Kind::Roadm | Kind::Transceiver)
    }

    fn node(&self) -> Result<Node, String> {
        let degrees = |axis: &str| {
            let value = json_text(&self.location[axis]).map(|text| number::coordinate(&text));
            value.transpose().map_err(|why| format!("element {}: {axis}: {why}", quoted(self.uid)))
        };
        let position = degrees("longitude")?.zip(degrees("latitude")?).map(<[f64; 2]>::from);
        // GNPy writes 0, 0 for a place that it does not know.
        let site = Site { position: position.filter(|&at| at != [0.0; 2]), ..Site::default() };
        let city = self.location["city"].as_str().map(tidy).filter(|city| !city.is_empty());
        Ok(Node { id: self.uid.into(), label: city.or_else(|| Some(tidy(self.uid))), site })
    }
}
