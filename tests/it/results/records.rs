//! `--stats`, `--trace`, and the bound of a study.

use serde_json::Value;

use super::{BUDGET, DEMANDS, LINKS, rows, study};
use crate::common::{Folder, hard_instance};

const TRACED: [&str; 8] =
    ["seconds", "iterations", "stage", "temperature", "conflicts", "acceptance", "fibers", "best"];

#[test]
fn the_statistics_of_a_study_are_in_its_currency() {
    let folder = study("channels = 1\nprices = { fiber = 10.25, edge = 0 }", LINKS, DEMANDS);
    let stats = |flags: &str| -> Value {
        folder.run(&format!("plan study.toml -o out --stats - {flags} {BUDGET}")).exits(0).json()
    };
    let (run, verdict) = (stats(""), folder.run("check study.toml out --json").json());
    assert_eq!([&run["cost"], &run["fibers"]], [&verdict["cost"], &verdict["fibers"]]);
    assert_eq!(run["history"].as_array().unwrap().last().unwrap()["cost"], run["cost"]);
    assert_eq!(run["config"]["seconds"], 3.0);
    assert_eq!(stats("--seconds 116.5")["config"]["seconds"], 116.5);
}

#[test]
fn a_trace_changes_no_plan() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    let plan = |flags: &str| folder.run(&format!("solve net {BUDGET} {flags}")).exits(0).stdout;
    assert_eq!(plan("--trace trace.csv"), plan(""));
    let trace = rows(&folder, "trace.csv");
    assert!(TRACED.iter().all(|title| trace[0].contains_key(*title)));
}

#[test]
fn no_record_replaces_a_file_of_the_study_or_joins_the_result() {
    let folder = study("", LINKS, DEMANDS);
    let plan = |flags: &str| folder.run(&format!("plan study.toml -o out {BUDGET} {flags}"));
    plan("--trace trace.csv").exits(0);
    assert!(folder.read("trace.csv").starts_with(&TRACED.join(",")));
    plan("--trace links.csv").is_refused("it is also a file of the study");
    plan("--trace same --stats same").is_refused("it is also the statistics");
    plan("--stats out/run.json").is_refused("may hold only the result");
}

#[test]
fn a_study_has_a_bound_and_is_no_instance() {
    let folder = study(
        "channels = 1\nprices = { fiber = 10.25, edge = 0 }",
        LINKS,
        "source,target,count\nC,E,3",
    );
    let bound = folder.run("bound study.toml --json --seconds 5").exits(0).json();
    assert_eq!([&bound["cost"], &bound["fibers"]], [20.5, 2.0]);
    assert!(folder.run("bound . --seconds 5").exits(0).stdout.contains("\"CE\""));
    folder.run("bound study.toml --max-added 3").is_refused("a study holds its own rules");
    folder.run("solve study.toml").is_refused("run `fiberplan plan study.toml -o FOLDER`");
}
