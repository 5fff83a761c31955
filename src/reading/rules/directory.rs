//! Finds the sites and links that a rules file names.

use toml::Value;

use crate::model::names::Names;
use crate::model::quote::{quoted, shortened};
use crate::model::{Instance, NodeId};

pub(super) struct Directory<'a> {
    names: &'a [&'a str],
    nodes: Names,
    /// The nodes from this one on lie inside links that the import has split.
    first_inside: usize,
    /// By node, in order and once each.
    neighbors: Vec<Vec<NodeId>>,
}

impl<'a> Directory<'a> {
    pub fn new(instance: &Instance, names: &'a [&'a str], amplifier_sites: usize) -> Self {
        let mut neighbors = vec![Vec::new(); instance.node_count()];
        for [a, b] in instance.edges().iter().map(|edge| edge.ends) {
            neighbors[a.index()].push(b);
            neighbors[b.index()].push(a);
        }
        for nodes in &mut neighbors {
            nodes.sort_unstable();
            nodes.dedup();
        }
        let first_inside = instance.node_count().saturating_sub(amplifier_sites);
        Self { names, nodes: Names::of(names), first_inside, neighbors }
    }

    /// The link between two sites, or its sections if the import has split it.
    pub fn sections(&self, written: &Value) -> Result<Vec<[NodeId; 2]>, String> {
        let Some([from, to]) = written.as_array().map(Vec::as_slice) else {
            let written = shortened(written);
            return Err(format!("{written} is no link, expected two sites, as in [\"A\", \"B\"]"));
        };
        let (start, end) = (self.node(from)?, self.node(to)?);
        let ways = self.neighbors[start.index()].iter().filter_map(|&next| {
            let mut way = vec![[start, next]];
            while let Some(&[last, node]) = way.last().filter(|[_, node]| *node != end) {
                way.push([node, self.beyond(node, last).filter(|_| node != start)?]);
            }
            Some(way)
        });
        let sections: Vec<_> = ways.flatten().collect();
        if sections.is_empty() {
            Err(format!("no link joins {} and {}", shortened(from), shortened(to)))
        } else {
            Ok(sections)
        }
    }

    /// Where a link goes on after `node`, if that is an amplifier site inside it.
    fn beyond(&self, node: NodeId, last: NodeId) -> Option<NodeId> {
        let [a, b] = self.neighbors[node.index()][..] else { return None };
        let is_inside = node.index() >= self.first_inside;
        Some(if a == last { b } else { a }).filter(|&next| is_inside && next != node)
    }

    fn node(&self, written: &Value) -> Result<NodeId, String> {
        match written {
            &Value::Integer(number) => self.numbered(number),
            Value::String(name) if self.names.is_empty() => match name.trim().parse() {
                Ok(number) => self.numbered(number),
                Err(_) => Err(format!(
                    "{} is a name, but the instance has no sites file; give node numbers",
                    quoted(name)
                )),
            },
            Value::String(name) => self.named(name),
            _ => {
                Err(format!("{} is neither a site's name nor a node's number", shortened(written)))
            }
        }
    }

    fn numbered(&self, number: i64) -> Result<NodeId, String> {
        let count = self.neighbors.len();
        let node = usize::try_from(number).ok().filter(|&node| node < count);
        node.map(NodeId::at).ok_or(format!("node {number}, expected a number below N = {count}"))
    }

    fn named(&self, name: &str) -> Result<NodeId, String> {
        match self.nodes.alike(name) {
            [a, b, ..] => Err(format!(
                "nodes {a} and {b} are both named {}; give the number of one",
                quoted(name)
            )),
            _ => self.nodes.find("site", name).map(NodeId::at),
        }
    }
}
