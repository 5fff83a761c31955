//! A result for people: a workbook, a map for a GIS, and the page.

mod geojson;
mod page;
mod sheet;
#[cfg(test)]
mod tests;
mod workbook;
