//! The bound against the exhaustive optima of tiny instances, under random prices.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::exhaustive::{least_fiber_cost, least_route_cost};
use crate::bound::{Effort, prove, saturated};
use crate::model::{Edge, Instance, NodeId, PriceList, Reach, Rules, Service};
use crate::network::Network;

const CASES: u64 = 600;
/// In microseconds. Instances this small converge sooner.
const WORK: u64 = 50_000;
const COUNTING: PriceList = PriceList { fiber: 1, fiber_km: 0, amplifier: 0, edge: 0 };

/// A line with chords, which may close rings or double a link.
fn tiny(rng: &mut Xoshiro256PlusPlus) -> Instance {
    let nodes = rng.random_range(3..=6);
    let two_nodes = |rng: &mut Xoshiro256PlusPlus| {
        let (first, apart) = (rng.random_range(0..nodes), rng.random_range(1..nodes));
        [NodeId(first), NodeId((first + apart) % nodes)]
    };
    let mut ends: Vec<_> = (1..nodes).map(|node| [NodeId(node - 1), NodeId(node)]).collect();
    ends.extend((0..rng.random_range(1..=3)).map(|_| two_nodes(rng)));
    let mut length = || Reach { distance: rng.random_range(0..=6), hops: rng.random_range(1..=2) };
    let edges = ends.into_iter().map(|ends| Edge { ends, length: length() }).collect();

    let widths: &[&[u32]] =
        &[&[1; 7], &[2; 4], &[2, 2, 1, 1, 1], &[3, 2, 1, 1], &[4, 3, 1], &[3, 3, 2]];
    let services = widths.choose(rng).unwrap().iter().map(|&paths| {
        let [source, target] = two_nodes(rng);
        Service { source, target, paths }
    });
    let (services, reach) = (services.collect(), Reach { distance: 8, hops: 4 });
    Instance::new(nodes as usize, rng.random_range(1..=4), reach, edges, services).unwrap()
}

/// Four nodes, all joined, with about as many paths as fit. Most of them pass node 3 or avoid it, so
/// odd cuts and the linking rows decide.
fn crowded(rng: &mut Xoshiro256PlusPlus) -> Instance {
    let links = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]].map(|ends| ends.map(NodeId));
    let edges = links
        .map(|ends| Edge { ends, length: Reach { distance: rng.random_range(1..=3), hops: 1 } });
    let (mut services, mut missing) = (Vec::new(), rng.random_range(8..=10));
    while missing > 0 {
        let among = if rng.random_bool(0.8) { &links[..3] } else { &links[3..] };
        let [source, target] = *among.choose(rng).unwrap();
        let paths = missing.min(*[1, 1, 1, 1, 1, 2, 2, 3].choose(rng).unwrap());
        services.push(Service { source, target, paths });
        missing -= paths;
    }
    Instance::new(4, 2, Reach { distance: 8, hops: 4 }, edges.into(), services).unwrap()
}

fn random_prices(rng: &mut Xoshiro256PlusPlus) -> PriceList {
    let [fiber, fiber_km, amplifier, edge] = [(); 4].map(|()| {
        let most = [0, 3, 3, 1000, 1000, 1 << 40, u64::MAX].choose(rng).unwrap();
        rng.random_range(0..=*most)
    });
    PriceList { fiber, fiber_km, amplifier, edge }
}

/// No part of the bound exceeds its optimum. Returns the percentages of the cases where the count is
/// exact, and where the fibers' cost is within 5%.
fn compare_with_optima(draw: fn(&mut Xoshiro256PlusPlus) -> Instance) -> [u64; 2] {
    let (mut exact_counts, mut close_costs) = (0, 0);
    for seed in 0..CASES {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (instance, prices) = (draw(&mut rng), random_prices(&mut rng));
        let network = Network::new(&instance).unwrap();
        let rules = Rules { prices, ..Rules::default() };
        let bound = prove(&instance, &rules, Effort::work(WORK), &|| false).unwrap();

        let [count, cost] =
            [COUNTING, prices].map(|p| saturated(least_fiber_cost(&instance, &network, &p)));
        let routes = saturated(least_route_cost(&instance, &network, &prices));
        assert!(bound.fibers <= count && bound.fiber_cost <= cost, "seed {seed}: {bound:?}");
        assert_eq!(bound.route_cost, routes, "seed {seed}");
        assert_eq!(bound.cost, bound.fiber_cost.saturating_add(routes), "seed {seed}");
        exact_counts += u64::from(bound.fibers == count);
        close_costs += u64::from(bound.fiber_cost >= cost - cost / 20);
    }
    [exact_counts, close_costs].map(|cases| 100 * cases / CASES)
}

#[test]
fn sparse_networks_never_exceed_their_optima_and_most_come_close() {
    let [exact, close] = compare_with_optima(tiny);
    assert!(exact >= 97 && close >= 80, "{exact}% and {close}%");
}

#[test]
fn crowded_networks_never_exceed_their_optima_and_most_come_close() {
    let [exact, close] = compare_with_optima(crowded);
    assert!(exact >= 97 && close >= 80, "{exact}% and {close}%");
}
