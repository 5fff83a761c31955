//! Files in and out: the contest's instances and plans, and the statistics of a run.

#[cfg(feature = "sites")]
mod digest;
mod error;
mod instance;
mod numbers;
mod plan;
#[cfg(feature = "report")]
pub(crate) mod spreadsheet;
#[cfg(feature = "cli")]
pub(crate) mod stats;
pub(crate) mod text;

#[cfg(feature = "sites")]
pub(crate) use digest::digest;
pub use error::FormatError;
pub(crate) use instance::beyond_contest_limits;
pub(crate) use plan::{Declared, PlanFile};
