//! GNPy's networks. Sites are ROADMs, and each direction of a link is a chain of elements.

pub(crate) mod json;
pub(crate) mod requests;
pub(crate) mod workbook;

use fxhash::FxHashMap;

use crate::model::sites::Site;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::names::tidy;
use crate::reading::import::topology::{Direction, Link, Node, Topology};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Roadm,
    Transceiver,
    Fiber { km: f64 },
    Amplifier,
    Splice,
}

struct Element {
    uid: String,
    origin: String,
    kind: Kind,
    city: Option<String>,
    /// The name of a fiber's cable.
    cable: String,
    position: Option<[f64; 2]>,
    next: Vec<usize>,
    is_in_chain: bool,
}

/// The elements from one ROADM or transceiver to the next.
struct Chain {
    first: usize,
    ends: [usize; 2],
    /// `None` when it has no fiber.
    km: Option<f64>,
}

/// GNPy writes 0 for what it does not know, so 0, 0 is no place.
fn known_position(longitude: Option<f64>, latitude: Option<f64>) -> Option<[f64; 2]> {
    longitude.zip(latitude).map(<[f64; 2]>::from).filter(|&at| at != [0.0; 2])
}

fn into_topology(mut elements: Vec<Element>, notes: &mut Notes) -> Result<Topology, String> {
    let mut chains = Vec::new();
    for start in 0..elements.len() {
        if elements[start].ends_chains() {
            for first in elements[start].next.clone() {
                chains.extend(follow(&mut elements, start, first, notes)?);
            }
        }
    }
    // With no fiber between them, a transceiver is part of its ROADM's site.
    let is_roadm = |element: &Element| element.kind == Kind::Roadm;
    let (chains, drops): (Vec<_>, Vec<_>) = chains.into_iter().partition(|chain| {
        chain.km.is_some() || chain.ends.iter().all(|&end| is_roadm(&elements[end]))
    });
    let mut is_site: Vec<_> = elements.iter().map(is_roadm).collect();
    chains.iter().flat_map(|chain| chain.ends).for_each(|end| is_site[end] = true);

    let (mut nodes, mut node_of) = (Vec::new(), vec![0; elements.len()]);
    for (index, element) in elements.iter().enumerate() {
        if is_site[index] {
            node_of[index] = nodes.len();
            nodes.push(element.node());
        } else if !element.ends_chains() && !element.is_in_chain {
            notes.case("elements that no site leads to, left out", quoted(&element.uid));
        } else if element.kind == Kind::Amplifier {
            notes.case("amplifiers, left out since a plan places its own", quoted(&element.uid));
        }
    }
    // Requests name the transceivers.
    let both_ways = drops.iter().flat_map(|&Chain { ends: [a, b], .. }| [(a, b), (b, a)]);
    for (roadm, transceiver) in both_ways.collect::<std::collections::BTreeSet<_>>() {
        if is_roadm(&elements[roadm]) && !is_site[transceiver] {
            nodes[node_of[roadm]].aliases.push(tidy(&elements[transceiver].uid));
        }
    }
    let link = |Chain { first, ends, km }| {
        let origin = elements[first].origin.clone();
        let mut link = Link::new(origin, ends.map(|end| node_of[end]), km.or(Some(0.0)));
        link.cable.name.clone_from(&elements[first].cable);
        Link { direction: Direction::OneWay, ..link }
    };
    let mut links: Vec<_> = chains.into_iter().map(link).collect();
    drop_repeated_cable_ids(&mut links);
    Ok(Topology::new(nodes, links))
}

/// GNPy's ids only tell parallel cables apart, and may recur between other sites.
fn drop_repeated_cable_ids(links: &mut [Link]) {
    let mut only_pair = FxHashMap::default();
    for link in links.iter() {
        let pair = only_pair.entry(link.cable.name.clone()).or_insert(Some(link.pair()));
        pair.take_if(|pair| *pair != link.pair());
    }
    for link in links.iter_mut().filter(|link| only_pair[&link.cable.name].is_none()) {
        link.cable.name.clear();
    }
}

/// `None` for a chain that leads to no site.
fn follow(
    elements: &mut [Element],
    start: usize,
    first: usize,
    notes: &mut Notes,
) -> Result<Option<Chain>, String> {
    let (mut at, mut total) = (first, None);
    while !elements[at].ends_chains() {
        let element = &mut elements[at];
        if std::mem::replace(&mut element.is_in_chain, true) || element.next.len() > 1 {
            let origin = &element.origin;
            return Err(format!("{origin}: lines fork or join here, which only a ROADM allows"));
        }
        if let Kind::Fiber { km } = element.kind {
            *total.get_or_insert(0.0) += km;
        }
        let Some(&next) = element.next.first() else {
            notes.case("lines that end at no site, left out", quoted(&element.uid));
            return Ok(None);
        };
        at = next;
    }
    Ok(Some(Chain { first, ends: [start, at], km: total }))
}

impl Element {
    fn new(uid: String, origin: String, kind: Kind) -> Self {
        let (city, cable, position) = (None, String::new(), None);
        Self { uid, origin, kind, city, cable, position, next: Vec::new(), is_in_chain: false }
    }

    fn ends_chains(&self) -> bool {
        matches!(self.kind, Kind::Roadm | Kind::Transceiver)
    }

    fn node(&self) -> Node {
        let label = self.city.clone().or_else(|| Some(tidy(&self.uid)));
        let site = Site { position: self.position, ..Site::default() };
        Node { status: None, id: self.uid.clone(), label, aliases: Vec::new(), site }
    }
}
