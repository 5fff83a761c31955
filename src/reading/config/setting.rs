//! One value for one key, as a file, `--set` or a sweep gives it.

use std::str::FromStr;

use toml::Value;

use crate::model::config::schema::Parameter;
use crate::model::config::{Config, ConfigError};
use crate::model::names::Names;
use crate::model::quote::shortened;
use crate::reading::format::thousands::refuse_ambiguous;

/// The keys of earlier releases. Their values are ignored, with a note, wherever they are given.
const RETIRED: &[&str] = &["flow_share", "fresh_pair_share"];

/// A parameter and a value of its type, within its range; or a retired key with any value.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub key: &'static str,
    pub value: Value,
}

impl Setting {
    /// Takes `2` for `2.0`, and `1e6` for a million.
    pub fn new(key: &str, value: &Value) -> Result<Self, ConfigError> {
        if let Some(key) = RETIRED.iter().find(|&&retired| retired == key) {
            return Ok(Self { key, value: value.clone() });
        }
        let parameter = Parameter::named(key)?;
        let whole = Self::is_count(key);
        let refuse = || {
            let kind = if whole { "a whole number" } else { "a number" };
            let Parameter { least, most, .. } = parameter;
            let value = shortened(value);
            ConfigError(format!("`{key}` is {value}, expected {kind} from {least} to {most}"))
        };
        let number = value.as_float().or(value.as_integer().map(|integer| integer as f64));
        let number = number.ok_or_else(refuse)?;
        parameter.admit(number)?;
        let value = match value {
            _ if !whole => Value::Float(number),
            Value::Integer(_) => value.clone(),
            _ if number.fract() == 0.0 => Value::Integer(number as i64),
            _ => return Err(refuse()),
        };
        Ok(Self { key: parameter.key, value })
    }

    /// Whether `key` takes only whole numbers, so that nobody writes it with three decimals.
    pub fn is_count(key: &str) -> bool {
        Config::default().to_table().get(key).is_some_and(Value::is_integer)
    }

    pub fn is_retired(&self) -> bool {
        RETIRED.contains(&self.key)
    }
}

impl FromStr for Setting {
    type Err = ConfigError;

    /// Reads `key=value`.
    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let Some((key, value)) = text.split_once('=') else {
            let text = shortened(text);
            return Err(ConfigError(format!("`{text}` has no value, expected key=value")));
        };
        let (key, text) = (key.trim(), value.trim());
        if Self::is_count(key) {
            refuse_ambiguous(text).map_err(|why| ConfigError(format!("`{key}`: {why}")))?;
        }
        // Rust reads `.5` and `5.`, which TOML refuses.
        let value = text.parse().or_else(|_| text.parse().map(Value::Float));
        Self::new(key, &value.unwrap_or_else(|_| text.into()))
    }
}

impl Parameter {
    fn named(key: &str) -> Result<Self, ConfigError> {
        if let Some(parameter) = Config::PARAMETERS.iter().find(|known| known.key == key) {
            return Ok(*parameter);
        }
        let nearest = Names::of(Config::PARAMETERS.iter().map(|known| known.key)).nearest(key, 1);
        let (key, nearest) = (shortened(key), Config::PARAMETERS[nearest[0]].key);
        Err(ConfigError(format!("unknown key `{key}`; the nearest valid key is `{nearest}`")))
    }
}
