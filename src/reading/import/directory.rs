//! Finds the site that a cell of a table names.

use fxhash::FxHashMap;

use super::names::{plain_number, tidy};
use super::topology::Topology;
use crate::model::names::Names;
use crate::model::study::notes::{Notes, quoted};

type Index = FxHashMap<String, Vec<usize>>;

pub(super) struct Directory<'a> {
    topology: &'a Topology,
    names: Names,
    by_id: Index,
    has_two_numberings: bool,
}

impl<'a> Directory<'a> {
    pub fn new(topology: &'a Topology) -> Self {
        let [mut by_name, mut by_alias, mut by_id] = [(); 3].map(|()| Index::default());
        let mut names = Names::default();
        for (index, node) in topology.nodes.iter().enumerate() {
            let repeated_label = node.label.iter().filter(|&label| *label != node.site.name);
            for name in repeated_label.chain([&node.site.name]) {
                by_name.entry(name.clone()).or_default().push(index);
                names.add(index, name);
            }
            by_id.entry(tidy(&node.id)).or_default().push(index);
            for alias in &node.aliases {
                by_alias.entry(alias.clone()).or_default().push(index);
            }
        }
        // Where sites are numbered twice, a table must not be read partly by each numbering.
        let mut known = vec![&by_name];
        let mut numberings = [by_alias, by_id].map(Some);
        for numbering in &mut numberings {
            numbering.take_if(|names| known.iter().any(|other| contradicts(names, other)));
            known.extend(&*numbering);
        }
        let has_two_numberings = numberings.iter().any(Option::is_none);
        let by_id = numberings.into_iter().flatten().flatten().collect();
        Self { topology, names, by_id, has_two_numberings }
    }

    /// Tries the names as written, then the ids, then the names without case or accents.
    pub fn find(&self, name: &str, notes: &mut Notes) -> Result<usize, String> {
        if self.has_two_numberings {
            notes.warn("some sites have another's id as their label, so ids name no site here");
        }
        let name = &*self.spelling(name);
        let (found, how) = if let found @ [_, ..] = self.names.exact(name) {
            (found, None)
        } else if let Some(found) = self.by_id.get(name) {
            (&found[..], Some("sites found by their id"))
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
        self.by_id.contains_key(name) || !self.names.alike(name).is_empty()
    }

    /// The sites at both ends of a demand.
    pub fn find_ends(&self, names: [&str; 2], notes: &mut Notes) -> Result<[usize; 2], String> {
        match names.map(|name| self.find(name, notes)) {
            [Ok(source), Ok(target)] => Ok([source, target]),
            [Err(first), Err(second)] => Err(format!("{first}; also {second}")),
            [Err(why), _] | [_, Err(why)] => Err(why),
        }
    }

    fn spelling(&self, name: &str) -> String {
        let is_exact = !self.names.exact(name).is_empty() || self.by_id.contains_key(name);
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

/// Whether a name means one site in `names` and another in `other`.
fn contradicts(names: &Index, other: &Index) -> bool {
    names.iter().any(|(name, sites)| {
        other.get(name).is_some_and(|others| !sites.iter().any(|site| others.contains(site)))
    })
}
