//! Finds the site that a cell of a table names.

use fxhash::FxHashMap;

use super::names::{fold, plain_number, tidy};
use super::notes::{LISTED_FAULTS, Notes, quoted};
use super::topology::Topology;

type Index = FxHashMap<String, Vec<usize>>;

pub(super) struct Directory<'a> {
    topology: &'a Topology,
    by_name: Index,
    by_id: Index,
    by_folded_name: Index,
    has_two_numberings: bool,
    /// Suggestions compare every name, so they are made only for the misses that are shown.
    misses: usize,
}

impl<'a> Directory<'a> {
    pub fn new(topology: &'a Topology) -> Self {
        let [mut by_name, mut by_alias, mut by_id, mut by_folded_name] =
            [(); 4].map(|()| Index::default());
        for (index, node) in topology.nodes.iter().enumerate() {
            let repeated_label = node.label.iter().filter(|&label| *label != node.site.name);
            for name in repeated_label.chain([&node.site.name]) {
                by_name.entry(name.clone()).or_default().push(index);
                by_folded_name.entry(fold(name)).or_default().push(index);
            }
            by_id.entry(tidy(&node.id)).or_default().push(index);
            if let Some(alias) = &node.alias {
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
        by_folded_name.remove("");
        Self { topology, by_name, by_id, by_folded_name, has_two_numberings, misses: 0 }
    }

    /// Tries the names as written, then the ids, then the names without case or accents.
    pub fn find(&mut self, name: &str, notes: &mut Notes) -> Result<usize, String> {
        if self.has_two_numberings {
            notes.warn("some sites have another's id as their label, so ids name no site here");
        }
        let name = &*self.spelling(name);
        let (found, how) = if let Some(found) = self.by_name.get(name) {
            (found, None)
        } else if let Some(found) = self.by_id.get(name) {
            (found, Some("sites found by their id"))
        } else if let Some(found) = self.by_folded_name.get(&fold(name)) {
            (found, Some("sites found by ignoring case, accents and punctuation"))
        } else {
            self.misses += 1;
            let nearest = if self.misses <= LISTED_FAULTS { self.nearest(name) } else { vec![] };
            return Err(format!("unknown site {}; nearest: {}", quoted(name), self.list(&nearest)));
        };
        let &[node] = found.as_slice() else {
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
        self.by_name.contains_key(name)
            || self.by_id.contains_key(name)
            || self.by_folded_name.contains_key(&fold(name))
    }

    /// The sites at both ends of a demand.
    pub fn find_ends(&mut self, names: [&str; 2], notes: &mut Notes) -> Result<[usize; 2], String> {
        match names.map(|name| self.find(name, notes)) {
            [Ok(source), Ok(target)] => Ok([source, target]),
            [Err(first), Err(second)] => Err(format!("{first}; also {second}")),
            [Err(why), _] | [_, Err(why)] => Err(why),
        }
    }

    fn spelling(&self, name: &str) -> String {
        let is_exact = self.by_name.contains_key(name) || self.by_id.contains_key(name);
        if is_exact { name.into() } else { plain_number(name) }
    }

    fn nearest(&self, name: &str) -> Vec<usize> {
        let start = |name: &str| fold(name).chars().take(40).collect::<String>();
        let name = start(name);
        let names = self.topology.nodes.iter().map(|node| start(&node.site.name));
        let mut ranked: Vec<_> =
            names.map(|other| strsim::jaro_winkler(&name, &other)).enumerate().collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked.iter().take(3).map(|&(node, _)| node).collect()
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
