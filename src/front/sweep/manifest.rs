//! A sweep spelled out. It is stored with the results, which can then be ranked without the sweep
//! file, the instances or the version that ran them.

use std::collections::BTreeMap;

use toml::Value;

use super::{FORMAT_VERSION, Spec, Subject, Versioned};
use crate::model::config::{Config, ConfigError};
use crate::reading::config::TomlText;
use crate::reading::format::digest;

const MAX_RUNS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Manifest {
    version: u32,
    /// The version of fiberplan that does the runs.
    pub(super) solver: String,
    /// Tells apart executables of one version. Empty in results that were stored without it.
    #[serde(default)]
    pub build: String,
    pub(super) varied: Vec<String>,
    pub(super) seeds: Vec<u64>,
    pub(super) instances: Vec<Case>,
    #[serde(rename = "configs")]
    pub(super) candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Case {
    pub name: String,
    /// Of the instance's numbers and of any rules, whatever the layout of their files.
    pub digest: String,
}

/// Every parameter but the seed. It is not a [`Config`], whose keys change with the version.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Candidate(pub BTreeMap<String, Value>);

/// One configuration on one instance with one seed; the three are positions in the manifest.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Differs whenever the solver's build, a parameter, the instance, the rules or the seed does.
    pub id: String,
    pub(super) candidate: usize,
    pub(super) instance: usize,
    pub(super) seed: usize,
}

impl Manifest {
    pub fn new(
        spec: &Spec,
        base: &Config,
        instances: &[Subject],
        build: String,
    ) -> Result<Self, ConfigError> {
        let manifest = Self {
            version: FORMAT_VERSION,
            solver: env!("CARGO_PKG_VERSION").into(),
            build,
            varied: spec.varied_keys.iter().map(|&key| key.into()).collect(),
            seeds: spec.seeds.clone(),
            instances: instances.iter().map(Case::new).collect(),
            candidates: spec.configs(base)?.iter().map(Candidate::new).collect(),
        };
        manifest.validated().map_err(ConfigError)
    }

    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let text = TomlText(text);
        text.parse_any_size::<Versioned>()?.admit().map_err(ConfigError)?;
        text.parse_any_size::<Self>()?.validated().map_err(ConfigError)
    }

    /// The same sweep, done by another executable.
    pub fn by(&self, build: &str) -> Self {
        Self { build: build.into(), ..self.clone() }
    }

    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a manifest holds only what TOML can")
    }

    pub fn run_count(&self) -> usize {
        self.candidates.len().saturating_mul(self.instances.len()).saturating_mul(self.seeds.len())
    }

    /// The most threads that one run takes.
    pub fn threads(&self) -> usize {
        let threads = self.candidates.iter().filter_map(|candidate| candidate.number("threads"));
        threads.fold(1.0, f64::max) as usize
    }

    /// All configurations meet on one instance and seed before any goes on, so that part of a
    /// sweep can be ranked. Their order rotates, so that no shard keeps getting the same ones.
    pub fn runs(&self) -> Vec<Run> {
        let digests: Vec<_> = self.candidates.iter().map(Candidate::digest).collect();
        let solver = format!("{}{}", self.solver, self.build);
        let run = |index: usize| {
            let round = index / digests.len();
            let candidate = (index + round) % digests.len();
            let (seed, instance) = (round / self.instances.len(), round % self.instances.len());
            let parts = [&solver, &digests[candidate], &self.instances[instance].digest];
            let id = digest(format!("{} {} {} {}", parts[0], parts[1], parts[2], self.seeds[seed]));
            Run { id, candidate, instance, seed }
        };
        (0..self.run_count()).map(run).collect()
    }

    /// `key=value` for each varied key.
    pub(super) fn label(&self, candidate: usize) -> String {
        let candidate = &self.candidates[candidate];
        let parts = self.varied.iter().map(|key| format!("{key}={}", candidate.text(key)));
        parts.reduce(|label, part| label + " " + &part).unwrap_or("(nothing varied)".into())
    }

    fn validated(self) -> Result<Self, String> {
        if !(1..=MAX_RUNS).contains(&self.run_count()) {
            return Err(format!(
                "the sweep has {} runs, expected 1 to {MAX_RUNS}",
                self.run_count()
            ));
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
    fn new(Subject { name, instance, rules }: &Subject) -> Self {
        Self { name: name.clone(), digest: instance.digest_under(rules) }
    }
}

impl Candidate {
    fn new(config: &Config) -> Self {
        Self(config.to_table().into_iter().filter(|(key, _)| key != "seed").collect())
    }

    /// Keys that this candidate lacks get their defaults.
    pub fn config(&self) -> Result<Config, ConfigError> {
        Config::from_toml(&self.to_toml())
    }

    pub fn to_toml(&self) -> String {
        self.0.iter().map(|(key, value)| format!("{key} = {value}\n")).collect()
    }

    pub fn text(&self, key: &str) -> String {
        self.0.get(key).map(Value::to_string).unwrap_or_default()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.0.get(key)?.clone().try_into().ok()
    }

    /// Stored results are found by this: it must not depend on how a library prints a float.
    fn digest(&self) -> String {
        let entry = |(key, value): (&String, &Value)| match value {
            Value::Float(number) => format!("{key}=f{};", number.to_bits()),
            other => format!("{key}={other};"),
        };
        digest(self.0.iter().map(entry).collect::<String>())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::super::testing::{chain, manifest};
    use super::*;

    fn free_edges() -> crate::Rules {
        crate::Rules::from_toml("prices.edge = 0", &chain(1).instance, &[]).unwrap()
    }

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
        assert_eq!(
            kept(|m| m.instances[0] = Case::new(&Subject { rules: free_edges(), ..chain(1) })),
            12
        );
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
