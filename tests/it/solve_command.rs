//! `fiberplan solve`, through the real binary.

use std::fs::File;

use crate::common::{Folder, INSTANCE, PLAN, PLAN_COST, Run, SAMPLE, hard_instance, with_line};

#[test]
fn with_no_arguments_it_is_the_judges_binary() {
    let folder = Folder::with(&[("net", SAMPLE)]);
    let run = Run::of(folder.command("").stdin(File::open(folder.path("net")).unwrap())).exits(0);
    assert_eq!(folder.names(), ["net"]);
    assert!(run.stdout.bytes().all(|byte| byte.is_ascii_digit() || b" \n".contains(&byte)));
    folder.write("plan", &run.stdout);
    assert_eq!(folder.cost("net", "plan"), 1_000_818);
}

#[cfg(target_os = "linux")]
#[test]
fn with_a_terminal_on_stdin_it_does_not_wait_for_input() {
    let on_terminal = |arguments| {
        Run::of(Folder::with(&[]).command(arguments).stdin(File::open("/dev/ptmx").unwrap()))
    };
    assert!(on_terminal("").exits(0).stdout.contains("Usage: fiberplan"));
    on_terminal("--seconds 5").is_refused("no instance");
}

#[test]
fn the_summary_gives_cost_bound_seed_and_reason() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    let run = folder.run("solve net -o plan --iterations 50 --seed 77 --threads 1").exits(0);
    assert_eq!(run.stdout, "");
    let run = run.says(&format!("cost {} (fibers ", folder.cost("net", "plan")));
    run.says("bound ").says("gap ").says("seed 77").says("iterations done");
    // This is less than is set aside for the end, so it has passed on any machine.
    folder.run("net --seconds 0.001 --threads 1").exits(0).says("time is up");
}

#[test]
fn quiet_runs_with_the_same_iterations_give_the_same_bytes() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    let [first, second] =
        [(); 2].map(|()| folder.run("net --iterations 300 --threads 2 --quiet").exits(0));
    assert_eq!(first.stdout, second.stdout);
    assert_eq!(first.stderr, "");
}

#[test]
fn odd_but_harmless_networks_are_solved() {
    // A self-loop, an edge of no length, and the unused node 3.
    let folder = Folder::with(&[("net", "4 3 1 1 2 9 9\n1 1 1 1\n0 1 0 0\n1 2 9 9\n0 2 1\n")]);
    folder.run("net -o plan --iterations 10").exits(0);
    assert_eq!(folder.cost("net", "plan"), 2);
}

#[test]
fn a_service_between_unconnected_nodes_is_named() {
    let folder = Folder::with(&[("net", "4 2 2 2 2 9 9\n0 1 1 1\n2 3 1 1\n0 1 1\n1 3 1\n")]);
    folder.run("net -o plan").exits(1).says("nodes 1 and 3 of service 1");
    assert_eq!(folder.names(), ["net"]);
}

#[test]
fn a_cap_below_the_bound_means_no_plan() {
    let folder = Folder::with(&[("net", "2 1 1 4 2 9 9\n0 1 1 1\n0 1 4\n")]);
    let run = folder.run("net --max-added 2").exits(1).says("at least 3 edges").says("--max-added");
    assert_eq!(run.stdout, "");
    folder.run("net --max-added 3 --iterations 10").exits(0);
}

#[test]
fn a_plan_above_the_cap_is_written_with_exit_code_1() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    let solve = "net --iterations 1 --threads 1";
    let stats = folder.run(&format!("{solve} -o uncapped --stats -")).exits(0).json();
    let cap = stats["fibers"].as_u64().unwrap() * 9 / 10;
    let run = folder.run(&format!("{solve} -o plan --max-added {cap}")).exits(1);
    run.says("warning: the plan adds").says(&format!("above the cap of {cap}"));
    assert!(folder.cost("net", "plan") > 1_000_000 * (cap + 1));
}

#[test]
fn statistics_describe_the_run() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    folder.run("net -o plan --iterations 300 --seed 5 --threads 1 --stats run.json").exits(0);
    let stats: serde_json::Value = serde_json::from_str(&folder.read("run.json")).unwrap();
    let cost = folder.cost("net", "plan");
    assert_eq!(stats["cost"], cost);
    assert_eq!(stats["history"].as_array().unwrap().last().unwrap()["cost"], cost);
    assert!(stats["bound"].as_u64().unwrap() <= cost);
    assert_eq!(stats["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(stats["seed"], 5);
    assert_eq!(stats["config"]["iterations"], 300);
    assert_eq!(stats["stop"], "iterations");
    assert!(stats["moves"].as_array().unwrap().iter().any(|tally| tally["tries"] != 0));
}

#[test]
fn a_warm_start_may_replace_its_own_file_and_is_never_worse() {
    let folder = Folder::with(&[("net", &hard_instance())]);
    folder.run("net -o plan --iterations 2000 --threads 1").exits(0);
    let before = folder.cost("net", "plan");
    folder.run("net --from plan -o plan --iterations 1 --threads 1 --seed 2").exits(0);
    assert!(folder.cost("net", "plan") <= before);
}

#[test]
fn a_start_plan_is_checked() {
    let invalid = with_line(PLAN, 5, "3 2 0 0 1");
    let folder = Folder::with(&[("net", INSTANCE), ("good", PLAN), ("bad", &invalid)]);
    folder.run("net --from bad -o bad").exits(1).says("bad, line 5: error 4: service 1");
    assert_eq!(folder.read("bad"), invalid);
    folder.run("net --from absent").is_refused("cannot read absent");
    folder.run("net --from good -o good --iterations 20").exits(0);
    assert!(folder.cost("net", "good") <= PLAN_COST);
}

#[test]
fn bad_usage_is_exit_code_2() {
    let folder = Folder::with(&[("net", INSTANCE)]);
    folder.run("net --fast").is_refused("--fast");
    folder.run("net --seconds -1").is_refused("seconds");
    folder.run("absent").is_refused("cannot read absent");
    folder.run("chek net plan").is_refused("did you mean `check`?");
    folder.run("").is_refused("standard input, line 1");
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::with(&[]);
    let help = folder.run("--help").exits(0).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(commands.contains(&"solve") && help.contains("Examples:"));
    let script = folder.run("completions bash").exits(0).stdout;
    for command in commands {
        let help = folder.run(&format!("{command} --help")).exits(0).stdout;
        assert!(help.contains("Example"), "{command}");
        assert!(script.contains(command), "{command}");
    }
}
