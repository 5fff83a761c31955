//! `fiberplan report` through the real binary. `tests/browser` drives the page itself.

use crate::common::{Folder, Run, with_line};
use serde_json::{Value, json};

/// Has a bridge, parallel edges, a self-loop and an isolated node.
const NETWORK: &str = include_str!("../fixtures/report/network.txt");
/// Adds one fiber for each cause.
const PLAN: &str = include_str!("../fixtures/report/plan.txt");
/// Names that are markup, formulas and control characters.
const SITES: &str = include_str!("../fixtures/report/network.txt.sites.json");
const STATS: &str = include_str!("../fixtures/report/run.json");
/// With no time for it, the bound is the same on any machine.
const REPORT: &str = "report net.txt plan.txt --bound-seconds 0";

fn unnamed() -> Folder {
    Folder::with(&[("net.txt", NETWORK), ("plan.txt", PLAN), ("run.json", STATS)])
}

fn named() -> Folder {
    let folder = unnamed();
    folder.write("net.txt.sites.json", SITES);
    folder
}

fn names() -> Vec<String> {
    let file: Value = serde_json::from_str(SITES).unwrap();
    column(&file["sites"], "name")
        .as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap().into())
        .collect()
}

fn column(rows: &Value, field: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

fn report(folder: &Folder, format: &str) -> Run {
    folder.run(&format!("{REPORT} --stats run.json --format {format} -o -")).exits(0)
}

#[test]
fn the_table_lists_what_to_build_and_why() {
    assert_eq!(
        report(&unnamed(), "csv").stdout,
        "link,from,to,from_node,to_node,distance,fibers_before,fibers_added,fibers_after,\
         added_distance,paths,utilization,set_by,bridge,copied_edges\n\
         1,1,2,1,2,60,1,1,2,60,2,0.5000,channel_load,false,1\n\
         3,2,3,2,3,50,1,1,2,50,2,0.5000,bridge,true,3\n\
         4,1,4,1,4,10,1,1,2,10,2,0.5000,wide_service,false,4\n\
         5,4,0,4,0,10,1,1,2,10,2,0.5000,surplus,false,5\n"
    );
}

#[test]
fn names_stay_text_in_the_table() {
    let (table, names) = (report(&named(), "csv").stdout, names());
    let table = table.strip_prefix('\u{feff}').expect("a mark that tells Excel the encoding");
    let rows = csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap);
    let from: Vec<String> = rows.map(|row| row[1].to_owned()).collect();
    assert_eq!(from, ["'=1+2", &names[2], "'=1+2", &names[4]]);
}

#[test]
fn json_holds_the_whole_plan_with_names() {
    let (plan, names) = (report(&named(), "json").json(), names());
    assert_eq!(
        plan["cost"],
        json!({"total": 4_000_312, "fibers": 4, "amplifiers": 3, "edges": 12})
    );
    assert_eq!(plan["bound"], json!({"cost": 1_000_210, "fibers": 1}));
    assert_eq!(column(&plan["sites"], "name"), json!(names));
    assert_eq!(column(&plan["links"], "fibers_before"), json!([1, 1, 2, 1, 1, 1, 1]));
    assert_eq!(column(&plan["links"][3]["fibers"], "copy_of"), json!([null, 3]));
    let detour = &plan["services"][0]["paths"][1];
    assert_eq!(detour["edges"], json!([7, 8]));
    assert_eq!(detour["sites"], json!([names[0], names[2], names[3]]));
    assert_eq!(detour["amplifiers"], json!([names[2]]));
    assert_eq!(plan["services"][3]["paths"][0]["nodes"], json!([4, 4, 0]));
    assert_eq!(
        column(&plan["services"], "shared_links"),
        json!([[{"link": 3, "paths": 2}], [{"link": 4, "paths": 2}], [], []])
    );
}

#[test]
fn named_cables_of_one_length_count_apart() {
    let folder = Folder::with(&[
        ("links.csv", "cable,source,target,km\nK1,A,B,9\nK2,A,B,9\n"),
        ("demands.csv", "source,target\nA,B\n"),
    ]);
    folder.run("import links.csv --demands demands.csv -o net.txt").exits(0);
    folder.run("solve net.txt -o plan.txt --stats run.json --iterations 10").exits(0);
    assert_eq!(report(&folder, "json").json()["links"][0]["cables"], 2);
}

#[test]
fn json_keeps_every_field_of_version_1() {
    fn holds(now: &Value, stored: &Value) -> bool {
        match (now, stored) {
            (_, Value::Object(fields)) => fields
                .iter()
                .all(|(key, stored)| now.get(key).is_some_and(|now| holds(now, stored))),
            (Value::Array(now), Value::Array(stored)) => {
                now.len() == stored.len() && now.iter().zip(stored).all(|(a, b)| holds(a, b))
            }
            _ => now == stored,
        }
    }
    let stored = serde_json::from_str(include_str!("../fixtures/report/version-1.json")).unwrap();
    let now = report(&named(), "json").json();
    assert!(holds(&now, &stored), "{now:#}");
}

#[test]
fn names_stay_text_on_the_map() {
    let map = report(&named(), "svg").stdout;
    let map = roxmltree::Document::parse(&map).unwrap();
    let known = ["", "svg", "title", "rect", "text", "g", "path", "circle"];
    assert!(map.descendants().all(|node| known.contains(&node.tag_name().name())));
    let sites = map.descendants().filter(|node| node.has_tag_name("circle"));
    let titles: Vec<_> = sites.map(|site| site.first_child().unwrap().text().unwrap()).collect();
    let printable: Vec<_> =
        names().iter().map(|name| name.replace(char::is_control, " ")).collect();
    assert_eq!(titles, printable);
}

#[test]
fn a_map_without_coordinates_is_the_same_every_time() {
    let map = report(&unnamed(), "svg").stdout;
    assert_eq!(map.matches("<circle").count(), 6);
    assert!(!map.contains("NaN"));
    assert_eq!(report(&unnamed(), "svg").stdout, map);
}

#[test]
fn the_page_holds_no_name_as_markup_and_loads_nothing() {
    let page = report(&named(), "html").stdout;
    assert!(!page.contains("hacked"));
    assert!(!page.contains("src=") && !page.contains("\nimport "));
    assert!(page.contains("default-src 'none'"));
}

#[cfg(unix)]
#[test]
fn the_file_name_stays_text_too() {
    let folder = Folder::with(&[("<i>{data}.txt", NETWORK), ("plan.txt", PLAN)]);
    folder.run("report <i>{data}.txt plan.txt -o a.html -o a.svg --bound-seconds 0").exits(0);
    for output in ["a.html", "a.svg"].map(|name| folder.read(name)) {
        assert!(output.contains("&lt;i&gt;{data}") && !output.contains("<i>"));
    }
}

#[test]
fn the_ending_chooses_the_format() {
    let folder = named();
    folder
        .run("report net.txt plan.txt --stats run.json -o a.HTML -o a.csv -o a.json -o a.svg")
        .exits(0);
    for (name, format) in
        [("a.HTML", "html"), ("a.csv", "csv"), ("a.json", "json"), ("a.svg", "svg")]
    {
        assert_eq!(folder.read(name), report(&folder, format).stdout);
    }
    folder.run("report net.txt plan.txt -o a.pdf").is_refused("--format");
}

#[test]
fn an_invalid_plan_gets_no_report() {
    let folder = unnamed();
    let above_cap = folder.run("report net.txt plan.txt -o a.html --max-added 3").exits(1);
    above_cap.says("error 1:").says("--max-added raises the cap");
    folder.run("report net.txt plan.txt -o a.csv --max-added 4").exits(0);
    folder.write("plan.txt", with_line(PLAN, 11, "0 1 0 1"));
    folder.run("report net.txt plan.txt -o a.html").exits(1).says("line 11: error 11");
    assert!(!folder.path("a.html").exists());
}

#[test]
fn statistics_of_another_run_are_not_believed() {
    let other_runs =
        [STATS.replace("\"edges\": 12", "\"edges\": 13"), STATS.replace("1000210", "5000000")];
    for stats in other_runs {
        let folder = unnamed();
        folder.write("run.json", stats);
        let own_bound = folder.run(&format!("{REPORT} --format json -o -")).exits(0).json();
        let run = report(&folder, "json").says("run.json belongs to another plan or instance");
        assert_eq!(run.json()["bound"], own_bound["bound"]);
        assert!((1_000_000..4_000_312).contains(&own_bound["bound"]["cost"].as_u64().unwrap()));
    }
}

#[test]
fn statistics_hold_only_for_the_instance_that_was_solved() {
    let folder = Folder::with(&[("net.txt", "2 1 1 2 4 10 5\n0 1 6 1\n0 1 2\n")]);
    folder.run("solve net.txt -o plan.txt --stats run.json --iterations 10 --threads 1").exits(0);
    let mut stats: Value = serde_json::from_str(&folder.read("run.json")).unwrap();
    assert_eq!(stats["instance_digest"], "e1a6d731638b0960373b9f2c879dff80", "as sha256sum begins");
    // No proof gives this bound, so it shows whether the statistics are used.
    stats["bound"] = json!(7);
    folder.write("run.json", stats.to_string());

    folder.write("net.txt", "# reformatted\r\n2,1,1,2,4,10,5\r\n0,1,6,1\r\n0,1,2");
    let same = report(&folder, "json");
    assert_eq!((same.json()["bound"]["cost"].as_u64(), &*same.stderr), (Some(7), ""));

    // The plan stays valid, at the same cost.
    folder.write("net.txt", "2 1 1 2 4 10 5\n0 1 7 1\n0 1 2\n");
    let edited = report(&folder, "json").says("solved an instance other than net.txt");
    assert_eq!(edited.json()["bound"]["fibers"], 1);
    assert_ne!(edited.json()["bound"]["cost"], 7);
}

#[test]
fn a_plan_is_never_silently_priced_without_its_rules() {
    let folder = Folder::with(&[
        ("net.txt", "2 1 1 2 4 10 5\n0 1 6 1\n0 1 2\n"),
        ("rules.toml", "prices.fiber = 500"),
    ]);
    folder
        .run("solve net.txt --rules rules.toml -o plan.txt --stats run.json --iterations 10")
        .exits(0);
    let report = |flags: &str| folder.run(&format!("{REPORT} --format json -o - {flags}")).exits(0);
    let total = |run: Run| run.json()["cost"]["total"].clone();
    assert_eq!(total(report("").says("priced at the contest's prices")), 1_000_002);
    assert_eq!(total(report("--stats run.json").says("prices are those of the statistics")), 502);
    let with_rules = report("--rules rules.toml");
    assert_eq!(with_rules.stderr, "");
    assert_eq!(total(with_rules), 502);
}

#[test]
fn bad_companions_are_refused_and_no_input_is_overwritten() {
    let folder = named();
    folder.run("report net.txt plan.txt --stats plan.txt -o a.html").is_refused("plan.txt, line");
    folder.run("report net.txt plan.txt --stats run.json -o run.json").is_refused("the statistics");
    folder.run("report net.txt plan.txt -o net.txt.sites.json").is_refused("the sites file");
    folder.run("report net.txt plan.txt --format csv -o plan.txt").is_refused("the plan");
    folder.run("report net.txt plan.txt -o a.html --bound-seconds -1").is_refused("0 or more");
    folder.run("report net.txt plan.txt -o a.html --bound-seconds nan").is_refused("0 or more");
    folder.write("net.txt.sites.json", "{");
    folder.run("report net.txt plan.txt -o a.html").is_refused("net.txt.sites.json");
}
