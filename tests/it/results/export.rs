//! Sections, the export for GNPy, and the map. `.ci/run gnpy` has GNPy itself read an export.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{BUDGET, planned, rows, study};
use crate::common::Folder;

const LINKS: &str = "cable,source,target,km\nsea,B,A,1000\nland,B,C,60\n";
const SPLIT: &str = "reach = 600\nsplit_long_links = true\n";

fn read(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn a_path_is_cut_at_its_regenerators() {
    let folder = planned(SPLIT, LINKS, "id,source,target\ns,C,A\n");
    let sections = rows(&folder, "out/sections.csv");
    let cells = |at: usize| ["section", "sites", "cables", "km"].map(|title| &*sections[at][title]);
    assert_eq!(cells(0), ["1", "C | B | sea at 500 km", "land | sea", "560"]);
    assert_eq!(cells(1), ["2", "sea at 500 km | A", "sea", "500"]);
    assert_eq!(sections.len(), 2);
}

#[test]
fn each_section_is_a_request_and_no_two_lines_join_the_same_roadms() {
    let settings = format!("{SPLIT}channels = 'C31-C31'");
    let folder = planned(&settings, LINKS, "id,source,target,count\ns,C,A,2\n");
    folder.run("export gnpy study.toml out -o gnpy").exits(0);
    let (network, requests) =
        (read(&folder, "gnpy/network.json"), read(&folder, "gnpy/requests.json"));
    let requests = requests["path-request"].as_array().unwrap();
    let ids: Vec<_> = requests.iter().map(|request| &request["request-id"]).collect();
    assert_eq!(ids, ["s/1/1/1", "s/1/1/2", "s/2/1/1", "s/2/1/2"]);
    assert!(folder.read("gnpy/network.json").contains("\n{\"uid\":"), "GNPy wants keys first");
    let slot = &requests[0]["path-constraints"]["te-bandwidth"]["effective-freq-slot"];
    assert_eq!(slot, &json!([{ "N": 0, "M": 8 }]));

    let (elements, connections) =
        (network["elements"].as_array().unwrap(), network["connections"].as_array().unwrap());
    let kind = |uid: &Value| &elements.iter().find(|one| one["uid"] == *uid).unwrap()["type"];
    let mut joined = BTreeSet::new();
    for start in connections.iter().filter(|one| kind(&one["to_node"]) == "Edfa") {
        let mut end = &start["to_node"];
        while kind(end) != "Roadm" {
            end = &connections.iter().find(|one| one["from_node"] == *end).unwrap()["to_node"];
        }
        assert!(joined.insert([&start["from_node"], end].map(Value::to_string)), "{start}");
    }
    assert_eq!(elements.iter().filter(|one| one["type"] == "Fiber").count(), 3 * 2 * 2);
}

#[test]
fn the_export_says_what_it_assumes_and_what_gnpy_cannot_take() {
    let export = |settings: &str| {
        planned(settings, LINKS, "id,source,target\ns,B,C\n").run("export gnpy study.toml out -o g")
    };
    export("").exits(0).says("50 GHz wide, with the first centred on 191.35 THz");
    export("channels = 'C61-C61'").exits(0).says("1 paths lie outside 191.3 to 196.1 THz");
    let off_grid = "grid = { from_thz = 193.11, to_thz = 193.16, step_ghz = 50 }";
    export(off_grid).is_refused("centres must be at 193.1 THz");
}

#[test]
fn planar_positions_are_no_geometry() {
    let node = |id, x: u32| json!({ "id": id, "pos": [x, 5_000_000] });
    let graph = json!({
        "nodes": [node("A", 500_000), node("B", 560_000)],
        "edges": [{ "source": "A", "target": "B", "km": 70 }],
    });
    let folder = study("", &graph.to_string(), "id,source,target\ns,A,B\n");
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let features = &read(&folder, "out/plan.geojson")["features"];
    assert!(features.as_array().unwrap().iter().all(|feature| feature["geometry"].is_null()));
    assert_eq!(features[0]["properties"]["wkt"], "POINT (500000 5000000)");
}
