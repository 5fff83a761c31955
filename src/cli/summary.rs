//! A finished run, in words and as statistics.

use crate::config::Config;
use crate::format::stats::{Move, Sample, Stats};
use crate::model::{Cost, Instance};
use crate::solver::{Improvement, MoveStats, Solution, StopReason};

pub(crate) fn describe_cost(cost: Cost) -> String {
    let Cost { fibers, amplifiers, edges } = cost;
    format!("cost {} (fibers {fibers}, amplifiers {amplifiers}, edges {edges})", cost.total())
}

/// The closing lines of `solve`.
pub(super) fn describe_run(solution: &Solution, config: &Config, seconds: f64) -> String {
    let Solution { cost, bound, bound_fibers, stop, threads, iterations, .. } = solution;
    let gap = 100.0 * cost.total().saturating_sub(*bound) as f64 / cost.total().max(1) as f64;
    let cut_off = solution.cut_off_in.map(|stage| format!("; the {stage} was cut off"));
    let cap = config.max_added;
    let over_cap = (cost.fibers > cap).then(|| {
        format!("\nno plan within the cap of {cap} added edges was found; more time may find one")
    });
    format!(
        "{}\nbound {bound} (fibers {bound_fibers}), gap {gap:.2}%\n\
         stopped after {seconds:.1} s: {stop}{} (seed {}, threads {threads}, iterations {iterations}){}",
        describe_cost(*cost),
        cut_off.unwrap_or_default(),
        config.seed,
        over_cap.unwrap_or_default(),
    )
}

pub(super) fn stats(
    instance: &Instance,
    solution: &Solution,
    config: &Config,
    seconds: f64,
) -> Stats {
    let sample = |&Improvement { seconds, cost }| Sample { seconds, best: cost.into() };
    let tally = |&MoveStats { name, tries, accepted, gain }| Move {
        name: name.to_owned(),
        tries,
        accepted,
        gain,
    };
    Stats {
        format_version: Stats::FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        instance_digest: Some(instance.digest()),
        config: serde_json::to_value(config).and_then(serde_json::from_value).unwrap_or_default(),
        seed: config.seed,
        threads: solution.threads,
        seconds,
        stop: stop_key(&solution.stop).to_owned(),
        best: solution.cost.into(),
        bound: solution.bound,
        bound_fibers: solution.bound_fibers,
        iterations: solution.iterations,
        routes: solution.routes,
        history: solution.history.iter().map(sample).collect(),
        moves: solution.moves.iter().map(tally).collect(),
    }
}

fn stop_key(stop: &StopReason) -> &'static str {
    match stop {
        StopReason::Deadline => "deadline",
        StopReason::Iterations => "iterations",
        StopReason::Interrupted => "interrupted",
        StopReason::Optimal => "optimal",
        StopReason::Exhausted => "exhausted",
        StopReason::Failed(_) => "failed",
    }
}
