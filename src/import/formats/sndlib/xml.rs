//! SNDlib's XML.

use super::{Network, Pair, Place};
use crate::import::formats::xml::{self, Element, Xml, attribute, child, children};

pub(in crate::import::formats) fn from_xml(xml: &Xml) -> Result<Network, String> {
    let root = xml.root();
    let value = |parent: Element, name: &str| {
        let values: Vec<_> = children(parent, name).map(xml::text).collect();
        match &values[..] {
            [value] => Ok(value.trim().to_owned()),
            _ => Err(format!("{}: expected one <{name}>", xml.origin(parent))),
        }
    };
    let pair = |element: Element| -> Result<_, String> {
        let ends = [value(element, "source")?, value(element, "target")?];
        Ok(Pair { origin: xml.origin(element), ends })
    };

    let unit = child(root, "meta").and_then(|meta| value(meta, "unit").ok());
    let mut network = Network { unit, ..Network::default() };
    for structure in children(root, "networkStructure") {
        for nodes in children(structure, "nodes") {
            let kind = attribute(nodes, "coordinatesType").unwrap_or_default();
            network.is_drawing |= kind.eq_ignore_ascii_case("pixel");
            for node in children(nodes, "node") {
                let position = match child(node, "coordinates") {
                    Some(at) => Some([value(at, "x")?, value(at, "y")?]),
                    None => None,
                };
                let id = attribute(node, "id").unwrap_or_default().into();
                network.nodes.push(Place { origin: xml.origin(node), id, position });
            }
        }
        for link in children(structure, "links").flat_map(|links| children(links, "link")) {
            network.links.push(pair(link)?);
        }
    }
    for demand in children(root, "demands").flat_map(|demands| children(demands, "demand")) {
        network.demands.push((pair(demand)?, value(demand, "demandValue")?));
    }
    Ok(network)
}
