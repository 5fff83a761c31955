//! Nodes in the plane and the links between them.

use fxhash::FxHashSet;
use rand::RngExt;
use rand::seq::index;

use super::Random;
use crate::model::network::Graph;
use crate::model::{NodeId, lower_first};

/// The side of the square that [`scatter`] gives to one node.
pub(super) const CELL: usize = 100;

/// A connected simple graph. It has fewer links than were asked for if its shape has no more room.
pub(super) struct Skeleton {
    pub positions: Vec<[f64; 2]>,
    pub links: Vec<[NodeId; 2]>,
}

impl Skeleton {
    /// A random tree, then links between random pairs.
    pub fn random(nodes: usize, links: usize, random: &mut Random) -> Self {
        let positions = scatter(nodes, random);
        let wanted = links.min(pair_count(nodes));
        let mut links: Vec<_> =
            (1..nodes).map(|node| [random.random_range(0..node), node].map(NodeId::at)).collect();
        let mut taken: FxHashSet<_> = links.iter().copied().collect();
        while links.len() < wanted {
            let ends = lower_first(random_pair(nodes, random));
            if taken.insert(ends) {
                links.push(ends);
            }
        }
        Self { positions, links }
    }

    pub fn length(&self, ends: [NodeId; 2]) -> f64 {
        let [[ax, ay], [bx, by]] = ends.map(|node| self.positions[node.index()]);
        // Unlike `hypot`, `sqrt` rounds alike on every platform.
        ((ax - bx) * (ax - bx) + (ay - by) * (ay - by)).sqrt()
    }

    pub fn graph(&self) -> Graph {
        Graph::new(self.positions.len(), self.links.clone())
    }
}

/// Points in a landscape rectangle. Each has a cell of a grid to itself, so that none crowd.
pub(super) fn scatter(nodes: usize, random: &mut Random) -> Vec<[f64; 2]> {
    let columns = (3 * nodes).isqrt();
    let cells = index::sample(random, columns * (2 * nodes).div_ceil(columns), nodes);
    let mut within = |cell| (cell * CELL + random.random_range(CELL / 5..CELL * 4 / 5)) as f64;
    cells.iter().map(|cell| [within(cell % columns), within(cell / columns)]).collect()
}

pub(super) fn pair_count(nodes: usize) -> usize {
    nodes.saturating_mul(nodes - 1) / 2
}

/// Two different nodes.
pub(super) fn random_pair(nodes: usize, random: &mut Random) -> [NodeId; 2] {
    let first = random.random_range(0..nodes);
    [first, (first + random.random_range(1..nodes)) % nodes].map(NodeId::at)
}
