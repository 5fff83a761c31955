//! Makes one fiber of the two directions that a file may list.

use std::collections::{BTreeMap, VecDeque};

use super::cables::add_limits;
use super::topology::{Direction, Link, Topology};
use crate::model::fault::Choice;
use crate::model::study::Notes;

/// The share of links with an equal opposite from which the others are taken for slips.
const NEARLY_ALL: f64 = 0.9;

pub(super) fn pair_up(topology: &mut Topology, directed: Option<bool>, notes: &mut Notes) {
    let stated =
        directed.map(|is_directed| if is_directed { Direction::OneWay } else { Direction::TwoWay });
    let direction = stated.or_else(|| infer(&topology.links, notes));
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
    let cable = |link: &Link| (!names_directions).then(|| link.cable.name.clone());
    let opposed = with_opposite(links, cable);
    let mirrored = with_opposite(links, |link| (cable(link), metres(link)));
    let is_unstated = links.iter().all(|link| link.direction == Direction::Unstated);
    let is_both_ways =
        opposed == count && 2 * mirrored > count || mirrored as f64 >= NEARLY_ALL * count as f64;

    let one = Choice::set("directed", true, "each such pair is one fiber");
    let two = Choice::set("directed", false, "each row is a fiber");
    if opposed == 0 {
        None
    } else if is_both_ways && is_unstated && mirrored == count {
        notes.advise("every link is listed in both directions, so a pair is one fiber", two);
        Some(Direction::OneWay)
    } else if is_both_ways && is_unstated {
        let doubt =
            format!("{mirrored} of {count} links are listed in both directions with equal lengths");
        notes.doubt("", doubt, [one, two]);
        Some(Direction::OneWay)
    } else {
        if is_both_ways || is_unstated {
            let what = format!("{opposed} of {count} links have an opposite, each kept as a fiber");
            notes.advise(&what, one);
            notes.warn(&what);
        }
        None
    }
}

/// How many links can be paired with one that runs back, with the same `mark`.
fn with_opposite<T: Ord>(links: &[Link], mark: impl Fn(&Link) -> T) -> usize {
    2 * opposites(links.iter().map(|link| ((link.pair(), mark(link)), way(link) == 1))).len()
}

/// Pairs the rows that have one mark and run opposite ways, in their order. Each row comes as its
/// mark and whether it runs back.
pub(crate) fn opposites<T: Ord>(rows: impl Iterator<Item = (T, bool)>) -> Vec<[usize; 2]> {
    let mut ways = BTreeMap::<_, [Vec<usize>; 2]>::new();
    for (index, (mark, is_back)) in rows.enumerate() {
        ways.entry(mark).or_default()[usize::from(is_back)].push(index);
    }
    ways.into_values()
        .flat_map(|[there, back]| there.into_iter().zip(back).map(Into::into))
        .collect()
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
            let figures = |link: &Link| (link.km, link.cable.hops, link.cable.fibers);
            if figures(first) != figures(second) {
                notes.case("links whose directions differ, given the larger values", name);
            }
            merged[a.min(b)] = Some(both_ways(first.clone(), second));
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

/// What holds for both directions: the larger figure, the dearer price and the stricter limit.
fn both_ways(mut link: Link, back: &Link) -> Link {
    let larger = |a: Option<f64>, b| a.into_iter().chain(b).reduce(f64::max);
    link.km = larger(link.km, back.km);
    let (cable, back) = (&mut link.cable, &back.cable);
    let names = [&cable.name, &back.name].into_iter().filter(|name| !name.is_empty());
    cable.name = names.min().cloned().unwrap_or_default();
    cable.fibers = cable.fibers.max(back.fibers);
    cable.price = larger(cable.price, back.price);
    cable.build_price = cable.build_price.max(back.build_price);
    cable.max_fibers = cable.max_fibers.into_iter().chain(back.max_fibers).min();
    cable.year = cable.year.max(back.year);
    add_limits(cable, back);
    link
}
