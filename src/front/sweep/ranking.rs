//! Orders the configurations, and says which of them the runs cannot tell apart.

use std::collections::{BTreeMap, HashMap};

use super::statistics::{deviation, mean, p_value};
use super::{Manifest, Records};

/// The accepted chance of calling any configuration worse than the leader when it is not.
const SIGNIFICANCE: f64 = 0.05;

pub(crate) struct Ranking<'a> {
    pub(super) manifest: &'a Manifest,
    /// Best first; the first has a score.
    pub(super) rows: Vec<Row>,
    pub(super) finished: usize,
    pub(super) failed: usize,
}

/// One configuration. Scores are percent above each instance's best cost, as geometric means.
#[derive(Debug)]
pub(super) struct Row {
    pub candidate: usize,
    /// `None` if every run failed.
    pub score: Option<f64>,
    /// The score of each seed alone.
    pub by_seed: Vec<f64>,
    /// Failed runs where another configuration found a plan.
    pub failed: usize,
    /// The leader, or not shown to be worse than it.
    pub leading: bool,
}

/// All configurations on one instance and seed.
struct Round {
    seed: usize,
    /// For each configuration, the logarithm of its cost over the instance's best.
    excess: Vec<Option<f64>>,
}

impl<'a> Ranking<'a> {
    /// `None` until there is a round that every configuration has finished, and one with a plan.
    pub fn new(manifest: &'a Manifest, records: &Records) -> Option<Self> {
        let rounds = rounds(manifest, records);
        let mut rows: Vec<_> =
            (0..manifest.candidates.len()).map(|at| Row::new(at, &rounds)).collect();
        let score = |row: &Row| row.score.unwrap_or(f64::INFINITY);
        rows.sort_by(|a, b| a.failed.cmp(&b.failed).then(score(a).total_cmp(&score(b))));

        let &Row { candidate: leader, failed, .. } =
            rows.first().filter(|row| row.score.is_some())?;
        // Bonferroni's correction: among many rivals, one would seem worse by luck.
        let threshold = SIGNIFICANCE / (rows.len() - 1).max(1) as f64;
        for row in &mut rows {
            let behind = |round: &Round| Some(round.excess[row.candidate]? - round.excess[leader]?);
            let differences: Vec<_> = rounds.iter().filter_map(behind).collect();
            row.leading = row.failed == failed && p_value(&differences) >= threshold;
        }
        let failed = records.values().filter(|record| record.cost().is_none()).count();
        Some(Self { manifest, rows, finished: records.len(), failed })
    }

    /// Whether the leader is clear, in a sentence.
    pub(super) fn verdict(&self) -> String {
        match self.rows.iter().filter(|row| row.leading).count() {
            _ if self.rows.len() == 1 => {
                "There is one configuration, and nothing to compare it with.".into()
            }
            1 => "The leader is clearly ahead of the rest.".into(),
            leaders => format!(
                "No clear winner: the {leaders} leaders cannot be told apart by these runs."
            ),
        }
    }

    /// The leader's configuration, ready for `--config`.
    pub fn winner(&self) -> String {
        let leader = self.rows[0].candidate;
        let candidate = &self.manifest.candidates[leader];
        // Results of a later version may hold keys that this one cannot describe.
        let body =
            candidate.config().map_or_else(|_| candidate.to_toml(), |config| config.to_toml());
        format!(
            "# First in a sweep, after {} of its {} runs: {}\n# {}\n\
             # The budget and thread count are the sweep's; --seconds and --threads override them.\n\n{body}",
            self.finished,
            self.manifest.run_count(),
            self.manifest.label(leader),
            self.verdict(),
        )
    }
}

impl Row {
    fn new(candidate: usize, rounds: &[Round]) -> Self {
        let percent = |logs: &[f64]| mean(logs).map(|log| 100.0 * log.exp_m1());
        let logs = |rounds: &[Round]| -> Vec<f64> {
            rounds.iter().filter_map(|round| round.excess[candidate]).collect()
        };
        let seeds = rounds.chunk_by(|a, b| a.seed == b.seed);
        let solved = logs(rounds);
        Self {
            candidate,
            score: percent(&solved),
            by_seed: seeds.filter_map(|rounds| percent(&logs(rounds))).collect(),
            failed: rounds.len() - solved.len(),
            leading: false,
        }
    }

    /// The standard deviation of the score over seeds, in percentage points.
    pub fn spread(&self) -> Option<f64> {
        deviation(&self.by_seed)
    }
}

/// The rounds that compare the configurations fairly: finished by all, and solved by some.
fn rounds(manifest: &Manifest, records: &Records) -> Vec<Round> {
    let mut best = HashMap::new();
    let mut costs: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    for run in manifest.runs() {
        let Some(record) = records.get(&run.id) else { continue };
        // An instance without services costs nothing.
        let cost = record.cost().map(|cost| cost.max(1) as f64);
        costs.entry((run.seed, run.instance)).or_default().insert(run.candidate, cost);
        if let Some(cost) = cost {
            best.entry(run.instance).and_modify(|best| *best = cost.min(*best)).or_insert(cost);
        }
    }
    costs.retain(|_, costs| {
        costs.len() == manifest.candidates.len() && costs.values().any(Option::is_some)
    });
    let round = |((seed, instance), costs): (_, BTreeMap<_, Option<f64>>)| Round {
        seed,
        excess: costs.into_values().map(|cost| Some((cost? / best[&instance]).ln())).collect(),
    };
    costs.into_iter().map(round).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{manifest, records};
    use super::*;

    fn standings(ranking: &Ranking) -> Vec<(usize, bool)> {
        ranking.rows.iter().map(|row| (row.candidate, row.leading)).collect()
    }

    #[test]
    fn instances_weigh_alike_whatever_they_cost() {
        let manifest = manifest(2, 2, 1);
        let costs = [[1_000_000, 121], [1_010_000, 100]];
        let records = records(&manifest, |run| Some(costs[run.candidate][run.instance]));
        let ranking = Ranking::new(&manifest, &records).unwrap();
        assert_eq!(ranking.rows[0].candidate, 1);
        assert!((ranking.rows[1].score.unwrap() - 10.0).abs() < 1e-9);
        assert_eq!(ranking.rows[1].spread(), None);
    }

    #[test]
    fn noise_is_a_tie_and_a_steady_gap_is_not() {
        let manifest = manifest(3, 1, 4);
        let costs = [[120, 123, 121, 122], [100, 104, 101, 103], [103, 100, 104, 102]];
        let records = records(&manifest, |run| Some(costs[run.candidate][run.seed]));
        let ranking = Ranking::new(&manifest, &records).unwrap();
        assert_eq!(standings(&ranking), [(1, true), (2, true), (0, false)]);
        assert!(ranking.verdict().contains("2 leaders cannot be told apart"));
        assert!((ranking.rows[0].spread().unwrap() - (10.0f64 / 3.0).sqrt()).abs() < 1e-9);
    }

    #[test]
    fn failing_never_helps_and_an_unsolvable_instance_hurts_no_one() {
        let manifest = manifest(2, 3, 2);
        let records = records(&manifest, |run| match (run.candidate, run.instance) {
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
            records(&manifest, |run| Some([[100, 900], [110, 900]][run.candidate][run.seed]));
        records.remove(&runs[2].id);
        let ranking = Ranking::new(&manifest, &records).unwrap();
        assert_eq!((ranking.rows[0].candidate, ranking.rows[0].score), (0, Some(0.0)));
        records.remove(&runs[0].id);
        assert!(Ranking::new(&manifest, &records).is_none());
    }
}
