//! Tells which links are fibers of one cable.

use std::collections::BTreeMap;

use fxhash::{FxHashMap, FxHashSet};

use super::topology::{Link, Topology};
use crate::model::Edge;
use crate::model::study::notes::{Notes, quoted};
use crate::model::study::{Cable, Retire};

/// Parallel links whose lengths differ by less may well be one cable, measured twice.
const NEAR_SHARE: f64 = 0.02;
const NEAR_KM: f64 = 1.0;
/// No two fibers of one cable differ by more.
const FAR_SHARE: f64 = 0.1;

/// Its length in millimetres, which is as typed, but without the dust of a change of unit.
pub(crate) fn millimetres(link: &Link) -> u64 {
    (link.km.unwrap_or_default() * 1e6).round() as u64
}

/// The links of each cable: those with the same ends and name, or with no name and the same length.
/// The links of a cable get the length of its longest.
pub(crate) fn group(topology: &mut Topology, notes: &mut Notes) -> Vec<Vec<usize>> {
    for links in alike(topology) {
        rename_if_far_apart(topology, &links, notes);
    }
    let groups = alike(topology);
    for links in groups.iter().filter(|links| links.len() > 1) {
        equalize(topology, links, notes);
    }
    let first = |links: &Vec<usize>| &topology.links[links[0]];
    let unnamed: Vec<_> =
        groups.iter().map(first).filter(|link| link.cable.name.is_empty()).collect();
    for parallel in unnamed.chunk_by(|a, b| a.pair() == b.pair()).filter(|links| links.len() > 1) {
        note_parallel(topology, parallel, notes);
    }
    groups
}

fn alike(topology: &Topology) -> Vec<Vec<usize>> {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, link) in topology.links.iter().enumerate() {
        let length = link.cable.name.is_empty().then(|| millimetres(link));
        groups.entry((link.pair(), length, &link.cable.name)).or_default().push(index);
    }
    groups.into_values().collect()
}

/// What stands under `cable` may be a kind, such as `buried`. The lengths then tell cables apart.
fn rename_if_far_apart(topology: &mut Topology, links: &[usize], notes: &mut Notes) {
    let km = |link: &Link| millimetres(link) as f64 / 1e6;
    let lengths = || links.iter().map(|&link| km(&topology.links[link]));
    let (least, most) = (lengths().fold(f64::INFINITY, f64::min), lengths().fold(0.0, f64::max));
    if most - least <= NEAR_KM.max(FAR_SHARE * most) {
        return;
    }
    let name = topology.links[links[0]].cable.name.clone();
    notes.warn_of_case(
        "links with one cable name and very different lengths, taken as separate cables",
        format!("{}, {least} to {most} km", quoted(&name)),
    );
    for &index in links {
        let link = &mut topology.links[index];
        link.cable.name = format!("{name} ({} km)", km(link));
    }
}

fn equalize(topology: &mut Topology, links: &[usize], notes: &mut Notes) {
    let first = &topology.links[links[0]];
    let lengths = || links.iter().map(|&link| millimetres(&topology.links[link]));
    let longest = lengths().max().unwrap_or_default();
    let km = longest as f64 / 1e6;
    match &*first.cable.name {
        "" => notes.case(
            "parallel links of equal length, taken as one cable",
            format!("{}, {km} km", topology.describe(first)),
        ),
        name if lengths().any(|length| length != longest) => {
            let case = format!("{}, {km} km", quoted(name));
            notes.case("cables whose fibers differ in length, given the longest", case);
            links.iter().for_each(|&link| topology.links[link].km = Some(km));
        }
        _ => {}
    }
}

/// `links` are in order of length, one for each cable.
fn note_parallel(topology: &Topology, links: &[&Link], notes: &mut Notes) {
    const WHAT: &str = "parallel links of unequal length, taken as separate cables";
    const SHOWN: usize = 8;
    let lengths: Vec<_> = links.iter().map(|link| millimetres(link) as f64 / 1e6).collect();
    let list: Vec<_> = lengths.iter().take(SHOWN).map(f64::to_string).collect();
    let case = format!("{}, {} km", topology.describe(links[0]), list.join(" and "));
    if lengths.windows(2).any(|pair| pair[1] - pair[0] < NEAR_KM.max(NEAR_SHARE * pair[1])) {
        let advice = "if they are one, give them one name in a column \"cable\"";
        notes.warn_of_case(&format!("{WHAT}, though nearly equal; {advice}"), case);
    } else {
        notes.case(WHAT, case);
    }
}

/// Adds to `cable` what binds an `other` of its fibers or directions.
pub(crate) fn add_limits(cable: &mut Cable, other: &Cable) {
    let year = |retire: &Retire| if let Retire::In(year) = *retire { year } else { 0 };
    cable.hops = cable.hops.max(other.hops);
    cable.reserved.extend(&other.reserved);
    cable.risks.extend_from_slice(&other.risks);
    cable.retire = cable.retire.into_iter().chain(other.retire).min_by_key(year);
}

/// An instance cannot hold them.
pub(crate) fn drop_candidates(topology: &mut Topology, notes: &mut Notes) {
    for link in &topology.links {
        if link.cable.fibers == 0 {
            notes
                .case("candidate cables, left out; a study can plan them", topology.describe(link));
        }
    }
    topology.links.retain(|link| link.cable.fibers > 0);
}

/// The edges, and by edge the name of its cable where ends and whole km do not tell it. If they
/// always do, there are no names.
pub(crate) fn tell_apart(named: Vec<(Edge, String)>) -> (Vec<Edge>, Vec<String>) {
    let mut alike = FxHashMap::<_, FxHashSet<_>>::default();
    named.iter().for_each(|(edge, name)| _ = alike.entry(edge.cable()).or_default().insert(name));
    let name = |(edge, name): &(Edge, String)| match alike[&edge.cable()].len() {
        1 => String::new(),
        _ => name.clone(),
    };
    let is_needed = alike.values().any(|names| names.len() > 1);
    let names = named.iter().filter(|_| is_needed).map(name).collect();
    (named.iter().map(|&(edge, _)| edge).collect(), names)
}
