//! `fiberplan generate`, and the instances that it made.

use std::fs;
use std::path::Path;

use crate::common::Folder;
use fiberplan::Instance;

#[test]
fn the_documented_commands_reproduce_the_bundled_instances() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("instances")).unwrap();
    let readme = fs::read_to_string(root.join("instances/README.md")).unwrap();
    for line in readme.lines().filter_map(|line| line.strip_prefix("fiberplan ")) {
        let (words, redirect) = line.split_once(" > ").unwrap_or((line, "unused"));
        folder.write(redirect, folder.run(words).exits(0).stdout);
    }
    for name in
        ["small.txt", "small.txt.sites.json", "medium.txt", "medium.txt.sites.json", "limit.txt"]
    {
        let name = format!("instances/{name}");
        let bundled = fs::read_to_string(root.join(&name)).unwrap();
        assert!(folder.read(&name) == bundled.replace('\r', ""), "{name} differs");
    }
}

#[test]
fn the_flags_set_the_header() {
    let flags =
        "--nodes 30 --edges 50 --services 20 --mix 1,3 --channels 512 --reach 9 --max-hops 2";
    for shape in ["mesh", "rings", "random"] {
        let text = Folder::with(&[]).run(&format!("generate {shape} {flags}")).exits(0).stdout;
        assert!(text.starts_with("30 50 20 40 512 9 2\n"));
        assert_eq!(Instance::parse(text.as_bytes()).unwrap().path_count(), 40);
    }
}

#[test]
fn impossible_requests_are_refused_by_name() {
    for (flags, expected) in [
        ("--nodes 1", "--nodes"),
        ("--nodes 99999999999", "--nodes"),
        ("--nodes 50 --edges 10", "at least 49"),
        ("--mix 11:1", "K is `11`"),
        ("--repeats 20", "expected 0 to 1"),
        ("--services 200000 --mix 10", "R (paths) is 2000000"),
    ] {
        Folder::with(&[]).run(&format!("generate {flags}")).is_refused(expected);
    }
}
