//! Finds an old network in a new one.

use std::collections::VecDeque;
use std::hash::Hash;

use fxhash::{FxHashMap, FxHashSet};

use super::split::{SplitLinks, own_sites};
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::{Edge, EdgeId, Instance, NodeId, lower_first};

/// What each node and edge of an old instance is in a new one.
pub(super) struct Renumbering {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

impl Renumbering {
    /// Fails with the first way in which `new` is not `old` with more nodes and edges.
    pub fn new(old: &Instance, new: &Instance) -> Result<Self, String> {
        let [[.., old_p, old_d, old_h], [.., p, d, h]] = [old, new].map(Instance::sizes);
        let limits = [
            ("P (channels)", old_p, p),
            ("D (distance limit)", old_d, d),
            ("H (hop limit)", old_h, h),
        ];
        let split = [old, new].map(SplitLinks::of);
        let nodes = nodes(old, new, &split)?;
        if let Some((name, before, now)) = limits.into_iter().find(|(_, before, now)| before != now)
        {
            return Err(format!("{name} was {before}, and is {now}"));
        }
        Ok(Self { edges: edges(old, new, &split, &nodes)?, nodes })
    }
}

/// For each of the `old` and the `new` names, the first new one that it stands for. As in a study,
/// a name may be spelled a little differently, if that leaves no doubt.
pub(super) fn name_numbers(old: &[String], new: &[String]) -> [Vec<Option<usize>>; 2] {
    let (before, now) = (Names::of(old), Names::of(new));
    let number = |name: &String| {
        let &number = now.alike(name).first()?;
        let is_only = |alike: &[usize], all: &[String], name: &String| {
            alike.iter().all(|&at| all[at] == *name)
        };
        let is_sure = new[number] == *name
            || is_only(now.alike(name), new, &new[number])
                && is_only(before.alike(&new[number]), old, name);
        is_sure.then_some(number)
    };
    [old, new].map(|names| names.iter().map(number).collect())
}

/// By name where both instances have a name for each node, and else by number.
fn nodes(old: &Instance, new: &Instance, split: &[SplitLinks; 2]) -> Result<Vec<NodeId>, String> {
    let (before, now, names) = (old.node_count(), new.node_count(), &old.labels.nodes);
    let is_named =
        |one: &Instance| FxHashSet::from_iter(&*one.labels.nodes).len() == one.node_count();
    if !is_named(old) || !is_named(new) {
        let same = (before <= now).then(|| (0..before).map(NodeId::at).collect());
        return same.ok_or(format!("N (nodes) was {before}, and is {now}"));
    }
    let [numbers, _] = name_numbers(names, &new.labels.nodes);
    let find = |node: usize| {
        let gone = || format!("the site {} is gone", quoted(&names[node]));
        numbers[node].map(NodeId::at).ok_or_else(gone)
    };
    let mut nodes = (0..own_sites(old)).map(find).collect::<Result<Vec<_>, _>>()?;
    let inside = split[0].sites_in(&split[1], &nodes);
    for place in own_sites(old)..before {
        nodes.push(inside.get(&NodeId::at(place)).map_or_else(|| find(place), |&node| Ok(node))?);
    }
    Ok(nodes)
}

fn edges(
    old: &Instance,
    new: &Instance,
    split: &[SplitLinks; 2],
    nodes: &[NodeId],
) -> Result<Vec<EdgeId>, String> {
    let (before, now) = (old.edges(), new.edges());
    let cables = name_numbers(&old.labels.cables, &new.labels.cables);
    let ends_now = |edge: &Edge| lower_first(edge.ends.map(|end| nodes[end.index()]));
    let mut pairing = Pairing::new(before.len(), now.len());
    let whole = [split[0].whole_lengths(old), split[1].whole_lengths(new)];
    let own = [before, now].map(|edges| Vec::from_iter(edges.iter().map(|edge| edge.length)));
    for [was, is] in [whole, own] {
        for by_cable in [true, false] {
            pairing.pair(
                |at| (ends_now(&before[at]), was[at], cables[0].get(at).filter(|_| by_cable)),
                |at| (lower_first(now[at].ends), is[at], cables[1].get(at).filter(|_| by_cable)),
            );
        }
    }
    let Some(lost) = pairing.partners.iter().position(Option::is_none) else {
        return Ok(pairing.partners.into_iter().flatten().map(EdgeId::at).collect());
    };
    let name = |end: NodeId| old.labels.nodes.get(end.index()).map(|name| quoted(name));
    let sites = name(before[lost].ends[0]).zip(name(before[lost].ends[1]));
    let edge = format!(
        "edge {lost}{}",
        sites.map(|(a, b)| format!(", from {a} to {b},")).unwrap_or_default()
    );
    let mut spare = now.iter().zip(&pairing.is_taken).filter(|(_, is_taken)| !**is_taken);
    Err(match spare.find(|(other, _)| lower_first(other.ends) == ends_now(&before[lost])) {
        Some((other, _)) => format!("{edge} was {}, and is {}", row(&before[lost]), row(other)),
        None => format!("{edge} is gone"),
    })
}

/// As in an instance's file.
fn row(&Edge { ends: [a, b], length }: &Edge) -> String {
    format!("`{a} {b} {} {}`", length.distance, length.hops)
}

/// Gives each item of one list a partner in another, by keys from the strictest to the loosest.
pub(super) struct Pairing {
    pub partners: Vec<Option<usize>>,
    /// By item of the other list.
    is_taken: Vec<bool>,
}

impl Pairing {
    pub fn new(items: usize, others: usize) -> Self {
        Self { partners: vec![None; items], is_taken: vec![false; others] }
    }

    /// Those that are left and have equal keys pair up in their order.
    pub fn pair<Key: Eq + Hash>(
        &mut self,
        key: impl Fn(usize) -> Key,
        other_key: impl Fn(usize) -> Key,
    ) {
        let mut free = FxHashMap::<_, VecDeque<_>>::default();
        for other in (0..self.is_taken.len()).filter(|&other| !self.is_taken[other]) {
            free.entry(other_key(other)).or_default().push_back(other);
        }
        for (item, partner) in self.partners.iter_mut().enumerate().filter(|(_, one)| one.is_none())
        {
            *partner = free.get_mut(&key(item)).and_then(VecDeque::pop_front);
            partner.inspect(|&other| self.is_taken[other] = true);
        }
    }
}
