//! Finds an old network in a new one.

use std::collections::VecDeque;
use std::hash::Hash;

use fxhash::{FxHashMap, FxHashSet};

use super::split::SplitLinks;
use crate::model::quote::quoted;
use crate::model::{Edge, EdgeId, Instance, NodeId, lower_first};

/// An instance, and what its sites file calls its parts. Each list is empty where nothing is known.
pub(crate) struct Labeled<'a> {
    pub instance: &'a Instance,
    pub nodes: Vec<&'a str>,
    /// So many nodes at the end lie inside links that the import has split.
    pub amplifier_sites: usize,
    pub edges: &'a [String],
    pub services: &'a [String],
}

/// What each node and edge of an old instance is in a new one.
pub(super) struct Renumbering {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    /// Each site that is gone, and the new one that was taken for it, in words.
    pub renamed: Vec<String>,
}

impl Labeled<'_> {
    /// How many nodes lie inside no link.
    pub(super) fn own_sites(&self) -> usize {
        self.instance.node_count().saturating_sub(self.amplifier_sites)
    }
}

impl<'a> From<&'a Instance> for Labeled<'a> {
    fn from(instance: &'a Instance) -> Self {
        Self { instance, nodes: Vec::new(), amplifier_sites: 0, edges: &[], services: &[] }
    }
}

impl Renumbering {
    /// Fails with the first way in which `new` is not `old` with more nodes and edges.
    pub fn new(old: &Labeled, new: &Labeled) -> Result<Self, String> {
        let [[.., old_p, old_d, old_h], [.., p, d, h]] = [old, new].map(|one| one.instance.sizes());
        let limits = [
            ("P (channels)", old_p, p),
            ("D (distance limit)", old_d, d),
            ("H (hop limit)", old_h, h),
        ];
        let (split, mut renamed) = ([old, new].map(SplitLinks::of), Vec::new());
        let nodes = nodes(old, new, &split, &mut renamed)?;
        if let Some((name, before, now)) = limits.into_iter().find(|(_, before, now)| before != now)
        {
            return Err(format!("{name} was {before}, and is {now}"));
        }
        Ok(Self { edges: edges(old, new, &split, &nodes)?, nodes, renamed })
    }
}

/// By name where both have names, and else by number. A name that only `old` has may have been
/// changed in its place.
fn nodes(
    old: &Labeled,
    new: &Labeled,
    split: &[SplitLinks; 2],
    renamed: &mut Vec<String>,
) -> Result<Vec<NodeId>, String> {
    let (before, now) = (old.instance.node_count(), new.instance.node_count());
    let known: FxHashSet<_> = old.nodes.iter().collect();
    let numbers: FxHashMap<_, _> = new.nodes.iter().zip(0..).collect();
    if known.len() < before || numbers.len() < now {
        let same = (before <= now).then(|| (0..before).map(NodeId::at).collect());
        return same.ok_or(format!("N (nodes) was {before}, and is {now}"));
    }
    let mut find = |place: usize| -> Result<NodeId, String> {
        let name = &old.nodes[place];
        if let Some(&number) = numbers.get(name) {
            return Ok(NodeId::at(number));
        }
        let other = new.nodes.get(place).filter(|other| !known.contains(other));
        let other = other.ok_or_else(|| format!("the site {} is gone", quoted(name)))?;
        renamed.push(format!("{} as {}", quoted(name), quoted(other)));
        Ok(NodeId::at(place))
    };
    let mut nodes = (0..old.own_sites()).map(&mut find).collect::<Result<Vec<_>, _>>()?;
    let inside = split[0].sites_in(&split[1], &nodes);
    for place in old.own_sites()..before {
        nodes.push(inside.get(&NodeId::at(place)).map_or_else(|| find(place), |&node| Ok(node))?);
    }
    Ok(nodes)
}

fn edges(
    old: &Labeled,
    new: &Labeled,
    split: &[SplitLinks; 2],
    nodes: &[NodeId],
) -> Result<Vec<EdgeId>, String> {
    let (before, now) = (old.instance.edges(), new.instance.edges());
    let ends_now = |edge: &Edge| lower_first(edge.ends.map(|end| nodes[end.index()]));
    let mut pairing = Pairing::new(before.len(), now.len());
    let whole = [split[0].whole_lengths(old), split[1].whole_lengths(new)];
    let own = [before, now].map(|edges| Vec::from_iter(edges.iter().map(|edge| edge.length)));
    for [was, is] in [whole, own] {
        for by_cable in [true, false] {
            pairing.pair(
                |at| (ends_now(&before[at]), was[at], old.edges.get(at).filter(|_| by_cable)),
                |at| (lower_first(now[at].ends), is[at], new.edges.get(at).filter(|_| by_cable)),
            );
        }
    }
    let Some(lost) = pairing.partners.iter().position(Option::is_none) else {
        return Ok(pairing.partners.into_iter().flatten().map(EdgeId::at).collect());
    };
    let name = |end: NodeId| old.nodes.get(end.index()).map(|name| quoted(name));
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
