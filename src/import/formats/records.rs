//! What GML, GraphML and node-link JSON have in common: nodes and edges with named attributes.

use std::rc::Rc;

use fxhash::FxHashMap;

use super::positions;
use crate::import::fields;
use crate::import::names::{key, tidy};
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};
use crate::import::topology::{Link, Node, Topology};
use crate::model::limits;
use crate::sites::Site;

/// A node or an edge.
pub(super) struct Record {
    origin: String,
    attributes: Vec<(String, String)>,
    /// Has the values that this one lacks.
    pub defaults: Option<Rc<Record>>,
}

#[derive(Default)]
pub(super) struct Records {
    pub nodes: Vec<Record>,
    pub edges: Vec<Record>,
    /// For the edges that do not say.
    pub directed: bool,
}

pub(super) fn is_true(text: &str) -> bool {
    text == "1" || text.eq_ignore_ascii_case("true")
}

impl Record {
    pub fn new(origin: String) -> Self {
        Self { origin, attributes: Vec::new(), defaults: None }
    }

    /// Of two values under one name, the first counts. An empty value is no value.
    pub fn add(&mut self, name: &str, value: &str) {
        if !value.trim().is_empty() {
            self.attributes.push((key(name), value.trim().into()));
        }
    }

    /// The value under the first of `keys` that has one.
    pub fn get(&self, keys: &[&str]) -> Option<&str> {
        let value = |key: &&str| self.attributes().find(|(name, _)| name == key);
        keys.iter().find_map(value).map(|(_, value)| value.as_str())
    }

    fn attributes(&self) -> impl Iterator<Item = &(String, String)> {
        self.attributes.iter().chain(self.defaults.iter().flat_map(|record| &record.attributes))
    }

    pub fn blame(&self, why: String) -> String {
        format!("{}: {why}", self.origin)
    }

    fn require(&self, key: &str) -> Result<&str, String> {
        self.get(&[key]).ok_or_else(|| format!("no {key}"))
    }

    fn node(&self, position: Option<[f64; 2]>) -> Result<Node, String> {
        // The Topology Zoo labels its junctions "None".
        let is_junction = self.get(&["hyperedge"]).is_some_and(is_true);
        let label = self.get(&["label", "name"]).filter(|&label| !(is_junction && label == "None"));
        let label = label.map(tidy).filter(|label| !label.is_empty());
        Ok(Node {
            id: self.require("id")?.into(),
            label,
            site: Site { position, ..Site::default() },
        })
    }

    fn km(&self, field: Option<&str>) -> Result<Option<f64>, String> {
        let mut lengths = self.attributes().filter_map(|(key, text)| {
            let unit = fields::length_unit(key, field)?;
            Some((key, number::length(text, Some(DecimalMark::Point), unit)))
        });
        let Some((key, km)) = lengths.next() else { return Ok(None) };
        let agrees = |other: &Result<f64, String>| matches!((&km, other), (Ok(a), Ok(b)) if (a - b).abs() < 1e-6);
        if let Some((other, _)) = lengths.find(|(other, value)| *other != key && !agrees(value)) {
            return Err(format!(
                "both {key} and {other} hold a length; choose with --length-field"
            ));
        }
        km.map(Some).map_err(|why| format!("{key}: {why}"))
    }

    fn whole(&self, keys: &[&str], range: [u32; 2]) -> Result<u32, String> {
        let read = |text| number::whole(text, Some(DecimalMark::Point), range);
        self.get(keys).map_or(Ok(1), read).map_err(|why| format!("{}: {why}", keys[0]))
    }
}

impl Records {
    pub fn into_topology(
        self,
        length_field: Option<&str>,
        notes: &mut Notes,
    ) -> Result<Topology, String> {
        let (positions, coordinates) = positions::read(&self.nodes, notes)?;
        let nodes = self.nodes.iter().zip(positions);
        let nodes = nodes.map(|(record, at)| record.node(at).map_err(|why| record.blame(why)));
        let nodes: Vec<_> = nodes.collect::<Result<_, _>>()?;

        let mut by_id = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            if let Some(first) = by_id.insert(node.id.as_str(), index) {
                let (id, origin) = (quoted(&node.id), &self.nodes[first].origin);
                return Err(self.nodes[index].blame(format!("the id {id} is taken, at {origin}")));
            }
        }
        let link = |edge| self.link(edge, &by_id, length_field).map_err(|why| edge.blame(why));
        let links: Vec<_> = self.edges.iter().map(link).collect::<Result<_, _>>()?;
        match length_field {
            Some(field) if links.iter().all(|link| link.km.is_none()) => {
                Err(format!("no link has the --length-field {}", quoted(field)))
            }
            _ => Ok(Topology { nodes, links, coordinates }),
        }
    }

    fn link(
        &self,
        edge: &Record,
        by_id: &FxHashMap<&str, usize>,
        length_field: Option<&str>,
    ) -> Result<Link, String> {
        let end = |key| {
            let id = edge.require(key)?;
            by_id.get(id).copied().ok_or_else(|| format!("{key} {} is no node's id", quoted(id)))
        };
        Ok(Link {
            origin: edge.origin.clone(),
            ends: [end("source")?, end("target")?],
            km: edge.km(length_field)?,
            hops: edge.whole(fields::HOPS, [0, limits::MAX_REACH])?,
            fibers: edge.whole(fields::FIBERS, [1, limits::MAX_EDGES as u32])?,
            directed: edge.get(&["directed"]).map_or(self.directed, is_true),
        })
    }
}
