//! A result is never lost, and its folder stays the user's.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::{Child, Command};
use std::time::Duration;

use super::{BUDGET, DEMANDS, LINKS, planned, study};
use crate::common::{Folder, Run};

/// A crowded torus, on which the search goes on until it is stopped.
fn hard_study() -> Folder {
    const SIDE: usize = 7;
    let sites = SIDE * SIDE;
    let links = (0..sites).flat_map(|site| {
        let others = [site - site % SIDE + (site + 1) % SIDE, (site + SIDE) % sites];
        others.map(|other| format!("s{site},s{other},{}\n", 10 + (7 * site + 13 * other) % 50))
    });
    let demands = (0..300).map(|row| {
        let source = 31 * row % sites;
        format!("d{row},s{source},s{}\n", (source + 1 + row * row % 47) % sites)
    });
    let links = format!("source,target,km\n{}", links.collect::<String>());
    study("channels = 4", &links, &format!("id,source,target\n{}", demands.collect::<String>()))
}

/// A run of an hour, once it has saved.
fn saving(folder: &Folder) -> Child {
    let mut run =
        folder.command("plan study.toml -o out --seconds 3600 --threads 1").spawn().unwrap();
    while !folder.path("out/summary.json").exists() {
        assert!(run.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(20));
    }
    run
}

fn terminate(run: Child) -> Run {
    Run::of(Command::new("sh").args(["-c", &format!("kill {}", run.id())])).exits(0);
    run.wait_with_output().unwrap().into()
}

#[test]
fn a_killed_run_leaves_a_valid_result() {
    let folder = hard_study();
    let mut run = saving(&folder);
    run.kill().unwrap();
    run.wait().unwrap();
    folder.run("check study.toml out").exits(0);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
}

#[test]
fn a_kill_while_the_files_are_moved_into_place_leaves_the_new_result() {
    let folder = planned("", LINKS, DEMANDS);
    folder.write("demands.csv", "id,source,target,count\nother,A,B,100\n");
    folder.run(&format!("plan study.toml -o next {BUDGET}")).exits(0);
    fs::rename(folder.path("next"), folder.path("out/.incoming")).unwrap();
    fs::rename(folder.path("out/.incoming/build.csv"), folder.path("out/build.csv")).unwrap();

    assert_eq!(folder.run("check study.toml out").exits(0).stderr, "");
    folder.run(&format!("plan study.toml --from out -o out {BUDGET}")).exits(0).says("wrote out;");
    assert!(!folder.path("out/.incoming").exists());
    folder.run("check study.toml out").exits(0);
}

#[test]
fn no_answer_replaces_a_file_that_the_result_is_read_from() {
    let folder = planned("", LINKS, DEMANDS);
    for name in ["routes.csv", "build.csv", "moves.csv", "summary.json"] {
        folder.run(&format!("cut study.toml out AB -o out/{name}")).is_refused("of the result");
    }
}

#[test]
fn a_folder_that_was_edited_during_the_run_gets_a_neighbor() {
    let folder = hard_study();
    fs::create_dir(folder.path("out-new")).unwrap();
    let run = saving(&folder);
    folder.write("out/notes.txt", "mine");
    terminate(run).exits(0).says("\"notes.txt\"").says("wrote out-new-2");
    assert_eq!(folder.read("out/notes.txt"), "mine");
    folder.run("check study.toml out-new-2").exits(0);
}

#[test]
fn lock_files_permissions_and_the_folder_itself_stay() {
    let folder = planned("", LINKS, DEMANDS);
    let locks = ["out/~$plan.xlsx", "out/.~lock.plan.xlsx#"];
    locks.iter().for_each(|name| folder.write(name, "locked"));
    for (name, mode) in [("out", 0o700), ("out/routes.csv", 0o600)] {
        fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    }
    let metadata = |name| fs::metadata(folder.path(name)).unwrap();
    let before = metadata("out").ino();

    folder.write("demands.csv", "id,source,target\nother,A,B\n");
    let mut plan = folder.command(&format!("plan ../study.toml -o . {BUDGET}"));
    Run::of(plan.current_dir(folder.path("out"))).exits(0);
    folder.run("check study.toml out").exits(0);
    assert_eq!(locks.map(|name| folder.read(name)), ["locked"; 2]);
    assert_eq!(metadata("out").ino(), before);
    assert_eq!(["out", "out/routes.csv"].map(|name| metadata(name).mode() & 0o777), [0o700, 0o600]);
    assert_eq!(folder.names(), ["demands.csv", "links.csv", "out", "study.toml"]);
}

#[test]
fn a_limit_on_the_size_of_files_leaves_the_old_result_and_no_draft() {
    let folder = planned("", LINKS, DEMANDS);
    let files = || fs::read_dir(folder.path("out")).unwrap().count();
    let before = files();
    let script = format!("ulimit -f 2; exec \"$0\" plan study.toml -o out {BUDGET}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_fiberplan")]).current_dir(folder.path("."));
    Run::of(&mut shell).is_refused("cannot write out");
    assert_eq!(files(), before);
    assert_eq!(folder.names(), ["demands.csv", "links.csv", "out", "study.toml"]);
    folder.run("check study.toml out").exits(0);
}
