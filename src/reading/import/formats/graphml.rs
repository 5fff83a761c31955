//! GraphML: `<node>` and `<edge>` elements, whose `<data>` the `<key>` elements name.

use fxhash::{FxHashMap, FxHashSet};

use super::record::Record;
use super::records::{OWN_ID, Records};
use super::xml::{self, Element, Xml, attribute, child, children, is_named};
use super::yed;
use crate::model::study::notes::Notes;
use crate::reading::import::names::key;

/// A name is stored twice, and takes long to compare.
const NAME_WEIGHT: usize = 8;

/// The attributes that are declared for one kind of element.
struct Keys<'a> {
    name_of_id: FxHashMap<&'a str, &'a str>,
    defaults: Record,
    /// The XML attributes that tie the graph together, which no data may stand in for.
    structure: &'static [&'static str],
}

pub(crate) fn read(xml: &Xml, notes: &mut Notes) -> Result<Records, String> {
    let root = xml.root();
    if let Some(second) = children(root, "graph").nth(1) {
        return Err(format!("{}: a second graph, expected one in a file", xml.origin(second)));
    }
    let node_keys = Keys::declared(root, "node", &["id"]);
    let edge_keys = Keys::declared(root, "edge", &["source", "target", "directed"]);
    let mut records = Records::default();
    let (mut groups, mut room) = (FxHashSet::default(), xml::MOST_BYTES);

    let mut pending: Vec<_> = children(root, "graph").collect();
    if let Some(&graph) = pending.first() {
        let keys = Keys::declared(root, "graph", &[]);
        records.graph = keys.record(xml, graph, &mut room)?;
        records.graph.add_defaults(&keys.defaults);
    }
    while let Some(element) = pending.pop() {
        if is_named(element, "node") {
            let mut node = node_keys.record(xml, element, &mut room)?;
            yed::add_to_node(&mut node, element);
            node.add_defaults(&node_keys.defaults);
            if yed::is_group(element) || child(element, "graph").is_some() {
                groups.insert(node.get(&["id"]).unwrap_or_default().to_owned());
            }
            records.nodes.push(node);
        } else if is_named(element, "edge") {
            let mut edge = edge_keys.record(xml, element, &mut room)?;
            yed::add_to_edge(&mut edge, element, &edge_keys.defaults, notes);
            edge.add_defaults(&edge_keys.defaults);
            let default = element.parent().and_then(|graph| attribute(graph, "edgedefault"));
            let is_directed = default.map(|way| way.eq_ignore_ascii_case("directed").to_string());
            if edge.get(&["directed"]).is_none() {
                edge.add("directed", &is_directed.unwrap_or_default());
            }
            records.edges.push(edge);
        } else if is_named(element, "hyperedge") {
            let origin = xml.origin(element);
            return Err(format!("{origin}: a hyperedge; write it as a node and edges"));
        } else if !is_named(element, "graph") {
            continue;
        }
        pending.extend(xml::own_children(element).rev());
    }
    drop_groups(&mut records, groups, notes);
    Ok(records)
}

/// A node that holds other nodes is a site only if a link ends at it.
fn drop_groups(records: &mut Records, mut groups: FxHashSet<String>, notes: &mut Notes) {
    for end in
        records.edges.iter().flat_map(|edge| [["source"], ["target"]].map(|at| edge.get(&at)))
    {
        if let Some(group) = end.and_then(|id| groups.take(id)) {
            notes.warn_of_case("groups at which a link ends, kept as sites of their own", group);
        }
    }
    records.nodes.retain(|node| {
        let is_group = groups.contains(node.get(&["id"]).unwrap_or_default());
        if is_group {
            notes.case("groups, left out while their nodes are kept", &node.origin);
        }
        !is_group
    });
}

impl<'a> Keys<'a> {
    fn declared(root: Element<'a>, kind: &str, structure: &'static [&'static str]) -> Self {
        let mut keys =
            Self { name_of_id: FxHashMap::default(), defaults: Record::default(), structure };
        for declaration in children(root, "key") {
            let id = attribute(declaration, "id").unwrap_or_default();
            let name = keys.rename(attribute(declaration, "attr.name").unwrap_or(id));
            let scope = attribute(declaration, "for").unwrap_or("all");
            if scope.eq_ignore_ascii_case(kind) || scope.eq_ignore_ascii_case("all") {
                keys.defaults
                    .add(name, &child(declaration, "default").map(xml::text).unwrap_or_default());
                keys.name_of_id.insert(id, name);
            } else {
                // Hand-written files use keys outside their scope.
                keys.name_of_id.entry(id).or_insert(name);
            }
        }
        keys
    }

    fn rename(&self, name: &'a str) -> &'a str {
        match key(name).as_str() {
            "id" => OWN_ID,
            "source" | "target" if !self.structure.is_empty() => "own end",
            _ => name,
        }
    }

    /// Its own attributes. `room` is what is left of the limit: every element repeats the defaults
    /// and its keys' names.
    fn record(&self, xml: &Xml, element: Element<'a>, room: &mut usize) -> Result<Record, String> {
        let mut record = Record::new(xml.origin(element));
        let mut spend = |bytes| room.checked_sub(bytes).map(|left| *room = left);
        spend(self.defaults.size()).ok_or_else(xml::too_large)?;
        for &name in self.structure {
            record.add(name, attribute(element, name).unwrap_or_default());
        }
        for data in children(element, "data") {
            let id = attribute(data, "key").unwrap_or_default();
            let name = self.name_of_id.get(id).copied().unwrap_or_else(|| self.rename(id));
            spend(NAME_WEIGHT * name.len()).ok_or_else(xml::too_large)?;
            record.add(name, &xml::text(data));
        }
        Ok(record)
    }
}
