mod draw;
mod exhaustive;
mod optima;

use std::sync::atomic::{AtomicU32, Ordering};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::model::{CableTerms, Edge, EdgeId, NodeId, Reach, Service, ServiceTerms};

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

/// Every cable may get so many more fibers.
fn with_ceilings(instance: &Instance, most_added: u32) -> Rules {
    let mut rules = Rules::default();
    rules.terms.cable_of = rules.cables(instance);
    let cable = CableTerms { most_added: Some(most_added), ..CableTerms::default() };
    rules.terms.cables = vec![cable; instance.edges().len()];
    rules
}

fn obstacles(instance: &Instance, rules: &Rules) -> Vec<Obstacle> {
    prove(instance, rules, Effort::work(50_000), &|| false).unwrap().obstacles
}

#[test]
fn each_kind_of_obstacle_is_named() {
    // A ring of four links with one channel each.
    let with = |count: usize, services: &str| {
        let ring = "0 1 1 1  1 2 1 1  2 3 1 1  3 0 1 1";
        Instance::parse(format!("4 4 {count} {count} 1 9 9  {ring}  {services}").as_bytes())
            .unwrap()
    };
    let three = with(3, "1 0 1  1 2 1  1 3 1");
    let full = Obstacle::Full { edges: vec![EdgeId(0), EdgeId(1)], services: vec![0, 1, 2] };
    assert_eq!(obstacles(&three, &with_ceilings(&three, 0)), [full]);
    assert_eq!(obstacles(&three, &with_ceilings(&three, 1)), []);

    // Every cut has room, but the first service leaves the second no way round.
    let crossing = with(2, "0 2 1  1 3 1");
    let mut rules = with_ceilings(&crossing, 0);
    rules.terms.services = vec![ServiceTerms::default(); 2];
    rules.terms.services[0].avoided_nodes = vec![NodeId(3)];
    assert_eq!(obstacles(&crossing, &rules), [Obstacle::Limits]);

    rules.terms.services[1].most_distance = Some(1);
    assert_eq!(obstacles(&crossing, &rules), [Obstacle::Service { service: 1 }]);
}

#[test]
fn a_candidate_is_built_where_it_is_cheaper_than_fibers_on_the_way_round() {
    // Three paths from node 0 to node 2, over two links or a candidate, with two channels.
    let instance =
        Instance::parse(b"3 3 3 3 2 9 9  0 1 1 1  1 2 1 1  0 2 1 1  0 2 1  0 2 1  0 2 1");
    let instance = instance.unwrap();
    let mut rules = with_ceilings(&instance, 9);
    for (build_price, least) in [(300_000, 1_300_000), (1_500_000, 2_000_000)] {
        rules.terms.cables[2].build_price = Some(build_price);
        let bound = prove(&instance, &rules, Effort::work(50_000), &|| false).unwrap();
        assert_eq!((bound.fiber_cost, bound.is_cut_short), (least, false));
    }
}
