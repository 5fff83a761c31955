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
use super::fibers::FiberBound;
use super::plant::Plant;
use super::routes::Router;
use super::traffic::Traffic;
use cuts::Cuts;
use levels::Levels;
use needs::Need;
use oracle::Oracle;
use program::IMPOSSIBLE;
use row::Row;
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
        && plant.path_channels() <= MOST_PATHS
}

/// What the fibers for `traffic` cost at least, or `None` if no fibers carry it. It starts from
/// the rows of the `linear` bound, and gives 0 unless the network [is small](is_small).
pub(super) fn least_cost(
    plant: &Plant,
    traffic: &Traffic,
    linear: &FiberBound,
    meter: &Meter,
) -> Option<u64> {
    let levels = is_small(plant).then(|| levels_around(plant, traffic, linear));
    let Some(levels) = levels.filter(|levels| levels.count() <= MOST_COLUMNS) else {
        return Some(0);
    };
    let mut router = Router::new(plant);
    let Some(needs) = Need::all(plant, traffic, &mut router, meter) else { return Some(0) };
    let cuts = Cuts::new(plant, &needs, meter);
    let oracle = Oracle::new((plant, router), &levels, &needs);
    let mut tree =
        Tree::new(&levels, &cuts, oracle, traffic.cost_with_bridges(plant, linear.cost()));
    tree.program.add_all(linear.rows().filter_map(|(links, lacking)| {
        Row::adding(&levels, links.iter().flat_map(|&link| plant.places_of(link)), lacking)
    }));
    tree.grow(meter);
    (tree.proven() != IMPOSSIBLE).then(|| tree.proven().saturating_mul(tree.program.step))
}

fn levels_around(plant: &Plant, traffic: &Traffic, linear: &FiberBound) -> Levels {
    let mut wanted = vec![SPARE_LEVELS; plant.cables.len()];
    let on_bridges = traffic.bridges.iter().map(|&(link, _, lacking)| (link, lacking));
    for (link, expected) in linear.expected().chain(on_bridges) {
        wanted[plant.places_of(link)].fill(expected + SPARE_LEVELS);
    }
    let paths = traffic.services.iter().map(|&(at, one)| one.paths * plant.counts[at].channels);
    Levels::new(plant, &wanted, paths.sum())
}
