//! Finds the sites and links that a rules file names.

use fxhash::FxHashMap;
use toml::Value;

use crate::model::names::Names;
use crate::model::quote::{quoted, shortened};
use crate::model::sections::SplitLinks;
use crate::model::{Instance, NodeId, lower_first};

pub(super) struct Links {
    has_names: bool,
    nodes: Names,
    node_count: usize,
    /// By its ends, the lower first: the nodes along each edge, and along each link that is split.
    ways: FxHashMap<[NodeId; 2], Vec<Vec<NodeId>>>,
}

impl Links {
    pub fn new(instance: &Instance, names: &[&str], amplifier_sites: usize) -> Self {
        let edges =
            instance.edges().iter().map(|edge| (lower_first(edge.ends), vec![edge.ends.into()]));
        let mut ways: FxHashMap<_, _> = edges.collect();
        for (ends, nodes) in SplitLinks::of(instance, amplifier_sites).iter() {
            ways.entry(ends).or_default().push(nodes.into());
        }
        Self {
            has_names: !names.is_empty(),
            nodes: Names::of(names),
            node_count: instance.node_count(),
            ways,
        }
    }

    /// The link between two sites, or its sections if the import has split it.
    pub fn sections(&self, written: &Value) -> Result<Vec<[NodeId; 2]>, String> {
        let Some([from, to]) = written.as_array().map(Vec::as_slice) else {
            let written = shortened(written);
            return Err(format!("{written} is no link, expected two sites, as in [\"A\", \"B\"]"));
        };
        let (start, end) = (self.node(from)?, self.node(to)?);
        let missing = || format!("no link joins {} and {}", shortened(from), shortened(to));
        let mut sections = Vec::new();
        for mut way in self.ways.get(&lower_first([start, end])).ok_or_else(missing)?.clone() {
            if way[0] != start {
                way.reverse();
            }
            sections.extend(way.windows(2).map(|ends| [ends[0], ends[1]]));
        }
        Ok(sections)
    }

    fn node(&self, written: &Value) -> Result<NodeId, String> {
        match written {
            &Value::Integer(number) => self.numbered(number),
            Value::String(name) if !self.has_names => match name.trim().parse() {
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
        let count = self.node_count;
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
