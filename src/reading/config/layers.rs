//! Settings from several sources, of which each overrides those before it.

use std::collections::BTreeSet;

use toml::{Table, Value};

use super::Setting;
use crate::model::config::Config;

/// The settings of each source, such as a file and then the flags.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layers(pub Vec<Vec<Setting>>);

impl Layers {
    pub fn config(&self) -> Config {
        self.over(Config::default())
    }

    /// Keys that no source sets are as in `base`.
    pub fn over(&self, base: Config) -> Config {
        self.0.iter().fold(base, |config, layer| config.overridden_by(layer))
    }

    /// One for each retired key that is set.
    pub fn notes(&self) -> Vec<String> {
        let retired = self.0.iter().flatten().filter(|setting| setting.is_retired());
        let keys: BTreeSet<_> = retired.map(|setting| setting.key).collect();
        keys.into_iter().map(|key| format!("`{key}` is retired and has no effect")).collect()
    }
}

impl Config {
    /// A layer that gives `seconds` and no `iterations` asks for the clock, so it clears the
    /// iteration budget beneath it.
    pub(crate) fn overridden_by(&self, layer: &[Setting]) -> Self {
        let mut table = self.to_table();
        if layer.iter().any(|setting| setting.key == "seconds") {
            table["iterations"] = Value::Integer(0);
        }
        let settings = layer.iter().filter(|setting| !setting.is_retired());
        table.extend(settings.map(|setting| (setting.key.to_owned(), setting.value.clone())));
        table.try_into().expect("each setting has its key's type and range")
    }

    /// Every key with its value.
    pub(crate) fn to_table(&self) -> Table {
        Table::try_from(self).expect("a configuration is a flat table of numbers")
    }
}
