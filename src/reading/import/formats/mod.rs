//! One reader for each format of a network.

pub(super) mod edge_list;
pub(super) mod gml;
pub(super) mod gnpy;
pub(super) mod graphml;
pub(super) mod json;
mod link;
mod link_table;
pub(super) mod map;
mod node_link;
mod positions;
mod record;
mod records;
pub(super) mod requests;
pub(super) mod sndlib;
pub(super) mod xml;
mod yed;

use super::document::Document;
use super::table::Table;
use super::topology::Topology;
use super::{Options, Refusal};
use crate::model::study::notes::Notes;
use crate::reading::schema::Kind;
use link::LINK_FIELDS;
use requests::Requests;

pub(crate) use map::{Feature, Layer, Point};
pub(crate) use record::Record;
pub(crate) use records::Records;

/// The sites of a separate list or layer. A map takes them, since its lines end at them.
pub(crate) type Listed = Option<Vec<Point>>;

pub(crate) fn read(
    document: &Document,
    listed: &mut Listed,
    options: &Options,
    notes: &mut Notes,
) -> Result<Topology, Refusal> {
    document.require_workbook_for(options.sheet(Kind::Links))?;
    match document {
        Document::Workbook(_) | Document::Table(_) => {
            match gnpy::workbook::sheets(document, options) {
                Some(sheets) => gnpy::workbook::read(sheets, options, notes),
                None => link_table::read(document, listed, options, notes),
            }
        }
        Document::EdgeList(edges) => link_table::read_rows(
            Table::of_records(edges, Kind::Links, &LINK_FIELDS, options)?,
            notes,
        ),
        Document::Graph(records) => records.topology(options, notes),
        Document::Map(features) => {
            map::read(Layer::of_features(features, Kind::Links, options)?, listed, notes)
        }
        Document::Sndlib(network) => network.records(notes).topology(options, notes),
        Document::Json(json) => match gnpy::json::network_in(json) {
            Some(network) => Ok(gnpy::json::read(network, notes)?),
            None => node_link::read(json, options, notes)?.topology(options, notes),
        },
    }
}

/// The demands of SNDlib, TopoHub or GNPy in `document`, if it has any.
pub(crate) fn requests_in(
    document: &Document,
    notes: &mut Notes,
) -> Result<Option<Requests>, String> {
    let requests = match document {
        Document::Sndlib(network) => Some(network.requests(notes)?),
        Document::Json(json) => match gnpy::requests::in_json(json, notes) {
            None => node_link::demands(json, notes)?,
            found => found,
        },
        _ => None,
    };
    Ok(requests.filter(|requests| !requests.list.is_empty()))
}
