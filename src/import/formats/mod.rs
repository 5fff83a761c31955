//! One reader for each topology format.

mod gml;
mod gnpy;
mod graphml;
mod json;
mod links_csv;
mod node_link;
mod positions;
mod records;

use super::Options;
use super::notes::Notes;
use super::topology::Topology;

/// Tells the format by the content, since names such as `.json`, `.xml` and `.txt` do not.
pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
    let start = text.trim_start();
    let records = if start.starts_with('<') {
        graphml::read(text, notes)?
    } else if start.starts_with('{') {
        let json = json::parse(text)?;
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
