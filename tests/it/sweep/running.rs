use std::fs;

use fiberplan::{Config, Instance};

use super::SWEEP;
use crate::common::{Folder, Run};

#[test]
fn each_run_is_what_the_solver_gives_and_the_winner_is_the_leader() {
    let folder = Folder::with_sweep();
    assert_eq!(folder.run("sweep sweep.toml -o out --jobs 3 --quiet").exits(0).stderr, "");
    let runs = folder.rows("out/runs.csv");
    assert_eq!(runs.len(), 8);
    for run in &runs {
        let settings = ["estimate_weight", "seed"].map(|key| format!("{key} = {}\n", run[key]));
        let config =
            Config::from_toml(&(settings.concat() + "iterations = 50\nthreads = 1")).unwrap();
        let instance = Instance::parse(folder.read(&run["instance"]).as_bytes()).unwrap();
        assert_eq!(
            run["cost"],
            fiberplan::solve(&instance, &config).unwrap().cost.total().to_string()
        );
    }
    let winner = Config::from_toml(&folder.read("out/winner.toml")).unwrap();
    assert_eq!(
        folder.rows("out/ranking.csv")[0]["estimate_weight"].parse(),
        Ok(winner.estimate_weight)
    );
    roxmltree::Document::parse(&folder.read("out/ranking.svg")).unwrap();
}

#[test]
fn only_what_changed_is_run_again() {
    let folder = Folder::with_sweep();
    folder.sweep_takes(8);
    folder.write("nets/a.txt", folder.read("nets/a.txt").replace('\n', "\r\n"));
    folder.sweep_takes(0);
    folder.generate("a", 3);
    folder.sweep_takes(4);
    folder.write("sweep.toml", SWEEP.replace("2.0", "3.0"));
    folder.sweep_takes(4);
    assert_eq!(folder.rows("out/runs.csv").len(), 8);

    folder.write("sweep.toml", format!("config = 'base.toml'\n{SWEEP}"));
    folder.write("base.toml", "");
    folder.sweep_takes(0);
    folder.write("base.toml", "max_added = 7000");
    folder.sweep_takes(8);
}

#[test]
fn the_edges_that_form_a_cable_tell_runs_apart() {
    let links = "cable,source,target,km,fibers\nK1,A,B,9,2\nK2,A,B,9,1\nK3,B,C,9,1\n";
    let folder = Folder::with(&[
        ("demands.csv", "source,target,paths\nA,B,2\n"),
        ("rules.toml", "protection.disjoint = 'cable'"),
        ("sweep.toml", "instances = ['net.txt']\nrules = 'rules.toml'\nfixed.iterations = 50"),
    ]);
    let import = |links: &str| {
        folder.write("links.csv", links);
        folder.run("import links.csv --demands demands.csv -o net.txt").exits(0);
        folder.read("net.txt")
    };
    let instance = import(links);
    folder.sweep_takes(1);
    assert_eq!(import(&links.replace("9,2\nK2,A,B,9,1", "9,1\nK2,A,B,9,2")), instance);
    folder.sweep_takes(1);
    import(links);
    folder.sweep_takes(0);
}

#[test]
fn the_ranking_compares_each_configuration_with_the_baseline() {
    let folder = Folder::with_sweep();
    folder.write("sweep.toml", format!("baseline = true\n{SWEEP}"));
    folder.sweep_takes(12);
    let (runs, ranking) = (folder.rows("out/runs.csv"), folder.rows("out/ranking.csv"));
    let number = |cell: &String| cell.parse::<f64>().unwrap();
    let costs = |config: &str, instance: &str| -> Vec<_> {
        let own = runs.iter().filter(|run| run["config"] == config);
        own.filter(|run| run["instance"].contains(instance))
            .map(|run| number(&run["cost"]))
            .collect()
    };
    for row in &ranking {
        let config = &row["config"];
        assert_eq!(row["baseline"] == "true", config == "1");
        assert_eq!(number(&row["mean_cost"]), costs(config, "").iter().sum::<f64>() / 4.0);
        for (column, instance) in [("vs_baseline", ""), ("vs_baseline nets/b.txt", "b.txt")] {
            let [own, baseline] = [config, "1"].map(|config| costs(config, instance));
            let ratio = own.iter().product::<f64>() / baseline.iter().product::<f64>();
            let percent = 100.0 * (ratio.powf(1.0 / own.len() as f64) - 1.0);
            assert!((number(&row[column]) - percent).abs() < 1e-5);
        }
    }
}

#[test]
fn a_record_that_was_cut_short_is_run_again() {
    let folder = Folder::with_sweep();
    folder.sweep_takes(8);
    let ranking = folder.read("out/ranking.txt");
    for (run, length) in folder.rows("out/runs.csv").iter().zip([0, 60]) {
        let record = format!("out/runs/{}.json", run["id"]);
        folder.write(&record, &folder.read(&record)[..length]);
    }
    folder.write("out/runs/.fiberplan-draft", "{\"vers");
    folder.sweep_takes(2);
    assert_eq!(folder.read("out/ranking.txt"), ranking);
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_finished_runs_and_drops_the_one_under_way() {
    use std::io::{BufRead, BufReader};
    use std::process::Command;

    let folder = Folder::with_sweep();
    folder.write("medium.txt", include_bytes!("../../../instances/medium.txt"));
    folder.write("sweep.toml", "instances = ['medium.txt']\n[vary]\niterations = [10, 1e15]");
    let mut command = folder.command("sweep sweep.toml -o out --jobs 1");
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("[1/2]")));
    Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert!(lines.any(|line| line.contains("1 of 2 runs saved")));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(folder.rows("out/runs.csv").len(), 1);
}

#[test]
fn failed_runs_are_recorded_and_never_win() {
    let folder = Folder::with_sweep();
    folder.write("=cut.txt", "4 2 1 1 2 5 5\n0 1 1 1\n2 3 1 1\n0 3 1\n");
    let sweep = |instances| {
        format!("instances = {instances}\n[fixed]\niterations = 50\n[vary]\nmax_added = [0, 999]")
    };
    folder.write("sweep.toml", sweep("['nets/a.txt', '=cut.txt']"));
    folder.sweep_takes(4);
    let runs = folder.rows("out/runs.csv");
    assert!(runs.iter().map(|run| &run["status"]).eq(["failed", "failed", "ok", "failed"]));
    assert_eq!(runs[3]["instance"], "'=cut.txt");
    assert!(runs[3]["error"].contains("no route"));
    assert_eq!(Config::from_toml(&folder.read("out/winner.toml")).unwrap().max_added, 999);

    folder.write("sweep.toml", sweep("['=cut.txt']"));
    folder.run("sweep sweep.toml -o out").exits(1).says("nothing to rank");
    assert!(!folder.path("out/winner.toml").exists());
}

#[test]
fn bad_input_is_refused_before_any_run() {
    let folder = Folder::with_sweep();
    folder.write("broken.txt", "1 2 3");
    fs::create_dir(folder.path("empty")).unwrap();
    for (sweep, expected) in [
        (SWEEP.replace("estimate_weight", "estimate_wieght"), "sweep.toml, line 6: unknown key"),
        (SWEEP.replace("nets", "gone.txt"), "gone.txt does not exist"),
        (SWEEP.replace("nets", "broken.txt"), "broken.txt"),
        (SWEEP.replace("nets", "empty"), "holds no .txt file"),
        (SWEEP.replace("'nets'", "'nets', 'nets/a.txt'"), "the same instance"),
        (String::new(), "`instances`"),
    ] {
        folder.write("sweep.toml", sweep);
        folder.run("sweep sweep.toml -o out").is_refused(expected);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn the_example_sweep_loads() {
    let folder = Folder::with_sweep();
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/configs/sweep.toml");
    // The last of so many slices is empty.
    Run::of(folder.command("sweep -o out --shard 999/999").arg(example)).exits(0);
    assert!(folder.read("out/manifest.toml").contains("medium.txt"));
}
