//! Tells a file's syntax by its content, since names such as `.json`, `.xml` and `.txt` do not.

use serde_json::Value;

use super::formats::{edge_list, gml, json, sndlib};
use super::workbook::{self, Package, Workbook};
use super::{Options, Refusal, Source};
use crate::model::study::notes::{Notes, quoted};

pub(crate) enum Document {
    Workbook(Workbook),
    Json(Value),
    Xml(String),
    Gml(String),
    /// SNDlib's native format.
    Sndlib(String),
    /// NetworkX's, with attributes.
    EdgeList(String),
    /// CSV, or a list split by blanks.
    Table(String),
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
                return Source::new(name, bytes).text(options.encoding, notes).map(Self::Xml);
            }
            None => file.text(options.encoding, notes)?,
        };
        // JSON under a comment or a code fence is broken JSON, not a table.
        let is_preamble = |line: &&str| line.is_empty() || line.starts_with(['/', '`']);
        let first_line = text.lines().map(str::trim).find(|line| !is_preamble(line));
        Ok(match first_line.and_then(|line| line.chars().next()) {
            Some('<') => Self::Xml(text),
            Some('{') => Self::Json(json::parse(&text)?),
            _ if sndlib::is_native(&text) => Self::Sndlib(text),
            _ if gml::is_gml(&text) => Self::Gml(text),
            _ if edge_list::is_edge_list(&text) => Self::EdgeList(text),
            _ => Self::Table(text),
        })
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
