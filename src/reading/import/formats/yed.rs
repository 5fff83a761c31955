//! yEd's extension of GraphML, which keeps labels and positions in elements of its own.

use super::record::Record;
use super::xml::{self, Element};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::schema::number;

/// A box around other nodes.
pub(super) fn is_group(node: Element) -> bool {
    xml::attribute(node, "yfiles.foldertype").is_some()
}

pub(super) fn add_to_node(record: &mut Record, node: Element) {
    labels(node).for_each(|label| record.add("label", &label));
    if let Some(shape) = parts(node).find(|&part| xml::is_named(part, "Geometry")) {
        for axis in ["x", "y"] {
            let value = xml::attribute(shape, axis).unwrap_or_default();
            record.add(&format!("graphics {axis}"), value);
        }
    }
}

/// In a drawing, a link's length is written beside it. An attribute outranks that, but one of
/// the `defaults` does not.
pub(super) fn add_to_edge(
    record: &mut Record,
    edge: Element,
    defaults: &Record,
    notes: &mut Notes,
) {
    let has_length = record.length_title().is_some();
    for label in labels(edge).filter(|label| !label.trim().is_empty()) {
        let case = record.blame(quoted(label.trim()));
        record.add("label", &label);
        if !has_length && number::is_length(label.trim()) {
            record.add(defaults.length_title().unwrap_or("length"), &label);
            notes.case("edge labels read as lengths", case);
        } else {
            notes.case("edge labels not read as lengths", case);
        }
    }
}

fn labels(element: Element<'_>) -> impl Iterator<Item = String> {
    parts(element).filter_map(|part| match part.tag_name().name() {
        "NodeLabel" | "EdgeLabel" | "Label.Text" => Some(xml::text(part)),
        "Label" => xml::attribute(part, "Text").map(str::to_owned),
        _ => None,
    })
}

/// yEd's elements in the data of `element`, however deep.
fn parts(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let is_yed =
        |part: &Element| part.tag_name().namespace().is_some_and(|uri| uri.contains("yworks.com"));
    xml::children(element, "data").flat_map(|data| data.descendants()).filter(is_yed)
}
