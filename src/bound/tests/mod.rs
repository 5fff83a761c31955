mod draw;
mod exhaustive;
mod optima;

use std::sync::atomic::{AtomicU32, Ordering};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::model::{Edge, NodeId, Reach, Service};

/// A ring with `chords`, and random services of up to `widest` paths.
fn ring(nodes: u32, chords: u32, services: usize, widest: u32, channels: usize) -> Instance {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(7);
    let mut two_nodes = || {
        let first = rng.random_range(0..nodes);
        [first, (first + rng.random_range(1..nodes)) % nodes].map(NodeId)
    };
    let around = (0..nodes).map(|node| [node, (node + 1) % nodes].map(NodeId));
    let ends = around.chain((0..chords).map(|_| two_nodes()));
    let edges = ends.map(|ends| Edge { ends, length: Reach { distance: 30, hops: 1 } }).collect();
    let services = (1..=widest).cycle().take(services).map(|paths| {
        let [source, target] = two_nodes();
        Service { source, target, paths }
    });
    let reach = Reach { distance: 100, hops: 5 };
    Instance::new(nodes as usize, channels, reach, edges, services.collect()).unwrap()
}

fn prove_with(instance: &Instance, effort: Effort) -> Bound {
    prove(instance, &Rules::default(), effort, &|| false).unwrap()
}

#[test]
fn counted_work_repeats_exactly_and_more_of_it_proves_more() {
    let instance = ring(150, 40, 300, 6, 16);
    let [short, long, again] =
        [500, 50_000, 50_000].map(|us| prove_with(&instance, Effort::work(us)));
    assert!(short.fibers < long.fibers, "{} and {}", short.fibers, long.fibers);
    assert_eq!((long.cost, long.reason()), (again.cost, again.reason()));
}

#[test]
fn a_stop_at_any_moment_ends_the_proof_with_a_valid_bound() {
    let instance = ring(60, 15, 100, 4, 8);
    let full = prove_with(&instance, Effort::work(200_000));
    for last_look in [0, 1, 2, 3, 5, 8, 13, 21] {
        let looks = AtomicU32::new(0);
        let stop = || looks.fetch_add(1, Ordering::Relaxed) >= last_look;
        let bound = prove(&instance, &Rules::default(), Effort::work(u64::MAX), &stop).unwrap();
        assert_eq!(looks.into_inner(), last_look + 1);
        assert!(bound.fibers <= full.fibers && bound.route_cost <= full.route_cost);
    }
}

#[test]
fn a_long_ring_is_soon_shown_to_exceed_the_contest_cap() {
    let bound = prove_with(&ring(5_000, 0, 10_000, 1, 80), Effort::work(90_000).capped(80_000));
    assert!(bound.fibers > 80_000, "{}", bound.fibers);
    assert!(bound.reason().contains(" at cut "), "{}", bound.reason());
}
