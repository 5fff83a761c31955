//! Config files, `--set`, and `fiberplan config`.

use std::fs;
use std::path::Path;

use crate::common::{Folder, Run};
use fiberplan::Config;

/// `fiberplan config` with a file `mine.toml` and more flags.
fn run(file: impl AsRef<[u8]>, flags: &str) -> Run {
    let folder = Folder::with(&[]);
    folder.write("mine.toml", file);
    folder.run(&format!("config --config mine.toml {flags}"))
}

fn config(file: impl AsRef<[u8]>, flags: &str) -> Config {
    Config::from_toml(&run(file, flags).exits(0).stdout).unwrap()
}

#[test]
fn the_default_file_mirrors_the_defaults() {
    let text = include_str!("../../configs/default.toml").replace('\r', "");
    assert_eq!(Config::from_toml(&text).unwrap(), Config::default());
    let every_key = toml::Table::try_from(Config::default()).unwrap();
    assert!(text.parse::<toml::Table>().unwrap().keys().eq(every_key.keys()));
    assert_eq!(Folder::with(&[]).run("config").exits(0).stdout, text);
}

#[test]
fn every_shipped_config_loads() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("configs")).unwrap() {
        let path = entry.unwrap().path();
        if !path.ends_with("sweep.toml") {
            assert_eq!(config(fs::read(path).unwrap(), "").validate(), Ok(()));
        }
    }
}

#[test]
fn set_overrides_the_file_and_flags_override_both() {
    let file = "seed = 2\nthreads = 2\nmax_added = 2";
    let config = config(file, "--seed 4 --set seed=3 --set threads=9 --set threads=3");
    assert_eq!((config.seed, config.threads, config.max_added), (4, 3, 2));
    assert_eq!(config.bound_share, Config::default().bound_share);
}

#[test]
fn seconds_clear_an_iteration_budget_from_beneath() {
    let iterations = |flags| config("seconds = 9\niterations = 50", flags).iterations;
    assert_eq!(iterations(""), 50);
    assert_eq!(iterations("--seconds 2"), 0);
    assert_eq!(iterations("--set seconds=2"), 0);
    assert_eq!(iterations("--set iterations=7 --set seconds=2"), 7);
    assert_eq!(iterations("--iterations 7 --seconds 2"), 7);
}

#[test]
fn numbers_may_be_written_either_way() {
    let file = "estimate_weight = 2\niterations = 1e6\nseed = 8999999999999999999";
    let config = config(file, "--set bound_share=.01");
    assert_eq!((config.estimate_weight, config.bound_share), (2.0, 0.01));
    assert_eq!((config.iterations, config.seed), (1_000_000, 8_999_999_999_999_999_999));
}

#[test]
fn files_from_windows_editors_load() {
    let text = "\u{feff}# für Zürich\r\nseed = 5\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [text.as_bytes(), &utf16, b"# f\xfcr\rseed =\xa05"] {
        assert_eq!(config(file, "").seed, 5);
    }
}

#[test]
fn mistakes_are_named_with_their_place() {
    for (file, flags, expected) in [
        (
            "seed = 1\n\nsecnds = 3",
            "",
            "mine.toml, line 3: unknown key `secnds`; the nearest valid key is `seconds`",
        ),
        ("\nthreads = 5000", "", "mine.toml, line 2: `threads` is 5000, expected 0 to 1024"),
        ("seconds = nan", "", "line 1: `seconds` is NaN"),
        ("seed = 1.5", "", "`seed` is 1.5, expected a whole number"),
        ("seed = 'one'", "", "`seed` is \"one\""),
        ("seed = 1\nseconds = 1,5", "", "in `seconds = 1,5`"),
        ("seed = 1\nseed = 2", "", "line 2: duplicate key"),
        ("", "--set MAX-ADDED=3", "the nearest valid key is `max_added`"),
        ("", "--set seed", "expected key=value"),
        ("", "--seconds -1", "--seconds: `seconds` is -1"),
    ] {
        run(file, flags).is_refused(expected);
    }
}

#[test]
fn keys_under_a_table_are_sent_to_the_top_level() {
    for (file, line, name) in [
        ("[solver]\nseconds = 5", 1, "solver"),
        ("seed = 1\n[search]\nthreads = 2\n[bound]", 2, "search"),
        ("[tool.fiberplan]\nseed = 1", 1, "tool"),
        ("[[run]]\nseed = 1", 1, "run"),
        ("\nsolver.seed = 1", 2, "solver"),
        ("[seconds]", 1, "seconds"),
    ] {
        let cause = format!("mine.toml, line {line}: `{name}` is a table");
        run(file, "").is_refused(&cause).says(&format!("remove `[{name}]`"));
    }
}

#[test]
fn a_retired_key_opens_with_a_note() {
    run("flow_share = 0.5", "").exits(0).says("`flow_share` is retired and has no effect");
    run("", "--set fresh_pair_share=1").exits(0).says("`fresh_pair_share` is retired");
    assert_eq!(run(include_str!("../../configs/default.toml"), "").stderr, "");
}

#[test]
fn a_config_with_every_key_of_the_first_release_still_opens() {
    let stored = include_str!("../fixtures/config/first-release.toml");
    let Run { stdout, stderr, .. } = run(stored, "").exits(0);
    for line in stored.lines() {
        let key = line.split(' ').next().unwrap();
        let is_retired = stderr.contains(&format!("`{key}` is retired"));
        assert!(is_retired != stdout.lines().any(|kept| kept == line), "{line}");
    }
}

#[test]
fn a_count_with_a_point_before_three_digits_is_refused() {
    run("iterations = 50.000", "").is_refused("line 1: `iterations`: 50.000 could mean");
    for flags in ["--max-added 80.000", "--set max_added=80.000"] {
        run("", flags).is_refused("write 80000 or 80");
    }
    let fractions = run("seconds = 2.500\nseed = 7.0", "--set estimate_weight=1.125").exits(0);
    let config = Config::from_toml(&fractions.stdout).unwrap();
    assert_eq!((config.seconds, config.seed, config.estimate_weight), (2.5, 7, 1.125));
}
