//! `fiberplan import` through the real binary.

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use fiberplan::Instance;
use tempfile::TempDir;

/// A folder with the bundled example.
fn example() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let bundled = Path::new(env!("CARGO_MANIFEST_DIR")).join("instances/planner");
    for name in ["links.csv", "sites.csv", "demands.csv"] {
        fs::copy(bundled.join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// Checks the exit code and a part of stderr, and returns stdout.
#[track_caller]
fn import(folder: &TempDir, args: &str, code: i32, message: &str) -> Vec<u8> {
    let mut command = cargo_bin_cmd!("fiberplan");
    let output = command.current_dir(folder).arg("import").args(args.split(' ')).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "{stderr}");
    assert!(stderr.contains(message), "{stderr}");
    output.stdout
}

#[test]
fn the_bundled_example_gives_an_instance_and_its_sites() {
    let folder = example();
    let args = "links.csv --sites sites.csv --demands demands.csv --channels 40 -o net.txt";
    assert!(import(&folder, args, 0, "sites 13, fibers 18, services 335, paths 420").is_empty());
    let instance = Instance::parse(&fs::read(folder.path().join("net.txt")).unwrap()).unwrap();
    assert_eq!((instance.node_count(), instance.channels()), (13, 40));
    let sites = fs::read_to_string(folder.path().join("net.txt.sites.json")).unwrap();
    assert!(sites.contains(r#"{"name":"København","position":[12.57,55.68]}"#), "{sites}");
}

#[test]
fn the_seed_decides_the_random_services() {
    let folder = example();
    let draw = |seed| {
        let args = format!("links.csv --random-services 30 --seed {seed} -o -");
        import(&folder, &args, 0, "site names are not saved")
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = example();
    let before = fs::read(folder.path().join("demands.csv")).unwrap();
    import(&folder, "links.csv --demands demands.csv -o ./demands.csv", 2, "also an input");
    assert_eq!(fs::read(folder.path().join("demands.csv")).unwrap(), before);
    fs::copy(folder.path().join("links.csv"), folder.path().join("a.sites.json")).unwrap();
    import(&folder, "a.sites.json --random-services 5 -o a", 2, "also an input");
}

#[test]
fn a_failure_has_its_exit_code_and_writes_nothing() {
    let folder = example();
    fs::write(folder.path().join("islands.csv"), "from,to,km\nw,x,1\ny,z,1").unwrap();
    fs::write(folder.path().join("across.csv"), "from,to\nw,z").unwrap();
    import(
        &folder,
        "islands.csv --demands across.csv -o net.txt",
        1,
        "across.csv: row 2: no route",
    );
    import(
        &folder,
        "links.csv --random-services 5 --reach 550 -o net.txt",
        2,
        "\"Paris\" is 575 km",
    );
    import(&folder, "links.csv -o net.txt", 2, "--demands");
    import(
        &folder,
        "links.csv --demands demands.csv --random-services 5 -o net.txt",
        2,
        "cannot be used",
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
}
