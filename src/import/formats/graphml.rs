//! GraphML: `<node>` and `<edge>` elements, whose `<data>` the `<key>` elements name.

use std::rc::Rc;

use fxhash::FxHashMap;
use roxmltree::{Document, Node as Element, ParsingOptions};

use super::records::{Record, Records};
use crate::import::notes::{Notes, quoted};

/// The declared attributes.
struct Keys<'a> {
    name_of_id: FxHashMap<&'a str, &'a str>,
    node_defaults: Rc<Record>,
    edge_defaults: Rc<Record>,
}

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Records, String> {
    let line_ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
    let xml = text.trim_start();
    let origin = |element: Element| {
        let start = element.range().start + text.len() - xml.len();
        format!("line {}", line_ends.partition_point(|&end| end < start) + 1)
    };
    // Early GraphML files name a DTD. It is never fetched.
    let options = ParsingOptions { allow_dtd: !xml.contains("<!ENTITY"), ..Default::default() };
    let document = Document::parse_with_options(xml, options)
        .map_err(|error| format!("broken XML: {error}"))?;
    let root = document.root_element();
    if !root.has_tag_name("graphml") {
        return Err(format!(
            "XML of the kind {}, expected graphml",
            quoted(root.tag_name().name())
        ));
    }
    if let Some(second) = children(root, "graph").nth(1) {
        return Err(format!("{}: a second graph, expected one in a file", origin(second)));
    }

    let keys = Keys::declared_in(root);
    let mut records = Records::default();
    for element in root.descendants() {
        let Some(graph) = element.parent().filter(|parent| parent.has_tag_name("graph")) else {
            continue;
        };
        let record = |structure| keys.record(element, structure, origin(element));
        match element.tag_name().name() {
            "node" => {
                if children(element, "graph").next().is_some() {
                    notes.case("nested graphs, read as part of the network", origin(element));
                }
                records.nodes.push(record(&["id"]));
            }
            "edge" => {
                let mut edge = record(&["source", "target", "directed"]);
                let directed = graph.attribute("edgedefault") == Some("directed");
                edge.add("directed", &directed.to_string());
                records.edges.push(edge);
            }
            "hyperedge" => {
                return Err(format!(
                    "{}: a hyperedge; write it as a node and edges",
                    origin(element)
                ));
            }
            _ => {}
        }
    }
    Ok(records)
}

fn children<'a, 'x>(parent: Element<'a, 'x>, name: &str) -> impl Iterator<Item = Element<'a, 'x>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

impl<'a> Keys<'a> {
    fn declared_in(root: Element<'a, '_>) -> Self {
        let id = |key: Element<'a, '_>| key.attribute("id").unwrap_or_default();
        let name = |key: Element<'a, '_>| key.attribute("attr.name").unwrap_or(id(key));
        let defaults = |kind| {
            let mut record = Record::new(String::new());
            for key in children(root, "key") {
                if [kind, "all"].contains(&key.attribute("for").unwrap_or("all")) {
                    let value = children(key, "default").find_map(|default| default.text());
                    record.add(name(key), value.unwrap_or_default());
                }
            }
            Rc::new(record)
        };
        let name_of_id = children(root, "key").map(|key| (id(key), name(key))).collect();
        Self { name_of_id, node_defaults: defaults("node"), edge_defaults: defaults("edge") }
    }

    /// The XML attributes in `structure` come first, so that data of the same name cannot hide them.
    fn record(&self, element: Element, structure: &[&str], origin: String) -> Record {
        let mut record = Record::new(origin);
        for &name in structure {
            record.add(name, element.attribute(name).unwrap_or_default());
        }
        for data in children(element, "data") {
            let id = data.attribute("key").unwrap_or_default();
            record.add(self.name_of_id.get(id).unwrap_or(&id), data.text().unwrap_or_default());
        }
        // yEd keeps labels and positions in elements of its own, inside a shape.
        let shapes = children(element, "data").flat_map(|data| data.children());
        for part in shapes.flat_map(|shape| shape.children()) {
            match part.tag_name().name() {
                "NodeLabel" => record.add("label", part.text().unwrap_or_default()),
                "Geometry" => {
                    record.add("graphics x", part.attribute("x").unwrap_or_default());
                    record.add("graphics y", part.attribute("y").unwrap_or_default());
                }
                _ => {}
            }
        }
        let is_node = element.has_tag_name("node");
        record.defaults =
            Some(Rc::clone(if is_node { &self.node_defaults } else { &self.edge_defaults }));
        record
    }
}
