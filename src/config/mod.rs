//! Every parameter of a run, with its meaning, default and range.

mod parameters;
mod rules;
mod schema;
mod setting;
mod text;

pub use parameters::Config;
pub use schema::ConfigError;
pub(crate) use setting::Setting;
pub(crate) use text::{Entries, TomlText};
