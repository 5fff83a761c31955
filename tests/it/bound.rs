//! The lower bound on networks whose answer is known, and its command.

use std::fmt::Write;

use crate::common::{Folder, SAMPLE};
use fiberplan::{Bound, BoundError, Instance, bound};

/// Never reached: the bound converges first, so the clock plays no part.
const SECONDS: f64 = 600.0;

/// Every edge has distance 1 and one hop, and the reach is never a limit.
fn text(nodes: u32, channels: u32, edges: &[[u32; 2]], services: &[[u32; 3]]) -> String {
    let paths: u32 = services.iter().map(|[.., paths]| paths).sum();
    let mut text =
        format!("{nodes} {} {} {paths} {channels} 1000 15\n", edges.len(), services.len());
    edges.iter().for_each(|[a, b]| writeln!(text, "{a} {b} 1 1").unwrap());
    services.iter().for_each(|[a, b, paths]| writeln!(text, "{a} {b} {paths}").unwrap());
    text
}

fn ring(nodes: u32) -> Vec<[u32; 2]> {
    (0..nodes).map(|node| [node, (node + 1) % nodes]).collect()
}

fn bound_of(text: &str) -> Bound {
    bound(&Instance::parse(text.as_bytes()).unwrap(), SECONDS).unwrap()
}

/// A triangle with a tail: 9 paths cross the tail's bridge, and then one of two links.
fn tailed_triangle() -> String {
    text(4, 2, &[[0, 1], [1, 2], [2, 0], [2, 3]], &[[3, 0, 1]; 9])
}

#[test]
fn the_sample_needs_one_fiber() {
    let bound = bound_of(SAMPLE);
    assert_eq!(bound.fibers, 1);
    assert_eq!(bound.cost, 1_000_000 + bound.route_cost);
    assert!(bound.cost <= 1_000_818);
}

#[test]
fn a_wide_service_needs_its_paths_across_every_cut() {
    // Ten paths over two fibers: eight more on each link of the shorter way round.
    assert_eq!(bound_of(&text(9, 80, &ring(9), &[[0, 4, 10]])).fibers, 32);
}

#[test]
fn pairs_have_no_use_for_an_odd_fiber() {
    // Six paths would fit three fibers of two channels, but three pairs need four.
    assert_eq!(bound_of(&text(2, 2, &[[0, 1]; 3], &[[0, 1, 2]; 3])).fibers, 1);
    let with_a_detour = [[0, 1], [0, 1], [1, 2], [2, 0]];
    assert_eq!(bound_of(&text(3, 2, &with_a_detour, &[[0, 1, 2]; 3])).fibers, 1);
}

#[test]
fn partitions_round_up_more_than_cuts() {
    // Each node needs three fibers: the cuts alone ask for 1.5 more on each of the two triangles.
    let edges = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 5], [5, 3]];
    let services = [[0, 1, 3], [1, 2, 3], [3, 4, 3], [4, 5, 3]];
    assert_eq!(bound_of(&text(6, 80, &edges, &services)).fibers, 4);
}

#[test]
fn a_pair_cannot_share_a_fiber_that_has_room_for_both() {
    // Every cut has room, but one path of the pair must go round by the two full links.
    let services = [[0, 1, 2], [0, 2, 1], [0, 2, 1], [2, 1, 1], [2, 1, 1]];
    assert_eq!(bound_of(&text(3, 2, &ring(3), &services)).fibers, 1);
}

#[test]
fn passing_paths_cannot_fill_three_fibers() {
    // The load fits exactly if three paths pass node 3, but each of its two channels passes one.
    let edges = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
    let services = [[0, 1, 1], [1, 2, 1], [2, 0, 1]].repeat(3);
    assert_eq!(bound_of(&text(4, 2, &edges, &services)).fibers, 1);
}

#[test]
fn a_path_that_ends_at_a_node_fills_its_third_fiber() {
    let edges = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
    let services = [vec![[0, 1, 1]; 4], [[1, 2, 1], [2, 0, 1], [2, 3, 1]].repeat(2)].concat();
    assert_eq!(bound_of(&text(4, 2, &edges, &services)).fibers, 0);
}

#[test]
fn a_loaded_ring_needs_the_volume_of_its_shortest_routes() {
    let services: Vec<_> = (0..60).flat_map(|node| [[node, (node + 20) % 60, 1]; 2]).collect();
    assert_eq!(bound_of(&text(60, 4, &ring(60), &services)).fibers, 120 * 20 / 4 - 60);
}

#[test]
fn lengths_near_the_limit_do_not_overflow() {
    let mut chain = "9 8 1 1 2 1000000000 1000000000\n".to_owned();
    (0..8).for_each(|node| writeln!(chain, "{node} {} 999999999 7", node + 1).unwrap());
    assert_eq!(bound_of(&(chain + "0 8 1\n")).cost, 7 * 100 + 8);
}

#[test]
fn no_time_still_gives_a_first_bound_and_bad_time_is_refused() {
    let instance = Instance::parse(tailed_triangle().as_bytes()).unwrap();
    let first = bound(&instance, 0.0).unwrap();
    assert_eq!((first.bridge_fibers, first.fibers, first.route_cost), (4, 7, 18));
    assert_eq!(bound(&instance, f64::INFINITY).unwrap().fibers, 7);
    assert_eq!(bound(&instance, -1.0).unwrap_err(), BoundError::Seconds(-1.0));
    assert!(bound(&instance, f64::NAN).is_err());
}

#[test]
fn the_command_explains_its_bound() {
    let folder = Folder::with(&[("net.txt", &tailed_triangle())]);
    let words = folder.run("bound net.txt").exits(0).stdout;
    assert!(words.starts_with("no plan costs less than 7000018\n"), "{words}");
    assert!(words.contains("+4 at bridge 2 - 3: has 1, needs 5 for 9 paths"), "{words}");
    assert!(words.contains("+3 at cut "), "{words}");

    let json = folder.run("bound net.txt --json").exits(0).json();
    let expected = serde_json::json!({
        "links": [[2, 3]], "sites": null, "edges": [3], "services": [0, 1, 2, 3, 4, 5, 6, 7, 8],
        "paths": 9, "pairs": 0, "widest": 1, "existing": 1, "needed": 5,
    });
    assert_eq!(json["bottlenecks"][0], expected);
    for (key, value) in
        [("cost", 7_000_018), ("fibers", 7), ("bridge_fibers", 4), ("route_cost", 18)]
    {
        assert_eq!(json[key], value, "{key}");
    }
}

#[test]
fn sites_are_called_by_name() {
    let folder = Folder::with(&[
        ("links.csv", "source,target,km\nLyon,Paris,400\nParis,Lille,220\n"),
        ("demands.csv", "source,target,paths\nLyon,Paris,3\n"),
    ]);
    folder.run("import links.csv --demands demands.csv -o net.txt").exits(0);
    let words = folder.run("bound net.txt").exits(0).stdout;
    assert!(words.contains(r#"+2 at bridge "Lyon" - "Paris""#), "{words}");
    let json = folder.run("bound net.txt --json").json();
    assert_eq!(json["bottlenecks"][0]["sites"], serde_json::json!([["Lyon", "Paris"]]));
}

#[test]
fn a_bound_above_the_cap_is_exit_code_1_with_the_reason() {
    let folder = Folder::with(&[("net.txt", &tailed_triangle())]);
    folder.run("bound net.txt --max-added 7").exits(0);
    let run = folder.run("bound net.txt --max-added 6 --json").exits(1);
    assert_eq!(run.json()["fibers"], 7);
    run.says("at least 7 edges must be added, and the cap is 6").says("bridge 2 - 3");
}

#[test]
fn bad_input_is_named() {
    let folder = Folder::with(&[("apart.txt", &text(4, 2, &[[0, 1], [2, 3]], &[[0, 3, 1]]))]);
    folder.run("bound apart.txt").exits(1).says("no route joins nodes 0 and 3 of service 0");
    folder.run("bound apart.txt --seconds -1").is_refused("expected a number of seconds");
    folder.run("bound missing.txt").is_refused("cannot read missing.txt");
}

#[test]
fn protection_is_counted_in_fibers_and_in_routes() {
    // Alone, the pair would buy a second fiber beside the first. It must go round instead.
    let folder = Folder::with(&[
        ("net.txt", &text(5, 1, &ring(5), &[[0, 1, 2], [2, 4, 1]])),
        ("rules.toml", "[protection]\ndisjoint = \"cable\"\n"),
    ]);
    let figures = |arguments| {
        let json = folder.run(arguments).exits(0).json();
        ["fibers", "route_cost"].map(|key| json[key].as_u64().unwrap())
    };
    assert_eq!(figures("bound net.txt --json"), [1, 4]);
    assert_eq!(figures("bound net.txt --json --rules rules.toml"), [2, 7]);
}

#[test]
fn a_proof_says_when_it_was_cut_short() {
    let folder = Folder::with(&[("net.txt", &tailed_triangle())]);
    assert_eq!(folder.run("bound net.txt --json").json()["cut_short"], false);
    let words = folder.run("bound net.txt --seconds 0").exits(0).stdout;
    assert!(words.contains("the proof was cut short"), "{words}");
}
