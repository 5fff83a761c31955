//! The bound in whole fibers, for small networks: branch and cut over the fibers of each cable.
//!
//! The program knows fibers alone. Cuts give it its first rows, and an oracle that routes the
//! services under all the rules gives it the others.

mod branching;
mod cuts;
mod levels;
mod needs;
mod oracle;
mod program;
mod row;
mod tree;

use super::effort::Meter;
use super::plant::Plant;
use super::routes::Router;
use super::traffic::Traffic;
use cuts::Cuts;
use levels::Levels;
use needs::Need;
use oracle::Oracle;
use program::IMPOSSIBLE;
use tree::Tree;

/// Beyond these, a dense tableau is too slow to gain anything, or sums might overflow.
const MOST_CABLES: usize = 200;
const MOST_COLUMNS: usize = 1000;
const MOST_PATHS: usize = 50_000;
/// The levels of a cable beyond the fibers that it is expected to get.
const SPARE_LEVELS: u32 = 2;

pub(super) fn is_small(plant: &Plant) -> bool {
    plant.graph.node_count() <= cuts::MOST_NODES
        && (1..=MOST_CABLES).contains(&plant.cables.len())
        && plant.instance.path_count() <= MOST_PATHS
}

/// What the fibers for `traffic` cost at least on a [small](is_small) network, or `None` if no
/// fibers carry it. They cost at least `known`, and each link is `expected` to get so many.
pub(super) fn least_cost(
    plant: &Plant,
    traffic: &Traffic,
    (known, expected): (u64, &[u32]),
    meter: &Meter,
) -> Option<u64> {
    let by_cable =
        plant.network.graph.links().flat_map(|link| {
            plant.places_of(link).map(move |_| expected[link.index()] + SPARE_LEVELS)
        });
    let paths = traffic.services.iter().map(|(_, service)| service.paths).sum();
    let levels = Levels::new(plant, &by_cable.collect::<Vec<_>>(), paths);
    let mut router = Router::new(plant);
    let needs =
        (levels.count() <= MOST_COLUMNS).then(|| Need::all(plant, traffic, &mut router, meter));
    let Some(needs) = needs.flatten() else { return Some(known) };
    let cuts = Cuts::new(plant, &needs, meter);
    let oracle = Oracle::new((plant, router), &levels, &needs, &cuts.all);
    let mut tree = Tree::new(&levels, &cuts, oracle, known);
    tree.grow(meter);
    (tree.proven() != IMPOSSIBLE)
        .then(|| tree.proven().saturating_mul(tree.program.step).max(known))
}
