use std::fs;

use fiberplan::Config;
use fiberplan::study::Study;

use crate::common::Folder;

const STUDY: &str = "\
channels = 2
[files]
links = 'links.csv'
demands = 'demands.csv'
[prices]
fiber = 10.25
";
const LINKS: &str = "source,target,km\nA,B,100\nB,C,100\n";
const DEMANDS: &str = "source,target,circuits,max_km\nA,C,3,500\n";

fn with_study(instances: &str) -> Folder {
    let folder = Folder::with(&[]);
    fs::create_dir_all(folder.path("all/one")).unwrap();
    for (name, text) in [("study.toml", STUDY), ("links.csv", LINKS), ("demands.csv", DEMANDS)] {
        folder.write(&format!("all/one/{name}"), text);
    }
    folder.write("sweep.toml", format!("instances = ['{instances}']\nfixed.iterations = 50"));
    folder
}

#[test]
fn a_study_is_named_by_its_file_or_a_folder_and_costs_what_plan_gives() {
    let mut ids = Vec::new();
    for instances in ["all/one/study.toml", "all/one", "all"] {
        let folder = with_study(instances);
        folder.sweep_takes(1);
        let study = Study::read(folder.path("all/one"), drop).unwrap();
        let planned = study.plan(&Config::from_toml("iterations = 50\nthreads = 1").unwrap());
        let run = &folder.rows("out/runs.csv")[0];
        assert_eq!(run["cost"].parse(), Ok(planned.unwrap().tables.summary.cost));
        assert_eq!([&run["cost"], &run["fibers"], &run["edges"]], ["26.5", "2", "6"]);
        ids.push(run["id"].clone());
    }
    assert!(ids.iter().all(|id| *id == ids[0]), "the path is no part of a run's name");
}

#[test]
fn any_change_to_a_study_is_run_again() {
    let folder = with_study("all");
    folder.sweep_takes(1);
    folder.write("all/one/links.csv", LINKS.replace('\n', "\r\n\r\n"));
    folder.sweep_takes(0);
    for changed in
        [format!("protection.same_channel = true\n{STUDY}"), format!("{STUDY}route_km = 1")]
    {
        folder.write("all/one/study.toml", changed);
        folder.sweep_takes(1);
    }
    folder.write("all/one/demands.csv", DEMANDS.replace("500", "600"));
    folder.sweep_takes(1);
}

#[test]
fn a_run_that_misses_a_limit_has_failed() {
    let folder = with_study("all");
    folder.write("all/one/demands.csv", DEMANDS.replace("500", "150"));
    folder.run("sweep sweep.toml -o out").exits(1).says("misses a limit").says("nothing to rank");
    folder.write("rules.toml", "");
    folder.run("sweep sweep.toml -o out --rules rules.toml").is_refused("takes no rules");
}
