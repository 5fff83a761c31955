//! Tells a file's format by its content, since names such as `.json`, `.xml` and `.txt` do not.

use serde_json::Value;

use super::formats::{
    Feature, Record, Records, edge_list, gml, gnpy, graphml, json, map, sndlib, xml,
};
use super::table::Grid;
use super::workbook::{self, Package, Test, Workbook};
use super::{Options, Refusal, Source};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::schema::Kind;

/// A file, parsed once for all that it may hold.
pub(crate) enum Document {
    Workbook(Workbook),
    /// CSV, or a list split by blanks.
    Table(String),
    /// NetworkX's, with attributes.
    EdgeList(Vec<Record>),
    /// GML or GraphML.
    Graph(Records),
    /// GeoJSON, KML or the Open Fibre Data Standard.
    Map(Vec<Feature>),
    Sndlib(sndlib::Network),
    /// That of GNPy, or node-link JSON.
    Json(Value),
}

/// Whether a table has a file to itself, or may lie beside the links.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holder {
    OwnFile,
    Topology,
}

impl Document {
    pub fn open(file: &Source, options: &Options, notes: &mut Notes) -> Result<Self, Refusal> {
        let text = match workbook::open(&file.bytes)? {
            Some(Package::Workbook(workbook)) => return Ok(Self::Workbook(workbook)),
            Some(Package::Kmz(mut parts)) => {
                let main = parts.iter().position(|(name, _)| name == "doc.kml").unwrap_or(0);
                let (name, bytes) = parts.remove(main);
                for (other, _) in parts {
                    notes.warn_of_case("other KML files in the archive, not read", quoted(&other));
                }
                let text = Source::new(name, bytes).text(options.encoding, notes)?;
                return Ok(Self::of_xml(&text, notes)?);
            }
            None => file.text(options.encoding, notes)?,
        };
        // JSON under a comment or a code fence is broken JSON, not a table.
        let is_preamble = |line: &&str| line.is_empty() || line.starts_with(['/', '`']);
        let first_line = text.lines().map(str::trim).find(|line| !is_preamble(line));
        Ok(match first_line.and_then(|line| line.chars().next()) {
            Some('<') => Self::of_xml(&text, notes)?,
            Some('{') => match json::parse(&text)? {
                json if map::geojson::is_map(&json) && gnpy::json::network_in(&json).is_none() => {
                    Self::Map(map::geojson::read(&json)?)
                }
                json => Self::Json(json),
            },
            _ if sndlib::is_native(&text) => Self::Sndlib(sndlib::from_native(&text)?),
            _ if gml::is_gml(&text) => Self::Graph(gml::read(&text)?),
            _ if edge_list::is_edge_list(&text) => Self::EdgeList(edge_list::read(&text)?),
            _ => Self::Table(text),
        })
    }

    fn of_xml(text: &str, notes: &mut Notes) -> Result<Self, String> {
        const NET2PLAN: &str = "this is a Net2Plan design (.n2p), not SNDlib, and it is not read; \
            export its links as a table of source, target and km";
        let xml = xml::Xml::parse(text)?;
        let (root, has) = (xml.root().tag_name(), |name| xml::child(xml.root(), name).is_some());
        let is_sndlib =
            root.namespace().is_some_and(|uri| uri.contains("sndlib")) || has("networkStructure");
        let is_net2plan = ["layer", "node", "physicalTopology", "demandSet"].into_iter().any(has);
        match root.name().to_lowercase().as_str() {
            "graphml" => graphml::read(&xml, notes).map(Self::Graph),
            "kml" => map::kml::read(&xml, notes).map(Self::Map),
            "network" if is_sndlib => sndlib::from_xml(&xml).map(Self::Sndlib),
            "network" if is_net2plan => Err(NET2PLAN.into()),
            name => {
                Err(format!("XML of the kind {}, expected graphml, KML or SNDlib", quoted(name)))
            }
        }
    }

    /// The readings of its table of this `kind`, if it has one. The `tests` choose among sheets,
    /// as in [`Workbook::find`].
    pub fn table(
        &self,
        kind: Kind,
        holder: Holder,
        tests: [Test; 2],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Option<Vec<Grid>>, Refusal> {
        self.require_workbook_for(options.sheet(kind))?;
        let sheet = match (self, holder) {
            (Self::Table(text), Holder::OwnFile) => return Ok(Some(Grid::readings(text))),
            (Self::Workbook(book), Holder::OwnFile) => {
                Some(book.require(kind, tests, options, notes)?)
            }
            (Self::Workbook(book), Holder::Topology) => book.find(kind, tests, options, notes)?,
            _ => None,
        };
        Ok(sheet.map(|sheet| vec![sheet.grid.clone()]))
    }

    /// A sheet that was asked for is never passed over in silence.
    pub fn require_workbook_for(&self, sheet: Option<&String>) -> Result<(), String> {
        match (self, sheet) {
            (Self::Workbook(_), _) | (_, None) => Ok(()),
            (_, Some(sheet)) => {
                Err(format!("this is no workbook, so it has no sheet {}", quoted(sheet)))
            }
        }
    }
}
