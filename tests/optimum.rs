//! The bound and the solver against the true optimum of tiny instances, found by trying every plan.

use std::sync::LazyLock;

use fiberplan::{Config, Cost, Edge, Instance, NodeId, Reach, Service, bound, check, solve};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const CASES: u64 = 400;
/// Never reached: the bound converges first, so the clock plays no part.
const SECONDS: f64 = 600.0;

static SOLVED: LazyLock<Vec<(Instance, u64)>> = LazyLock::new(|| {
    let solved = |instance| {
        let optimum = Exhaustive::optimum(&instance);
        (instance, optimum)
    };
    (0..CASES).map(tiny_instance).map(solved).collect()
});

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

/// Original edges, each standing for itself or a copy, and what their amplifiers and edges cost.
struct Route {
    edges: Vec<usize>,
    cost: u64,
}

/// All routes without a repeated node, cheapest first. A plan gains nothing from the others.
fn routes(instance: &Instance, service: &Service) -> Vec<Route> {
    let (mut routes, mut open) = (Vec::new(), vec![(vec![service.source], Vec::new())]);
    while let Some((nodes, edges)) = open.pop() {
        let here = nodes[nodes.len() - 1];
        if here == service.target {
            routes.push(Route { cost: route_cost(instance, &edges), edges });
            continue;
        }
        for (index, &Edge { ends: [a, b], .. }) in instance.edges().iter().enumerate() {
            let next = if a == here { b } else { a };
            if (a == here || b == here) && !nodes.contains(&next) {
                open.push(([&nodes[..], &[next]].concat(), [&edges[..], &[index]].concat()));
            }
        }
    }
    routes.sort_by_key(|route| route.cost);
    routes
}

/// Tries every set of amplifiers: bit `i` puts one before edge `i`.
fn route_cost(instance: &Instance, edges: &[usize]) -> u64 {
    let keeps_reach = |amplifiers: &u32| {
        let mut span = Reach::default();
        edges.iter().enumerate().all(|(place, &edge)| {
            let before = if amplifiers >> place & 1 == 1 { Reach::default() } else { span };
            let Reach { distance, hops } = instance.edges()[edge].length;
            span = Reach { distance: before.distance + distance, hops: before.hops + hops };
            span.within(instance.reach())
        })
    };
    let fewest = (0..1 << edges.len()).filter(keeps_reach).map(u32::count_ones).min().unwrap();
    Cost::PER_AMPLIFIER * u64::from(fewest) + edges.len() as u64
}

/// Tries every route and channel for every path. By König's theorem, an edge and its copies
/// number the most paths that one channel or one service has on them.
struct Exhaustive<'a> {
    instance: &'a Instance,
    routes: &'a [Vec<Route>],
    /// The service of each path.
    owners: Vec<usize>,
    /// The route and the channel of the paths placed so far.
    placed: Vec<(usize, usize)>,
    /// For each edge, its paths on each channel and then of each service.
    counts: Vec<Vec<u64>>,
    best: u64,
}

impl Exhaustive<'_> {
    fn optimum(instance: &Instance) -> u64 {
        let services = instance.services();
        let routes: Vec<_> = services.iter().map(|service| routes(instance, service)).collect();
        let owners = (0..services.len()).flat_map(|s| vec![s; services[s].paths as usize]);
        let mut search = Exhaustive {
            instance,
            routes: &routes,
            owners: owners.collect(),
            placed: Vec::new(),
            counts: vec![vec![0; instance.channels() + services.len()]; instance.edges().len()],
            best: u64::MAX,
        };
        search.place_the_rest(0);
        search.best
    }

    fn place_the_rest(&mut self, route_costs: u64) {
        let path = self.placed.len();
        let copies = self.counts.iter().map(|counts| counts.iter().max().unwrap().max(&1) - 1);
        let to_come: u64 = self.owners[path..].iter().map(|&s| self.routes[s][0].cost).sum();
        let least = Cost::PER_FIBER * copies.sum::<u64>() + route_costs + to_come;
        if least >= self.best {
            return;
        }
        let Some(&service) = self.owners.get(path) else {
            self.best = least;
            return;
        };
        // Siblings can be swapped, and so can channels that are still unused.
        let sibling = self.placed.last().filter(|_| self.owners[path - 1] == service).copied();
        let used = self.placed.iter().map(|&(_, channel)| channel + 1).max().unwrap_or(0);
        let channels = match sibling {
            Some((_, same)) if self.instance.services()[service].paths == 2 => same..same + 1,
            _ => 0..self.instance.channels().min(used + 1),
        };
        let first_route = sibling.map_or(0, |(route, _)| route);
        for (index, route) in self.routes[service].iter().enumerate().skip(first_route) {
            for channel in channels.clone() {
                let columns = [channel, self.instance.channels() + service];
                let cells = || route.edges.iter().flat_map(|&edge| columns.map(|c| (edge, c)));
                cells().for_each(|(edge, column)| self.counts[edge][column] += 1);
                self.placed.push((index, channel));
                self.place_the_rest(route_costs + route.cost);
                self.placed.pop();
                cells().for_each(|(edge, column)| self.counts[edge][column] -= 1);
            }
        }
    }
}

#[test]
fn the_exhaustive_search_finds_the_optimum_of_the_sample() {
    let sample = Instance::parse(include_bytes!("../instances/sample.txt")).unwrap();
    assert_eq!(Exhaustive::optimum(&sample), 1_000_818);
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
        let cheapest = |s: &Service| u64::from(s.paths) * routes(instance, s)[0].cost;
        let expected: u64 = instance.services().iter().map(cheapest).sum();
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
