//! A configuration as TOML text.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Spanned, Value};

use super::Setting;
use crate::model::config::{Config, ConfigError};
use crate::model::quote::{relayed, shortened};
use crate::reading::format::{SizeLimit, thousands};

/// The keys of a TOML table, each with its place in the text.
pub(crate) type Entries = BTreeMap<Spanned<String>, Value>;

/// TOML text, read so that every error names its line.
#[derive(Clone, Copy)]
pub(crate) struct TomlText<'a>(pub &'a str);

impl TomlText<'_> {
    /// Refuses text above [`SizeLimit::SETTINGS`].
    pub fn parse<T: DeserializeOwned>(self) -> Result<T, ConfigError> {
        SizeLimit::SETTINGS
            .admit(self.0.len() as u64)
            .map_err(|why| ConfigError(why.to_string()))?;
        self.parse_any_size()
    }

    pub fn parse_any_size<T: DeserializeOwned>(self) -> Result<T, ConfigError> {
        toml::from_str(self.0).map_err(|error| self.explain(&error))
    }

    /// Refuses a number such as `50.000` under any key that `matters`, however deep.
    pub fn refuse_ambiguous(self, matters: impl Fn(&str) -> bool) -> Result<(), ConfigError> {
        let root = DeTable::parse(self.0).map_err(|error| self.explain(&error))?;
        let mut open: Vec<_> =
            root.get_ref().iter().map(|(key, value)| (key, value, false)).collect();
        while let Some((key, value, above)) = open.pop() {
            let counts = above || matters(key.get_ref());
            match value.get_ref() {
                DeValue::Table(table) => {
                    open.extend(table.iter().map(|(key, value)| (key, value, counts)))
                }
                DeValue::Array(list) => open.extend(list.iter().map(|value| (key, value, counts))),
                DeValue::Float(_) if counts => {
                    thousands::refuse_ambiguous(&self.0[value.span()]).map_err(|why| {
                        self.error_at(value, format_args!("`{}`: {why}", shortened(key.get_ref())))
                    })?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn explain(self, error: &toml::de::Error) -> ConfigError {
        let why = relayed(error.message());
        let Some(span) = error.span().filter(|span| span.end > 0) else { return ConfigError(why) };
        let line = self.0.lines().nth(self.line_at(span.start) - 1).unwrap_or_default();
        let found = shortened(line.trim());
        let value = found.split_once('=').map_or("", |(_, value)| value.trim());
        let is_grouped = value.starts_with(char::is_numeric) && thousands::has_groups(value);
        let advice = if is_grouped { "; write thousands as in 50000 or 50_000" } else { "" };
        self.error_at(&Spanned::new(span, ()), format_args!("{why}, in `{found}`{advice}"))
    }

    /// Checks each entry against the parameters.
    pub fn settings(self, entries: &Entries) -> Result<Vec<Setting>, ConfigError> {
        entries.iter().map(|(key, value)| self.setting(key, value)).collect()
    }

    fn setting(self, key: &Spanned<String>, value: &Value) -> Result<Setting, ConfigError> {
        Setting::new(key.get_ref(), value).map_err(|why| self.error_at(key, why))
    }

    /// Otherwise `[solver]` would be reported as a misspelled key.
    fn refuse_tables(self, entries: &Entries) -> Result<(), ConfigError> {
        let is_table =
            |value: &Value| value.is_table() || value.get(0).is_some_and(Value::is_table);
        let tables = entries.iter().filter(|(_, value)| is_table(value)).map(|(name, _)| name);
        let Some(first) = tables.min_by_key(|name| name.span().start) else { return Ok(()) };
        let name = shortened(first.get_ref());
        let why = format!(
            "`{name}` is a table, and a config has none: remove `[{name}]`, \
             so that each key stands at the top level, as in `seconds = 10`"
        );
        Err(self.error_at(first, why))
    }

    pub fn error_at<T>(self, place: &Spanned<T>, why: impl Display) -> ConfigError {
        ConfigError(format!("line {}: {why}", self.line_at(place.span().start)))
    }

    fn line_at(self, offset: usize) -> usize {
        1 + self.0.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }
}

impl Setting {
    /// Those of a config file.
    pub fn all_in(text: &str) -> Result<Vec<Self>, ConfigError> {
        let text = TomlText(text);
        let entries = text.parse()?;
        text.refuse_tables(&entries)?;
        text.refuse_ambiguous(Self::is_count)?;
        text.settings(&entries)
    }
}

impl Config {
    /// Reads any subset of the parameters; the others keep their defaults.
    ///
    /// ```
    /// let config = fiberplan::Config::from_toml("seconds = 5\nseed = 7")?;
    /// assert_eq!((config.seconds, config.seed), (5.0, 7));
    /// # Ok::<(), fiberplan::ConfigError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Names the line of an unknown key, of a value out of range, of a table, or of bad syntax.
    /// Refuses text above 4 MiB.
    pub fn from_toml(text: &str) -> Result<Self, ConfigError> {
        Ok(Self::default().overridden_by(&Setting::all_in(text)?))
    }
}
