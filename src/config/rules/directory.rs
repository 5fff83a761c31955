//! Finds the sites and links that a rules file names.

use fxhash::{FxHashMap, FxHashSet};
use toml::Value;
use unicode_normalization::UnicodeNormalization;

use crate::model::{Instance, NodeId, lower_first};

pub(super) struct Directory<'a> {
    node_count: usize,
    names: &'a [&'a str],
    /// By [`plain`] name.
    namesakes: FxHashMap<String, Vec<NodeId>>,
    links: FxHashSet<[NodeId; 2]>,
}

/// A name whatever its case, its spacing and the way its accents are stored.
fn plain(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().nfc().collect()
}

impl<'a> Directory<'a> {
    pub fn new(instance: &Instance, names: &'a [&'a str]) -> Self {
        let mut namesakes = FxHashMap::<_, Vec<_>>::default();
        for (node, name) in names.iter().enumerate() {
            namesakes.entry(plain(name)).or_default().push(NodeId::at(node));
        }
        let links = instance.edges().iter().map(|edge| lower_first(edge.ends)).collect();
        Self { node_count: instance.node_count(), names, namesakes, links }
    }

    pub fn link(&self, written: &Value) -> Result<[NodeId; 2], String> {
        let Some([from, to]) = written.as_array().map(Vec::as_slice) else {
            return Err(format!("{written} is no link, expected two sites, as in [\"A\", \"B\"]"));
        };
        let ends = [self.node(from)?, self.node(to)?];
        match self.links.contains(&lower_first(ends)) {
            true => Ok(ends),
            false => Err(format!("no link joins {from} and {to}")),
        }
    }

    fn node(&self, written: &Value) -> Result<NodeId, String> {
        match written {
            &Value::Integer(number) => self.numbered(number),
            Value::String(name) if self.names.is_empty() => match name.trim().parse() {
                Ok(number) => self.numbered(number),
                Err(_) => Err(format!(
                    "{written} is a name, but the instance has no sites file; give node numbers"
                )),
            },
            Value::String(name) => self.named(name),
            _ => Err(format!("{written} is neither a site's name nor a node's number")),
        }
    }

    fn numbered(&self, number: i64) -> Result<NodeId, String> {
        let count = self.node_count;
        let node = usize::try_from(number).ok().filter(|&node| node < count);
        node.map(NodeId::at).ok_or(format!("node {number}, expected a number below N = {count}"))
    }

    fn named(&self, name: &str) -> Result<NodeId, String> {
        let Some(alike) = self.namesakes.get(&plain(name)) else {
            let likeness = |known: &&&str| strsim::jaro_winkler(&plain(name), &plain(known));
            let nearest = self.names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
            let nearest = nearest.copied().unwrap_or_default();
            return Err(format!("no site is named {name:?}; the nearest name is {nearest:?}"));
        };
        let exact: Vec<_> = alike.iter().filter(|node| self.names[node.index()] == name).collect();
        match (&alike[..], &exact[..]) {
            (&[node], _) | (_, &[&node]) => Ok(node),
            _ => Err(format!(
                "nodes {} and {} are both named {name:?}; give the number of one",
                alike[0], alike[1]
            )),
        }
    }
}
