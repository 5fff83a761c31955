//! A planar mesh: part of the Delaunay triangulation of scattered nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use delaunator::Point;
use fxhash::FxHashSet;
use rand::seq::SliceRandom;

use super::Random;
use super::skeleton::{Skeleton, scatter};
use crate::model::network::{Graph, LinkId};
use crate::model::{NodeId, lower_first};

/// The shortest spanning tree, then links that close dead ends, then those that close wide
/// loops, and last those that only complete triangles.
pub(super) fn skeleton(nodes: usize, links: usize, random: &mut Random) -> Skeleton {
    let mut skeleton = Skeleton { positions: scatter(nodes, random), links: Vec::new() };
    let shortcuts = triangulate(&mut skeleton);
    let graph = skeleton.graph();
    let in_tree = shortest_tree(&skeleton, &graph);
    let (mut chosen, mut spare): (Vec<_>, Vec<_>) =
        graph.links().partition(|link| in_tree[link.index()]);

    let is_dead_end =
        |node| graph.arcs(node).iter().filter(|arc| in_tree[arc.link.index()]).count() == 1;
    spare.shuffle(random);
    spare.sort_by_cached_key(|&link| {
        let ends = graph.ends(link);
        if shortcuts.contains(&ends) {
            (true, skeleton.length(ends) as usize)
        } else {
            (false, ends.into_iter().filter(|&node| !is_dead_end(node)).count())
        }
    });
    chosen.extend(spare);
    chosen.truncate(links);
    chosen.sort_unstable();
    skeleton.links = chosen.into_iter().map(|link| graph.ends(link)).collect();
    skeleton
}

/// Gives `skeleton` every link of the triangulation, and returns each triangle's longest side.
fn triangulate(skeleton: &mut Skeleton) -> FxHashSet<[NodeId; 2]> {
    let points: Vec<_> = skeleton.positions.iter().map(|&[x, y]| Point { x, y }).collect();
    let triangulation = delaunator::triangulate(&points);
    let link = |a, b| lower_first([a, b].map(NodeId::at));
    // Nodes on one line make no triangle; the hull then lists them in order.
    let mut links: Vec<_> = triangulation.hull.windows(2).map(|w| link(w[0], w[1])).collect();
    let mut longest = FxHashSet::default();
    for &[a, b, c] in triangulation.triangles.as_chunks().0 {
        let sides = [link(a, b), link(b, c), link(c, a)];
        longest.extend(sides.into_iter().max_by_key(|&side| (skeleton.length(side) as u64, side)));
        links.extend(sides);
    }
    links.sort_unstable();
    links.dedup();
    skeleton.links = links;
    longest
}

/// Marks the links of a minimum spanning tree, by Prim's method.
fn shortest_tree(skeleton: &Skeleton, graph: &Graph) -> Vec<bool> {
    let mut in_tree = vec![false; graph.link_count()];
    let mut reached = vec![false; graph.node_count()];
    let mut frontier = BinaryHeap::from([Reverse((0, NodeId(0), None::<LinkId>))]);
    while let Some(Reverse((_, node, via))) = frontier.pop() {
        if std::mem::replace(&mut reached[node.index()], true) {
            continue;
        }
        if let Some(link) = via {
            in_tree[link.index()] = true;
        }
        for arc in graph.arcs(node).iter().filter(|arc| !reached[arc.to.index()]) {
            frontier.push(Reverse((
                skeleton.length([node, arc.to]) as u64,
                arc.to,
                Some(arc.link),
            )));
        }
    }
    in_tree
}
