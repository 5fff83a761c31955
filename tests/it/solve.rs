//! The solver through the library: any instance gets a valid plan, and runs repeat.

use std::sync::atomic::AtomicBool;

use fiberplan::*;
use proptest::prelude::*;
use proptest::test_runner::{Config as Cases, RngSeed};

fn config(iterations: u64, threads: usize) -> Config {
    let mut config = Config::default();
    (config.iterations, config.threads, config.max_added) = (iterations, threads, 1_000_000);
    config
}

fn bundled(name: &str) -> Instance {
    let path = format!("{}/instances/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    Instance::parse(&std::fs::read(path).unwrap()).unwrap()
}

/// Edges as `(a, b, d, h)` under D = 10 and H = 4, and services as `(source, target, K)`.
fn instance(
    nodes: u32,
    channels: usize,
    edges: impl IntoIterator<Item = (u32, u32, u32, u32)>,
    services: impl IntoIterator<Item = (u32, u32, u32)>,
) -> Instance {
    let edge = |(a, b, distance, hops)| Edge {
        ends: [NodeId(a), NodeId(b)],
        length: Reach { distance, hops },
    };
    let service =
        |(source, target, paths)| Service { source: NodeId(source), target: NodeId(target), paths };
    let (edges, services) =
        (edges.into_iter().map(edge).collect(), services.into_iter().map(service).collect());
    Instance::new(nodes as usize, channels, Reach { distance: 10, hops: 4 }, edges, services)
        .unwrap()
}

/// Solves, and asserts all that holds for every solution.
fn solved(instance: &Instance, config: &Config) -> Solution {
    let solution = solve(instance, config).unwrap();
    assert!(!matches!(solution.stop, StopReason::Failed(_)), "{}", solution.stop);
    assert_eq!(check_with_max_added(instance, &solution.plan, u64::MAX), Ok(solution.cost));
    assert!(solution.bound <= solution.cost.total());
    let sources =
        instance.services().iter().flat_map(|s| std::iter::repeat_n(s.source, s.paths as usize));
    for (path, mut node) in solution.plan.paths.iter().zip(sources) {
        let mut visited = std::collections::HashSet::from([node]);
        for edge in &path.edges {
            let copy = edge.index().checked_sub(instance.edges().len());
            let ends =
                instance.edges()[copy.map_or(*edge, |copy| solution.plan.added[copy]).index()].ends;
            node = ends[usize::from(ends[0] == node)];
            assert!(visited.insert(node), "a path visits node {node} twice");
        }
    }
    solution
}

/// Connected, with parallel edges, self-loops, edges of no length and an isolated node.
fn small_instance() -> impl Strategy<Value = Instance> {
    (2u32..16, prop_oneof![1usize..5, 30usize..35, Just(130)]).prop_flat_map(|(nodes, channels)| {
        let edge = || (0..nodes, 0..nodes, 0u32..=10, 0u32..=4);
        let tree = prop::collection::vec(edge(), nodes as usize - 1);
        let services =
            prop::collection::vec((0..nodes, 1..nodes, prop_oneof![1u32..=2, 1u32..=10]), 0..40);
        (tree, prop::collection::vec(edge(), 0..20), services).prop_map(
            move |(tree, extra, services)| {
                let tree =
                    tree.into_iter().zip(1..).map(|((a, _, d, h), node)| (a % node, node, d, h));
                let services = services
                    .into_iter()
                    .map(|(source, step, k)| (source, (source + step) % nodes, k));
                instance(nodes + 1, channels, tree.chain(extra), services)
            },
        )
    })
}

proptest! {
    #![proptest_config(Cases { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Cases::default() })]

    #[test]
    fn any_small_instance_gets_a_valid_plan(instance in small_instance(), iterations in 1u64..2000, threads in 1usize..4) {
        solved(&instance, &config(iterations, threads));
    }
}

#[test]
fn the_sample_is_solved_to_its_optimum_and_ends_early() {
    let solution = solved(&bundled("sample"), &config(u64::from(u32::MAX), 0));
    assert_eq!(solution.cost.total(), 1_000_818);
    assert!(matches!(solution.stop, StopReason::Exhausted | StopReason::Optimal));
}

#[test]
fn a_seed_and_a_thread_count_decide_the_plan() {
    let instance = bundled("medium");
    for threads in [1, 2, 3] {
        let mut config = config(15_000, threads);
        let first = solved(&instance, &config);
        assert_eq!((first.stop, first.iterations), (StopReason::Iterations, 15_000));
        assert!(first.plan == solved(&instance, &config).plan, "{threads} threads");
        config.seed += 1;
        assert!(first.plan != solved(&instance, &config).plan);
    }
}

#[test]
fn threads_that_run_by_the_clock_give_a_valid_plan() {
    let mut config = config(0, 3);
    config.seconds = 0.5;
    for name in ["small", "medium"] {
        assert_eq!(solved(&bundled(name), &config).stop, StopReason::Deadline);
    }
}

#[test]
fn more_iterations_save_fibers() {
    let instance = bundled("small");
    let [short, long] = [500, 50_000].map(|iterations| solved(&instance, &config(iterations, 1)));
    assert!(long.cost.fibers < short.cost.fibers);
    assert!(long.history.is_sorted_by(|a, b| a.cost.total() > b.cost.total()));
    assert_eq!(long.history.last().unwrap().cost, long.cost);
}

#[test]
fn restarts_give_a_valid_plan_that_repeats() {
    let (instance, mut config) = (bundled("small"), config(30_000, 2));
    config.restart_passes = 2;
    assert!(solved(&instance, &config).plan == solved(&instance, &config).plan);
}

#[test]
fn a_warm_start_is_checked_and_never_made_worse() {
    let instance = bundled("small");
    let from = |plan: &Plan, iterations| {
        Solver::new(&instance, &config(iterations, 1)).starting_from(plan.clone()).run()
    };
    let [poor, mut good] = [1, 30_000].map(|iterations| solved(&instance, &config(iterations, 1)));
    assert!(from(&poor.plan, 10_000).unwrap().cost.fibers < poor.cost.fibers);
    for iterations in [1, 3000] {
        assert!(from(&good.plan, iterations).unwrap().cost.total() <= good.cost.total());
    }
    good.plan.paths.pop();
    assert!(matches!(from(&good.plan, 1), Err(SolveError::InvalidStart(_))));
}

#[test]
fn an_interrupt_before_the_search_still_gives_a_plan() {
    let (instance, flag) = (bundled("medium"), AtomicBool::new(true));
    let solution = Solver::new(&instance, &Config::default()).interrupted_by(&flag).run().unwrap();
    assert_eq!(solution.stop, StopReason::Interrupted);
    assert_eq!(check(&instance, &solution.plan), Ok(solution.cost));
}

#[test]
fn a_bound_above_the_cap_is_an_error() {
    let mut config = config(10_000, 1);
    config.max_added = 2;
    let error = solve(&bundled("small"), &config).unwrap_err();
    assert!(matches!(error, SolveError::TooManyFibers { needed: 3.., cap: 2, .. }), "{error}");
}

#[test]
fn forced_fibers_are_proven_optimal() {
    let chain = |nodes: u32| (1..nodes).map(|node| (node - 1, node, 4, 1));
    let star = (1..200).map(|leaf| (0, leaf, 3, 1));
    for (instance, fibers) in [
        (instance(2, 2, chain(2), vec![(0, 1, 10); 14_000]), 69_999),
        (instance(3000, 2, chain(3000), [(0, 2999, 2), (2999, 0, 2)]), 2999),
        (instance(200, 2, star, (1..200).map(|leaf| (leaf, 0, 10))), 199 * 9),
    ] {
        let solution = solved(&instance, &config(20_000, 2));
        assert_eq!((solution.cost.fibers, solution.stop), (fibers, StopReason::Optimal));
    }
}

#[test]
fn routes_of_thousands_of_links_are_searched() {
    let ring = (0..5000).map(|node| (node, (node + 1) % 5000, 1, 1));
    let instance = instance(5000, 2, ring, [(0, 2400, 2), (100, 2500, 2)]);
    assert_eq!(solved(&instance, &config(2000, 1)).cost.fibers, 0);
}
