//! A result for people: a workbook, a map for a GIS, and the page.

#[cfg(feature = "study")]
mod geojson;
#[cfg(feature = "study")]
mod page;
pub(crate) mod sheet;
#[cfg(all(test, feature = "study"))]
mod tests;
#[cfg(feature = "study")]
mod workbook;
