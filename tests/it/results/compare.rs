//! `compare`, where a result comes after another.

use serde_json::json;

use super::{BUDGET, planned};
use crate::common::Folder;

const LINK: &str = "cable,source,target,km\nK,A,B,100\n";
const YEARS: &str = "id,source,target,count,year\na,A,B,2,2027\nb,A,B,1,2028\nc,A,B,1,2029\n";
const SETTINGS: &str = "channels = 1\ndiscount = 0.25\nprices = { fiber = 1000, edge = 0 }";

fn plan_after(folder: &Folder, settings: &str, demands: &str) {
    let files = "files = { links = 'links.csv', demands = 'later.csv', after = 'out' }";
    folder.write("later.toml", format!("{files}\n{SETTINGS}\n{settings}"));
    folder.write("later.csv", demands);
    folder.run(&format!("plan later.toml -o later {BUDGET}")).exits(0);
}

#[test]
fn money_that_is_spent_is_no_saving() {
    let folder = planned(SETTINGS, LINK, YEARS);
    for (year, spent) in [(2027, 1000.0), (2028, 1800.0), (2029, 2440.0)] {
        plan_after(&folder, &format!("after_year = {year}"), YEARS);
        for (order, side) in [("out later", 1), ("later out", 0)] {
            let change = folder.run(&format!("compare {order} --json")).exits(0).json();
            assert_eq!([&change["difference"], &change["already_spent"][side]], [0.0, spent]);
            assert_eq!(change["cables"].as_array().unwrap().len(), 0);
        }
    }
    assert!(folder.run("compare out later").stdout.starts_with("cost 2440 -> 2440 (+0, +0.0%)"));
}

#[test]
fn growth_costs_what_is_added_even_where_a_circuit_has_gone() {
    let folder = planned(SETTINGS, LINK, YEARS);
    let demands = "id,source,target,count,year\nb,A,B,1,2028\nc,A,B,4,2029\n";
    plan_after(&folder, "absent = 'cease'", demands);
    // One more fiber in 2029, at its worth in 2027.
    assert_eq!(folder.run("compare out later --json").exits(0).json()["difference"], 640.0);
}

#[test]
fn a_network_with_more_fibers_is_a_saving() {
    let folder = planned(SETTINGS, LINK, YEARS);
    folder.write("links.csv", "cable,source,target,km,fibers\nK,A,B,100,4\n");
    folder.run(&format!("plan study.toml -o roomy {BUDGET}")).exits(0);
    assert_eq!(folder.run("compare out roomy --json").exits(0).json()["difference"], -2440.0);
}

#[test]
fn separate_chains_count_all_that_each_has_spent_since_they_parted() {
    let folder = planned(SETTINGS, LINK, "id,source,target,count,year\nfirst,A,B,1,2026\n");
    let plan = |result: &str, after: &str, count: u32, year: u32| {
        let files =
            format!("files = {{ links = 'links.csv', demands = 'new.csv', after = '{after}' }}");
        folder.write("new.toml", format!("{files}\n{SETTINGS}\nabsent = 'keep'"));
        folder.write(
            "new.csv",
            format!("id,source,target,count,year\n{result},A,B,{count},{year}\n"),
        );
        folder.run(&format!("plan new.toml -o {result} {BUDGET}")).exits(0);
    };
    // Both end with four more fibers. One buys three of them in 2027, and the other in 2028.
    plan("early", "out", 3, 2027);
    plan("early-end", "early", 1, 2028);
    plan("late", "out", 1, 2027);
    plan("late-end", "late", 3, 2028);
    let change = folder.run("compare early-end late-end --json").exits(0).json();
    assert_eq!(change["already_spent"], json!([3000.0, 1000.0]));
    assert_eq!([&change["cost"], &change["fibers"]], [&json!([3800.0, 3400.0]), &json!([4, 4])]);

    // A study in between is not lost either.
    let change = folder.run("compare out early-end --json").exits(0).json();
    assert_eq!(change["difference"], 3000.0 * 0.8 + 640.0);
}
