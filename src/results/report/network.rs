//! A network in plain numbers, as the page and the map show it.

use std::borrow::Cow;

use super::layout::MapLayout;
use crate::check::{Exposure, Plant, Standing};
use crate::model::network::{Graph, LinkId};
use crate::model::sites::Sites;
use crate::model::{Disjoint, NodeId};

pub(super) const METRES_PER_KM: u64 = 1000;

#[derive(Debug)]
pub(super) struct Network<'a> {
    pub title: &'a str,
    pub sites: Option<Cow<'a, Sites>>,
    /// Of the sites and the links.
    pub graph: Graph,
    pub links: Vec<Link>,
    pub cables: Vec<Cable>,
    pub ducts: Vec<&'a str>,
    pub circuits: Vec<Circuit>,
    pub channels: usize,
    pub disjoint: Disjoint,
}

/// One line on the map. In a study it is one cable.
#[derive(Clone, Debug, Default)]
pub(super) struct Link {
    /// The cable of each, old ones first.
    pub fibers: Vec<u32>,
    /// How many of those are old.
    pub before: usize,
    /// Of its shortest cable.
    pub metres: u64,
}

#[derive(Debug)]
pub(super) struct Cable {
    pub link: LinkId,
    pub metres: u64,
    pub ducts: Vec<usize>,
    pub is_retired: bool,
}

/// Paths that stand in for each other. In the contest, each service is one circuit.
#[derive(Debug)]
pub(super) struct Circuit {
    pub ends: [NodeId; 2],
    pub paths: Vec<Path>,
    pub is_kept: bool,
    /// See [`unavoidable`].
    pub unavoidable: Vec<u32>,
}

#[derive(Debug)]
pub(super) struct Path {
    /// The lowest that it takes, from 0.
    pub channel: u32,
    /// In channels.
    pub width: u32,
    /// From the first end of its circuit: each link, and which of its fibers the path takes.
    pub steps: Vec<(LinkId, u32)>,
    /// After how many steps it is amplified, in order.
    pub amplifiers: Vec<u32>,
    /// Whether it is only the place that a moved path leaves.
    pub is_former: bool,
}

impl Network<'_> {
    /// The site's name, or else the node's number.
    pub fn name(&self, node: NodeId) -> Cow<'_, str> {
        let sites = self.sites.as_ref();
        sites.map_or_else(|| node.to_string().into(), |sites| sites[node].name.as_str().into())
    }

    pub fn layout(&self) -> MapLayout {
        let distances: Vec<_> = self.links.iter().map(|link| link.metres).collect();
        MapLayout::new(&self.graph, &distances, self.sites.as_deref())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> + Clone {
        self.circuits.iter().flat_map(|circuit| &circuit.paths)
    }

    /// Those that have fibers in the end, and are not retired.
    pub fn links_in_use(&self) -> impl Iterator<Item = (LinkId, &Link)> {
        self.graph.links().zip(&self.links).filter(|(_, link)| {
            link.fibers.iter().any(|&cable| !self.cables[cable as usize].is_retired)
        })
    }
}

impl Link {
    pub fn added(&self) -> usize {
        self.fibers.len() - self.before
    }
}

/// The cables of the checker's `plant`, so that the page and the checker number risks alike.
/// `place` gives the link and the metres of each.
pub(super) fn cables(plant: &Plant, place: impl Fn(usize) -> (LinkId, u64)) -> Vec<Cable> {
    let mut equal_ducts = vec![Vec::new(); plant.first_equal_ducts.len()];
    for (duct, &first) in plant.first_equal_ducts.iter().enumerate() {
        equal_ducts[first].push(duct);
    }
    let cable = |number: usize| {
        let (link, metres) = place(number);
        let ducts = plant.ducts[number].iter().flat_map(|&first| &equal_ducts[first]);
        let is_retired = plant.standing[number] == Standing::Retired;
        Cable { link, metres, ducts: ducts.copied().collect(), is_retired }
    };
    (0..plant.cables.len()).map(cable).collect()
}

/// The risks that carry all paths of a circuit, and that no route can avoid. Their numbers count
/// the cables, then the ducts, and then the sites.
pub(super) fn unavoidable(exposure: &Exposure, circuit: usize) -> Vec<u32> {
    let shared = exposure.all_shared(circuit).into_iter();
    shared.filter(|one| one.is_fatal && one.separates).map(|one| one.cut).collect()
}

/// The nodes along the `steps` of a path, from `start` on.
pub(super) fn walk(
    graph: &Graph,
    start: NodeId,
    steps: &[(LinkId, u32)],
) -> impl Iterator<Item = NodeId> {
    let onward = steps.iter().scan(start, |node, &(link, _)| {
        *node = graph.across(link, *node);
        Some(*node)
    });
    std::iter::once(start).chain(onward)
}

/// Where `nodes` pass the `amplifiers`, which are in the same order.
pub(super) fn positions(
    nodes: impl Iterator<Item = NodeId>,
    amplifiers: impl Iterator<Item = NodeId>,
) -> Vec<u32> {
    let mut ahead = amplifiers.peekable();
    let passed = (0..).zip(nodes).filter(|(_, node)| ahead.next_if_eq(node).is_some());
    passed.map(|(position, _)| position).collect()
}
