//! The bound against the exhaustive optima of tiny instances, under random prices.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::exhaustive::{least_fiber_cost, least_route_cost};
use crate::bound::{Effort, prove, saturated};
use crate::model::{Edge, Instance, NodeId, PriceList, Reach, Service};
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

fn random_prices(rng: &mut Xoshiro256PlusPlus) -> PriceList {
    let [fiber, fiber_km, amplifier, edge] = [(); 4].map(|()| {
        let most = [0, 3, 3, 1000, 1000, 1 << 40, u64::MAX].choose(rng).unwrap();
        rng.random_range(0..=*most)
    });
    PriceList { fiber, fiber_km, amplifier, edge }
}

#[test]
fn no_part_of_the_bound_exceeds_its_optimum_and_most_come_close() {
    let (mut exact_counts, mut close_costs) = (0, 0);
    for seed in 0..CASES {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (instance, prices) = (tiny(&mut rng), random_prices(&mut rng));
        let network = Network::new(&instance).unwrap();
        let bound = prove(&instance, &network, &prices, Effort::work(WORK), &|| false);

        let [count, cost] =
            [COUNTING, prices].map(|p| saturated(least_fiber_cost(&instance, &network, &p)));
        let routes = saturated(least_route_cost(&instance, &network, &prices));
        assert!(bound.fibers <= count && bound.fiber_cost <= cost, "seed {seed}: {bound:?}");
        assert_eq!(bound.route_cost, routes, "seed {seed}");
        assert_eq!(bound.cost, bound.fiber_cost.saturating_add(routes), "seed {seed}");
        exact_counts += u64::from(bound.fibers == count);
        close_costs += u64::from(bound.fiber_cost >= cost - cost / 20);
    }
    assert!(100 * exact_counts >= 90 * CASES, "{exact_counts} of {CASES}");
    assert!(100 * close_costs >= 80 * CASES, "{close_costs} of {CASES}");
}
