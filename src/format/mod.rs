//! Files in and out: the contest's instances and plans, and the statistics of a run.

#[cfg(feature = "sites")]
mod digest;
#[cfg(feature = "study")]
pub(crate) mod draft;
mod error;
mod instance;
mod numbers;
mod plan;
pub(crate) mod quote;
mod size;
#[cfg(any(feature = "import", feature = "report"))]
pub(crate) mod spreadsheet;
#[cfg(feature = "cli")]
pub(crate) mod stats;
pub(crate) mod text;
pub(crate) mod thousands;

#[cfg(feature = "sites")]
pub(crate) use digest::{Digesting, digest};
pub use error::FormatError;
pub(crate) use instance::beyond_contest_limits;
pub(crate) use plan::{Declared, PlanFile};
pub(crate) use size::SizeLimit;
