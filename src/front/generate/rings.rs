//! A meshed core with access rings, each homed on the two ends of a core link.

use rand::RngExt;
use rand::seq::{SliceRandom, index};

use super::skeleton::{CELL, Skeleton};
use super::{Random, mesh};
use crate::model::NodeId;

const NODES_PER_CORE_NODE: usize = 12;
const NODES_PER_RING: usize = 8;
/// Spreads the core, so that a ring fits along each of its links.
const CORE_SPREAD: f64 = 5.0;

pub(super) fn skeleton(nodes: usize, links: usize, random: &mut Random) -> Skeleton {
    let core = (nodes / NODES_PER_CORE_NODE).max(3).min(nodes);
    let access = nodes - core;
    // Each link beyond a tree closes one loop. The rings take at most two thirds of those, and
    // more only where the planar core has no room for the rest.
    let loops = links - (nodes - 1);
    let usual = access.div_ceil(NODES_PER_RING).min((2 * loops).div_ceil(3));
    let mut skeleton = mesh::skeleton(core, core - 1 + loops - usual, random);
    let rings = (loops + core - 1 - skeleton.links.len()).max(1).min(access);
    for position in &mut skeleton.positions {
        *position = position.map(|coordinate| coordinate * CORE_SPREAD);
    }

    let mut homes = skeleton.links.clone();
    homes.shuffle(random);
    for (ring, size) in ring_sizes(access, rings, random).into_iter().enumerate() {
        // Further rings on one link take turns on its two sides, ever farther out.
        let round = ring / homes.len();
        let side = if round.is_multiple_of(2) { 1.0 } else { -1.0 };
        let bulge = side * (round / 2 + 1) as f64 * random.random_range(1.0..1.8) * CELL as f64;
        add_ring(&mut skeleton, homes[ring % homes.len()], size, bulge);
    }
    // Without a loop to spend, the only ring stays open.
    skeleton.links.truncate(links);
    skeleton
}

/// `rings` sizes that sum to `nodes`: half of the nodes are dealt evenly, the rest at random.
fn ring_sizes(nodes: usize, rings: usize, random: &mut Random) -> Vec<usize> {
    if rings == 0 {
        return Vec::new();
    }
    let even = nodes / rings / 2;
    let rest = nodes - even * rings;
    let mut cuts: Vec<_> =
        index::sample(random, rest - 1, rings - 1).iter().map(|cut| cut + 1).collect();
    cuts.extend([0, rest]);
    cuts.sort_unstable();
    cuts.windows(2).map(|cut| even + cut[1] - cut[0]).collect()
}

/// A chain of new nodes from one home to the other, on an arc that swings `bulge` to the side.
fn add_ring(skeleton: &mut Skeleton, homes: [NodeId; 2], size: usize, bulge: f64) {
    let [[x, y], [far_x, far_y]] = homes.map(|node| skeleton.positions[node.index()]);
    let (dx, dy) = (far_x - x, far_y - y);
    let swing = bulge / skeleton.length(homes);
    let mut previous = homes[0];
    for step in 1..=size {
        let along = step as f64 / (size + 1) as f64;
        let aside = swing * 4.0 * along * (1.0 - along);
        let node = NodeId::at(skeleton.positions.len());
        skeleton.positions.push([x + along * dx - aside * dy, y + along * dy + aside * dx]);
        skeleton.links.push([previous, node]);
        previous = node;
    }
    skeleton.links.push([previous, homes[1]]);
}
