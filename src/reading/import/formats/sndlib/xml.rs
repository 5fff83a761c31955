//! SNDlib's XML.

use super::{Network, Pair, Place, Volume, is_limit};
use crate::model::sites::Coordinates;
use crate::reading::import::formats::xml::{self, Element, Xml, attribute, child, children};

pub(crate) fn from_xml(xml: &Xml) -> Result<Network, String> {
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
        let id = attribute(element, "id").unwrap_or_default().into();
        Ok(Pair { origin: xml.origin(element), id, ends })
    };

    let unit = child(root, "meta").and_then(|meta| value(meta, "unit").ok());
    let mut network = Network { unit, ..Network::default() };
    for structure in children(root, "networkStructure") {
        for nodes in children(structure, "nodes") {
            let kind = attribute(nodes, "coordinatesType").unwrap_or_default();
            match kind.to_lowercase().as_str() {
                "pixel" => network.coordinates = Some(Coordinates::Planar),
                "geographical" => _ = network.coordinates.get_or_insert(Coordinates::Geographic),
                _ => {}
            }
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
        let optional = |name| child(demand, name).map(|_| value(demand, name)).transpose();
        let pair = pair(demand)?;
        let paths = child(demand, "admissiblePaths").and_then(|all| child(all, "admissiblePath"));
        network.confined.extend(paths.map(|_| pair.id.clone()));
        network.demands.push(Volume {
            pair,
            routing_unit: optional("routingUnit")?.unwrap_or_else(|| "1".into()),
            value: value(demand, "demandValue")?,
            has_most_links: optional("maxPathLength")?.is_some_and(|text| is_limit(&text)),
        });
    }
    Ok(network)
}
