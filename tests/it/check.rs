//! `fiberplan check`, through the real binary. Logic error 14 is tested beside its rule.

use crate::common::{Folder, INSTANCE, PLAN, PLAN_COST, Run, with_line};
use fiberplan::{Instance, Plan, check};
use serde_json::json;

fn judge(plan: &str, flags: &str) -> Run {
    Folder::with(&[("net", INSTANCE), ("plan", plan)]).run(&format!("check net plan {flags}"))
}

#[track_caller]
fn assert_error(plan: &str, number: u8, service: Option<usize>, line: usize, words: &str) {
    let run = judge(plan, "--json").exits(1);
    let run = run.says(&format!("plan, line {line}: error {number}: ")).says(words);
    let (verdict, error) = (run.json(), &run.json()["error"]);
    assert_eq!((&verdict["valid"], &verdict["cost"]), (&json!(false), &json!(null)));
    let place = json!([error["number"], error["service"], error["line"]]);
    assert_eq!(place, json!([number, service, line]));
    assert!(error["message"].as_str().unwrap().contains(words));
}

/// The plan with `line` changed to `text` is rejected at that line.
#[track_caller]
fn assert_path_error(line: usize, text: &str, number: u8, words: &str) {
    let service = [0, 0, 1, 2, 2, 2][line - 3];
    assert_error(&with_line(PLAN, line, text), number, Some(service), line, words);
}

/// The plan with more copies of edge 1, which it does not use.
fn adding(count: usize) -> String {
    with_line(PLAN, 1, &format!("{count}{}", "\n1".repeat(count - 1)))
}

#[test]
fn a_valid_plan_gets_its_cost() {
    let run = judge(PLAN, "").exits(0);
    assert_eq!(run.stdout, "valid: cost 1000211 (fibers 1, amplifiers 2, edges 11)\n");
    assert_eq!(run.stderr, "");
    let expected = json!({
        "valid": true, "cost": PLAN_COST, "fibers": 1, "amplifiers": 2, "edges": 11, "error": null,
    });
    assert_eq!(judge(PLAN, "--json").exits(0).json(), expected);
}

#[test]
fn error_1_too_many_added_edges() {
    judge(&adding(80_000), "").exits(0);
    assert_error(&adding(80_001), 1, None, 1, "80001 edges are added");
    assert_error(&with_line(PLAN, 1, "80001"), 1, None, 1, "cap of 80000");
}

#[test]
fn max_added_moves_the_cap_both_ways() {
    judge(PLAN, "--max-added 0").exits(1).says("error 1: ").says("--max-added raises the cap");
    let run = judge(&adding(100_001), "--max-added 100001 --json").exits(0);
    assert_eq!(run.json()["cost"], 100_001_000_211_u64, "above the contest's cap on the cost");
}

#[test]
fn error_2_node_out_of_range() {
    assert_path_error(3, "0 3 1 0 1 2 5", 2, "node 5, expected below N = 5");
}

#[test]
fn error_3_edge_out_of_range() {
    assert_path_error(7, "2 1 0 7", 3, "edge 7, expected below M + Y = 7");
}

#[test]
fn error_4_channel_out_of_range() {
    assert_path_error(5, "3 2 0 0 1", 4, "channel 3, expected below P = 3");
}

#[test]
fn error_5_no_edges_or_too_many() {
    assert_path_error(5, "1 0 0", 5, "0 edges");
    assert_path_error(5, "1 5 0 3 4 5 1 2", 5, "5 edges");
    assert_path_error(5, "1 4000000000 0 0 1", 5, "4000000000 edges");
}

#[test]
fn error_6_more_amplifiers_than_edges() {
    assert_path_error(6, "2 1 2 1 1 2", 6, "2 amplifiers");
    assert_path_error(6, "2 1 2 1", 6, "2 amplifiers");
}

#[test]
fn error_7_copy_of_an_edge_that_is_not_original() {
    assert_error(&with_line(PLAN, 2, "6"), 7, None, 2, "edge 6");
}

#[test]
fn error_8_path_not_continuous() {
    assert_path_error(5, "1 2 0 0 2", 8, "at node 1, but edge 2 joins nodes 2 and 3");
    assert_path_error(5, "1 2 0 1 0", 8, "at node 0");
    assert_path_error(5, "1 1 0 0", 8, "ends at node 1, not 2");
}

#[test]
fn error_9_amplifier_off_the_path() {
    assert_path_error(3, "0 3 1 0 1 2 4", 9, "node 4 is not on the path");
    assert_path_error(3, "0 3 2 0 1 2 2 1", 9, "node 1 is out of order");
}

#[test]
fn error_10_span_too_long() {
    assert_path_error(3, "0 3 0 0 1 2", 10, "node 0 to node 3 has distance 12, above D = 9");
    assert_path_error(4, "0 2 0 3 4", 10, "6 hops, above H = 5");
    assert_path_error(4, "0 2 2 3 4 0 3", 10, "6 hops");
}

#[test]
fn a_span_may_use_all_of_the_reach() {
    let exact = with_line(INSTANCE, 1, "5 6 3 6 3 8 6");
    let plan = with_line(PLAN, 4, "0 2 0 3 4");
    assert_eq!(
        Folder::with(&[("net", &exact), ("plan", &plan)]).cost("net", "plan"),
        PLAN_COST - 100
    );
}

#[test]
fn error_11_channel_used_twice() {
    assert_path_error(6, "1 1 0 1", 11, "channel 1 of edge 1 is already used by service 1");
    assert_path_error(6, "2 3 2 1 1 1 2 1", 11, "channel 2 of edge 1");
}

#[test]
fn error_12_paths_of_a_service_share_an_edge() {
    assert_path_error(8, "0 1 0 6", 12, "share edge 6");
}

#[test]
fn error_13_pair_on_two_channels() {
    assert_path_error(4, "1 2 1 3 4 4", 13, "channels 0 and 1");
}

#[test]
fn a_malformed_plan_is_error_0() {
    assert_path_error(5, "1 2 0 0 x", 0, "found `x`");
    assert_path_error(5, "-1 2 0 0 1", 0, "found `-1`");
    assert_path_error(5, "1 2 0 0 99999999999", 0, "too large");
    assert_path_error(5, "1 2 0 0", 0, "4 values, expected 5");
    assert_path_error(5, "1 2 0 0 1 1", 0, "6 values, expected 5");
    assert_error(&with_line(PLAN, 8, ""), 0, Some(2), 7, "ends early");
    assert_error(&format!("{PLAN}0 1 0 0\n"), 0, None, 9, "left over");
    assert_error(&with_line(PLAN, 1, "2"), 0, None, 1, "Y is 2, expected 1");
    assert_error("", 0, None, 1, "ends early");
}

#[test]
fn the_library_refuses_a_wrong_number_of_paths() {
    let instance = Instance::parse(INSTANCE.as_bytes()).unwrap();
    let mut plan = Plan::parse(PLAN.as_bytes(), &instance).unwrap();
    plan.paths.pop();
    assert_eq!(
        check(&instance, &plan).unwrap_err().to_string(),
        "error 0: 5 paths, expected R = 6"
    );
}

#[test]
fn lines_are_those_of_the_file() {
    let plan =
        format!("# best so far\r\n\r\n{}", with_line(PLAN, 5, "3 2 0 0 1").replace('\n', "\r\n"));
    assert_error(&plan, 4, Some(1), 7, "channel 3");
}

#[test]
fn a_node_visited_twice_is_only_a_warning() {
    let instance = "4 3 1 1 2 9 9\n0 1 1 1\n0 1 1 1\n0 2 1 1\n0 2 1\n";
    let folder = Folder::with(&[("net", instance), ("plan", "0\n0 3 0 0 1 2\n")]);
    let run = folder.run("check net plan").exits(0);
    run.says("warning: plan, line 2: service 0: the path visits node 0 twice");
}

#[test]
fn errors_name_sites() {
    let sites = include_str!("../fixtures/sites/version-1.json");
    let instance = "3 2 1 1 2 9 9\n0 1 1 1\n1 2 1 1\n0 2 1\n";
    let folder =
        Folder::with(&[("net", instance), ("net.sites.json", sites), ("plan", "0\n0 1 0 1\n")]);
    folder.run("check net plan").exits(1).says("node 0 is \"Zürich\"");

    folder.write("net.sites.json", "{");
    folder.run("check net plan").exits(1).says("warning: net.sites.json").says("error 8");
}

#[test]
fn a_plan_may_come_from_stdin() {
    let folder = Folder::with(&[("net", INSTANCE), ("plan", PLAN)]);
    let plan = std::fs::File::open(folder.path("plan")).unwrap();
    assert!(Run::of(folder.command("check net -").stdin(plan)).exits(0).stdout.contains("1000211"));
    folder.run("check - -").is_refused("cannot both be standard input");
}

#[test]
fn a_missing_file_is_exit_code_2() {
    Folder::with(&[("net", INSTANCE)]).run("check net plan --json").is_refused("cannot read plan");
}
