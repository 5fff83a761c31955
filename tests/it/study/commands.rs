//! `init`, `plan` and `compare`, and the folder that they share.

use std::fs;

use fiberplan::study::Tables;

use super::{BUDGET, RING, assert_has, folder, inputs, plan};
use crate::common::Folder;

const DEMANDS: &str = "id,source,target,count,protection,customer\ns1,C,A,1,1+1,bank\ns2,A,B,2,,\n";

fn files_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(name)).unwrap().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_example_is_planned_and_checked() {
    let folder = Folder::with(&[]);
    folder.run("init europe").exits(0);
    folder.run("init europe").is_refused("exists");
    folder.run(&format!("plan europe/study.toml -o 2027 {BUDGET}")).exits(0).says("gap");
    let files = "build.csv equipment.csv failures.csv moves.csv plan.geojson plan.xlsx report.html \
                 routes.csv sections.csv summary.json";
    assert_eq!(files_in(&folder, "2027").join(" "), files);
    assert_eq!(folder.names(), ["2027", "europe"]);

    let tables = Tables::read(folder.path("2027")).unwrap();
    let verdict = folder.run("check europe/study.toml 2027 --json").exits(0);
    assert_eq!(
        (verdict.json()["cost"].as_f64(), &*verdict.stderr),
        (Some(tables.summary.cost), "")
    );
    let fibers: f64 = tables.build.iter().map(|purchase| purchase.price).sum();
    let each =
        |route: &fiberplan::study::Route| 5000 * route.amplifiers.len() + 10 * route.cables.len();
    assert_eq!(tables.summary.cost, fibers + tables.routes.iter().map(each).sum::<usize>() as f64);
    assert!(0.0 < tables.summary.bound && tables.summary.bound <= tables.summary.cost);
}

#[test]
fn the_tables_say_what_to_light_and_what_to_buy() {
    let folder = folder(
        "channels = 1\nreach = 500\nprices = { fiber = 7, fiber_km = 2, amplifier = 3 }",
        "",
        RING,
        DEMANDS,
    );
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let routes = folder.read("out/routes.csv");
    let lines: Vec<_> = routes.lines().collect();
    let header =
        "service,circuit,role,state,year,channel,km,ms,sites,cables,fibers,amplifiers,misses";
    assert_eq!(lines[0], format!("\u{feff}{header},source,target,mode,thz,ghz,movable,customer"));
    assert!(
        lines[1].starts_with("s1,1,working,new,,1,200.5,0.98245,C | B | A,BC | AB,1 | "),
        "{routes}"
    );
    assert_eq!(lines[2], "s1,1,protection,new,,1,600,2.94,C | D | A,CD | DA,1 | 1,D,,C,A,,,,,bank");
    assert_eq!(
        folder.read("out/build.csv"),
        "\u{feff}year,cable,source,target,km,fibers,price\n,AB,A,B,100.5,2,416\n"
    );
    assert_has(&folder.read("out/summary.json"), "\"version\": 1,\n  \"cost\": 425,");
}

#[test]
fn a_folder_is_replaced_only_if_all_of_it_is_a_result() {
    let folder = folder("", "", RING, DEMANDS);
    let plan = |to: &str| folder.run(&format!("plan study.toml -o {to} {BUDGET}"));
    plan("out").exits(0);
    plan("out/").exits(0);
    plan(".").is_refused("is no part of a result");
    plan("links.csv").is_refused("cannot write links.csv");
    plan("no/such").is_refused("cannot write no/such: there is no folder no; make it first");

    folder.write("out/notes.txt", "mine");
    plan("out").is_refused("\"notes.txt\" in it is no part of a result");
    fs::remove_file(folder.path("out/notes.txt")).unwrap();
    let summary = folder.read("out/summary.json");
    folder.write("out/summary.json", summary.replace("\"seed\": 1", "\"seed\": 7"));
    plan("out").is_refused("\"summary.json\" was changed");
    folder.write("out/summary.json", summary);
    folder.write("out/build.csv", "edited");
    plan("out").is_refused("\"build.csv\" was changed");
    assert_eq!(folder.read("out/build.csv"), "edited");
    assert_eq!(folder.names(), ["demands.csv", "links.csv", "out", "study.toml"]);
}

#[test]
fn compare_says_what_a_change_costs() {
    let folder =
        folder("channels = 1", "", RING, "id,source,target\nstays,A,B\nleaves,C,D\nmoves,B,C\n");
    folder.run(&format!("plan study.toml -o one {BUDGET}")).exits(0);
    folder.write("demands.csv", "id,source,target,count\nstays,B,A,1\nmoves,C,D,1\ncomes,D,A,3\n");
    folder.run(&format!("plan study.toml -o two {BUDGET}")).exits(0);
    let text = folder.run("compare one two").exits(0).stdout;
    for words in [
        "cost 3 -> 2000005 (+2000002",
        "DA: 0 -> 2",
        "3 new, 1 gone, 1 moved, 1 unchanged",
        "gone: leaves (1)",
    ] {
        assert_has(&text, words);
    }
    assert_eq!(folder.run("compare two one --json").exits(0).json()["difference"], -2_000_002.0);
    assert!(!text.contains("edited"));
    folder.write("two/build.csv", "cable,fibers\nDA,3");
    assert_has(&folder.run("compare one two").exits(0).stdout, "the second result was edited");
    folder.run("compare one three").is_refused("three");
}

#[test]
fn among_equal_costs_the_shortest_route_is_taken() {
    for (near, far) in [("B", "D"), ("D", "B")] {
        let links = format!(
            "source,target,km\nA,{far},450\n{far},C,450\nA,{near},50\n{near},C,50\nA,E,900\nA,E,100"
        );
        let routes = plan(inputs("", &links, "source,target\nA,C\nA,E")).tables.routes;
        assert_eq!([routes[0].km, routes[1].km], [100.0; 2]);
    }
}

#[test]
fn a_long_cable_stays_one_cable() {
    let settings = "channels = 1\nreach = 400\nsplit_long_links = true\nprices.fiber_km = 10";
    let links = "cable,source,target,km\nsea,B,A,1000.5\nland,B,C,60";
    let tables = plan(inputs(settings, links, "id,source,target,count\ns,C,A,2")).tables;
    assert_eq!(tables.routes[0].sites, ["C", "B", "A"]);
    assert_eq!(tables.routes[0].amplifiers, ["sea at 667 km", "sea at 333.5 km"]);
    assert_eq!((&*tables.build[1].cable, tables.build[1].price), ("sea", 1_010_005.0));
    assert_eq!(tables.summary.cost, 1_010_005.0 + 1_000_600.0 + 2.0 * 202.0);
    assert!(tables.summary.gap() < 1e-6);
}

#[test]
fn the_summary_names_every_ceased_circuit_and_the_moves() {
    let links = "cable,source,target,km,retire\nAB,A,B,100,\nBC,B,C,100,\nCA,C,A,100,\n";
    let folder = folder("", "", links, "id,source,target,count\nstays,A,B,1\nshrinks,B,C,4\n");
    folder.run(&format!("plan study.toml -o one {BUDGET}")).exits(0);
    folder.write("study.toml", folder.read("study.toml") + "after = 'one'");
    folder.write("links.csv", links.replacen("100,", "100,yes", 1));
    folder.write("demands.csv", "id,source,target,count\nstays,A,B,1\nshrinks,B,C,1\n");
    let run = folder.run(&format!("plan study.toml -o two {BUDGET}")).exits(0);
    let run = run.says("ceased circuits 3:\n  service \"shrinks\": circuit 2-4\n");
    run.says("moved paths 1, 1 of them hitless:").says("-> CA | BC on channel");
    assert_has(&folder.run("check study.toml two").exits(0).stdout, "moves 1");
}

#[test]
fn a_result_is_improved_in_place() {
    let folder = folder("channels = 1", "", RING, DEMANDS);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let cost = || Tables::read(folder.path("out")).unwrap().summary.cost;
    let before = cost();
    folder.run("plan study.toml --from out -o out --iterations 1 --seed 9").exits(0);
    assert!(cost() <= before);
    folder.run("plan study.toml --from absent -o out").is_refused("absent");
}
