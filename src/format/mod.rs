//! Files in and out: the contest's instances and plans, and the statistics of a run.

mod digest;
mod error;
mod instance;
mod numbers;
mod plan;
pub(crate) mod spreadsheet;
pub(crate) mod stats;
pub(crate) mod text;

pub(crate) use digest::digest;
pub use error::FormatError;
pub(crate) use instance::beyond_contest_limits;
pub(crate) use plan::{Declared, PlanFile};
