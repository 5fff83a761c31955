//! From a plan to files: sheets, maps, pages and statistics.

#[cfg(feature = "study")]
mod answers;
#[cfg(feature = "import")]
pub(crate) mod compare;
#[cfg(feature = "study")]
pub(crate) mod cut;
#[cfg(feature = "study")]
pub(crate) mod draft;
#[cfg(feature = "study")]
pub(crate) mod folder;
#[cfg(feature = "study")]
pub(crate) mod gnpy;
#[cfg(feature = "report")]
pub(crate) mod report;
#[cfg(feature = "study")]
mod sections;
#[cfg(feature = "study")]
mod sheets;
#[cfg(feature = "cli")]
pub(crate) mod stats;
#[cfg(feature = "import")]
pub(crate) mod stored;
#[cfg(feature = "report")]
pub(crate) mod trace;
#[cfg(feature = "import")]
pub(crate) mod write;
