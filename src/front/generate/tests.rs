use std::collections::{HashMap, HashSet, VecDeque};

use clap::Parser;

use super::mix::PathMix;
use super::skeleton::pair_count;
use super::*;
use crate::model::network::Network;
use crate::model::{NodeId, lower_first};

const SHAPES: [Shape; 3] = [Shape::Mesh, Shape::Rings, Shape::Random];

fn recipe(shape: Shape, nodes: usize, edges: usize, flags: &str) -> Recipe {
    let usual = "generate --mix 1:70,2:20,10:10 --repeats 0.25 --parallel 0.1 --reach 800";
    let parsed = Recipe::parse_from(usual.split(' ').chain(flags.split(' ')));
    Recipe { shape, nodes, edges: Some(edges), ..parsed }
}

fn instance(recipe: &Recipe) -> Instance {
    generate(recipe).unwrap().0
}

fn links_from(instance: &Instance, start: NodeId) -> HashMap<NodeId, usize> {
    let graph = Network::new(instance).unwrap().graph;
    let mut depths = HashMap::new();
    let mut queue = VecDeque::from([(start, 0)]);
    while let Some((node, depth)) = queue.pop_front() {
        if *depths.entry(node).or_insert(usize::MAX) > depth {
            depths.insert(node, depth);
            queue.extend(graph.arcs(node).iter().map(|arc| (arc.to, depth + 1)));
        }
    }
    depths
}

#[test]
fn every_shape_and_density_is_connected_and_has_the_counts_asked_for() {
    for (shape, nodes) in SHAPES.into_iter().flat_map(|s| (2..40).chain([300]).map(move |n| (s, n)))
    {
        for edges in [nodes - 1, nodes, nodes + 1, nodes * 3 / 2, nodes * 8] {
            let flags = format!("--services 200 --local 0.5 --seed {}", nodes * edges);
            let recipe = recipe(shape, nodes, edges, &flags);
            let (instance, sites) = generate(&recipe).unwrap();
            assert_eq!((instance.node_count(), sites.sites.len()), (nodes, nodes));
            assert_eq!(instance.edges().len(), edges);
            assert_eq!(instance.services().len(), 200);
            assert!(instance.edges().iter().all(|edge| edge.ends[0] != edge.ends[1]));
            assert_eq!(links_from(&instance, NodeId(0)).len(), nodes, "{recipe:?}");

            let pairs = instance.services().iter().map(|s| lower_first([s.source, s.target]));
            assert_eq!(pairs.collect::<HashSet<_>>().len(), pair_count(nodes).min(150));
        }
    }
}

#[test]
fn the_seed_alone_decides() {
    for shape in SHAPES {
        let recipe = recipe(shape, 50, 70, "--services 200");
        assert_eq!(generate(&recipe), generate(&recipe));
        assert_ne!(instance(&recipe), instance(&Recipe { seed: 2, ..recipe }));
    }
}

#[test]
fn the_mix_of_k_is_exact() {
    let instance = instance(&recipe(Shape::Mesh, 50, 70, "--services 200"));
    let count = |k| instance.services().iter().filter(|service| service.paths == k).count();
    assert_eq!([1, 2, 10].map(count), [140, 40, 20]);
}

#[test]
fn parallel_edges_have_their_share_and_differ_in_distance_and_hops() {
    for shape in SHAPES {
        let instance = instance(&recipe(shape, 200, 300, "--services 200"));
        let links = Network::new(&instance).unwrap().links;
        assert_eq!(links.len(), 270, "{shape:?}");
        let differs = |edges: &[_]| {
            let [a, b] = [0, edges.len() - 1].map(|at| crate::EdgeId::index(edges[at]));
            let [a, b] = [a, b].map(|edge| instance.edges()[edge].length);
            a.distance != b.distance && a.hops != b.hops
        };
        assert!(links.iter().any(|link| differs(&link.edges)));
    }
}

#[test]
fn local_services_are_short() {
    let total_length = |share: f64| {
        let flags = format!("--services 40 --local {share}");
        let instance = instance(&recipe(Shape::Mesh, 600, 900, &flags));
        instance
            .services()
            .iter()
            .map(|s| links_from(&instance, s.source)[&s.target])
            .sum::<usize>()
    };
    assert!(2 * total_length(1.0) < total_length(0.0));
}

#[test]
fn impossible_recipes_are_refused() {
    let error = generate(&recipe(Shape::Mesh, 10, 8, "--services 200")).unwrap_err();
    assert!(error.to_string().contains("at least 9"), "{error}");
    for mix in ["", "0", "11:1", "1:-1", "1:0", "1:inf", "1:nan", "1;2"] {
        assert!(mix.parse::<PathMix>().is_err(), "{mix}");
    }
}
