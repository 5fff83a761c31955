//! Finds the site that a cell of a table names.

use super::names::{plain_number, tidy};
use super::topology::Topology;
use crate::model::names::Names;
use crate::model::study::notes::{Notes, quoted};

pub(crate) struct Directory<'a> {
    pub topology: &'a Topology,
    names: Names,
    /// The sites' ids, and then their other names, without those that contradict the names.
    numberings: Vec<Names>,
}

impl<'a> Directory<'a> {
    pub fn new(topology: &'a Topology) -> Self {
        let [mut names, mut aliases, mut ids] = <[Names; 3]>::default();
        for (index, node) in topology.nodes.iter().enumerate() {
            node.label.iter().chain([&node.site.name]).for_each(|name| names.add(index, name));
            node.aliases.iter().for_each(|alias| aliases.add(index, alias));
            ids.add(index, &tidy(&node.id));
        }
        // Where sites are numbered twice, a table must not be read partly by each numbering.
        let mut numberings = Vec::new();
        for numbering in [aliases, ids] {
            if !numberings.iter().chain([&names]).any(|other| numbering.contradicts(other)) {
                numberings.insert(0, numbering);
            }
        }
        Self { topology, names, numberings }
    }

    /// Tries the names as written, then the ids, then the names without case or accents.
    pub fn find(&self, name: &str, notes: &mut Notes) -> Result<usize, String> {
        if self.numberings.len() < 2 {
            notes.warn("some sites have another's id as their label, so ids name no site here");
        }
        let name = &*self.spelling(name);
        let (found, how) = if let found @ [_, ..] = self.names.exact(name) {
            (found, None)
        } else if let Some(found) = self.with_id(name) {
            (found, Some("sites found by their id"))
        } else if let found @ [_, ..] = self.names.alike(name) {
            (found, Some("sites found by ignoring case, accents and punctuation"))
        } else {
            let nearest = self.list(&self.names.nearest(name, 3));
            return Err(format!("unknown site {}; nearest: {nearest}", quoted(name)));
        };
        let &[node] = found else {
            return Err(format!(
                "{} is ambiguous; write one of {}",
                quoted(name),
                self.list(found)
            ));
        };
        if let Some(how) = how {
            notes.case(how, format!("{} as {}", quoted(name), self.topology.name(node)));
        }
        Ok(node)
    }

    /// Whether any site has this name or id, or a name like it.
    pub fn knows(&self, name: &str) -> bool {
        let name = &*self.spelling(name);
        self.with_id(name).is_some() || !self.names.alike(name).is_empty()
    }

    /// The same, for the name that the site has in the network.
    pub fn site(&self, name: &str, notes: &mut Notes) -> Result<&'a str, String> {
        Ok(&self.topology.nodes[self.find(name, notes)?].site.name)
    }

    fn with_id(&self, id: &str) -> Option<&[usize]> {
        self.numberings.iter().map(|ids| ids.exact(id)).find(|found| !found.is_empty())
    }

    fn spelling(&self, name: &str) -> String {
        let is_exact = !self.names.exact(name).is_empty() || self.with_id(name).is_some();
        if is_exact { name.into() } else { plain_number(name) }
    }

    /// The names, with latitude and longitude to choose among namesakes.
    fn list(&self, nodes: &[usize]) -> String {
        const MOST: usize = 8;
        let entry = |&node: &usize| {
            let name = self.topology.name(node);
            match self.topology.nodes[node].site.position {
                Some([x, y]) if self.is_namesake(node) => format!("{name} at {y:.2}°/{x:.2}°"),
                _ => name,
            }
        };
        let shown: Vec<_> = nodes.iter().take(MOST).map(entry).collect();
        shown.join(", ") + if nodes.len() > MOST { ", ..." } else { "" }
    }

    fn is_namesake(&self, node: usize) -> bool {
        let node = &self.topology.nodes[node];
        node.label.as_ref().is_some_and(|label| *label != node.site.name)
    }
}
