//! One configuration of a sweep.

use std::collections::BTreeMap;

use toml::Value;

use crate::model::config::{Config, ConfigError};
use crate::reading::config::Setting;
use crate::reading::format::digest;

/// Every parameter but the seed. It is not a [`Config`], whose keys change with the version.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Candidate(pub BTreeMap<String, Value>);

impl Candidate {
    /// It never leaves its thread count to the machine: runs share the CPUs, and must compare
    /// across machines.
    pub fn new(base: &Config, point: &[Setting]) -> Self {
        let mut config = base.overridden_by(point);
        config.threads = config.threads.max(1);
        Self(config.to_table().into_iter().filter(|(key, _)| key != "seed").collect())
    }

    /// This one with the time, iterations and threads of `other`.
    pub fn with_budget_of(&self, other: &Self) -> Self {
        let is_budget = |key: &str| ["seconds", "iterations", "threads"].contains(&key);
        let entries = self.0.iter().chain(other.0.iter().filter(|(key, _)| is_budget(key)));
        Self(entries.map(|(key, value)| (key.clone(), value.clone())).collect())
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
    pub fn digest(&self) -> String {
        let entry = |(key, value): (&String, &Value)| match value {
            Value::Float(number) => format!("{key}=f{};", number.to_bits()),
            other => format!("{key}={other};"),
        };
        digest(self.0.iter().map(entry).collect::<String>())
    }
}
