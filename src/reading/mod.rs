//! From files and tables to the model.

pub(crate) mod config;
pub(crate) mod format;
#[cfg(feature = "import")]
pub mod import;
mod rules;
#[cfg(feature = "import")]
mod schema;
#[cfg(feature = "sites")]
pub(crate) mod sites;
#[cfg(feature = "import")]
pub(crate) mod study;
