//! TOML: a run's parameters, and the reading of keys that studies and rules share.

pub(crate) mod keys;
mod layers;
mod print;
mod setting;
mod text;

pub(crate) use layers::Layers;
pub(crate) use setting::Setting;
pub(crate) use text::{Entries, TomlText};
