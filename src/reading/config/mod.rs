//! A run's parameters from TOML and from `key=value`.

mod setting;
mod text;

pub(crate) use setting::Setting;
pub(crate) use text::{Entries, TomlText};
