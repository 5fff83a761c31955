//! One reader for each topology format.

mod gml;
mod gnpy;
mod graphml;
mod links_csv;
mod node_link;
mod positions;
mod records;

use serde_json::Value;

use super::Options;
use super::notes::Notes;
use super::topology::Topology;

/// Tells the format by the content, since names such as `.json`, `.xml` and `.txt` do not.
pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
    let start = text.trim_start();
    let records = if start.starts_with('<') {
        graphml::read(text, notes)?
    } else if start.starts_with('{') {
        let json: Value =
            serde_json::from_str(text).map_err(|error| format!("broken JSON: {error}"))?;
        if let Some(network) = gnpy::network_in(&json) {
            return gnpy::read(network, notes);
        }
        node_link::read(&json, notes)?
    } else if gml::is_gml(text) {
        gml::read(text)?
    } else {
        return links_csv::read(text, options, notes);
    };
    records.into_topology(options.length_field.as_deref(), notes)
}

/// A JSON value as an attribute's text. NetworkX ids may be any value, tuples included.
fn json_text(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}
