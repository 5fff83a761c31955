//! From a plan to files: sheets, maps, pages and statistics.

#[cfg(feature = "import")]
pub(crate) mod compare;
#[cfg(feature = "study")]
pub(crate) mod cut;
#[cfg(feature = "study")]
pub(crate) mod draft;
#[cfg(feature = "study")]
pub(crate) mod folder;
#[cfg(feature = "study")]
mod geojson;
#[cfg(feature = "study")]
pub(crate) mod gnpy;
#[cfg(feature = "report")]
pub(crate) mod report;
#[cfg(feature = "study")]
mod sections;
#[cfg(feature = "import")]
pub(crate) mod sheet;
#[cfg(feature = "study")]
mod sheets;
#[cfg(feature = "cli")]
pub(crate) mod stats;
#[cfg(feature = "import")]
pub(crate) mod stored;
#[cfg(all(test, feature = "study"))]
mod tests;
#[cfg(feature = "cli")]
pub(crate) mod trace;
#[cfg(feature = "import")]
pub(crate) mod words;
#[cfg(feature = "study")]
mod workbook;
