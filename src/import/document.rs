//! Tells a file's syntax by its content, since names such as `.json`, `.xml` and `.txt` do not.

use serde_json::Value;

use super::formats::{gml, json, sndlib};
use super::notes::Notes;
use super::workbook::{self, Workbook};
use super::{Options, Source};

pub(super) enum Document {
    Workbook(Workbook),
    Json(Value),
    Xml(String),
    Gml(String),
    /// SNDlib's native format.
    Sndlib(String),
    /// CSV, or a list split by blanks.
    Table(String),
}

impl Document {
    pub fn open(file: &Source, options: &Options, notes: &mut Notes) -> Result<Self, String> {
        if let Some(workbook) = workbook::open(&file.bytes)? {
            return Ok(Self::Workbook(workbook));
        }
        let text = file.text(options.encoding, notes)?;
        // JSON under a comment or a code fence is broken JSON, not a table.
        let is_preamble = |line: &&str| line.is_empty() || line.starts_with(['/', '`']);
        let first_line = text.lines().map(str::trim).find(|line| !is_preamble(line));
        Ok(match first_line.and_then(|line| line.chars().next()) {
            Some('<') => Self::Xml(text),
            Some('{') => Self::Json(json::parse(&text)?),
            _ if sndlib::is_native(&text) => Self::Sndlib(text),
            _ if gml::is_gml(&text) => Self::Gml(text),
            _ => Self::Table(text),
        })
    }

    /// A sheet that was asked for is never passed over in silence.
    pub fn require_workbook_for(&self, sheet: Option<&String>) -> Result<(), String> {
        match (self, sheet) {
            (Self::Workbook(_), _) | (_, None) => Ok(()),
            (_, Some(sheet)) => Err(format!("this is no workbook, so it has no sheet {sheet:?}")),
        }
    }
}
