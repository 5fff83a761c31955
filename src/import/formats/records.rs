//! What GML, GraphML, node-link JSON and SNDlib have in common: nodes, and edges between their ids.

use fxhash::FxHashMap;

use super::positions;
use super::record::{Record, is_true};
use crate::import::Options;
use crate::import::choices::Choices;
use crate::import::fields::Field;
use crate::import::names::tidy;
use crate::import::notes::{Notes, quoted};
use crate::import::topology::{Direction, Link, Node, Topology};
use crate::import::units::{LengthUnit, UnitRule};
use crate::sites::Site;

/// The key of a node's second id, such as the attribute `id` that igraph writes beside its own.
pub(super) const OWN_ID: &str = "ownid";

#[derive(Default)]
pub(super) struct Records {
    /// The attributes of the whole graph.
    pub graph: Record,
    pub nodes: Vec<Record>,
    pub edges: Vec<Record>,
}

impl Records {
    pub fn into_topology(self, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
        let choices = &options.columns;
        let (positions, coordinates) = positions::read(&self.nodes, choices, notes)?;
        let nodes = self.nodes.iter().zip(positions);
        let nodes =
            nodes.map(|(record, at)| node(record, at, choices).map_err(|why| record.blame(why)));
        let nodes: Vec<_> = nodes.collect::<Result<_, _>>()?;

        let mut by_id = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            if let Some(first) = by_id.insert(node.id.as_str(), index) {
                let (id, origin) = (quoted(&node.id), &self.nodes[first].origin);
                return Err(self.nodes[index].blame(format!("the id {id} is taken, at {origin}")));
            }
        }
        survey(self.edges.iter(), choices, notes)?;
        let rule = self.unit_rule(options)?;
        let link = |edge: &Record| {
            let link = ends(edge, &by_id).and_then(|ends| edge.link(ends, choices, rule, notes));
            Ok(Link { direction: self.direction(edge), ..link.map_err(|why| edge.blame(why))? })
        };
        let links = self.edges.iter().map(link).collect::<Result<_, String>>()?;
        Ok(Topology { coordinates, ..Topology::new(nodes, links) })
    }

    fn unit_rule(&self, options: &Options) -> Result<UnitRule, String> {
        let rule = UnitRule::new(options.length_unit);
        let name = self.graph.unit(&options.columns)?;
        // A graph's bare `unit` may be that of anything.
        let is_bare = self.graph.get(&["unit", "units"]).is_some();
        let name = name.filter(|name| !is_bare || LengthUnit::named(name).is_some());
        Ok(UnitRule { usual: rule.unit(None, name.as_deref())?, ..rule })
    }

    fn direction(&self, edge: &Record) -> Direction {
        let is_multigraph = self.graph.get(&["multigraph"]).is_some_and(is_true);
        match edge.get(&["directed"]).or(self.graph.get(&["directed"])).map(is_true) {
            Some(true) => Direction::OneWay,
            None if !is_multigraph => Direction::Unstated,
            _ => Direction::TwoWay,
        }
    }
}

/// Refuses a chosen attribute that no edge has, and notes counts that only some have.
pub(super) fn survey<'a>(
    edges: impl Iterator<Item = &'a Record> + Clone,
    choices: &Choices,
    notes: &mut Notes,
) -> Result<(), String> {
    let any_has = |field| edges.clone().any(|edge| edge.has(field, choices));
    for field in [Field::Km, Field::Fibers, Field::Strands, Field::Hops] {
        if choices.has(field) && !any_has(field) {
            return Err(format!("no link has the attribute {}", choices.describe(field)));
        }
    }
    if any_has(Field::Fibers) {
        for edge in edges.clone().filter(|edge| !edge.has(Field::Fibers, choices)) {
            notes.case("links with no count of fibers, read as 1", &edge.origin);
        }
    }
    Ok(())
}

fn node(record: &Record, position: Option<[f64; 2]>, choices: &Choices) -> Result<Node, String> {
    // The Topology Zoo labels its junctions "None".
    let is_junction = record.get(&["hyperedge"]).is_some_and(is_true);
    let own_id = record.get(&[OWN_ID]).map(tidy);
    let label = record.label(choices).or(own_id.clone());
    let label = label.filter(|label| !(is_junction && label == "None"));
    let numbered = record.get(&["label"]).filter(|text| text.parse::<i64>().is_ok()).map(tidy);
    let alias = numbered.or(own_id).filter(|alias| Some(alias) != label.as_ref());
    Ok(Node {
        id: record.require("id")?.into(),
        label,
        alias,
        site: Site { position, ..Site::default() },
    })
}

fn ends(edge: &Record, by_id: &FxHashMap<&str, usize>) -> Result<[usize; 2], String> {
    let end = |key| {
        let id = edge.require(key)?;
        by_id.get(id).copied().ok_or_else(|| format!("{key} {} is no node's id", quoted(id)))
    };
    Ok([end("source")?, end("target")?])
}
