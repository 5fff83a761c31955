//! The contest's instances and plans as text, and what all readers share.

#[cfg(feature = "sites")]
mod digest;
mod error;
mod instance;
mod numbers;
mod plan;
mod size;
#[cfg(any(feature = "import", feature = "report"))]
pub(crate) mod spreadsheet;
pub(crate) mod text;
pub(crate) mod thousands;

#[cfg(feature = "sites")]
pub(crate) use digest::{Digesting, digest};
pub use error::FormatError;
pub(crate) use instance::beyond_contest_limits;
pub(crate) use plan::{Declared, PlanFile};
pub(crate) use size::SizeLimit;
