//! What a race has done so far, as the manifest stores it.

use crate::front::sweep::Manifest;
use crate::front::sweep::candidate::Candidate;
use crate::front::sweep::space::Space;
use crate::front::sweep::spec::RaceSpec;
use crate::model::config::ConfigError;
use crate::reading::format::digest;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(in crate::front::sweep) struct RaceLog {
    /// A digest of all that steers the race, but for `max_runs`.
    origin: String,
    /// Each `max_runs` that it has been given, rising. A longer race repeats the shorter ones from
    /// their stored runs, and goes on from there.
    pub max_runs: Vec<usize>,
    /// The candidates that are not dropped and have run every round.
    pub survivors: Vec<usize>,
    /// By candidate: the rounds that it has been given.
    pub rounds: Vec<Vec<usize>>,
    /// Set once the race has a winner.
    pub final_test: Option<FinalTest>,
    /// The configuration with nothing varied, whether or not it takes part.
    pub baseline: Candidate,
}

/// The winner against the baseline, on seeds that the race has not used.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(in crate::front::sweep) struct FinalTest {
    pub winner: usize,
    /// If this is the winner, the test has no runs.
    pub baseline: usize,
    /// This round and all later ones are the test's.
    pub first_round: usize,
}

impl RaceLog {
    /// Refuses a `max_runs` that is too small for a race.
    pub fn new(
        spec: RaceSpec,
        space: &Space,
        manifest: &Manifest,
        baseline: Candidate,
    ) -> Result<Self, ConfigError> {
        let (instances, listed) = (manifest.instances.len(), manifest.candidates.len());
        let first_round = listed + if spec.draws_first { 2 } else { 0 };
        let is_enough = |max_runs| spec.runs_before_test(max_runs, instances) >= first_round;
        if let Some(max_runs) = spec.max_runs.filter(|&max_runs| !is_enough(max_runs)) {
            let least = (max_runs..).find(|&more| is_enough(more)).unwrap_or_default();
            return Err(ConfigError(format!(
                "`max_runs` is {max_runs}, but the first round and the final test take {least} runs"
            )));
        }
        let origin =
            format!("{} {space:?} {baseline:?} {:?}", manifest.to_toml(), spec.final_seeds);
        Ok(Self {
            origin: digest(origin),
            max_runs: spec.max_runs.into_iter().collect(),
            survivors: Vec::new(),
            rounds: vec![Vec::new(); listed],
            final_test: None,
            baseline,
        })
    }

    /// Whether it refers only to so many candidates and rounds.
    pub fn fits(&self, candidates: usize, rounds: usize) -> bool {
        let tested = self.final_test.iter().flat_map(|test| [&test.winner, &test.baseline]);
        self.rounds.len() == candidates
            && self.rounds.iter().flatten().all(|&round| round < rounds)
            && self.survivors.iter().chain(tested).all(|&candidate| candidate < candidates)
    }
}

impl Manifest {
    /// If `earlier` is the same race with a smaller `max_runs`, this one will go on from it.
    pub fn go_on_from(&mut self, earlier: &Self) {
        let (Some(race), Some(earlier)) = (&mut self.race, &earlier.race) else { return };
        if let (&[max_runs], true) = (&race.max_runs[..], race.origin == earlier.origin) {
            let shorter = earlier.max_runs.iter().copied().filter(|&runs| runs < max_runs);
            race.max_runs = shorter.chain([max_runs]).collect();
        }
    }

    /// Of a race, with its final test.
    pub fn max_runs(&self) -> Option<usize> {
        self.race.as_ref()?.max_runs.last().copied()
    }
}
