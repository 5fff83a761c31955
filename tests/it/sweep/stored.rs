//! Files that version 0.1.0 read and wrote. They are never regenerated.

use fiberplan::Config;

use super::SWEEP;
use crate::common::{Folder, Run};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sweep");

fn with_stored(folder: &Folder, words: &str, name: &str) {
    Run::of(folder.command(words).arg(format!("{STORED}/{name}"))).exits(0);
}

#[test]
fn stored_results_are_ranked_though_they_lack_later_keys() {
    let folder = Folder::with_sweep();
    with_stored(&folder, "sweep -o out --merge", "results-1");
    let runs = folder.rows("out/runs.csv");
    assert!(runs.iter().map(|run| &run["status"]).eq(["failed", "failed", "ok", "ok"]));
    assert_eq!(runs[3]["cost"], "1000818");
    let winner = Config::from_toml(&folder.read("out/winner.toml")).unwrap();
    assert_eq!((winner.max_added, winner.iterations), (10, 2000));
}

#[test]
fn a_stored_sweep_file_runs() {
    let folder = Folder::with_sweep();
    with_stored(&folder, "sweep -o out", "sweep-1.toml");
    assert_eq!(folder.rows("out/runs.csv").len(), 6);
}

#[test]
fn stored_results_can_still_be_ranked_after_this_build_has_used_their_folder() {
    let folder = Folder::with_sweep();
    with_stored(&folder, "sweep -o out --merge", "results-1");
    let ranking = folder.read("out/ranking.txt");
    let warning = folder.run("sweep sweep.toml -o out").exits(0).stderr;
    let advice = warning.split('`').nth(1).unwrap().replace('\\', "/");
    folder.run(&format!("sweep {advice} -o old")).exits(0);
    assert_eq!(folder.read("old/ranking.txt"), ranking);
}

#[test]
fn retired_keys_in_a_sweep_file_are_left_out_with_a_note() {
    let folder = Folder::with_sweep();
    let retired = SWEEP.replace("[vary]", "fresh_pair_share = 1\n[vary]\nflow_share = [0, 1]");
    folder.write("sweep.toml", retired);
    let run = folder.run("sweep sweep.toml -o out").exits(0).says("runs to do: 8,");
    run.says("`flow_share` is retired").says("`fresh_pair_share` is retired");
}

#[test]
fn a_later_format_is_refused_and_left_alone() {
    let folder = Folder::with_sweep();
    folder.sweep_takes(8);
    let record = format!("out/runs/{}.json", folder.rows("out/runs.csv")[0]["id"]);
    for (file, later) in [(&*record, "{\"version\": 2}"), ("out/manifest.toml", "version = 2")] {
        folder.write(file, later);
        folder.run("sweep sweep.toml -o out").is_refused("needs a newer fiberplan");
        assert_eq!(folder.read(file), later);
    }
}

/// A byte at its end makes another executable that works the same.
#[cfg(target_os = "linux")]
#[test]
fn the_runs_of_another_build_are_kept_apart_unless_they_are_merged() {
    let folder = Folder::with_sweep();
    let other_build = |words: &str| {
        let script = format!("cp \"$0\" other && echo >>other && ./other sweep {words}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_fiberplan")]).current_dir(folder.path(""));
        Run::of(&mut shell).exits(0)
    };
    folder.sweep_takes(8);
    other_build("sweep.toml -o out").says("another build").says("runs to do: 8,");
    folder.sweep_takes(0);

    folder.run("sweep sweep.toml -o part1 --shard 1/2").exits(0);
    other_build("sweep.toml -o part2 --shard 2/2");
    folder.run("sweep --merge part1 part2 -o all").exits(0).says("several builds");
    assert_eq!(folder.read("all/ranking.txt"), folder.read("out/ranking.txt"));
}
