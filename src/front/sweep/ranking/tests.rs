use super::super::costs::Score;
use super::super::testing::{manifest, manifest_of, noise, records};
use super::*;
use crate::Config;

fn standings(ranking: &Ranking) -> Vec<(usize, bool)> {
    ranking.rows.iter().map(|row| (row.candidate, row.leading)).collect()
}

#[test]
fn instances_weigh_alike_unless_the_score_is_the_mean() {
    let manifest = manifest(2, 2, 1);
    let costs = [[1_000_000, 121], [1_010_000, 100]];
    let records = records(&manifest, |run| Some(costs[run.candidate][run.round]));
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!(ranking.rows[0].candidate, 1);
    assert!((ranking.rows[1].score.unwrap() - 10.0).abs() < 1e-9);
    assert_eq!(ranking.rows[1].spread(), None);
    assert_eq!(ranking.rows[1].mean_cost, Some(500_060.5));

    let mut as_the_contest = manifest.clone();
    as_the_contest.score = Score::Mean;
    assert_eq!(Ranking::new(&as_the_contest, &records).unwrap().rows[0].candidate, 0);
}

#[test]
fn noise_is_a_tie_and_a_steady_gap_is_not() {
    let manifest = manifest(3, 1, 4);
    let costs = [[120, 123, 121, 122], [100, 104, 101, 103], [103, 100, 104, 102]];
    let records = records(&manifest, |run| Some(costs[run.candidate][run.round]));
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!(standings(&ranking), [(1, true), (2, true), (0, false)]);
    assert!(ranking.verdict().contains("2 leaders cannot be told apart"));
    assert!((ranking.rows[0].spread().unwrap() - (10.0f64 / 3.0).sqrt()).abs() < 1e-9);
}

#[test]
fn failing_never_helps_and_an_unsolvable_instance_hurts_no_one() {
    let manifest = manifest(2, 3, 2);
    let records =
        records(&manifest, |run| match (run.candidate, manifest.instance_of(run.round)) {
            (_, 2) | (0, 1) => None,
            (candidate, _) => Some(100 + 50 * candidate as u64),
        });
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!(standings(&ranking), [(1, true), (0, false)]);
    assert_eq!([ranking.rows[0].failed, ranking.rows[1].failed, ranking.failed], [0, 2, 6]);
    assert!(ranking.verdict().contains("clearly ahead"));
}

#[test]
fn only_rounds_that_all_have_finished_count() {
    let manifest = manifest(2, 1, 2);
    let runs = manifest.runs();
    let mut records =
        records(&manifest, |run| Some([[100, 900], [110, 900]][run.candidate][run.round]));
    records.remove(&runs[3].id);
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!((ranking.rows[0].candidate, ranking.rows[0].score), (0, Some(0.0)));
    records.remove(&runs[1].id);
    let text = Ranking::new(&manifest, &records).unwrap().to_string();
    assert!(text.contains("provisional") && text.contains("leaves out 1 of"), "{text}");
}

#[test]
fn six_losses_of_six_end_the_leaders_however_many_others_there_are() {
    let manifest = manifest(40, 1, 6);
    let records = records(&manifest, |run| {
        Some(match run.candidate {
            0 => 1000,
            1 => [1001, 1002, 1001, 1003, 1140, 1009][run.round],
            _ => [900, 1300][run.round % 2],
        })
    });
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!(ranking.rows.iter().filter(|row| row.leading).count(), 1);
    assert!(ranking.verdict().contains("38 lower"), "{}", ranking.verdict());
}

#[test]
fn a_listed_default_is_the_baseline_and_each_row_is_compared_with_it() {
    let text = format!("seeds = 2\nvary.reheat = [0.123, {}]", Config::default().reheat);
    let manifest = manifest_of(&text, 2).1;
    let costs = [[90, 1100, 180, 2200], [100, 1000, 200, 2000]];
    let records = records(&manifest, |run| Some(costs[run.candidate][run.round]));
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert!(ranking.is_baseline(&ranking.rows[1]));
    let Versus { all, by_instance } = &ranking.rows[0].versus;
    let percents = [all.unwrap().percent, by_instance[0].unwrap(), by_instance[1].unwrap()];
    assert_eq!(percents.map(|percent| format!("{percent:.2}")), ["-0.50", "-10.00", "10.00"]);
}

#[test]
fn what_always_loses_to_the_baseline_is_no_leader() {
    let manifest = manifest_of("baseline = true\nseeds = 6\nvary.reheat = [0.123, 0.456]", 1).1;
    let lucky = [700, 1200];
    let records = records(&manifest, |run| Some([1000, 1026, lucky[run.round % 2]][run.candidate]));
    let ranking = Ranking::new(&manifest, &records).unwrap();
    assert_eq!(standings(&ranking), [(2, true), (0, true), (1, false)]);
}

/// The line of each varied key. `reheat` moves the cost by 20%, and `tolerance` only reseeds it.
fn findings(text: &str, is_noisy: bool) -> impl Fn(&str) -> String + use<> {
    let manifest = manifest_of(text, 2).1;
    let records = records(&manifest, |run| {
        let value = |key| manifest.candidates[run.candidate].number(key).unwrap();
        let sign = [1.0, -1.0][run.round / 2 % 2];
        let luck = if is_noisy { noise(run) } else { sign * value("tolerance") };
        Some((1e4 * (100.0 + 20.0 * value("reheat") + luck)) as u64)
    });
    let text = Ranking::new(&manifest, &records).unwrap().to_string();
    move |key| text.lines().find(|line| line.starts_with(key)).unwrap().into()
}

#[test]
fn a_grid_tells_what_mattered_from_noise_and_from_nothing() {
    let lists = "reheat = [0, 1]\ntolerance = [0, 1]\neject_share = [0, 0.5, 1]";
    let line = findings(&format!("seeds = 2\n[vary]\n{lists}"), false);
    assert!(line("reheat").contains("20.0") && line("reheat").contains("mattered"));
    assert!(line("tolerance").contains("within the noise"));
    assert!(line("eject_share").contains("changed nothing"));
}

#[test]
fn a_sample_tells_what_mattered_from_noise() {
    let ranges = "reheat = { min = 0, max = 1 }\ntolerance = { min = 0, max = 1 }";
    let line = findings(&format!("samples = 24\n[vary]\n{ranges}"), true);
    assert!(line("reheat").contains("mattered"));
    assert!(line("tolerance").contains("within the noise"));
}
