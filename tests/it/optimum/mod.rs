//! The bound and the solver against the true optimum of tiny instances, found by trying every plan.

mod exhaustive;
mod routes;
mod studies;
mod under_rules;

use std::sync::LazyLock;

use fiberplan::{Config, Cost, Edge, Instance, NodeId, Reach, Rules, Service, bound, check, solve};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::tiny::Tiny;

const CASES: u64 = 400;
/// Never reached: the bound converges first, so the clock plays no part.
const SECONDS: f64 = 600.0;

static SOLVED: LazyLock<Vec<(Instance, u64)>> = LazyLock::new(|| {
    let solved = |instance| {
        let optimum = optimum_of(&instance, &Rules::default());
        (instance, optimum)
    };
    (0..CASES).map(tiny_instance).map(solved).collect()
});

/// `u64::MAX` if no plan keeps the rules.
fn optimum_of(instance: &Instance, rules: &Rules) -> u64 {
    exhaustive::optimum(&Tiny::of_instance(instance, rules)) as u64
}

/// A random tree with extra edges, which may be parallel to others.
fn tiny_instance(seed: u64) -> Instance {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let nodes = rng.random_range(2..=6);
    let two_nodes = |rng: &mut Xoshiro256PlusPlus| {
        let first = rng.random_range(0..nodes);
        [first, (first + rng.random_range(1..nodes)) % nodes]
    };
    let mut ends: Vec<_> = (1..nodes).map(|node| [rng.random_range(0..node), node]).collect();
    ends.extend((0..rng.random_range(1..=4)).map(|_| two_nodes(&mut rng)));
    let edges = ends.into_iter().map(|ends| Edge {
        ends: ends.map(NodeId),
        length: Reach { distance: rng.random_range(0..=10), hops: rng.random_range(1..=3) },
    });
    let edges = edges.collect();

    let (mut services, mut paths_left) = (Vec::new(), rng.random_range(4..=8));
    while paths_left > 0 {
        let [source, target] = two_nodes(&mut rng).map(NodeId);
        let paths = [1, 1, 1, 2, 2, 3, 3, 4][rng.random_range(0..8)].min(paths_left);
        services.push(Service { source, target, paths });
        paths_left -= paths;
    }
    let reach = Reach { distance: rng.random_range(10..=16), hops: rng.random_range(3..=5) };
    Instance::new(nodes as usize, rng.random_range(1..=3), reach, edges, services).unwrap()
}

#[test]
fn the_exhaustive_search_finds_the_optimum_of_the_sample() {
    let sample = Instance::parse(include_bytes!("../../../instances/sample.txt")).unwrap();
    assert_eq!(optimum_of(&sample, &Rules::default()), 1_000_818);
}

#[test]
fn the_bound_never_exceeds_the_optimum_and_mostly_has_its_fibers() {
    let mut exact_fibers = 0;
    for (seed, (instance, optimum)) in SOLVED.iter().enumerate() {
        let bound = bound(instance, SECONDS).unwrap();
        assert!(bound.cost <= *optimum, "seed {seed}: {bound:?} is above {optimum}");
        exact_fibers += u64::from(bound.fibers == optimum / Cost::PER_FIBER);
    }
    assert!(100 * exact_fibers >= 90 * CASES, "{exact_fibers} of {CASES}");
}

#[test]
fn the_route_cost_is_that_of_each_cheapest_route() {
    for (seed, (instance, _)) in SOLVED.iter().enumerate() {
        let tiny = Tiny::of_instance(instance, &Rules::default());
        let cheapest = tiny.circuits.iter().map(|c| c.paths as f64 * routes::all(&tiny, c)[0].cost);
        let expected = cheapest.sum::<f64>() as u64;
        assert_eq!(bound(instance, SECONDS).unwrap().route_cost, expected, "seed {seed}");
    }
}

#[test]
fn the_solver_reaches_the_optimum_on_99_in_100() {
    let mut config = Config::default();
    config.iterations = 5_000;
    config.threads = 1;
    let mut missed = Vec::new();
    for (seed, (instance, optimum)) in SOLVED.iter().enumerate() {
        let cost = check(instance, &solve(instance, &config).unwrap().plan).unwrap().total();
        assert!(cost >= *optimum, "seed {seed}: a valid plan at {cost} beats {optimum}");
        if cost > *optimum {
            missed.push((seed, cost, optimum));
        }
    }
    assert!(100 * missed.len() as u64 <= CASES, "seed, cost and optimum: {missed:?}");
}
