//! The searches against plain references that share nothing with them.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::*;
use crate::model::NodeId;
use crate::model::network::{Chains, Graph, LinkId, Route};

/// Connected, with long runs of two-link nodes, and `extra` links beyond a tree.
fn random_graph(nodes: usize, extra: usize, rng: &mut Rng) -> Graph {
    let mut ends: Vec<_> = (1..nodes)
        .map(|node| [if rng.random_bool(0.8) { node - 1 } else { rng.random_range(0..node) }, node])
        .collect();
    for _ in 0..extra {
        let (a, b) = (rng.random_range(0..nodes), rng.random_range(0..nodes));
        if a < b && !ends.contains(&[a, b]) {
            ends.push([a, b]);
        }
    }
    Graph::new(nodes, ends.into_iter().map(|pair| pair.map(NodeId::at)).collect())
}

fn ring(nodes: usize) -> Graph {
    Graph::new(nodes, (0..nodes).map(|node| [node, (node + 1) % nodes].map(NodeId::at)).collect())
}

fn two_nodes(graph: &Graph, rng: &mut Rng) -> [NodeId; 2] {
    let (nodes, source) = (graph.node_count(), rng.random_range(0..graph.node_count()));
    [source, (source + rng.random_range(1..nodes)) % nodes].map(NodeId::at)
}

fn dijkstra(graph: &Graph, source: NodeId, price: impl Fn(LinkId) -> u32) -> Vec<u32> {
    let mut distances = vec![u32::MAX; graph.node_count()];
    let mut queue = std::collections::BTreeSet::from([(0, source)]);
    while let Some((distance, node)) = queue.pop_first() {
        if distance < distances[node.index()] {
            distances[node.index()] = distance;
            queue.extend(graph.arcs(node).iter().map(|arc| (distance + price(arc.link), arc.to)));
        }
    }
    distances
}

fn assert_simple_route(graph: &Graph, [source, target]: [NodeId; 2], links: &[LinkId]) {
    let mut visited = vec![source];
    for &link in links {
        let node = visited[visited.len() - 1];
        assert!(graph.ends(link).contains(&node));
        assert!(!visited.contains(&graph.across(link, node)));
        visited.push(graph.across(link, node));
    }
    assert_eq!(visited.last(), Some(&target));
}

/// Returns the dearest route found.
fn compare_with_dijkstra(graph: &Graph, channels: usize, dearest_base: u16, rng: &mut Rng) -> u32 {
    let chains = Chains::new(graph, LONGEST_CHAIN, |_| false);
    let mut dearest = 0;
    for (name, level) in instruction_sets() {
        let mut prices = Prices::new(&chains, graph.link_count(), channels);
        prices.simd = level;
        let mut router = Router::new(&chains, graph, channels);
        let mut surcharges = vec![0; graph.link_count()];
        for link in graph.links() {
            let (base, full) = (rng.random_range(1..=dearest_base), rng.random_range(1..3));
            let last = rng.random_range(0..20).min(MAX_LINK_PRICE - base);
            prices
                .set_link(link, LinkPrice { base, full, last, conflict: rng.random_range(0..300) });
            for _ in 0..channels {
                prices.add_use(link, rng.random_range(0..channels));
            }
            for channel in 0..prices.channels {
                prices.set_penalty(link, channel, (channel * 977 % 4001) as u16 / 8);
            }
            if rng.random_bool(0.1) {
                surcharges[link.index()] = if rng.random_bool(0.1) { 70_000 } else { 100 };
                router.set_surcharge(link, surcharges[link.index()]);
            }
        }
        assert!(prices.sums_are_exact(), "{name}");
        let mut estimates = Estimates::new(&chains, graph);
        estimates.measure(|link| prices.link(link).base, 1);
        let price = |link: LinkId, channel| {
            u32::from(prices.price(link, channel)) + surcharges[link.index()]
        };
        for query in 0..4 {
            let ends = two_nodes(graph, rng);
            let start: Vec<u32> = (0..channels).map(|_| rng.random_range(0..50)).collect();
            let by_channel = (0..channels).map(|channel| {
                start[channel]
                    + dijkstra(graph, ends[0], |link| price(link, channel))[ends[1].index()]
            });
            let least = by_channel.min().unwrap();
            let mut route = Route::default();
            router.scalar_only = query == 0;
            let mut find = |bound| {
                let request = Request { ends, start: &start, bound, greed: 256 };
                router.find(prices.alone(), &estimates, &request, &mut route)
            };
            assert_eq!(find(least), None, "{name}");
            assert_eq!(find(least + 1), Some(least), "{name}");
            assert_eq!(find(u32::MAX), Some(least), "{name}");
            assert_simple_route(graph, ends, &route.links);
            let paid: u32 = route.links.iter().map(|&link| price(link, route.channel)).sum();
            assert_eq!(start[route.channel] + paid, least, "{name}");
            dearest = dearest.max(least);
        }
    }
    dearest
}

#[test]
fn the_kernel_agrees_with_dijkstra_on_every_instruction_set() {
    let mut rng = Rng::seed_from_u64(1);
    for channels in [1, 2, 31, 32, 33, 80, 120, 129, 512] {
        for _ in 0..1 + 200 / (channels + 10) {
            let graph = random_graph(rng.random_range(2..60), rng.random_range(0..40), &mut rng);
            compare_with_dijkstra(&graph, channels, 60, &mut rng);
        }
        compare_with_dijkstra(&ring(rng.random_range(3..40)), channels, 60, &mut rng);
    }
}

#[test]
fn prices_beyond_16_bits_give_the_cheapest_route_too() {
    let mut rng = Rng::seed_from_u64(2);
    for graph in [ring(3000), random_graph(300, 10, &mut rng)] {
        let dearest = compare_with_dijkstra(&graph, 3, MAX_LINK_PRICE, &mut rng);
        assert!(dearest > u32::from(u16::MAX));
    }
}

#[test]
fn landmarks_never_overestimate_and_a_full_table_is_exact() {
    let mut rng = Rng::seed_from_u64(3);
    let graph = random_graph(100, 80, &mut rng);
    let weights: Vec<u16> = graph.links().map(|_| rng.random_range(0..100)).collect();
    for (budget, is_full) in [(10_000, true), (1_000, false)] {
        let mut distances = Distances::new(&graph, budget);
        distances.measure(&graph, &weights, 2);
        for target in graph.nodes() {
            let exact = dijkstra(&graph, target, |link| u32::from(weights[link.index()]));
            for (node, exact) in graph.nodes().zip(exact) {
                let estimate = u32::from(distances.toward(target).from(node));
                assert!(estimate == exact || (!is_full && estimate < exact));
            }
        }
    }
}

#[test]
fn inflated_estimates_never_lead_a_route_past_its_own_end() {
    let mut rng = Rng::seed_from_u64(6);
    for _ in 0..100 {
        let graph = random_graph(120, 25, &mut rng);
        let chains = Chains::new(&graph, LONGEST_CHAIN, |_| false);
        let mut prices = Prices::new(&chains, graph.link_count(), 1);
        let mut estimates = Estimates::new(&chains, &graph);
        // Estimates are as stale as they are in the sketch.
        let weights: Vec<u16> = graph.links().map(|_| rng.random_range(1..30)).collect();
        estimates.measure(|link| weights[link.index()], 1);
        graph
            .links()
            .for_each(|link| prices.set_link(link, LinkPrice::flat(rng.random_range(1..30))));
        let (mut router, mut route) = (Router::new(&chains, &graph, 1), Route::default());
        for _ in 0..100 {
            let ends = two_nodes(&graph, &mut rng);
            let request = Request { ends, start: &[0], bound: u32::MAX, greed: 600 };
            let price = router.find(prices.alone(), &estimates, &request, &mut route);
            assert_simple_route(&graph, ends, &route.links);
            assert_eq!(price, Some(router.price(prices.alone(), &route)));
        }
    }
}
