//! `--rules` on each command.

use serde_json::{Value, json};

use super::{BUDGET, example};
use crate::common::Folder;

/// A ring of four nodes, and a pair across it.
const RING: &str = "4 4 1 2 2 100 9\n0 1 10 1\n1 2 10 1\n2 3 30 1\n3 0 30 1\n0 2 2\n";
const ONE_SIDE: &str = "2\n0\n1\n0 2 0 0 1\n0 2 0 4 5\n";
const CABLE: &str = "[protection]\ndisjoint = 'cable'\n";

#[test]
fn every_command_agrees_on_the_cost_under_the_examples_rules() {
    let folder = example();
    let careless = folder.run(&format!("solve now.txt {BUDGET} -o careless.plan")).exits(0);
    careless.says("of 75 protected services").says("disjoint = \"cable\"");
    folder.run("check now.txt careless.plan --rules rules.toml").exits(1).says("error 15");

    let solve = format!("solve now.txt --rules rules.toml {BUDGET} -o now.plan --stats run.json");
    let run = folder.run(&solve).exits(0).says("one cut would take down 0 of 75");
    let checked = folder.run("check now.txt now.plan --rules rules.toml --json").exits(0).json();
    let part = |name: &str| checked[name].as_u64().unwrap();
    let cost = 50_000 * part("fibers") + 2000 * part("fiber_km") + 5000 * part("amplifiers");
    assert_eq!(part("cost"), cost + 10 * part("edges"));
    run.says(&format!("cost {} ", part("cost")));
    assert_ne!(folder.cost("now.txt", "now.plan"), part("cost"));

    let bound = folder.run("bound now.txt --rules rules.toml --seconds 600 --json").exits(0).json();
    assert!((part("cost") / 3..=part("cost")).contains(&bound["cost"].as_u64().unwrap()));
    let report = "report now.txt now.plan --stats run.json --format json -o -";
    let run = folder.run(&format!("{report} --rules rules.toml")).exits(0);
    assert_eq!((&run.json()["cost"]["total"], &*run.stderr), (&checked["cost"], ""));
    assert_eq!(run.json()["new"]["distance"], checked["fiber_km"]);
    assert_eq!(run.json()["worst_cut"]["protected_services"], 0);
    folder.run(report).exits(0).says("give the same --rules for the protection");
}

#[test]
fn check_names_the_cable_that_carries_both_paths() {
    let folder = Folder::with(&[("ring.txt", RING), ("plan.txt", ONE_SIDE), ("r.toml", CABLE)]);
    folder.run("check ring.txt plan.txt").exits(0);
    let run = folder.run("check ring.txt plan.txt --rules r.toml --json").exits(1);
    let run = run.says("line 4: error 15: service 0: the cable of length 10 between nodes 0 and 1");
    assert_eq!(run.json()["unprotected"], json!([run.json()["error"]]));
}

#[test]
fn a_duct_that_cannot_be_avoided_is_named_and_the_plan_is_written() {
    let duct = |name, links| format!("[[duct]]\nname = '{name}'\nlinks = {links}\n");
    // Cutting this one isolates node 0, so no plan is to blame.
    let gate = CABLE.to_owned() + &duct("gate", "[[0, 1], [0, 3]]");
    let folder = Folder::with(&[("ring.txt", RING), ("gate.toml", &gate)]);
    let run = folder.run(&format!("ring.txt --rules gate.toml {BUDGET} -o plan.txt")).exits(0);
    run.says("each separates the service's ends");

    // Any two of three routes lie in one duct.
    let theta = "5 6 1 2 2 9 9  0 2 1 1  2 1 1 1  0 3 1 1  3 1 1 1  0 4 1 1  4 1 1 1  0 1 2";
    let ducts = [("a", "[[0,2],[0,3]]"), ("b", "[[0,3],[0,4]]"), ("c", "[[0,4],[0,2]]")];
    folder.write("theta.txt", theta);
    folder
        .write("r.toml", CABLE.to_owned() + &ducts.map(|(name, links)| duct(name, links)).concat());
    let run = folder.run(&format!("theta.txt --rules r.toml {BUDGET} -q -o plan.txt")).exits(1);
    run.says("the plan is written").says("service 0: duct \"");
    assert_eq!(folder.cost("theta.txt", "plan.txt"), 4);
    let report = folder.run("report theta.txt plan.txt --rules r.toml --format json -o -").exits(1);
    assert_eq!(report.json()["services"][0]["breaks_protection"], true);
}

#[test]
fn ducts_with_the_same_links_are_one_risk_and_each_is_reported() {
    let ducts = ["[[0, 1], [2, 3]]", "[[1, 2]]", "[[3, 2], [1, 0]]", "[[1, 2]]"];
    let ducts: String = ducts.map(|links| format!("[[duct]]\nlinks = {links}\n")).concat();
    let folder = Folder::with(&[("ring.txt", RING), ("plan.txt", ONE_SIDE), ("r.toml", &ducts)]);
    let report = folder.run("report ring.txt plan.txt --rules r.toml --format json -o -").exits(0);
    let shared = [0, 1, 2, 3].map(|duct| json!({ "duct": duct, "paths": 2 }));
    assert_eq!(report.json()["services"][0]["shared_ducts"], json!(shared));
}

#[test]
fn a_duct_holds_a_link_that_the_import_has_split() {
    let folder = example();
    folder.run("import links.csv --demands now.csv --reach 500 --split-long-links -o net").exits(0);
    let run = folder.run(&format!("net --rules rules.toml {BUDGET} -o plan")).exits(0);
    run.says("would take down 0 of 75");
    let report =
        folder.run("report net plan --rules rules.toml --bound-seconds 0 --format json -o -");
    let tunnel = &report.exits(0).json()["rules"]["ducts"][1];
    assert_eq!(tunnel["links"].as_array().unwrap().len(), 3, "{tunnel}");
}

#[test]
fn a_cost_beyond_64_bits_is_refused_and_one_below_is_exact() {
    let folder = Folder::with(&[("ring.txt", RING), ("plan.txt", ONE_SIDE)]);
    folder.write("r.toml", format!("prices.fiber = {}", i64::MAX - 2));
    let checked = folder.run("check ring.txt plan.txt --rules r.toml --json").exits(0).json();
    assert_eq!(checked["cost"], u64::MAX - 1);
    folder.run(&format!("solve ring.txt --rules r.toml {BUDGET}")).exits(0).says("cost 4 ");
    folder.write("r.toml", format!("prices.edge = {}", i64::MAX));
    for command in ["solve ring.txt", "check ring.txt plan.txt", "bound ring.txt"] {
        folder.run(&format!("{command} --rules r.toml")).is_refused("the prices are too high");
    }
}

#[test]
fn bad_rules_are_refused_and_never_overwritten() {
    let folder = example();
    folder.write("bad.toml", "[[duct]]\nlinks = [['Lyon', 'Wien']]");
    let refusal = "bad.toml, line 2: duct \"duct 1\": no link joins \"Lyon\" and \"Wien\"";
    folder.run("solve now.txt --rules bad.toml").is_refused(refusal);
    folder.run("solve now.txt --rules rules.toml -o rules.toml").is_refused("the rules");
    folder.run("bound - --rules -").is_refused("standard input");
}

#[test]
fn a_sweep_ranks_by_the_cost_under_its_rules() {
    let sweep = "instances = ['ring.txt']\nrules = 'r.toml'\n[fixed]\niterations = 100";
    let folder = Folder::with(&[("ring.txt", RING), ("sweep.toml", sweep)]);
    folder.write("r.toml", "prices.edge = 7");
    folder.write("other.toml", "prices.edge = 9");
    for (flags, cost) in [("", "28"), ("--rules other.toml", "36")] {
        folder.run(&format!("sweep sweep.toml -o results {flags}")).exits(0);
        let runs = folder.read("results/runs.csv");
        assert_eq!(runs.lines().nth(1).unwrap().split(',').nth(5), Some(cost), "{runs}");
    }
}

#[test]
fn the_report_tells_cables_apart_and_load_from_width() {
    let report = |instance: &str, plan: &str| -> Value {
        let folder = Folder::with(&[("net.txt", instance), ("plan.txt", plan)]);
        folder.run("report net.txt plan.txt --format json -o -").exits(0).json()
    };
    let pair = "0\n0 1 0 0\n0 1 0 1\n";
    let two_cables = report("2 2 1 2 2 99 9  0 1 10 1  1 0 12 1  0 1 2", pair);
    assert_eq!(two_cables["services"][0]["shared_links"], json!([]));
    assert_eq!(two_cables["services"][0]["shortest_distance"], 10);
    assert_eq!(two_cables["services"][0]["paths"][1]["distance"], 12);
    let one_cable = report("2 2 1 2 2 99 9  0 1 10 1  1 0 10 2  0 1 2", pair);
    assert_eq!(one_cable["services"][0]["shared_links"], json!([{"link": 0, "paths": 2}]));
    assert_eq!(one_cable["worst_cut"]["protected_services"], 1);

    assert_eq!(report(RING, ONE_SIDE)["links"][0]["set_by"], "wide_service");
    let loaded = RING.replacen("1 2 2", "2 3 2", 1) + "0 1 1\n";
    let loaded = report(&loaded, &(ONE_SIDE.to_owned() + "1 1 0 0\n"));
    assert_eq!(loaded["links"][0]["set_by"], "channel_load");
}
