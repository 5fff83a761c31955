//! One declaration gives each parameter its field, default, range and documentation.

/// A key of the configuration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub key: &'static str,
    /// The heading of its group: the stage that it acts in.
    pub stage: &'static str,
    /// The field's documentation, a line at a time.
    pub meaning: &'static [&'static str],
    pub least: f64,
    pub most: f64,
}

/// A configuration that cannot be used. The message names the key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub(crate) String);

impl Parameter {
    pub fn admit(&self, value: f64) -> Result<(), ConfigError> {
        let Self { key, least, most, .. } = *self;
        if (least..=most).contains(&value) {
            return Ok(());
        }
        let value = crate::model::quote::shortened(value);
        Err(ConfigError(format!("`{key}` is {value}, expected {least} to {most}")))
    }
}

macro_rules! parameters {
    ($($stage:literal {
        $($(#[doc = $doc:literal])+ $key:ident: $kind:ty = $default:expr, $least:literal..=$most:literal;)+
    })+) => {
        /// Every parameter of a run. Start from [`Config::default`] and set what you need.
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Config {
            $($($(#[doc = $doc])+ pub $key: $kind,)+)+
        }

        impl Default for Config {
            fn default() -> Self {
                Self { $($($key: $default,)+)+ }
            }
        }

        impl Config {
            pub(crate) const PARAMETERS: &[$crate::model::config::schema::Parameter] = &[$($(
                $crate::model::config::schema::Parameter {
                    key: stringify!($key),
                    stage: $stage,
                    meaning: &[$($doc),+],
                    least: $least as f64,
                    most: $most as f64,
                },
            )+)+];

            /// Refuses the first value that is out of its range.
            pub fn validate(&self) -> Result<(), $crate::model::config::ConfigError> {
                let values = [$($(self.$key as f64,)+)+];
                Self::PARAMETERS.iter().zip(values).try_for_each(|(key, value)| key.admit(value))
            }
        }
    };
}
pub(crate) use parameters;
