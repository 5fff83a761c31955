//! Turns links into edges that a signal can cross unamplified.

use fxhash::FxHashMap;

use super::names::UniqueNames;
use super::topology::{Link, Node, Topology};
use super::{cables, geo};
use crate::model::sections::{self, Remainder};
use crate::model::sites::Site;
use crate::model::study::notes::{Notes, refuse};
use crate::model::{Edge, NodeId, Reach, limits};

/// Rounded up, so that no span of a plan is longer on the ground than the reach.
fn whole_km(link: &Link) -> u64 {
    // Sums and unit conversions leave dust, which must not cost a kilometer.
    (link.km.unwrap_or_default() - 1e-6).ceil() as u64
}

/// How many edges in a row the link must become.
fn section_count(link: &Link, reach: Reach) -> u64 {
    sections::count(whole_km(link), reach.distance.into(), link.cable.hops, reach.hops)
}

/// The edges in the order of the links, each with the name or else the length of its cable. Amplifier
/// sites are added after the topology's own nodes.
pub(super) fn edges(
    topology: &mut Topology,
    reach: Reach,
    notes: &mut Notes,
) -> Result<Vec<(Edge, String)>, String> {
    require_size(topology, reach)?;
    if topology.links.iter().any(|link| whole_km(link) as f64 > link.km.unwrap_or_default() + 1e-6)
    {
        notes.say("lengths are rounded up to whole km");
    }

    let mut names = UniqueNames::new(topology.nodes.iter().map(|node| node.site.name.clone()));
    // Parallel links share their amplifier sites, and so stay parallel.
    let mut routes = FxHashMap::default();
    let mut edges = Vec::new();
    for link in std::mem::take(&mut topology.links) {
        let count = section_count(&link, reach);
        let mut route = routes
            .entry((link.pair(), count))
            .or_insert_with(|| add_amplifier_sites(topology, link.ends, count, &mut names))
            .clone();
        if route[0] != link.ends[0] {
            route.reverse();
        }
        if count > 1 {
            let case = format!("{} in {count} sections", topology.describe(&link));
            notes.case("links beyond the reach, split by amplifier sites", case);
        }
        let km = || format!("{} km", cables::millimetres(&link) as f64 / 1e6);
        let cable = if link.cable.name.is_empty() { km() } else { link.cable.name.clone() };
        let distances = Remainder::First.divide(whole_km(&link), count);
        let lengths = distances.zip(Remainder::First.divide_hops(link.cable.hops, count));
        for ((distance, hops), ends) in lengths.zip(route.windows(2)) {
            let length = Reach { distance: distance as u32, hops };
            let edge = Edge { ends: [ends[0], ends[1]].map(NodeId::at), length };
            edges.extend(std::iter::repeat_n((edge, cable.clone()), link.cable.fibers as usize));
        }
    }
    Ok(edges)
}

/// The least reach, from `reach` up, that covers every link. `None` if no reach is that long.
pub(super) fn needed_reach(topology: &Topology, reach: Reach) -> Option<Reach> {
    let distance = topology.links.iter().map(whole_km).fold(reach.distance.into(), u64::max);
    let hops = topology.links.iter().map(|link| link.cable.hops).fold(reach.hops, u32::max);
    (distance <= limits::MAX_REACH.into()).then_some(Reach { distance: distance as u32, hops })
}

pub(super) fn refuse_long_links(topology: &Topology, reach: Reach) -> Result<(), String> {
    let mut long: Vec<_> =
        topology.links.iter().filter(|link| section_count(link, reach) > 1).collect();
    long.sort_by_key(|link| std::cmp::Reverse(whole_km(link)));
    let fault = |link: &Link| {
        let excess = if whole_km(link) > reach.distance.into() {
            format!("is {} km long, beyond the reach of {} km", whole_km(link), reach.distance)
        } else {
            format!("has {} hops, beyond the limit of {}", link.cable.hops, reach.hops)
        };
        format!("{}: {} {excess}", link.origin, topology.describe(link))
    };
    refuse(long.into_iter().map(fault), "A signal cannot cross such a link without an amplifier.")
}

/// Counts before anything is allocated: a tiny reach can ask for a great many sections.
fn require_size(topology: &Topology, reach: Reach) -> Result<(), String> {
    let mut edges = 0u64;
    for link in &topology.links {
        edges = edges
            .saturating_add(section_count(link, reach).saturating_mul(link.cable.fibers.into()));
        if edges > limits::MAX_EDGES as u64 {
            return Err(format!(
                "{}: with {} and a reach of {} km, the network has more than {} edges",
                link.origin,
                topology.describe(link),
                reach.distance,
                limits::MAX_EDGES
            ));
        }
    }
    Ok(())
}

/// The nodes from one end to the other, evenly spaced.
fn add_amplifier_sites(
    topology: &mut Topology,
    ends: [usize; 2],
    sections: u64,
    names: &mut UniqueNames,
) -> Vec<usize> {
    let [a, b] = ends.map(|end| topology.nodes[end].site.clone());
    let mut route = vec![ends[0]];
    for number in 1..sections {
        let share = number as f64 / sections as f64;
        let line = a.position.zip(b.position);
        let position = line.map(|line| geo::along(topology.coordinates, line.into(), share));
        let name = names.claim(format!("{:.60} - {:.60} amplifier {number}", a.name, b.name));
        let site = Site { name, position, placed: position.is_some() };
        route.push(topology.nodes.len());
        topology.nodes.push(Node { site, ..Node::default() });
    }
    route.push(ends[1]);
    route
}
