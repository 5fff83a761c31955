//! What the nodes, edges and services of an old instance are in a new one.

use fxhash::{FxHashMap, FxHashSet};

use crate::model::matching::{self, CableMarks, Pairing};
use crate::model::quote::quoted;
use crate::model::sections::SplitLinks;
use crate::model::{Edge, EdgeId, Instance, NodeId, Service, lower_first};

/// Each list goes by the numbers of the old instance.
pub(super) struct Renumbering {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    /// `None` for a service that is gone.
    pub services: Vec<Option<usize>>,
}

impl Renumbering {
    /// Fails with the first way in which the network of `new` is not that of `old` with more nodes
    /// and edges.
    pub fn new(old: &Instance, new: &Instance) -> Result<Self, String> {
        let split = [old, new].map(|one| SplitLinks::of(one, one.labels.amplifier_sites));
        let nodes = nodes(old, new, &split)?;
        let [[.., old_p, old_d, old_h], [.., p, d, h]] = [old, new].map(Instance::sizes);
        for (name, before, now) in [
            ("P (channels)", old_p, p),
            ("D (distance limit)", old_d, d),
            ("H (hop limit)", old_h, h),
        ] {
            if before != now {
                return Err(format!("{name} was {before}, and is {now}"));
            }
        }
        let edges = edges(old, new, &split, &nodes)?;
        Ok(Self { services: services(old, new, &nodes), nodes, edges })
    }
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
    let numbers = matching::names(names, &new.labels.nodes);
    let mut nodes: Vec<_> = numbers.into_iter().map(|node| node.map(NodeId::at)).collect();
    // Amplifier sites are named from the end that was listed first, so their place counts instead.
    let today: FxHashMap<_, _> =
        split[1].iter().map(|(ends, link)| ((ends, link.len()), link)).collect();
    for (_, link) in split[0].iter() {
        let last = link.len() - 1;
        let Some((from, to)) = nodes[link[0].index()].zip(nodes[link[last].index()]) else {
            continue;
        };
        if let Some(same) = today.get(&(lower_first([from, to]), link.len())) {
            for at in 1..last {
                nodes[link[at].index()] = Some(same[if same[0] == from { at } else { last - at }]);
            }
        }
    }
    let found = |(node, name): (Option<NodeId>, &String)| {
        node.ok_or_else(|| format!("the site {} is gone", quoted(name)))
    };
    nodes.into_iter().zip(names.iter()).map(found).collect()
}

/// A section may have another length than before, as long as its whole link has not.
fn edges(
    old: &Instance,
    new: &Instance,
    split: &[SplitLinks; 2],
    nodes: &[NodeId],
) -> Result<Vec<EdgeId>, String> {
    let moved = |edge: &Edge| Edge { ends: edge.ends.map(|end| nodes[end.index()]), ..*edge };
    let (before, now) = (Vec::from_iter(old.edges().iter().map(moved)), new.edges());
    let marks = |network: &Instance, edges: &[Edge], split: &SplitLinks| -> Vec<_> {
        let cables = &network.labels.cables;
        let names = matching::names(cables, &new.labels.cables);
        let marks = |(at, length): (usize, _)| CableMarks {
            ends: lower_first(edges[at].ends).map(|end| Some(end.index())),
            name: names.get(at).and_then(|name| name.filter(|_| !cables[at].is_empty())),
            length,
        };
        split.whole_lengths(network).into_iter().enumerate().map(marks).collect()
    };
    let (was, is) = (marks(old, &before, &split[0]), marks(new, now, &split[1]));
    let mut pairing = matching::cables(&was, &is);
    pairing.pair(&before, now, |edge| Some((lower_first(edge.ends), edge.length)));
    // What is left is refused, and a partner only serves the message.
    pairing.pair(&before, now, |edge| Some(lower_first(edge.ends)));
    let kept = |(at, partner): (usize, Option<usize>)| match partner {
        Some(to) if was[at].length == is[to].length || before[at].length == now[to].length => {
            Ok(EdgeId::at(to))
        }
        Some(to) => {
            let (was, is) = (row(&old.edges()[at]), row(&now[to]));
            Err(format!("{} was {was}, and is {is}", edge_name(old, at)))
        }
        None => Err(format!("{} is gone", edge_name(old, at))),
    };
    pairing.partners.into_iter().enumerate().map(kept).collect()
}

fn edge_name(network: &Instance, edge: usize) -> String {
    match network.edges()[edge].ends.map(|end| network.labels.nodes.get(end.index())) {
        [Some(a), Some(b)] => format!("edge {edge}, from {} to {},", quoted(a), quoted(b)),
        _ => format!("edge {edge}"),
    }
}

/// As in an instance's file.
fn row(&Edge { ends: [a, b], length }: &Edge) -> String {
    format!("`{a} {b} {} {}`", length.distance, length.hops)
}

/// By their ends and K, and their name if both instances have names. Equal services pair up in
/// their order, and those in opposite directions only when no others are left.
fn services(old: &Instance, new: &Instance, nodes: &[NodeId]) -> Vec<Option<usize>> {
    let are_named = !old.labels.services.is_empty() && !new.labels.services.is_empty();
    let marks = |network: &Instance, node: &dyn Fn(NodeId) -> NodeId| -> Vec<_> {
        let names = matching::names(&network.labels.services, &new.labels.services);
        let marks = |(at, &Service { source, target, paths }): (usize, &Service)| {
            ([source, target].map(node), paths, are_named.then(|| names[at]))
        };
        network.services().iter().enumerate().map(marks).collect()
    };
    let (before, now) = (marks(old, &|node| nodes[node.index()]), marks(new, &|node| node));
    let mut pairing = Pairing::new(before.len(), now.len());
    pairing.pair(&before, &now, Some);
    pairing.pair(&before, &now, |&(ends, paths, name)| Some((lower_first(ends), paths, name)));
    pairing.partners
}
