//! SNDlib's networks, which have coordinates but no lengths, and whose demands are volumes.

mod native;
mod xml;

use super::record::Record;
use super::records::Records;
use crate::import::notes::Notes;
use crate::import::number;
use crate::sites::Coordinates;

pub(super) use native::from_native;
pub(in crate::import) use native::is_native;
pub(super) use xml::from_xml;

#[derive(Default)]
pub(in crate::import) struct Network {
    nodes: Vec<Place>,
    links: Vec<Pair>,
    /// The file says that its coordinates are pixels.
    is_drawing: bool,
    /// Each with its volume.
    pub demands: Vec<(Pair, String)>,
    /// Of the volumes, such as `MBITPERSEC`.
    pub unit: Option<String>,
}

struct Place {
    origin: String,
    id: String,
    position: Option<[String; 2]>,
}

/// The ends of a link or a demand.
pub(in crate::import) struct Pair {
    pub origin: String,
    pub ends: [String; 2],
}

impl Network {
    pub(super) fn into_records(self, notes: &mut Notes) -> Records {
        // The native format does not say what its coordinates are.
        let is_off_globe =
            |[x, y]: &[String; 2]| match (number::coordinate(x), number::coordinate(y)) {
                (Ok(x), Ok(y)) => !Coordinates::Geographic.admit([x, y]),
                _ => false,
            };
        let mut positions = self.nodes.iter().filter_map(|node| node.position.as_ref());
        let axes = if self.is_drawing || positions.any(is_off_globe) {
            notes.say("the coordinates are those of a drawing, so they give no lengths");
            ["graphics x", "graphics y"]
        } else {
            ["longitude", "latitude"]
        };
        let node = |Place { origin, id, position }| {
            let mut node = record(origin, axes, position.unwrap_or_default());
            node.add("id", &id);
            node
        };
        let edge = |Pair { origin, ends }| record(origin, ["source", "target"], ends);
        Records {
            nodes: self.nodes.into_iter().map(node).collect(),
            edges: self.links.into_iter().map(edge).collect(),
            ..Records::default()
        }
    }
}

fn record(origin: String, names: [&str; 2], values: [String; 2]) -> Record {
    let mut record = Record::new(origin);
    names.into_iter().zip(values).for_each(|(name, value)| record.add(name, &value));
    record
}
