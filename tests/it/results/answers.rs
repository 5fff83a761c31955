//! `failures.csv`, `cut` and `explain`.

use serde_json::{Value, json};

use super::{BUDGET, DEMANDS, LINKS, planned, rows};
use crate::common::Folder;

/// The services of the circuits that are down, switched and unprotected.
fn cut(folder: &Folder, arguments: &str) -> [Vec<String>; 3] {
    let answer = folder.run(&format!("cut study.toml out {arguments} --json")).exits(0).json();
    let service = |circuit: &Value| circuit["service"].as_str().unwrap().to_owned();
    ["down", "switched", "unprotected"]
        .map(|list| answer[list].as_array().unwrap().iter().map(service).collect())
}

#[test]
fn a_cut_lists_what_goes_down_and_what_is_left_on_one_path() {
    let folder = planned("", LINKS, DEMANDS);
    let safe = || vec!["safe"; 2];
    assert_eq!(cut(&folder, "tunnel"), [vec!["spur"], safe(), safe()]);
    assert_eq!(cut(&folder, "cd"), [vec![], vec![], safe()]);
    assert_eq!(cut(&folder, "B D"), [vec!["safe", "safe", "west"], vec![], vec![]]);

    let answer = folder.run("cut study.toml out E --json").exits(0).json();
    let spur = json!({ "service": "spur", "circuit": 1, "source": "C", "target": "E", "customer": "=shop" });
    assert_eq!(answer["down"], json!([spur]));
    let text = folder.run("cut study.toml out tunnel").exits(0).stdout;
    assert!(
        text.contains("duct \"tunnel\": 1 down, 2 switched, 2 unprotected")
            && text.contains("bank")
    );
    folder.run("cut study.toml out E -o list.csv").exits(0);
    assert_eq!(rows(&folder, "list.csv")[0]["customer"], "'=shop");
    folder.run("cut study.toml out E -o demands.csv").is_refused("it is also a file of the study");
}

#[test]
fn the_failures_count_what_each_cut_lists() {
    let folder = planned("", LINKS, DEMANDS);
    let failures = rows(&folder, "out/failures.csv");
    assert_eq!(failures.len(), 5 + 1 + 5);
    for row in failures {
        let [down, _, unprotected] = cut(&folder, &format!("{}:{}", row["kind"], row["name"]));
        let counts = [down, unprotected].map(|list| list.len().to_string());
        assert_eq!(counts.each_ref(), [&row["down"], &row["unprotected"]], "{row:?}");
    }
}

#[test]
fn a_cut_goes_by_year_and_guesses_no_name() {
    let demands = "id,source,target,year\nnow,A,B,2027\nlater,A,B,2029\n";
    let folder = planned("", "cable,source,target,km\nA,A,B,100\n", demands);
    assert_eq!(cut(&folder, "cable:A --year 2028")[0], ["now"]);
    assert_eq!(cut(&folder, "site:A")[0], ["later", "now"]);
    folder.run("cut study.toml out A").is_refused("may be \"cable:A\" or \"site:A\"");
    folder.run("cut study.toml out Bonn").is_refused("no cable, duct or site is named \"Bonn\"");
    folder.write("links.csv", "cable,source,target,km\nK1,A,B,100\n");
    folder.run("cut study.toml out B").is_refused("no cable is named \"A\"");
}

/// Two circuits on cables of one channel: a fiber on `near` for 100, or on `far` for 250.
const CHOICE: &str = "cable,source,target,km,fibers,price\nnear,A,B,10,1,100\nfar,A,B,90,0,250\n";
const FREE_ROUTES: &str = "channels = 1\nprices = { edge = 0 }";

#[test]
fn explain_writes_its_table_and_its_page() {
    let folder = planned(FREE_ROUTES, CHOICE, "id,source,target,count\ns,A,B,2\n");
    let summary = folder.read("out/summary.json");
    let explain = |flags: &str| folder.run(&format!("explain study.toml out {BUDGET} {flags}"));
    explain("-o why.csv -o why.html").exits(0).says("the result costs 100");
    let near = rows(&folder, "why.csv").into_iter().find(|row| row["cable"] == "near").unwrap();
    assert_eq!([&near["bought"], &near["otherwise"], &near["services"]], ["1", "250", "s"]);
    assert!(folder.read("why.html").contains("</html>"));
    assert_eq!(folder.read("out/summary.json"), summary);
    assert!(explain("").exits(0).stdout.contains("far +1 | near -1"));
    explain("-o out/routes.csv").is_refused("it is also a file of the result");
}

#[test]
fn a_result_that_was_retyped_in_capitals_gets_the_same_page() {
    let folder = planned(FREE_ROUTES, CHOICE, "id,source,target,count\ns,A,B,2\n");
    let page = || {
        folder.run(&format!("explain study.toml out {BUDGET} -o why.html")).exits(0);
        folder.read("why.html")
    };
    let (clean, routes) = (page(), folder.read("out/routes.csv"));
    assert!(routes.contains("near"));
    folder.write("out/routes.csv", routes.replace("near", "NEAR"));
    assert!(page() == clean);
}

#[test]
fn explain_offers_a_cheaper_plan() {
    let dear = CHOICE.replace("1,100", "1,900");
    let folder = planned(FREE_ROUTES, &dear, "id,source,target,count\ns,A,B,2\n");
    folder.write("links.csv", CHOICE);
    let run = folder.run(&format!("explain study.toml out {BUDGET} -o why.csv -q")).exits(0);
    run.says("it costs 100, 150 less").says("wrote out-cheaper");
    assert_eq!(folder.run("check study.toml out-cheaper --json").exits(0).json()["cost"], 100.0);
}
