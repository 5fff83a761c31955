//! A result for people: a workbook, a map for a GIS, and the page.

mod geojson;
mod page;
pub(crate) mod sheet;
#[cfg(test)]
mod tests;
mod workbook;
