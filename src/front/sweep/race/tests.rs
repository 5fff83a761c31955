//! Races on made-up costs, which take no time.

use std::collections::HashSet;

use super::super::testing::{manifest_of, noise, record, records};
use super::super::{Manifest, Ranking, Records, Run, Spec};
use super::race;

const RANGES: &str = "[vary]\nreheat = { min = 0, max = 1 }\ntolerance = { min = 0, max = 1 }";

/// In percent above the optimum, which is at 0.3 for each varied key.
fn excess(manifest: &Manifest, candidate: usize) -> f64 {
    let values =
        manifest.varied.iter().filter_map(|key| manifest.candidates[candidate].number(key));
    values.map(|value| 100.0 * (value - 0.3).powi(2)).sum()
}

/// With noise of up to 1%. Instances differ in cost, and in how much the parameters matter.
fn cost(manifest: &Manifest, run: &Run) -> Option<u64> {
    let size = 1.0 + manifest.instance_of(run.round) as f64;
    Some((1e6 * size * (100.0 + size * excess(manifest, run.candidate) + noise(run))) as u64)
}

/// Adds up to `most` records to `stored`. Returns whether the race came to its end.
fn advance(spec: &Spec, manifest: &mut Manifest, stored: &mut Records, most: usize) -> bool {
    let limit = stored.len().saturating_add(most);
    let mut obtain = |manifest: &Manifest, runs: &[Run]| {
        for run in runs {
            if !stored.contains_key(&run.id) && stored.len() == limit {
                return Err(());
            }
            stored.extend([record(manifest, run, cost(manifest, run))]);
        }
        Ok(runs.iter().map(|run| (run.id.clone(), stored[&run.id].clone())).collect())
    };
    race(spec, manifest, &mut obtain).is_ok()
}

fn raced(text: &str, instances: u32) -> (Manifest, Records) {
    let (spec, mut manifest) = manifest_of(&format!("race = true\n{text}"), instances);
    let mut stored = Records::new();
    assert!(advance(&spec, &mut manifest, &mut stored, usize::MAX));
    (manifest, stored)
}

fn winner(manifest: &Manifest, records: &Records) -> usize {
    Ranking::new(manifest, records).unwrap().rows[0].candidate
}

#[test]
fn a_race_picks_the_winner_of_the_grid_in_half_the_runs() {
    for first_seed in (0..200).step_by(10) {
        let seeds: Vec<_> = (first_seed..first_seed + 6).collect();
        let text = format!(
            "seeds = {seeds:?}\n[vary]\nreheat = [0, 0.3, 0.35, 0.7]\ntolerance = [0.3, 0.6, 0.9]"
        );
        let (grid, (manifest, stored)) = (manifest_of(&text, 2).1, raced(&text, 2));
        let all = records(&grid, |run| cost(&grid, run));
        assert_eq!(winner(&manifest, &stored), winner(&grid, &all));
        assert!(2 * stored.len() <= all.len(), "{} of {}", stored.len(), all.len());
    }
}

#[test]
fn draws_close_in_on_the_optimum() {
    let sum_of = |excess: &dyn Fn(u64) -> f64| (0..10).map(excess).sum::<f64>();
    let keys = ["reheat", "tolerance", "eject_share", "polish_share"];
    let ranges = keys.map(|key| format!("vary.{key} = {{ min = 0, max = 1 }}\n")).concat();
    let by_race = sum_of(&|seed| {
        let (manifest, stored) =
            raced(&format!("max_runs = 300\nsample_seed = {seed}\n{ranges}"), 2);
        excess(&manifest, winner(&manifest, &stored))
    });
    let by_sample = sum_of(&|seed| {
        let sample = manifest_of(&format!("samples = 150\nsample_seed = {seed}\n{ranges}"), 2).1;
        excess(&sample, winner(&sample, &records(&sample, |run| cost(&sample, run))))
    });
    assert!(by_race < 0.5 * by_sample, "{by_race} against {by_sample}");
}

#[test]
fn any_budget_is_nearly_spent_and_never_exceeded() {
    for (instances, more) in
        [(1, ""), (3, "baseline = true"), (2, "seeds = 1"), (2, "samples = 5"), (4, "")]
    {
        for max_runs in (10..150).step_by(7) {
            let (manifest, stored) =
                raced(&format!("max_runs = {max_runs}\n{more}\n{RANGES}"), instances);
            assert!(
                (max_runs * 3 / 5..=max_runs).contains(&stored.len()),
                "{more} {max_runs}: {}",
                stored.len()
            );
            assert_eq!(stored.len(), manifest.run_count());
            let test = manifest.race.as_ref().unwrap().final_test.unwrap();
            assert_eq!(test.winner, winner(&manifest, &stored));
            assert_eq!(Manifest::parse(&manifest.to_toml()).as_ref(), Ok(&manifest));
        }
    }
}

#[test]
fn the_final_test_has_seeds_of_its_own_and_an_interval() {
    let (manifest, stored) = raced(&format!("max_runs = 100\nseeds = [1, 1_000_001]\n{RANGES}"), 2);
    let seeds = |is_final: bool| -> HashSet<_> {
        let runs =
            manifest.runs().into_iter().filter(|run| manifest.is_final(run.round) == is_final);
        runs.map(|run| manifest.seed_of(run.round)).collect()
    };
    assert!(seeds(true).len() == 3 && seeds(true).is_disjoint(&seeds(false)));
    let ranking = Ranking::new(&manifest, &stored).unwrap();
    let [low, high] = ranking.final_test.unwrap().versus.all.unwrap().interval.unwrap();
    assert!(low < high && high < 0.0);
}

#[test]
fn a_race_that_is_stopped_again_and_again_ends_the_same() {
    let text = format!("max_runs = 100\n{RANGES}");
    let (spec, start) = manifest_of(&format!("race = true\n{text}"), 2);
    let (mut manifest, mut stored) = (start.clone(), Records::new());
    while !advance(&spec, &mut manifest, &mut stored, 7) {
        assert!(Ranking::new(&manifest, &stored).unwrap().to_string().contains("provisional"));
        manifest = start.clone();
    }
    assert!((manifest, stored) == raced(&text, 2));
}

#[test]
fn a_larger_budget_goes_on_from_a_smaller_one() {
    let (shorter, mut stored) = raced(&format!("max_runs = 80\n{RANGES}"), 2);
    let (spec, mut longer) = manifest_of(&format!("race = true\nmax_runs = 160\n{RANGES}"), 2);
    longer.go_on_from(&shorter);
    assert!(advance(&spec, &mut longer, &mut stored, usize::MAX));
    let kept: HashSet<_> = longer.runs().into_iter().map(|run| run.id).collect();
    assert!(shorter.runs().iter().all(|run| shorter.is_final(run.round) || kept.contains(&run.id)));
    assert!((130..=160).contains(&kept.len()));
}

#[test]
fn the_winner_has_run_on_every_instance() {
    let (manifest, stored) = raced(&format!("max_runs = 400\n{RANGES}"), 16);
    assert!(Ranking::new(&manifest, &stored).unwrap().rows[0].runs >= 16);
    assert!(stored.len() <= 400);
}

#[test]
fn a_space_that_runs_out_ends_the_draws() {
    let (manifest, _) = raced("max_runs = 500\nvary.exchange_depth = { min = 1, max = 3 }", 1);
    assert!(manifest.candidates.len() <= 4 && manifest.run_count() < 500);
}
