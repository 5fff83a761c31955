//! One reader for each format of a network.

pub(super) mod edge_list;
pub(super) mod gml;
mod gnpy;
mod graphml;
pub(super) mod json;
mod link;
mod link_table;
mod map;
mod node_link;
mod positions;
mod record;
mod records;
mod requests;
pub(super) mod sndlib;
mod xml;
mod yed;

use super::Options;
use super::document::Document;
use super::table::{Grid, Table};
use super::topology::Topology;
use crate::model::study::notes::Notes;
use link::LINK_FIELDS;
use xml::{Kind, Xml};

pub(super) use gnpy::requests::in_table as requests_in_table;
pub(super) use map::{Layer, NameColumns, Point};
pub(super) use record::Record;
pub(super) use requests::{Request, Requests};

/// The sites of a separate list or layer. A map takes them, since its lines end at them.
pub(super) type Listed = Option<Vec<Point>>;

pub(super) fn read(
    document: &Document,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, String> {
    document.require_workbook_for(options.sheets.links.as_ref())?;
    let records = match document {
        Document::Workbook(workbook) => {
            return match gnpy::workbook::sheets(workbook, options) {
                Some(sheets) => gnpy::workbook::read(sheets, options, notes),
                None => link_table::read_sheet(workbook, listed, options, notes),
            };
        }
        Document::Table(text) => {
            return link_table::read(Grid::readings(text), listed, options, notes);
        }
        Document::EdgeList(text) => {
            let table = Table::of_records(&edge_list::read(text)?, &LINK_FIELDS, options)?;
            return link_table::read_rows(table, options, notes);
        }
        Document::Json(json) => {
            if let Some(network) = gnpy::json::network_in(json) {
                return gnpy::json::read(network, notes);
            } else if map::is_map(json) {
                return map::read(Layer::of_json(json, options)?, listed, options, notes);
            }
            node_link::read(json, options, notes)?
        }
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            match xml.kind()? {
                Kind::GraphMl => graphml::read(&xml, notes)?,
                Kind::Sndlib => sndlib::from_xml(&xml)?.into_records(notes),
                Kind::Kml => {
                    return map::read(Layer::of_kml(&xml, options, notes)?, listed, options, notes);
                }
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

/// The features of `document`, if it is GeoJSON or KML.
pub(super) fn layer_in<'a>(
    document: &Document,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Option<Layer<'a>>, String> {
    match document {
        Document::Json(json) if map::is_map(json) => Layer::of_json(json, options).map(Some),
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            (xml.kind()? == Kind::Kml).then(|| Layer::of_kml(&xml, options, notes)).transpose()
        }
        _ => Ok(None),
    }
}

/// The demands of SNDlib, TopoHub or GNPy in `document`, if it has any.
pub(super) fn requests_in(
    document: &Document,
    notes: &mut Notes,
) -> Result<Option<Requests>, String> {
    let requests = match document {
        Document::Sndlib(text) => Some(sndlib::from_native(text)?.into_requests(notes)?),
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            (xml.kind()? == Kind::Sndlib)
                .then(|| sndlib::from_xml(&xml)?.into_requests(notes))
                .transpose()?
        }
        Document::Json(json) => match gnpy::requests::in_json(json)? {
            None => node_link::demands(json, notes)?,
            found => found,
        },
        _ => None,
    };
    Ok(requests.filter(|requests| !requests.list.is_empty()))
}
