//! Makes one fiber of the two directions that a directed graph lists.

use std::collections::{BTreeMap, VecDeque};

use super::notes::Notes;
use super::topology::{Link, Topology};

/// Pairs each one-way link with one that runs back. Among parallel links, like lengths pair up.
pub(super) fn merge(topology: &mut Topology, notes: &mut Notes) {
    let links = &topology.links;
    let mut by_pair = BTreeMap::<[usize; 2], [Vec<usize>; 2]>::new();
    for (index, link) in links.iter().enumerate() {
        if link.directed && link.ends[0] != link.ends[1] {
            let way = usize::from(link.ends != link.pair());
            by_pair.entry(link.pair()).or_default()[way].push(index);
        }
    }

    let mut merged: Vec<_> = links.iter().cloned().map(Some).collect();
    for ways in by_pair.into_values() {
        let (pairs, alone) = match_up(ways, |index| links[index].km.unwrap_or(0.0));
        for [a, b] in pairs {
            let (first, second) = (&links[a.min(b)], &links[a.max(b)]);
            let name = topology.describe(first);
            notes.case("links listed in both directions, each kept as one fiber", &name);
            if (first.km, first.hops, first.fibers) != (second.km, second.hops, second.fibers) {
                notes.case("links whose directions differ, given the larger values", name);
            }
            merged[a.min(b)] = Some(larger(first, second));
            merged[a.max(b)] = None;
        }
        for index in alone {
            notes.case("one-way links, made two-way", topology.describe(&links[index]));
        }
    }
    topology.links = merged.into_iter().flatten().collect();
}

/// Walks both ways from short to long. The way with more links passes over its worse fits.
fn match_up(mut ways: [Vec<usize>; 2], km: impl Fn(usize) -> f64) -> (Vec<[usize; 2]>, Vec<usize>) {
    ways.iter_mut().for_each(|way| way.sort_by(|&a, &b| km(a).total_cmp(&km(b))));
    ways.sort_by_key(Vec::len);
    let [mut fewer, mut more] = ways.map(VecDeque::from);
    let (mut pairs, mut alone) = (Vec::new(), Vec::new());
    while let Some(link) = more.pop_front() {
        let misfit = |a: usize, b: usize| (km(a) - km(b)).abs();
        let has_better_fit =
            |back| more.len() >= fewer.len() && misfit(more[0], back) < misfit(link, back);
        match fewer.front() {
            Some(&back) if !has_better_fit(back) => {
                pairs.push([link, back]);
                fewer.pop_front();
            }
            _ => alone.push(link),
        }
    }
    (pairs, alone)
}

fn larger(a: &Link, b: &Link) -> Link {
    let km = a.km.into_iter().chain(b.km).reduce(f64::max);
    Link { km, hops: a.hops.max(b.hops), fibers: a.fibers.max(b.fibers), ..a.clone() }
}
