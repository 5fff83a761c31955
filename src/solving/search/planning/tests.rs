//! Whole runs on small random networks with modes, present places and diverse groups.

use rand::{RngExt, SeedableRng};

use crate::check::check_own;
use crate::model::{CableId, CableTerms, Fiber, Member, ModeTerms, Place, ServiceTerms};
use crate::solving::search::Rng;
use crate::{
    Config, Disjoint, Edge, Instance, NodeId, Plan, Reach, Rules, Service, Solution, Solver,
};

const NODES: u32 = 9;

/// A ring with chords, where each edge is a cable.
fn draw(rng: &mut Rng, services: usize) -> (Instance, Rules) {
    let ends = (0..NODES).map(|node| [node, (node + 1) % NODES]).chain([[0, 4], [2, 7], [3, 6]]);
    let edge = |ends: [u32; 2]| Edge {
        ends: ends.map(NodeId),
        length: Reach { distance: rng.random_range(10..50), hops: 1 },
    };
    let edges: Vec<_> = ends.map(edge).collect();
    let service = |_| {
        let source = rng.random_range(0..NODES);
        let target = (source + rng.random_range(1..NODES)) % NODES;
        Service { source: NodeId(source), target: NodeId(target), paths: rng.random_range(1..=2) }
    };
    let (mut rules, all) = (Rules::default(), (0..services).map(service).collect());
    rules.disjoint = [Disjoint::Fiber, Disjoint::Cable, Disjoint::Site][rng.random_range(0..3)];
    rules.terms.frees_pair_channels = rng.random_bool(0.5);
    rules.terms.cable_of = (0..edges.len()).map(CableId::at).collect();
    rules.terms.cables = vec![CableTerms::default(); edges.len()];
    rules.terms.cables[0].reserved = vec![rng.random_range(0..12)];
    let terms = |_| {
        let (width, reach) = (rng.random_range(1..=4), rng.random_range(50..=120));
        let mode =
            ModeTerms { width, reach, amplifier_price: rng.random_range(0..900), path_price: 70 };
        ServiceTerms { mode: Some(mode), ..ServiceTerms::default() }
    };
    rules.terms.services = (0..services).map(terms).collect();
    let reach = Reach { distance: 120, hops: 9 };
    (Instance::new(NODES as usize, 12, reach, edges, all).unwrap(), rules)
}

fn solve(instance: &Instance, rules: &Rules, seed: u64) -> Solution {
    let config =
        Config { iterations: 6000, seed, threads: 1 + seed as usize % 2, ..Config::default() };
    let solution = Solver::new(instance, &config).under(rules.clone()).run().unwrap();
    assert_eq!(solution.warnings, Vec::<String>::new(), "seed {seed}");
    assert!(
        !matches!(solution.stop, crate::StopReason::Failed(_)),
        "seed {seed}: {}",
        solution.stop
    );
    assert_eq!(check_own(instance, &solution.plan, rules), Ok(solution.cost), "seed {seed}");
    solution
}

/// The paths of `plan` as places that are not lit yet.
fn places(instance: &Instance, plan: &Plan, move_price: u64) -> Vec<Option<Place>> {
    let fiber = |edge: &crate::EdgeId| match edge.index().checked_sub(instance.edges().len()) {
        None => Fiber { edge: *edge, copy: 0 },
        Some(added) => {
            let earlier = plan.added[..=added].iter().filter(|&&one| one == plan.added[added]);
            Fiber { edge: plan.added[added], copy: earlier.count() as u32 }
        }
    };
    let place = |path: &crate::Path| Place {
        channel: path.channel,
        fibers: path.edges.iter().map(fiber).collect(),
        amplifiers: path.amplifiers.clone(),
        move_price: Some(move_price),
        is_lit: false,
    };
    plan.paths.iter().map(place).map(Some).collect()
}

#[test]
fn wide_paths_get_valid_plans_that_are_cheaper_than_the_first() {
    for seed in 0..12 {
        let (instance, mut rules) = draw(&mut Rng::seed_from_u64(seed), 60);
        if seed % 3 == 0 {
            rules.terms.year_weights = vec![1 << 32, 3 << 30];
            rules.terms.services.iter_mut().step_by(2).for_each(|terms| terms.year = 1);
        }
        let solution = solve(&instance, &rules, seed);
        assert!(solution.total < solution.history[0].total, "seed {seed}");
        let channels =
            |(path, service): (&crate::Path, _)| rules.channels(service, path.channel as usize);
        let on_reserved = |&(path, _): &(&crate::Path, usize)| {
            path.edges.iter().any(|&edge| solution.plan.original_of(edge, &instance).0 == 0)
        };
        let mut paths =
            solution.plan.paths.iter().zip(instance.path_services()).filter(on_reserved);
        let reserved = rules.terms.cables[0].reserved[0] as usize;
        assert!(!paths.any(|path| channels(path).contains(&reserved)), "seed {seed}");
    }
}

#[test]
fn paths_leave_their_places_only_where_that_pays() {
    for seed in 0..8 {
        let (instance, mut rules) = draw(&mut Rng::seed_from_u64(seed), 60);
        let first = solve(&instance, &rules, seed);
        for price in [0, 20_000, 1_000_000_000] {
            rules.terms.places = places(&instance, &first.plan, price);
            let again = solve(&instance, &rules, seed + 100);
            let moves = rules.bill(&instance, &again.plan).moves;
            assert!(again.total <= first.total, "seed {seed} at {price}");
            assert!(
                moves == 0 || again.total < first.total && price < 1_000_000_000,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_members_of_a_group_share_no_cable() {
    for seed in 0..12 {
        let (instance, mut rules) = draw(&mut Rng::seed_from_u64(seed), 60);
        rules.disjoint = Disjoint::Cable;
        let singles = (0..60).filter(|&service| instance.services()[service].paths == 1);
        let members: Vec<_> = singles.take(6).collect();
        for (number, &service) in (0..).zip(&members) {
            rules.terms.services[service].diverse = Some(Member { group: number / 2, number });
        }
        let plan = solve(&instance, &rules, seed).plan;
        let paths: Vec<_> = instance.path_ranges().map(|paths| &plan.paths[paths.start]).collect();
        let cables = |service: usize| {
            paths[service].edges.iter().map(|&edge| plan.original_of(edge, &instance))
        };
        for pair in members.chunks(2) {
            assert!(
                cables(pair[0]).all(|one| cables(pair[1]).all(|other| one != other)),
                "seed {seed}"
            );
        }
    }
}
