//! One reader for each topology format.

pub(super) mod geojson;
pub(super) mod gml;
mod gnpy;
mod graphml;
pub(super) mod json;
mod link_table;
mod node_link;
mod positions;
mod record;
mod records;
pub(super) mod sndlib;
mod xml;
mod yed;

use super::Options;
use super::document::Document;
use super::notes::Notes;
use super::table::Grid;
use super::topology::Topology;
use xml::{Kind, Xml};

pub(super) fn read(
    document: &Document,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    document.require_workbook_for(options.sheets.links.as_ref())?;
    let records = match document {
        Document::Workbook(workbook) => {
            return match gnpy::workbook::sheets(workbook, options) {
                Some(sheets) => gnpy::workbook::read(sheets, options, notes),
                None => link_table::read_sheet(workbook, options, notes),
            };
        }
        Document::Table(text) => return link_table::read(Grid::readings(text), options, notes),
        Document::Json(json) => {
            if let Some(network) = gnpy::json::network_in(json) {
                return gnpy::json::read(network, notes);
            } else if geojson::is_map(json) {
                return geojson::read(json, options, notes);
            }
            node_link::read(json, options, notes)?
        }
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            match xml.kind()? {
                Kind::GraphMl => graphml::read(&xml, notes)?,
                Kind::Sndlib => sndlib::from_xml(&xml)?.into_records(notes),
            }
        }
        Document::Gml(text) => gml::read(text)?,
        Document::Sndlib(text) => sndlib::from_native(text)?.into_records(notes),
    };
    records.into_topology(options, notes)
}

/// Whether the workbook's sheet of sites was read with its links.
pub(super) fn has_read_sites(document: &Document, options: &Options) -> bool {
    matches!(document, Document::Workbook(book) if gnpy::workbook::sheets(book, options).is_some())
}

/// The SNDlib network in `document`, if it is one.
pub(super) fn sndlib_in(document: &Document) -> Result<Option<sndlib::Network>, String> {
    match document {
        Document::Sndlib(text) => sndlib::from_native(text).map(Some),
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            (xml.kind()? == Kind::Sndlib).then(|| sndlib::from_xml(&xml)).transpose()
        }
        _ => Ok(None),
    }
}
