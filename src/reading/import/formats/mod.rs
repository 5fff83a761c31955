//! One reader for each format of a network.

pub(crate) mod edge_list;
pub(crate) mod gml;
mod gnpy;
mod graphml;
pub(crate) mod json;
mod link;
mod link_table;
mod map;
mod node_link;
mod positions;
mod record;
mod records;
mod requests;
pub(crate) mod sndlib;
mod xml;
mod yed;

use super::document::Document;
use super::table::{Grid, Table};
use super::topology::Topology;
use super::{Options, Refusal};
use crate::model::study::notes::Notes;
use crate::reading::schema::Kind;
use link::LINK_FIELDS;
use xml::{Kind as Dialect, Xml};

pub(crate) use gnpy::requests::in_table as requests_in_table;
pub(crate) use map::{Layer, NameColumns, Point};
pub(crate) use record::Record;
pub(crate) use requests::{Request, Requests};

/// The sites of a separate list or layer. A map takes them, since its lines end at them.
pub(crate) type Listed = Option<Vec<Point>>;

pub(crate) fn read(
    document: &Document,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, Refusal> {
    document.require_workbook_for(options.sheet(Kind::Links))?;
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
            let table =
                Table::of_records(&edge_list::read(text)?, Kind::Links, &LINK_FIELDS, options)?;
            return link_table::read_rows(table, notes);
        }
        Document::Json(json) => {
            if let Some(network) = gnpy::json::network_in(json) {
                return Ok(gnpy::json::read(network, notes)?);
            } else if map::is_map(json) {
                return map::read(Layer::of_json(json, Kind::Links, options)?, listed, notes);
            }
            node_link::read(json, options, notes)?
        }
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            match xml.kind()? {
                Dialect::GraphMl => graphml::read(&xml, notes)?,
                Dialect::Sndlib => sndlib::from_xml(&xml)?.into_records(notes),
                Dialect::Kml => {
                    return map::read(
                        Layer::of_kml(&xml, Kind::Links, options, notes)?,
                        listed,
                        notes,
                    );
                }
            }
        }
        Document::Gml(text) => gml::read(text)?,
        Document::Sndlib(text) => sndlib::from_native(text)?.into_records(notes),
    };
    records.into_topology(options, notes)
}

/// Whether the workbook's sheet of sites was read with its links.
pub(crate) fn has_read_sites(document: &Document, options: &Options) -> bool {
    matches!(document, Document::Workbook(book) if gnpy::workbook::sheets(book, options).is_some())
}

/// The features of `document`, if it is GeoJSON or KML.
pub(crate) fn layer_in<'a>(
    document: &Document,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Option<Layer<'a>>, String> {
    match document {
        Document::Json(json) if map::is_map(json) => {
            Layer::of_json(json, Kind::Sites, options).map(Some)
        }
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            (xml.kind()? == Dialect::Kml)
                .then(|| Layer::of_kml(&xml, Kind::Sites, options, notes))
                .transpose()
        }
        _ => Ok(None),
    }
}

/// The demands of SNDlib, TopoHub or GNPy in `document`, if it has any.
pub(crate) fn requests_in(
    document: &Document,
    notes: &mut Notes,
) -> Result<Option<Requests>, String> {
    let requests = match document {
        Document::Sndlib(text) => Some(sndlib::from_native(text)?.into_requests(notes)?),
        Document::Xml(text) => {
            let xml = Xml::parse(text)?;
            (xml.kind()? == Dialect::Sndlib)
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
