//! A network as the files describe it, whatever their format.

use std::rc::Rc;

use crate::model::NodeId;
use crate::model::network::Graph;
use crate::model::sites::{Coordinates, Site, Sites};
use crate::model::study::Cable;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::schema::Word;
use crate::reading::schema::units::LengthUnit;

#[derive(Debug, Default)]
pub(crate) struct Node {
    /// What the file's links call it.
    pub id: String,
    /// What the file calls it for people. Labels may repeat.
    pub label: Option<String>,
    /// Other ids and names, by which tables may refer to it.
    pub aliases: Vec<String>,
    /// Its position, and the unique name that `names::assign` gives it.
    pub site: Site,
    /// `None` if the file says nothing of it.
    pub status: Option<Word>,
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// Where the file has it, such as `line 12`.
    pub origin: String,
    pub ends: [usize; 2],
    pub km: Option<f64>,
    pub direction: Direction,
    /// All else that the file says, with an empty name if it gives none. Links with one name are
    /// one cable, which then gets its ends, length and origin from theirs.
    pub cable: Cable,
}

/// What a file says of the way that a link runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    /// It may be listed again for the way back.
    OneWay,
    TwoWay,
    #[default]
    Unstated,
}

#[derive(Debug)]
pub(crate) struct Topology {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub coordinates: Coordinates,
    pub lengths: LengthColumns,
    /// The sheet that holds the links.
    pub sheet: Option<Rc<str>>,
    /// The file lists its sites, and so gives them an order.
    pub lists_sites: bool,
}

/// Where the lengths come from, for questions about them.
#[derive(Debug, Default)]
pub(crate) struct LengthColumns {
    pub title: Option<String>,
    /// That of the lengths that have none beside them, if there are any.
    pub bare_unit: Option<LengthUnit>,
    /// Neither the title nor the user names it.
    pub is_unit_assumed: bool,
    /// The title says that they are straight lines.
    pub is_straight: bool,
    /// The unused columns of numbers, to suggest if lengths are missing.
    pub spare: Vec<String>,
}

impl Link {
    /// One fiber of one hop.
    pub fn new(origin: String, ends: [usize; 2], km: Option<f64>) -> Self {
        Self { origin, ends, km, direction: Direction::Unstated, cable: Self::usual_cable() }
    }

    pub fn usual_cable() -> Cable {
        Cable::new("", [""; 2], 0.0)
    }

    /// The ends, whichever way it runs.
    pub fn pair(&self) -> [usize; 2] {
        let [a, b] = self.ends;
        [a.min(b), a.max(b)]
    }
}

impl Topology {
    pub fn new(nodes: Vec<Node>, links: Vec<Link>) -> Self {
        let coordinates = Coordinates::Geographic;
        Self {
            nodes,
            links,
            coordinates,
            lengths: LengthColumns::default(),
            sheet: None,
            lists_sites: true,
        }
    }

    pub fn name(&self, node: usize) -> String {
        quoted(&self.nodes[node].site.name)
    }

    pub fn describe(&self, link: &Link) -> String {
        format!("{} to {}", self.name(link.ends[0]), self.name(link.ends[1]))
    }

    pub fn graph(&self) -> Graph {
        let ends = self.links.iter().map(|link| link.ends.map(NodeId::at));
        Graph::new(self.nodes.len(), ends.collect())
    }

    /// For each node, the first node of its connected part.
    pub fn parts(&self) -> Vec<usize> {
        self.graph().component_roots(|_| true).into_iter().map(NodeId::index).collect()
    }

    /// Points out what is kept as it is, but may be a mistake in the file.
    pub fn note_oddities(&self, notes: &mut Notes) {
        for link in &self.links {
            if link.ends[0] == link.ends[1] {
                notes.case("self-loops, kept though no path uses one", self.name(link.ends[0]));
                continue;
            }
            if link.km == Some(0.0) {
                notes.case("links of length 0, kept", self.describe(link));
            }
        }
        let parts = self.parts();
        if parts.iter().any(|&first| first != 0) {
            for first in (0..parts.len()).filter(|&node| parts[node] == node) {
                let part = format!("that of {}", self.name(first));
                notes.case("parts of the network that no link joins", part);
            }
        }
    }

    pub fn into_sites(self) -> Sites {
        let sites = self.nodes.into_iter().map(|node| node.site).collect();
        Sites::new(self.coordinates, sites)
    }
}
