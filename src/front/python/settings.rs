//! Keywords as TOML, so that they pass the checks that a file does.

use std::path::PathBuf;

use pyo3::prelude::*;

use super::error::bad_input;
use crate::front::cli::read_config;
use crate::model::config::Config;
use crate::reading::config::Setting;

/// `json` is an object without nulls.
pub(super) fn table(json: &str) -> PyResult<toml::Table> {
    serde_json::from_str(json)
        .map_err(|error| bad_input(format_args!("a setting cannot be used: {error}")))
}

/// The settings of the config `file`, under each of the `layers` in turn. Unless one of them sets
/// the time, it is `seconds`.
pub(super) fn config(seconds: f64, file: Option<PathBuf>, layers: &[String]) -> PyResult<Config> {
    let mut base = file.map(|path| read_config(&path)).transpose()?.unwrap_or_default();
    if base.seconds == Config::default().seconds {
        base.seconds = seconds;
    }
    layers.iter().try_fold(base, |config, layer| {
        let settings = table(layer)?.into_iter().map(|(key, value)| Setting::new(&key, &value));
        let settings: Result<Vec<_>, _> = settings.collect();
        settings.and_then(|settings| config.with(&settings)).map_err(bad_input)
    })
}

/// The name, default, range and meaning of each parameter, as JSON.
#[pyfunction]
pub(super) fn parameters() -> String {
    let defaults = Config::default().to_table();
    let rows = Config::PARAMETERS.iter().map(|parameter| {
        serde_json::json!({
            "name": parameter.key,
            "default": defaults.get(parameter.key),
            "least": parameter.least,
            "most": parameter.most,
            "meaning": parameter.meaning.concat().trim(),
        })
    });
    rows.collect::<serde_json::Value>().to_string()
}
