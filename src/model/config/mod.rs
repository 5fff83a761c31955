//! Every parameter of a run, with its meaning, default and range.

mod parameters;
pub(crate) mod schema;

pub use parameters::Config;
pub use schema::ConfigError;
