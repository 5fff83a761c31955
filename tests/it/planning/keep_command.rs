//! `--keep` on each command.

use fiberplan::{Instance, Plan, check_keeping};
use serde_json::json;

use super::{BUDGET, example};
use crate::common::{Folder, with_line};

/// One channel. The old plan takes a detour, amplifies needlessly, and has laid an idle fiber.
const OLD: &str = "3 3 2 2 1 100 9\n0 1 10 1\n1 2 10 1\n0 2 10 1\n0 2 1\n0 2 1\n";
const OLD_PLAN: &str = "2\n1\n0\n0 2 1 4 1 1\n0 1 0 2\n";
/// A node and an edge more. One old service is gone, the other has turned round, and one is new.
const NEW: &str = "4 4 2 2 1 100 9\n0 1 10 1\n1 2 10 1\n0 2 10 1\n2 3 10 1\n0 3 1\n2 0 1\n";
const NEW_PLAN: &str = "2\n1\n0\n0 2 0 2 3\n0 2 1 1 5 1\n";
const KEEP: &str = "--keep old.txt old.plan";

fn folder() -> Folder {
    Folder::with(&[("old.txt", OLD), ("old.plan", OLD_PLAN), ("new.txt", NEW)])
}

#[test]
fn what_is_lit_stays_and_what_is_gone_frees_its_channel() {
    let folder = folder();
    let run = folder.run(&format!("solve new.txt {KEEP} {BUDGET}")).exits(0);
    assert_eq!(run.stdout, NEW_PLAN);
    run.says("kept: cost 2000102 (fibers 2, amplifiers 1, edges 2); services 1, gone 1")
        .says("new:  cost 2 (fibers 0, amplifiers 0, edges 2); services 1")
        .says("bound 2 (fibers 0) on what is new, gap 0.00%");
    assert_eq!(folder.run(&format!("solve old.txt {KEEP} {BUDGET}")).exits(0).stdout, OLD_PLAN);
    let bound = folder.run(&format!("bound new.txt {KEEP} --seconds 600 --json")).exits(0).json();
    assert_eq!((&bound["cost"], &bound["new_cost"]), (&json!(2_000_104), &json!(2)));
    folder.run(&format!("solve new.txt {KEEP} --max-added 1")).exits(1).says("at least 2 edges");
}

#[test]
fn the_first_difference_other_than_growth_is_named() {
    let folder = folder();
    for (changed, difference) in [
        (with_line(NEW, 1, "4 4 2 2 2 100 9"), "P (channels) was 1, and is 2"),
        (with_line(NEW, 1, "4 4 2 2 1 90 8"), "D (distance limit) was 100, and is 90"),
        (with_line(NEW, 3, "1 2 11 1"), "edge 1 was `1 2 10 1`, and is `1 2 11 1`"),
        ("3 2 0 0 1 100 9  1 0 10 1  1 2 10 1".into(), "edge 2 is gone"),
        ("2 1 0 0 1 100 9  0 1 10 1".into(), "N (nodes) was 3, and is 2"),
    ] {
        folder.write("new.txt", changed);
        folder.run(&format!("solve new.txt {KEEP}")).is_refused(difference);
    }
}

#[test]
fn the_old_files_are_checked_and_never_overwritten() {
    let folder = folder();
    folder.run(&format!("solve new.txt {KEEP} -o old.plan")).is_refused("the old plan");
    folder.run("solve new.txt --from old.plan").exits(1).says("--keep OLD_INSTANCE old.plan");
    folder.write("old.plan", with_line(OLD_PLAN, 5, "1 1 0 2"));
    folder.run(&format!("solve new.txt {KEEP}")).exits(1).says("old.plan, line 5: error 4");
}

#[test]
fn check_finds_a_path_that_has_moved_and_a_fiber_that_is_gone() {
    let folder = folder();
    for (plan, fault) in [
        (
            with_line(NEW_PLAN, 5, "0 2 0 1 5"),
            "line 5: error 16: service 1: a lit path has changed",
        ),
        (with_line(NEW_PLAN, 2, "2"), "line 2: error 16: added edge 1 is not the laid fiber"),
    ] {
        folder.write("new.plan", plan);
        folder.run("check new.txt new.plan").exits(0);
        folder.run(&format!("check new.txt new.plan {KEEP}")).exits(1).says(fault);
        folder.run(&format!("solve new.txt --from new.plan {KEEP}")).exits(1).says(fault);
    }
}

#[test]
fn the_report_separates_what_is_new_by_the_flag_or_by_the_statistics() {
    let folder = example();
    let rules = "--rules rules.toml";
    let keep = "--keep now.txt now.plan";
    folder.run(&format!("solve now.txt {rules} {BUDGET} -o now.plan")).exits(0);
    let solve = format!("solve next.txt {rules} {keep} {BUDGET} -o next.plan --stats run.json");
    folder.run(&solve).exits(0);
    let checked = folder.run(&format!("check next.txt next.plan {rules} {keep} --json")).exits(0);

    let report = |flags: &str| {
        let command = format!("report next.txt next.plan {rules} {flags} --format json -o -");
        let run = folder.run(&command).exits(0);
        assert_eq!(run.stderr, "");
        run.json()
    };
    let told = report(&format!("{keep} --stats run.json"));
    assert_eq!(report("--stats run.json"), told);
    assert_eq!(told["new"]["total"], checked.json()["new_cost"]);
    let links = told["links"].as_array().unwrap().iter();
    let to_build: u64 = links.map(|link| link["fibers_added"].as_u64().unwrap()).sum();
    assert_eq!(told["new"]["fibers"], to_build);
    assert_eq!(told["kept"]["fibers"].to_string(), folder.read("now.plan").lines().next().unwrap());
}

#[test]
fn a_lit_service_without_protection_is_named_and_stays() {
    let ring = "3 3 1 2 2 9 9  0 1 1 1  1 2 1 1  0 2 1 1  0 1 2";
    let plan = "1\n0\n0 1 0 0\n0 1 0 3\n";
    let rules = "protection.disjoint = 'cable'";
    let folder = Folder::with(&[("old.txt", ring), ("old.plan", plan), ("r.toml", rules)]);
    let run = folder.run(&format!("solve old.txt {KEEP} --rules r.toml {BUDGET}")).exits(1);
    assert_eq!(run.says("service 0, kept as it was: the cable").stdout, plan);
}

#[test]
fn the_library_judges_what_is_kept() {
    let [old, new] = [OLD, NEW].map(|text| Instance::parse(text.as_bytes()).unwrap());
    let old_plan = Plan::parse(OLD_PLAN.as_bytes(), &old).unwrap();
    let verdict = |text: &str| {
        let plan = Plan::parse(text.as_bytes(), &new).unwrap();
        check_keeping(&new, &plan, &old, &old_plan).map_err(|why| (why.number(), why.service()))
    };
    assert_eq!(verdict(NEW_PLAN), Ok(()));
    assert_eq!(verdict(&with_line(NEW_PLAN, 5, "0 2 0 1 5")), Err((16, Some(1))));
    assert_eq!(verdict("0\n0 2 0 2 3\n0 2 0 1 0\n"), Err((16, None)));
    assert_eq!(verdict(&with_line(NEW_PLAN, 4, "1 2 0 2 3")), Err((4, Some(0))));

    let plan = Plan::parse(NEW_PLAN.as_bytes(), &new).unwrap();
    let shrunk = check_keeping(&old, &old_plan, &new, &plan).unwrap_err();
    assert!(shrunk.to_string().starts_with("error 16: the network is not the old one grown"));
}
