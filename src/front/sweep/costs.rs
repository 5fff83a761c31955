//! The costs of the finished runs, by configuration and round.

use std::collections::{BTreeMap, BTreeSet};

use super::paired::{Paired, mean};
use super::{Manifest, Records, Run};

/// How the costs of many runs become one figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Score {
    /// Their geometric mean, in which all instances weigh alike.
    #[default]
    Geometric,
    /// Their mean, as in the contest. Dear instances weigh more.
    Mean,
}

impl Score {
    /// For each pair of a cost and a reference, a share whose mean compares the two scores.
    pub fn shares(self, pairs: &[[f64; 2]]) -> impl Iterator<Item = f64> {
        let usual = mean(pairs.iter().map(|&[_, reference]| reference)).unwrap_or(1.0);
        pairs.iter().map(move |&[cost, reference]| match self {
            Self::Geometric => (cost / reference).ln(),
            Self::Mean => (cost - reference) / usual,
        })
    }

    pub fn percent(self, share: f64) -> f64 {
        100.0 * if self == Self::Geometric { share.exp_m1() } else { share }
    }

    /// Compares pairs of a cost and a reference, each with the number of its instance.
    pub fn paired(self, pairs: impl Iterator<Item = (usize, [f64; 2])>) -> Paired {
        let (instances, pairs): (Vec<_>, Vec<_>) = pairs.unzip();
        let mut differences = BTreeMap::<_, Vec<_>>::new();
        for (instance, share) in instances.into_iter().zip(self.shares(&pairs)) {
            differences.entry(instance).or_default().push(share);
        }
        Paired { score: self, differences }
    }
}

/// Stands for a cost of 0, to which nothing has a ratio.
const LEAST_COST: f64 = 1e-6;

pub(super) struct Costs {
    pub score: Score,
    /// By candidate and round. `None` is a failed run.
    runs: Vec<BTreeMap<usize, Option<f64>>>,
    /// By instance: the lowest cost of any run.
    best: Vec<f64>,
    /// The rounds in which some candidate found a plan.
    solved: BTreeSet<usize>,
}

impl Costs {
    pub fn new(manifest: &Manifest) -> Self {
        let best = vec![f64::INFINITY; manifest.instances.len()];
        Self { score: manifest.score, runs: Vec::new(), best, solved: BTreeSet::new() }
    }

    /// Takes in those of `runs` that are finished.
    pub fn add(&mut self, runs: &[Run], records: &Records) {
        for Run { id, candidate, round } in runs {
            let Some(record) = records.get(id) else { continue };
            let cost = record.cost().map(|cost| cost.max(LEAST_COST));
            self.runs.resize(self.runs.len().max(candidate + 1), BTreeMap::new());
            self.runs[*candidate].insert(*round, cost);
            if let Some(cost) = cost {
                let instance = self.instance_of(*round);
                self.best[instance] = self.best[instance].min(cost);
                self.solved.insert(*round);
            }
        }
    }

    pub fn instance_of(&self, round: usize) -> usize {
        round % self.best.len()
    }

    pub fn has_run(&self, candidate: usize, round: usize) -> bool {
        self.runs.get(candidate).is_some_and(|runs| runs.contains_key(&round))
    }

    /// `None` if the run has failed, or is not done.
    pub fn of(&self, candidate: usize, round: usize) -> Option<f64> {
        *self.runs.get(candidate)?.get(&round)?
    }

    /// The rounds that compare `candidates` fairly: finished by all, and solved by anyone.
    pub fn rounds_of(&self, candidates: &[usize]) -> Vec<usize> {
        let is_common = |round: &usize| candidates.iter().all(|&one| self.has_run(one, *round));
        self.solved.iter().copied().filter(is_common).collect()
    }

    /// The candidates that have finished the solved round which most have finished.
    pub fn fullest_round(&self) -> Vec<usize> {
        let field = |&round: &usize| -> Vec<_> {
            (0..self.runs.len()).filter(|&candidate| self.has_run(candidate, round)).collect()
        };
        self.solved.iter().rev().map(field).max_by_key(Vec::len).unwrap_or_default()
    }

    /// The `rounds` without a plan, of those in which another candidate found one.
    pub fn failures(&self, candidate: usize, rounds: &[usize]) -> usize {
        let solved = rounds.iter().filter(|round| self.solved.contains(round));
        solved.filter(|&&round| self.of(candidate, round).is_none()).count()
    }

    /// The score in percent above that of each instance's best cost. `None` without a plan.
    pub fn above_best(&self, candidate: usize, rounds: &[usize]) -> Option<f64> {
        let pair =
            |&round: &usize| Some([self.of(candidate, round)?, self.best[self.instance_of(round)]]);
        let pairs: Vec<_> = rounds.iter().filter_map(pair).collect();
        mean(self.score.shares(&pairs)).map(|share| self.score.percent(share))
    }

    /// Orders candidates: fewer failures come first, then lower scores, then earlier ones.
    pub fn standing(&self, candidate: usize, rounds: &[usize]) -> impl Ord + use<> {
        // The bits of floats from 0 upward are in their order.
        let score = self.above_best(candidate, rounds).map_or(u64::MAX, f64::to_bits);
        (self.failures(candidate, rounds), score, candidate)
    }

    /// On those of `rounds` in which both found a plan.
    pub fn paired(&self, candidate: usize, reference: usize, rounds: &[usize]) -> Paired {
        self.score.paired(rounds.iter().filter_map(|&round| {
            let pair = [self.of(candidate, round)?, self.of(reference, round)?];
            Some((self.instance_of(round), pair))
        }))
    }
}
