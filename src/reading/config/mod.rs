//! A run's parameters from TOML and from `key=value`.

mod former;
mod layers;
mod print;
mod setting;
mod text;

pub(crate) use layers::Layers;
pub(crate) use setting::Setting;
pub(crate) use text::{Entries, TomlText};
