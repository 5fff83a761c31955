use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::*;
use crate::model::Service;

const ENDS: [NodeId; 2] = [NodeId(0), NodeId(1)];

/// A tree with chords, which may be loops or double a link.
fn random_graph(nodes: u32, chords: u32, rng: &mut Rng) -> Graph {
    let mut ends: Vec<_> = (1..nodes).map(|node| [rng.random_range(0..node), node]).collect();
    ends.extend((0..chords).map(|_| [0; 2].map(|_| rng.random_range(0..nodes))));
    Graph::new(nodes as usize, ends.into_iter().map(|ends| ends.map(NodeId)).collect())
}

#[test]
fn the_largest_flow_fills_the_cut_that_it_names() {
    let mut rng = Rng::seed_from_u64(3);
    for _ in 0..200 {
        let graph = random_graph(rng.random_range(2..20), rng.random_range(0..40), &mut rng);
        let capacities: Vec<u32> = graph.links().map(|_| rng.random_range(0..5)).collect();
        let capacity = |link: LinkId| capacities[link.index()];
        let (mut search, mut sent) = (LargestFlow::new(&graph), 0);
        let across: u32 = loop {
            match search.send(&graph, ENDS, 3, capacity, |_, _| false) {
                Ok(units) => sent += units,
                Err(side) => {
                    assert_ne!(side.contains(ENDS[0]), side.contains(ENDS[1]));
                    break side.border(&graph).map(capacity).sum();
                }
            }
        };
        assert_eq!(sent, across);
        let mut left = capacities.clone();
        for _ in 0..sent {
            let end = search.flow.take_walk(&graph, ENDS).fold(ENDS[0], |node, link| {
                left[link.index()] = left[link.index()].checked_sub(1).unwrap();
                graph.across(link, node)
            });
            assert_eq!(end, ENDS[1]);
        }
    }
}

#[test]
fn the_cheapest_flow_costs_what_its_potentials_prove() {
    let mut rng = Rng::seed_from_u64(4);
    for _ in 0..100 {
        let graph = random_graph(rng.random_range(2..30), rng.random_range(0..60), &mut rng);
        let terms: Vec<(u64, u32)> =
            graph.links().map(|_| (rng.random_range(1..30), rng.random_range(1..9))).collect();
        let price = |link: LinkId, nth: u32| {
            terms[link.index()].0 + 100 * u64::from(nth > terms[link.index()].1)
        };
        let mut search = CheapestFlow::new(&graph);
        for paths in [40, 3, 1] {
            let service = Service { source: ENDS[0], target: ENDS[1], paths };
            let routes = search.routes(&service, price, || false).unwrap();
            assert_eq!(routes.len(), paths as usize);
            let (mut loads, mut cost) = (vec![0; graph.link_count()], 0);
            for links in &routes {
                assert_eq!(&graph.without_loops(ENDS[0], links.iter().copied()), links);
                let end = links.iter().fold(ENDS[0], |node, &link| {
                    loads[link.index()] += 1;
                    cost += price(link, loads[link.index()]);
                    graph.across(link, node)
                });
                assert_eq!(end, ENDS[1]);
            }
            // By weak duality, no flow costs less than this under any potentials.
            let savings = graph.links().flat_map(|link| {
                let [a, b] = graph.ends(link).map(|end| search.potential(end));
                (1..=paths).map(move |nth| a.abs_diff(b).saturating_sub(price(link, nth)))
            });
            let drop = search.potential(ENDS[0]) - search.potential(ENDS[1]);
            assert_eq!(cost, u64::from(paths) * drop - savings.sum::<u64>());
        }
    }
}

#[test]
fn a_limit_on_the_price_keeps_a_unit_back() {
    let graph = Graph::new(2, vec![ENDS; 2]);
    let price = |link: LinkId, nth| (nth <= 2).then_some([5, 9][link.index()]);
    let mut search = CheapestFlow::new(&graph);
    let sent =
        [9, 9, 10, 99].map(|limit| (search.send(ENDS, 7, limit, price), search.potential(ENDS[0])));
    assert_eq!(sent, [(Some(2), 5), (None, 9), (Some(2), 9), (None, 99)]);
}
