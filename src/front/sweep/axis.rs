//! The values that one varied parameter may take.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use toml::Value;

use crate::model::config::ConfigError;
use crate::model::quote::{relayed, shortened};
use crate::reading::config::Setting;

#[derive(Clone, Debug)]
pub(super) enum Axis {
    /// Never empty.
    List(Vec<Setting>),
    Range(Range),
}

#[derive(Clone, Debug)]
pub(super) struct Range {
    key: &'static str,
    whole: bool,
    bounds: Bounds,
}

#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Bounds {
    min: f64,
    max: f64,
    /// Sample evenly on a logarithmic scale.
    #[serde(default)]
    log: bool,
}

impl Axis {
    /// Reads a list, `{ min, max, log }`, or a single value.
    pub fn new(key: &str, value: &Value) -> Result<Self, ConfigError> {
        let refuse = |why: &str| ConfigError(format!("`{}`: {why}", shortened(key)));
        match value {
            Value::Array(values) if values.is_empty() => Err(refuse("the list is empty")),
            Value::Array(values) => values
                .iter()
                .map(|value| Setting::new(key, value))
                .collect::<Result<_, _>>()
                .map(Self::List),
            Value::Table(_) => {
                let bounds: Bounds =
                    value.clone().try_into().map_err(|why| refuse(&relayed(why.message())))?;
                Setting::new(key, &bounds.min.into())?;
                let Setting { key, value } = Setting::new(key, &bounds.max.into())?;
                if bounds.min >= bounds.max {
                    return Err(refuse("`min` must be below `max`"));
                }
                if bounds.log && bounds.min <= 0.0 {
                    return Err(refuse("with `log`, `min` must be above 0"));
                }
                Ok(Self::Range(Range { key, whole: value.is_integer(), bounds }))
            }
            _ => Ok(Self::List(vec![Setting::new(key, value)?])),
        }
    }

    pub fn key(&self) -> &'static str {
        match self {
            Self::List(values) => values[0].key,
            Self::Range(range) => range.key,
        }
    }

    pub fn sample(&self, random: &mut Random) -> Setting {
        match self {
            Self::List(values) => values[random.random_range(0..values.len())].clone(),
            Self::Range(range) => Setting { key: range.key, value: range.at(random.random()) },
        }
    }
}

impl Range {
    /// The value `share` of the way up, rounded so that people can read it.
    fn at(&self, share: f64) -> Value {
        let Bounds { min, max, log } = self.bounds;
        // Rounding down from one past the end gives each whole number its fair chance.
        let end = if self.whole { max + 1.0 } else { max };
        let value = if log { min * (end / min).powf(share) } else { min + (end - min) * share };
        if self.whole {
            return Value::Integer(value.clamp(min, max) as i64);
        }
        let magnitude = if log { value.min(max - min) } else { max - min };
        let decimals = (2.0 - magnitude.log10().floor()) as usize;
        Value::Float(format!("{value:.decimals$}").parse().unwrap_or(value).clamp(min, max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values_at(key: &str, range: &str, shares: [f64; 3]) -> [String; 3] {
        let Ok(Axis::Range(range)) = Axis::new(key, &range.parse().unwrap()) else { panic!() };
        shares.map(|share| range.at(share).to_string())
    }

    #[test]
    fn a_range_is_covered_from_end_to_end_in_short_numbers() {
        let shares = [0.0, 0.5, 0.999_999];
        assert_eq!(values_at("threads", "{ min = 1, max = 3 }", shares), ["1", "2", "3"]);
        assert_eq!(values_at("seconds", "{ min = 1, max = 2 }", shares), ["1.0", "1.5", "2.0"]);
        let log = values_at("seconds", "{ min = 0.01, max = 10, log = true }", shares);
        assert_eq!(log, ["0.01", "0.316", "10.0"]);
    }
}
