//! Keywords as TOML values, so that they pass the checks that a file does.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::prelude::*;

use super::error::bad_input;
use crate::front::cli::read_settings;
use crate::model::config::Config;
use crate::reading::config::{Layers, Setting};

pub(super) type Keywords = BTreeMap<String, Keyword>;

/// What `_settings.py` has made of a keyword's value.
#[derive(FromPyObject)]
pub(super) enum Keyword {
    Flag(bool),
    Whole(i64),
    Number(f64),
    Text(String),
    Table(Keywords),
    List(Vec<Keyword>),
}

/// A config file, and the keywords that override it in turn.
#[derive(FromPyObject)]
pub(super) struct Parameters(Option<PathBuf>, Vec<Keywords>);

pub(super) fn table(keywords: Keywords) -> toml::Table {
    keywords.into_iter().map(|(key, value)| (key, value.into())).collect()
}

impl From<Keyword> for toml::Value {
    fn from(keyword: Keyword) -> Self {
        match keyword {
            Keyword::Flag(flag) => flag.into(),
            Keyword::Whole(number) => number.into(),
            Keyword::Number(number) => number.into(),
            Keyword::Text(text) => text.into(),
            Keyword::Table(keywords) => table(keywords).into(),
            Keyword::List(items) => items.into(),
        }
    }
}

impl Parameters {
    pub fn layers(self) -> PyResult<Layers> {
        let Self(file, keywords) = self;
        let mut layers =
            vec![file.map(|path| read_settings(&path)).transpose()?.unwrap_or_default()];
        for layer in keywords {
            let settings = layer.into_iter().map(|(key, value)| Setting::new(&key, &value.into()));
            layers.push(settings.collect::<Result<_, _>>().map_err(bad_input)?);
        }
        Ok(Layers(layers))
    }
}

/// What a tuner needs to know of each parameter, as JSON.
#[pyfunction]
pub(super) fn parameters() -> String {
    let defaults = Config::default().to_table();
    let rows = Config::PARAMETERS.iter().map(|parameter| {
        serde_json::json!({
            "name": parameter.key,
            "default": defaults.get(parameter.key),
            "least": parameter.least,
            "most": parameter.most,
            "integer": Setting::is_count(parameter.key),
            "stage": parameter.stage,
            "main": Config::MAIN.contains(&parameter.key),
            "meaning": parameter.meaning.concat().trim(),
        })
    });
    rows.collect::<serde_json::Value>().to_string()
}
