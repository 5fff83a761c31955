//! A sweep spelled out. It is stored with the results, which can then be ranked without the sweep
//! file, the instances or the version that ran them.

use std::collections::{BTreeMap, HashSet};

use super::candidate::Candidate;
use super::costs::Score;
use super::race::RaceLog;
use super::{FORMAT_VERSION, MAX_RUNS, Spec, Subject, Versioned};
use crate::model::config::{Config, ConfigError};
use crate::reading::config::TomlText;
use crate::reading::format::digest;

/// Fields are only ever added, and a new one has a default.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Manifest {
    version: u32,
    /// The version of fiberplan that does the runs.
    pub(super) solver: String,
    /// Tells apart executables of one version. Empty in results that were stored without it.
    #[serde(default)]
    pub build: String,
    /// The N of `--shard I/N`, by which a merge names the slices that it lacks.
    pub slices: Option<usize>,
    pub(super) varied: Vec<String>,
    /// The varied keys that are drawn on a logarithmic scale.
    #[serde(default)]
    pub(super) logarithmic: Vec<String>,
    #[serde(default)]
    pub(super) score: Score,
    /// The candidate with nothing varied, if it takes part.
    pub(super) baseline: Option<usize>,
    pub(super) seeds: Vec<u64>,
    pub(super) race: Option<RaceLog>,
    pub(super) instances: Vec<Case>,
    #[serde(rename = "configs")]
    pub(super) candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Case {
    pub name: String,
    /// Of all that a run is given, whatever the layout of its files.
    pub digest: String,
}

/// One configuration in one round.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Differs whenever the solver's build, a parameter, the instance, the rules or the seed does.
    pub id: String,
    /// A position in the manifest.
    pub(super) candidate: usize,
    /// Rounds go through all instances with the first seed, then with the second, and so on.
    pub(super) round: usize,
}

impl Manifest {
    /// Of a race, this is its state before the first run.
    pub fn new(
        spec: &Spec,
        base: &Config,
        instances: &[Subject],
        build: String,
    ) -> Result<Self, ConfigError> {
        let base = base.overridden_by(&spec.fixed);
        let mut candidates: Vec<_> =
            spec.points.iter().map(|point| Candidate::new(&base, point)).collect();
        let mut seen = HashSet::new();
        candidates.retain(|candidate| seen.insert(candidate.digest()));
        let (axes, baseline) = (spec.space.axes.iter(), Candidate::new(&base, &[]));
        let mut manifest = Self {
            version: FORMAT_VERSION,
            solver: env!("CARGO_PKG_VERSION").into(),
            build,
            slices: None,
            varied: axes.clone().map(|axis| axis.key().into()).collect(),
            logarithmic: axes
                .filter(|axis| axis.is_logarithmic())
                .map(|axis| axis.key().into())
                .collect(),
            score: spec.score,
            baseline: candidates.iter().position(|candidate| *candidate == baseline),
            seeds: spec.seeds.clone(),
            race: None,
            instances: instances.iter().map(Case::new).collect(),
            candidates,
        };
        if let Some(race) = spec.race {
            manifest.race = Some(RaceLog::new(race, &spec.space, &manifest, baseline)?);
            manifest.seeds.clear();
        }
        manifest.validated().map_err(ConfigError)
    }

    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let text = TomlText(text);
        text.parse_any_size::<Versioned>()?.admit().map_err(ConfigError)?;
        text.parse_any_size::<Self>()?.validated().map_err(ConfigError)
    }

    /// The same sweep, as the executable of `other` did it and cut it into slices.
    pub fn done_like(&self, other: &Self) -> Self {
        Self { build: other.build.clone(), slices: other.slices, ..self.clone() }
    }

    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a manifest holds only what TOML can")
    }

    pub fn run_count(&self) -> usize {
        match &self.race {
            Some(race) => race.rounds.iter().map(Vec::len).sum(),
            None => self.candidates.len().saturating_mul(self.round_count()),
        }
    }

    /// The most threads that one run takes.
    pub fn threads(&self) -> usize {
        let threads = self.candidates.iter().filter_map(|candidate| candidate.number("threads"));
        threads.fold(1.0, f64::max) as usize
    }

    /// Round by round, so that part of a sweep can be ranked.
    pub fn runs(&self) -> Vec<Run> {
        let of_candidate = |candidate| match &self.race {
            Some(race) => self.runs_of(candidate, &race.rounds[candidate]),
            None => self.runs_of(candidate, &Vec::from_iter(0..self.round_count())),
        };
        let mut runs: Vec<_> = (0..self.candidates.len()).flat_map(of_candidate).collect();
        runs.sort_by_key(|run| run.round);
        runs
    }

    pub(super) fn runs_of(&self, candidate: usize, rounds: &[usize]) -> Vec<Run> {
        let Self { solver, build, .. } = self;
        let parameters = self.candidates[candidate].digest();
        let run = |&round: &usize| {
            let (instance, seed) = (&self.instances[self.instance_of(round)], self.seed_of(round));
            let id = digest(format!("{solver}{build} {parameters} {} {seed}", instance.digest));
            Run { id, candidate, round }
        };
        rounds.iter().map(run).collect()
    }

    pub(super) fn round_count(&self) -> usize {
        self.instances.len().saturating_mul(self.seeds.len())
    }

    pub(super) fn instance_of(&self, round: usize) -> usize {
        round % self.instances.len()
    }

    pub(super) fn seed_of(&self, round: usize) -> u64 {
        self.seeds[round / self.instances.len()]
    }

    /// Whether `round` belongs to the final test of a race.
    pub(super) fn is_final(&self, round: usize) -> bool {
        let test = self.race.as_ref().and_then(|race| race.final_test);
        test.is_some_and(|test| round >= test.first_round)
    }

    pub(super) fn round_name(&self, round: usize) -> String {
        format!("{}, seed {}", self.instances[self.instance_of(round)].name, self.seed_of(round))
    }

    /// `key=value` for each varied key.
    pub(super) fn label(&self, candidate: usize) -> String {
        let candidate = &self.candidates[candidate];
        let parts = self.varied.iter().map(|key| format!("{key}={}", candidate.text(key)));
        parts.reduce(|label, part| label + " " + &part).unwrap_or("(nothing varied)".into())
    }

    fn validated(self) -> Result<Self, String> {
        let (candidates, rounds) = (self.candidates.len(), self.round_count());
        if self.baseline.is_some_and(|baseline| baseline >= candidates)
            || self.race.as_ref().is_some_and(|race| !race.fits(candidates, rounds))
        {
            return Err("it refers to a configuration or a seed that it does not list".into());
        }
        let runs = self.run_count();
        if runs > MAX_RUNS || self.instances.is_empty() || (runs == 0 && self.race.is_none()) {
            return Err(format!("the sweep has {runs} runs, expected 1 to {MAX_RUNS}"));
        }
        let mut names = BTreeMap::new();
        for Case { name, digest } in &self.instances {
            if let Some(first) = names.insert(digest, name) {
                return Err(format!("{first} and {name} are the same instance: list it once"));
            }
        }
        Ok(self)
    }
}

impl Case {
    fn new(subject: &Subject) -> Self {
        Self { name: subject.name.clone(), digest: subject.digest() }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{chain, manifest};
    use super::*;

    fn ids(manifest: &Manifest) -> HashSet<String> {
        manifest.runs().into_iter().map(|run| run.id).collect()
    }

    #[test]
    fn a_run_is_known_by_build_parameters_instance_and_seed() {
        let original = manifest(3, 2, 4);
        assert_eq!(ids(&original).len(), 24);
        let kept = |change: fn(&mut Manifest)| {
            let mut changed = original.clone();
            change(&mut changed);
            ids(&changed).intersection(&ids(&original)).count()
        };
        assert_eq!(kept(|m| m.solver = "9.9.9".into()), 0);
        assert_eq!(kept(|m| m.build = "other".into()), 0);
        assert_eq!(kept(|m| drop(m.candidates[0].0.insert("max_added".into(), 7.into()))), 16);
        assert_eq!(kept(|m| m.instances[0] = Case::new(&chain(9))), 12);
        assert_eq!(kept(|m| m.instances[0] = Case::new(&chain(1))), 24);
        assert_eq!(kept(|m| m.seeds[0] = 99), 18);
        assert_eq!(kept(|m| m.instances[0].name = "moved.txt".into()), 24);
        assert_eq!(kept(|m| m.candidates.reverse()), 24);
    }

    #[test]
    fn a_manifest_survives_a_round_trip() {
        let mut original = manifest(3, 2, 4);
        original.candidates[0].0.insert("seconds".into(), (0.1 + 0.2).into());
        assert_eq!(Manifest::parse(&original.to_toml()), Ok(original));
    }
}
