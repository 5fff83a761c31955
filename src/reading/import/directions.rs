//! Makes one fiber of the two directions that a file may list.

use std::collections::{BTreeMap, VecDeque};

use super::topology::{Direction, Link, Topology};
use crate::model::study::notes::Notes;

/// What `A,B` beside `B,A` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opposites {
    /// What the file says, or else what its links show.
    AsFound,
    OneFiber,
    TwoFibers,
}

/// The share of links with an equal opposite from which the others are taken for slips.
const NEARLY_ALL: f64 = 0.9;

pub(super) fn settle(topology: &mut Topology, opposites: Opposites, notes: &mut Notes) {
    let direction = match opposites {
        Opposites::OneFiber => Some(Direction::OneWay),
        Opposites::TwoFibers => Some(Direction::TwoWay),
        Opposites::AsFound => infer(&topology.links, notes),
    };
    if let Some(direction) = direction {
        topology.links.iter_mut().for_each(|link| link.direction = direction);
    }
    merge(topology, notes);
}

/// Recognizes a list that gives each link once for each direction, without saying so.
fn infer(links: &[Link], notes: &mut Notes) -> Option<Direction> {
    if links.iter().any(|link| link.direction == Direction::OneWay) {
        return None;
    }
    let count = links.iter().filter(|link| link.ends[0] != link.ends[1]).count();
    let metres = |link: &Link| link.km.map(|km| (km * 1e3).round() as u64);
    // Two names mean two cables, unless the whole list has a name for each direction.
    let names_directions =
        count > 2 && with_opposite(links, metres) as f64 >= NEARLY_ALL * count as f64;
    let cable = |link: &Link| link.terms.cable.clone().filter(|_| !names_directions);
    let opposed = with_opposite(links, cable);
    let mirrored = with_opposite(links, |link| (cable(link), metres(link)));
    let is_unstated = links.iter().all(|link| link.direction == Direction::Unstated);
    let is_both_ways =
        opposed == count && 2 * mirrored > count || mirrored as f64 >= NEARLY_ALL * count as f64;

    let (two, one) = ("each kept as a fiber", "--directed makes one fiber of each such pair");
    let other_reading = "--undirected keeps each row as a fiber";
    if opposed == 0 {
        None
    } else if is_both_ways && is_unstated && mirrored == count {
        notes.say(&format!(
            "every link is listed in both directions, so a pair is one fiber; {other_reading}"
        ));
        Some(Direction::OneWay)
    } else if is_both_ways && is_unstated {
        notes.warn(&format!(
            "{mirrored} of {count} links are listed in both directions with equal lengths, \
             so a pair is one fiber; {other_reading}"
        ));
        Some(Direction::OneWay)
    } else if is_both_ways || is_unstated {
        notes.warn(&format!("{opposed} of {count} links have an opposite, {two}; {one}"));
        None
    } else {
        None
    }
}

/// How many links can be paired with one that runs back, with the same `mark`.
fn with_opposite<T: Ord>(links: &[Link], mark: impl Fn(&Link) -> T) -> usize {
    let mut ways = BTreeMap::<_, [usize; 2]>::new();
    for link in links {
        ways.entry((link.pair(), mark(link))).or_default()[way(link)] += 1;
    }
    ways.into_values().map(|[there, back]| 2 * there.min(back)).sum()
}

fn way(link: &Link) -> usize {
    usize::from(link.ends != link.pair())
}

/// Pairs each one-way link with one that runs back. Among parallel links, like lengths pair up.
fn merge(topology: &mut Topology, notes: &mut Notes) {
    let links = &topology.links;
    let mut by_pair = BTreeMap::<[usize; 2], [Vec<usize>; 2]>::new();
    for (index, link) in links.iter().enumerate() {
        if link.direction == Direction::OneWay && link.ends[0] != link.ends[1] {
            by_pair.entry(link.pair()).or_default()[way(link)].push(index);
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
    let (hops, fibers) = (a.hops.max(b.hops), a.fibers.max(b.fibers));
    Link { km, hops, fibers, terms: a.terms.clone().joined(&b.terms), ..a.clone() }
}
