//! Random networks under random rules, judged by `check` and by trying every cut.

use fiberplan::{
    Config, Disjoint, Edge, EdgeId, Instance, NodeId, Path, Plan, Reach, Rules, Service, Solution,
    Solver, StopReason, check, check_under,
};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::common::cuts::{is_protected, random_rules};

const CASES: u64 = 120;
const REACH: Reach = Reach { distance: 9, hops: 3 };

/// Lengths are few, so that parallel edges are often one cable and often not.
fn random_edge(ends: [u32; 2], rng: &mut Rng) -> Edge {
    let length = Reach { distance: 3 * rng.random_range(0..3), hops: rng.random_range(1..3) };
    Edge { ends: ends.map(NodeId), length }
}

fn random_service(nodes: u32, rng: &mut Rng) -> Service {
    let source = rng.random_range(0..nodes);
    let target = (source + rng.random_range(1..nodes)) % nodes;
    let paths = *[1, 1, 2, 2, 2, 3, 3, 4, 10].choose(rng).unwrap();
    Service { source: NodeId(source), target: NodeId(target), paths }
}

/// From a tree to a dense multigraph with self-loops.
fn random_instance(rng: &mut Rng) -> Instance {
    let nodes = rng.random_range(3..=8);
    let mut ends: Vec<_> = (1..nodes).map(|node| [rng.random_range(0..node), node]).collect();
    ends.extend((0..rng.random_range(0..20)).map(|_| [0; 2].map(|_| rng.random_range(0..nodes))));
    let edges = ends.into_iter().map(|ends| random_edge(ends, rng)).collect();
    let services = (0..rng.random_range(5..50)).map(|_| random_service(nodes, rng)).collect();
    Instance::new(nodes as usize, rng.random_range(1..10), REACH, edges, services).unwrap()
}

/// One more node and two more edges. Some services go, turn round or double, and some are new.
fn grown(old: &Instance, rng: &mut Rng) -> Instance {
    let node = old.node_count() as u32;
    let mut edges = old.edges().to_vec();
    edges.extend([[0, node], [1, node]].map(|ends| random_edge(ends, rng)));
    let mut services = Vec::new();
    for &service in old.services() {
        match rng.random_range(0..8) {
            0 => {}
            1 => {
                services.push(Service { source: service.target, target: service.source, ..service })
            }
            2 => services.extend([service; 2]),
            3 => services.extend([service, random_service(node + 1, rng)]),
            _ => services.push(service),
        }
    }
    services.shuffle(rng);
    Instance::new(node as usize + 1, old.channels(), REACH, edges, services).unwrap()
}

fn config(seed: u64) -> Config {
    Config::from_toml(&format!("iterations = 1500\nthreads = {}", 1 + seed % 2)).unwrap()
}

fn by_service<'a>(instance: &'a Instance, plan: &'a Plan) -> Vec<(&'a Service, &'a [Path])> {
    let mut rest = &plan.paths[..];
    let paths = |service: &'a Service| (service, rest.split_off(..service.paths as usize).unwrap());
    instance.services().iter().map(paths).collect()
}

fn unprotected_by_every_cut(instance: &Instance, plan: &Plan, rules: &Rules) -> Vec<usize> {
    let original = |edge: &EdgeId| {
        let copy = edge.index().checked_sub(instance.edges().len());
        copy.map_or(*edge, |copy| plan.added[copy]).index()
    };
    let services = by_service(instance, plan).into_iter().enumerate();
    let unprotected = services.filter(|(_, (service, paths))| {
        let routes = paths.iter().map(|path| path.edges.iter().map(original).collect());
        !is_protected(instance, rules, service, &routes.collect::<Vec<_>>())
    });
    unprotected.map(|(number, _)| number).collect()
}

/// Returns the services that are not protected, which the solution must name.
fn assert_sound(instance: &Instance, rules: &Rules, solution: &Solution, seed: u64) -> Vec<usize> {
    assert_eq!(check(instance, &solution.plan), Ok(solution.cost), "seed {seed}");
    assert!(solution.warnings.is_empty(), "seed {seed}: {:?}", solution.warnings);
    assert!(!matches!(solution.stop, StopReason::Failed(_)), "seed {seed}: {}", solution.stop);
    assert!((solution.kept_total..=solution.total).contains(&solution.bound), "seed {seed}");
    let named: Vec<_> = solution.unprotected.iter().filter_map(|why| why.service()).collect();
    assert_eq!(named, unprotected_by_every_cut(instance, &solution.plan, rules), "seed {seed}");
    let verdict = check_under(instance, &solution.plan, rules, u64::MAX);
    assert_eq!(verdict.ok(), named.is_empty().then_some(solution.total), "seed {seed}");
    named
}

#[test]
fn every_plan_keeps_its_rules_unless_ducts_leave_no_way() {
    for seed in 0..CASES {
        let rng = &mut Rng::seed_from_u64(seed);
        let instance = random_instance(rng);
        let mut rules = random_rules(&instance, rng);
        let solution = Solver::new(&instance, &config(seed)).under(rules.clone()).run().unwrap();
        assert_sound(&instance, &rules, &solution, seed);
        rules.ducts.clear();
        let on_one_cable = unprotected_by_every_cut(&instance, &solution.plan, &rules);
        assert!(on_one_cable.is_empty(), "seed {seed}: {on_one_cable:?}");
    }
}

#[test]
fn check_finds_what_every_cut_finds_and_a_start_plan_is_mended() {
    let mut mended = 0;
    for seed in 0..CASES {
        let rng = &mut Rng::seed_from_u64(seed);
        let (instance, config) = (random_instance(rng), config(seed));
        let mut rules = random_rules(&instance, rng);
        rules.disjoint = Disjoint::Cable;
        let careless = Solver::new(&instance, &config).run().unwrap().plan;
        let verdict = check_under(&instance, &careless, &rules, u64::MAX);
        let first = unprotected_by_every_cut(&instance, &careless, &rules).first().copied();
        assert_eq!(verdict.err().and_then(|why| why.service()), first, "seed {seed}");

        let solver = Solver::new(&instance, &config).under(rules.clone()).starting_from(careless);
        let left = assert_sound(&instance, &rules, &solver.run().unwrap(), seed);
        assert!(left.is_empty() || !rules.ducts.is_empty(), "seed {seed}");
        mended += u64::from(first.is_some() && left.is_empty());
    }
    assert!(mended > CASES / 4, "{mended}");
}

/// Each service's paths from its lower node, with the added edges numbered from `first_added`.
fn lit(instance: &Instance, plan: &Plan, first_added: usize) -> Vec<([NodeId; 2], Vec<Path>)> {
    let shift = (first_added - instance.edges().len()) as u32;
    let services = by_service(instance, plan).into_iter().map(|(service, paths)| {
        let (mut ends, mut paths) = ([service.source, service.target], paths.to_vec());
        for path in &mut paths {
            let added = path.edges.iter_mut().filter(|edge| edge.index() >= instance.edges().len());
            added.for_each(|edge| edge.0 += shift);
            if ends[0] > ends[1] {
                path.edges.reverse();
                path.amplifiers.reverse();
            }
        }
        ends.sort_unstable();
        (ends, paths)
    });
    services.collect()
}

#[test]
fn growth_moves_no_lit_path_and_no_laid_fiber() {
    for seed in 0..CASES {
        let rng = &mut Rng::seed_from_u64(seed);
        let (old, config) = (random_instance(rng), config(seed));
        let rules = if seed % 3 == 0 { Rules::default() } else { random_rules(&old, rng) };
        let old_plan = Solver::new(&old, &config).under(rules.clone()).run().unwrap().plan;
        let new = grown(&old, rng);
        let growth =
            || Solver::new(&new, &config).under(rules.clone()).keeping(&old, &old_plan).unwrap();
        let solution = growth().run().unwrap();
        assert_sound(&new, &rules, &solution, seed);
        assert!(solution.plan.added.starts_with(&old_plan.added), "seed {seed}");

        let first_added = new.edges().len();
        let (before, after) =
            (lit(&old, &old_plan, first_added), lit(&new, &solution.plan, first_added));
        for (ends, paths) in &before {
            let is_alike =
                |other: &&(_, Vec<Path>)| other.0 == *ends && other.1.len() == paths.len();
            let [were, are] = [&before, &after].map(|all| all.iter().filter(is_alike).count());
            let kept = before.iter().filter(is_alike).filter(|old| after.contains(old)).count();
            assert_eq!(kept, were.min(are), "seed {seed}");
        }

        let resumed = growth().starting_from(solution.plan.clone()).run().unwrap();
        assert_sound(&new, &rules, &resumed, seed);
        assert!(resumed.total <= solution.total, "seed {seed}");
    }
}
