//! `fiberplan import` through the real binary.

use crate::common::{Folder, Run};
use fiberplan::Instance;

const LINKS: &str = include_str!("../../instances/planner/links.csv");
const SITES: &str = include_str!("../../instances/planner/sites.csv");
const DEMANDS: &str = include_str!("../../instances/planner/demands.csv");

fn example() -> Folder {
    Folder::with(&[("links.csv", LINKS), ("sites.csv", SITES), ("demands.csv", DEMANDS)])
}

#[test]
fn the_bundled_example_gives_an_instance_and_its_sites() {
    let folder = example();
    let run =
        folder.run("import links.csv --sites sites.csv --demands demands.csv --channels 40 -o net");
    assert_eq!(run.exits(0).says("sites 13, fibers 18, services 335, paths 420").stdout, "");
    let instance = Instance::parse(folder.read("net").as_bytes()).unwrap();
    assert_eq!((instance.node_count(), instance.channels()), (13, 40));
    let sites = folder.read("net.sites.json");
    assert!(sites.contains(r#"{"name":"København","position":[12.57,55.68]}"#), "{sites}");
}

#[test]
fn the_seed_decides_the_random_services() {
    let folder = example();
    let draw = |seed| {
        let run = folder.run(&format!("import links.csv --random-services 30 --seed {seed} -o -"));
        run.exits(0).says("site names are not saved").stdout
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = example();
    folder.run("import links.csv --demands demands.csv -o ./demands.csv").is_refused("an input");
    assert_eq!(folder.read("demands.csv"), DEMANDS);
    folder.write("a.sites.json", LINKS);
    folder.run("import a.sites.json --random-services 5 -o a").is_refused("an input");
}

#[test]
fn a_failure_has_its_exit_code_and_writes_nothing() {
    let folder = Folder::with(&[("a.csv", "from,to,km\nw,x,9\ny,z,1"), ("b.csv", "from,to\nw,z")]);
    folder.run("import a.csv --demands b.csv -o net").exits(1).says("b.csv: row 2: no route");
    folder.run("import a.csv --random-services 5 --reach 8 -o net").is_refused("\"x\" is 9 km");
    folder.run("import a.csv -o net").is_refused("--demands");
    folder.run("import a.csv --demands b.csv --random-services 5 -o net").is_refused("cannot be");
    assert_eq!(folder.names(), ["a.csv", "b.csv"]);
}

#[test]
fn notes_come_before_the_error_that_they_explain() {
    let folder = Folder::with(&[("a.csv", "from,to,Trasse\nx,y,9")]);
    let run = folder.run("import a.csv --random-services 5 -o net");
    run.is_refused("has no length").says("columns not used (1): \"Trasse\"");
    folder.run("import a.csv --random-services 5 --column km=Trasse -o net").exits(0);
}

/// Splits at spaces outside double or single quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split(['"', '\'']).enumerate();
    let split = |(at, piece)| match at % 2 {
        0 => str::split_whitespace(piece).collect(),
        _ => vec![piece],
    };
    pieces.flat_map(split).collect()
}

#[test]
fn each_kind_of_file_gives_its_expected_result() {
    expect_results(
        "kinds",
        |row| if row.contains("gbps") { "--channel-rate" } else { "given twice" },
    );
}

#[test]
fn each_export_gives_its_expected_result() {
    expect_results("exports", |_| "was never calculated");
}

/// Runs the rows of `expected.tsv` in a folder of fixtures.
fn expect_results(fixtures: &str, refusal: fn(&str) -> &str) {
    let kinds = &format!("{}/tests/fixtures/import/{fixtures}", env!("CARGO_MANIFEST_DIR"));
    let table = std::fs::read_to_string(format!("{kinds}/expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let (arguments, expected) = row.trim_end().split_once('\t').unwrap();
        let folder = Folder::with(&[]);
        let run = Run::of(folder.command("import -o -").current_dir(kinds).args(words(arguments)));
        if expected == "refused" {
            run.is_refused(refusal(row));
            continue;
        }
        let instance = Instance::parse(run.exits(0).stdout.as_bytes()).unwrap();
        let km: u32 = instance.edges().iter().map(|edge| edge.length.distance).sum();
        let (sites, fibers) = (instance.node_count(), instance.edges().len());
        assert_eq!(
            format!("{sites}\t{fibers}\t{km}\t{}", instance.path_count()),
            expected,
            "{row}"
        );
    }
}

#[test]
fn each_way_past_a_long_link_is_a_command_that_works() {
    let folder = Folder::with(&[("my links.csv", "from,to,length\nx,y,90000\ny,z,1200")]);
    let mut command = folder.command("import --random-services 5 --reach=900 -o net");
    let run = Run::of(command.arg("my links.csv")).is_refused("\"y\" to \"z\" is 1200 km");
    let ways: Vec<_> =
        run.stderr.lines().filter_map(|line| line.strip_prefix("  fiberplan ")).collect();
    assert_eq!(ways.len(), 3, "{}", run.stderr);
    for (way, result) in ways.iter().zip(["fibers 2", "fibers 102", "reach 90000 km"]) {
        Run::of(folder.command("").args(words(way))).exits(0).says(result);
    }
}

#[test]
fn a_chosen_length_may_have_its_unit_below_it() {
    let folder = Folder::with(&[("a.csv", "from,to,Trasse\n,,m\nx,y,9000")]);
    let run =
        |name| folder.run(&format!("import a.csv --random-services 1 -o - --column km={name}"));
    assert!(run("Trasse").exits(0).stdout.contains("\n0 1 9 1\n"));
    run("Strecke").is_refused("no column is named \"Strecke\"").says("\"Trasse (m)\"");
}

#[test]
fn a_flag_that_could_mean_thousands_is_refused() {
    for flag in ["--default-length 1.200", "--channel-rate 1.200G"] {
        example().run(&format!("import links.csv -o net {flag}")).is_refused("write 1200 or 1.2");
    }
}
