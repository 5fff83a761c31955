use std::collections::HashSet;

use crate::common::Folder;

const RANGE: &str = "\
instances = ['nets']
race = true
max_runs = 60
[fixed]
iterations = 50
[vary]
estimate_weight = { min = 0.04, max = 4.0, log = true }
";

#[test]
fn a_race_picks_the_winner_of_the_full_grid_in_at_most_half_the_runs() {
    let folder = Folder::with(&[]);
    folder.run("generate --nodes 30 --services 200 --channels 8 --mix 1:1 -o net.txt").exits(0);
    let grid = "instances = ['net.txt']\nseeds = 10\n[fixed]\niterations = 1000\n\
                [vary]\nestimate_weight = [4.0, 3.5, 3.0, 1.0, 2.5, 2.0]";
    folder.write("grid.toml", grid);
    folder.write("race.toml", format!("race = true\n{grid}"));
    let [grid, race] = ["grid", "race"].map(|name| {
        folder.run(&format!("sweep {name}.toml -o {name}")).exits(0);
        let winner = folder.rows(&format!("{name}/ranking.csv"))[0]["config"].clone();
        let runs = folder.rows(&format!("{name}/runs.csv"));
        (winner, runs.len())
    });
    assert_eq!(race.0, grid.0);
    assert!(2 * race.1 <= grid.1, "{} of {} runs", race.1, grid.1);
}

#[test]
fn a_race_spends_its_runs_and_ends_with_a_test_on_fresh_seeds() {
    let folder = Folder::with_sweep();
    folder.write("sweep.toml", RANGE);
    let printed = folder.run("sweep sweep.toml -o out").exits(0).stdout;
    assert!(printed.contains("4 rounds on fresh seeds") && printed.contains("95% interval"));
    assert!(folder.read("out/winner.toml").contains("fresh seeds"));
    assert!(folder.read("out/ranking.svg").contains("estimate_weight (log scale)"));
    assert!(folder.rows("out/ranking.csv")[0]["final_vs_baseline_high"].parse::<f64>().is_ok());

    let runs = folder.rows("out/runs.csv");
    assert!((54..=60).contains(&runs.len()), "{}", runs.len());
    let [race, test] = ["race", "final"].map(|stage| -> HashSet<_> {
        runs.iter().filter(|run| run["stage"] == stage).map(|run| &run["seed"]).collect()
    });
    assert!(test.len() == 2 && test.is_disjoint(&race));
}

#[test]
fn a_race_resumes_and_ends_the_same_with_any_number_of_jobs() {
    let folder = Folder::with_sweep();
    folder.write("sweep.toml", RANGE);
    folder.run("sweep sweep.toml -o out --jobs 3").exits(0);
    let (ranking, runs) = (folder.read("out/ranking.txt"), folder.rows("out/runs.csv"));
    for run in runs.iter().step_by(10) {
        std::fs::remove_file(folder.path(&format!("out/runs/{}.json", run["id"]))).unwrap();
    }
    folder.run("sweep sweep.toml -o out --jobs 1").exits(0).says("runs done now: 6,");
    assert_eq!(folder.read("out/ranking.txt"), ranking);
    folder.run("sweep --merge out -o copy").exits(0);
    assert_eq!(folder.read("copy/ranking.txt"), ranking);

    folder.write("sweep.toml", RANGE.replace("60", "100"));
    folder.run("sweep sweep.toml -o out").exits(0);
    let longer = folder.read("out/runs.csv");
    assert!(runs.iter().all(|run| run["stage"] == "final" || longer.contains(&run["id"])));
}

#[test]
fn a_race_says_why_it_cannot_be_run() {
    let folder = Folder::with_sweep();
    folder.write("sweep.toml", RANGE);
    folder.run("sweep sweep.toml -o out --shard 1/2").is_refused("each round decides");
    folder.write("sweep.toml", RANGE.replace("60", "3"));
    folder.run("sweep sweep.toml -o out").is_refused("the final test take 6 runs");
    assert!(!folder.path("out").exists());
}

#[test]
fn a_race_drops_what_fails_and_has_no_winner_if_all_do() {
    let folder = Folder::with_sweep();
    let sweep = |caps| {
        format!("instances = ['nets']\nrace = true\nfixed.iterations = 50\nvary.max_added = {caps}")
    };
    folder.write("sweep.toml", sweep("[0, 999]"));
    folder.run("sweep sweep.toml -o out").exits(0);
    let ranking = folder.rows("out/ranking.csv");
    assert_eq!([&ranking[0]["max_added"], &ranking[1]["runs"]], ["999", "3"]);
    folder.write("sweep.toml", sweep("[0]"));
    folder.run("sweep sweep.toml -o out").exits(1).says("nothing to rank");
}
