//! The values that one varied parameter may take.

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

    pub fn is_logarithmic(&self) -> bool {
        matches!(self, Self::Range(range) if range.bounds.log)
    }

    /// The value that lies `share` of the way along, from 0 to 1.
    pub fn at(&self, share: f64) -> Setting {
        match self {
            Self::List(values) => {
                values[((share * values.len() as f64) as usize).min(values.len() - 1)].clone()
            }
            Self::Range(range) => Setting { key: range.key, value: range.at(share) },
        }
    }

    /// How far along the nearest value to `number` lies: the inverse of [`Self::at`].
    pub fn share_of(&self, number: f64) -> f64 {
        match self {
            Self::List(values) => {
                let distance = |at: &usize| {
                    (values[*at].value.clone().try_into().unwrap_or(number) - number).abs()
                };
                let nearest = (0..values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
                (nearest.unwrap_or(0) as f64 + 0.5) / values.len() as f64
            }
            Self::Range(range) => range.share_of(number),
        }
    }
}

impl Range {
    /// Rounding down from one past the last whole number gives each its fair chance.
    fn end(&self) -> f64 {
        self.bounds.max + f64::from(u8::from(self.whole))
    }

    fn share_of(&self, number: f64) -> f64 {
        let (Bounds { min, max, log }, end) = (self.bounds, self.end());
        let middle = number.clamp(min, max) + (end - max) / 2.0;
        if log { (middle / min).log(end / min) } else { (middle - min) / (end - min) }
    }

    /// The value `share` of the way up, rounded so that people can read it.
    fn at(&self, share: f64) -> Value {
        let (Bounds { min, max, log }, end) = (self.bounds, self.end());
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

    fn values_at(key: &str, values: &str, shares: [f64; 3]) -> [String; 3] {
        let axis = Axis::new(key, &values.parse().unwrap()).unwrap();
        shares.map(|share| {
            let value = axis.at(share).value;
            assert_eq!(axis.at(axis.share_of(value.clone().try_into().unwrap())).value, value);
            value.to_string()
        })
    }

    #[test]
    fn a_range_is_covered_from_end_to_end_in_short_numbers() {
        let shares = [0.0, 0.5, 0.999_999];
        assert_eq!(values_at("threads", "{ min = 1, max = 3 }", shares), ["1", "2", "3"]);
        assert_eq!(values_at("seconds", "{ min = 1, max = 2 }", shares), ["1.0", "1.5", "2.0"]);
        assert_eq!(values_at("threads", "[8, 2, 4]", shares), ["8", "2", "4"]);
        let log = values_at("seconds", "{ min = 0.01, max = 10, log = true }", shares);
        assert_eq!(log, ["0.01", "0.316", "10.0"]);
    }
}
