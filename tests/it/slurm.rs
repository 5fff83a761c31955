//! `scripts/sweep-slurm.sh`, with a stand-in for `sbatch` that records each job.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::common::{Folder, INSTANCE, Run};

const SBATCH: &str = r#"#!/bin/sh
if [ -e slices.job ]; then job=merge; else job=slices; fi
echo "$*${SBATCH_ARRAY_INX:+ --array $SBATCH_ARRAY_INX}" >$job.options
cat >$job.job
echo "$REPLY"
"#;
const SWEEP: &str = "instances = ['net']\nseeds = 2\n[fixed]\niterations = 5";
const RESULTS: &str = "my $results 100%";

/// Submits two slices to an `sbatch` that answers `reply`.
fn submit(options: &str, reply: &str) -> (Folder, Run) {
    let folder = Folder::with(&[("sbatch", SBATCH), ("net", INSTANCE), ("sweep.toml", SWEEP)]);
    fs::set_permissions(folder.path("sbatch"), Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap());
    let run = Run::of(
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/sweep-slurm.sh"))
            .args(["sweep.toml", RESULTS, "2"])
            .args(options.split_whitespace())
            .current_dir(folder.path(""))
            .envs([("PATH", &*path), ("FIBERPLAN", env!("CARGO_BIN_EXE_fiberplan"))])
            .envs([("REPLY", reply), ("SBATCH_ARRAY_INX", "1-9")]),
    );
    (folder, run)
}

/// Runs a job as under `--export NONE --chdir /`, and returns a trace of its commands.
fn run_job(folder: &Folder, job: &str, variables: &[(&str, &str)]) -> Run {
    let mut bash = Command::new("bash");
    bash.arg("-x").arg(folder.path(job)).current_dir("/").env_clear();
    Run::of(bash.env("PATH", std::env::var("PATH").unwrap()).envs(variables.to_vec())).exits(0)
}

#[test]
fn the_jobs_rank_the_sweep_and_use_the_cpus_that_they_are_given() {
    let (folder, run) = submit("", "41");
    run.exits(0);
    assert!(folder.read("slices.options").contains("--array 1-2"));
    assert!(folder.read("slices.options").contains("100%%/logs/slice-%a.log"));

    let first = [("SLURM_ARRAY_TASK_ID", "1"), ("SLURM_CPUS_ON_NODE", "4")];
    run_job(&folder, "slices.job", &first).says("SLURM_CPUS_PER_TASK=4");
    let second = [("SLURM_ARRAY_TASK_ID", "2"), first[1], ("SLURM_CPUS_PER_TASK", "3")];
    run_job(&folder, "slices.job", &second).says("SLURM_CPUS_PER_TASK=3");
    run_job(&folder, "merge.job", &[]);
    assert!(folder.read(&format!("{RESULTS}/ranking.txt")).contains("runs finished: 2 of 2"));
}

#[test]
fn options_for_the_slices_do_not_reach_the_ranking() {
    let own = ["--array 1-2%1", "--array=2", "-a 2", "-a2", "-c 8 -d after:7 --exclusive -o log"];
    let sizes = ["--ntasks-per-node 4", "--ntasks-per-node=4 --mincpus 8", "--gres=gpu:1 -G 2"];
    for own in own.into_iter().chain(sizes) {
        let options = format!("-A lab {own} --time 10");
        let (folder, run) = submit(&options, "41");
        run.exits(0);
        assert!(folder.read("slices.options").trim_end().ends_with(&options));
        let merge = folder.read("merge.options");
        let expected = "-A lab --time 10 --job-name fiberplan-merge --dependency afterany:41 ";
        assert!(merge.contains(expected) && !merge.contains("--array"), "{merge}");
    }
}

#[test]
fn the_ranking_follows_the_slices_to_their_cluster() {
    let (folder, _) = submit("--clusters east,west", "41;west");
    let merge = folder.read("merge.options");
    assert!(merge.contains("--clusters west --job-name") && merge.contains("afterany:41 "));
}

#[test]
fn without_a_job_no_ranking_is_submitted() {
    let (folder, run) = submit("--test-only", "");
    run.exits(1).says("no job ID");
    assert!(!folder.path("merge.job").exists());
}
