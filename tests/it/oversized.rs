//! Files past their limit, and words too long to quote.

use std::fs::File;

use fiberplan::import::Source;
use fiberplan::{Config, Instance, Rules};

use crate::common::{Folder, INSTANCE, PLAN, Run};

fn folder() -> Folder {
    Folder::with(&[("net", INSTANCE), ("plan", PLAN)])
}

/// The file is all a hole, which takes no room.
fn write_above(folder: &Folder, name: &str, mebibytes: u64) {
    File::create(folder.path(name)).unwrap().set_len((mebibytes << 20) + 1).unwrap();
}

#[test]
fn every_reader_has_a_limit() {
    let folder = folder();
    std::fs::create_dir(folder.path("results")).unwrap();
    for (command, file, mebibytes) in [
        ("solve huge", "huge", 64),
        ("solve net --rules huge", "huge", 4),
        ("solve net --config huge", "huge", 4),
        ("solve net --from huge", "huge", 1024),
        ("solve net --keep net huge", "huge", 1024),
        ("check net huge", "huge", 1024),
        ("report net huge -o page.html", "huge", 1024),
        ("report net plan --stats huge -o page.html", "huge", 64),
        ("import huge -o imported", "huge", 256),
        ("plan huge -o out", "huge", 4),
        ("sweep huge -o out", "huge", 4),
        ("sweep --merge results -o out", "results/manifest.toml", 64),
        ("report net plan -o page.html", "net.sites.json", 64),
    ] {
        write_above(&folder, file, mebibytes);
        folder.run(command).is_refused(&format!("{file}: larger than {mebibytes} MiB"));
    }
}

#[test]
fn standard_input_has_the_limit_of_what_it_holds() {
    let folder = folder();
    write_above(&folder, "huge", 4);
    let mut command = folder.command("check net plan --rules -");
    let run = Run::of(command.stdin(File::open(folder.path("huge")).unwrap()));
    run.is_refused("standard input: larger than 4 MiB");
}

#[test]
fn the_library_has_the_same_limits() {
    let (folder, instance) = (folder(), Instance::parse(INSTANCE.as_bytes()).unwrap());
    let text = " ".repeat(5 << 20);
    assert!(Config::from_toml(&text).unwrap_err().to_string().contains("4 MiB"));
    assert!(Rules::from_toml(&text, &instance, &[]).unwrap_err().to_string().contains("4 MiB"));
    write_above(&folder, "huge", 256);
    assert!(Source::read(folder.path("huge")).unwrap_err().to_string().contains("256 MiB"));
}

#[test]
fn no_message_quotes_a_long_word_whole() {
    const RULES: &str = "check net plan --rules file";
    const SWEEP: &str = "sweep file -o out";
    let (folder, long) = (folder(), "x".repeat(20_000));
    for (command, text) in [
        ("solve file", "5 6 3 6 2 9 5 LONG"),
        ("check net file", "0 0 1 0 LONG"),
        (RULES, "LONG = 1"),
        (RULES, "version = 'LONG'"),
        (RULES, "prices.fiber = 'LONG'"),
        (RULES, "prices.LONG = 1.000"),
        (RULES, "protection.disjoint = 'LONG'"),
        (RULES, "[[duct]]\nname = 'LONG'\nlinks = []"),
        (RULES, "[[duct]]\nlinks = [['LONG', 1]]"),
        (RULES, "[[duct]]\nlinks = ['LONG']"),
        ("config --config file", "LONG = 1"),
        ("config --config file", "seed = 'LONG'"),
        ("config --config file", "[LONG]"),
        ("config --set LONG", ""),
        ("config --LONG", ""),
        ("generate --nodes LONG", ""),
        (SWEEP, "instances = ['net']\nseeds = 'LONG'"),
        (SWEEP, "instances = ['net']\nvary.LONG = []"),
        (SWEEP, "instances = ['net']\nvary.seconds = { LONG = 1 }"),
        ("report net plan --stats file -o page.html", r#"{"format_version": "LONG"}"#),
        ("plan file -o out", "LONG = 1"),
        ("plan file -o out", "files.links = 'net'\nprotection.disjoint = 'LONG'"),
        (
            "import file -o imported",
            r#"{"nodes": [{"id": 1}], "edges": [{"source": "LONG", "target": 1}]}"#,
        ),
        ("import file -o imported", "source,target,km\na,b,LONG"),
    ] {
        folder.write("file", text.replace("LONG", &long));
        let stderr = folder.run(&command.replace("LONG", &long)).says("...").stderr;
        assert!(stderr.len() < 700, "{command} on {text}: {stderr}");
    }
}
