//! SNDlib's networks, which have coordinates but no lengths, and whose demands are volumes.

mod native;
mod xml;

use fxhash::FxHashSet;

use super::positions::is_drawn;
use super::record::Record;
use super::records::Records;
use super::requests::{Requests, leave_out, traffic};
use crate::model::sites::Coordinates;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::units;

pub(crate) use native::{from_native, is_native};
pub(crate) use xml::from_xml;

#[derive(Default)]
pub(crate) struct Network {
    nodes: Vec<Place>,
    links: Vec<Pair>,
    /// What the file says that its coordinates are. The native format says nothing.
    coordinates: Option<Coordinates>,
    demands: Vec<Volume>,
    /// The ids of the demands that may take only some paths.
    confined: FxHashSet<String>,
    /// Of the volumes, such as `MBITPERSEC`.
    unit: Option<String>,
}

struct Place {
    origin: String,
    id: String,
    position: Option<[String; 2]>,
}

/// A link or a demand.
struct Pair {
    origin: String,
    id: String,
    ends: [String; 2],
}

/// A demand is `value` times its `routing_unit`.
struct Volume {
    pair: Pair,
    routing_unit: String,
    value: String,
    /// Its paths may have only so many links.
    has_most_links: bool,
}

impl Network {
    pub fn records(&self, notes: &mut Notes) -> Records {
        let position = |node: &Place| {
            let [x, y] =
                node.position.as_ref()?.each_ref().map(|text| number::coordinate(text).ok());
            Some([x?, y?])
        };
        let positions: Vec<_> = self.nodes.iter().filter_map(position).collect();
        let is_drawing = match self.coordinates {
            Some(Coordinates::Planar) => true,
            Some(globe) => positions.iter().any(|&at| !globe.admit(at)),
            None => is_drawn(&positions),
        };
        let axes = if is_drawing {
            notes.say("the coordinates are those of a drawing, so they give no lengths");
            ["graphics x", "graphics y"]
        } else {
            if self.coordinates.is_none() && !positions.is_empty() {
                notes.say("the coordinates are taken as longitude and latitude");
            }
            ["longitude", "latitude"]
        };
        let mut records = Records::default();
        for Place { origin, id, position } in &self.nodes {
            let [x, y] = position.clone().unwrap_or_default();
            records.nodes.push(record(origin, [("id", id), (axes[0], &x), (axes[1], &y)]));
        }
        for Pair { origin, id, ends: [a, b] } in &self.links {
            records.edges.push(record(origin, [("source", a), ("target", b), ("cable", id)]));
        }
        records
    }

    pub fn requests(&self, notes: &mut Notes) -> Result<Requests, String> {
        let unit = self.unit.as_deref().unwrap_or("Gb/s");
        let scale = units::rate(unit).ok_or_else(|| {
            format!("the demands have the unit {}, expected one such as MBITPERSEC", quoted(unit))
        })?;
        let mut requests = Requests::new("each SNDlib demand", true);
        for Volume { pair, routing_unit, value, has_most_links } in &self.demands {
            let Pair { origin, id, ends } = pair;
            if *has_most_links {
                leave_out("the maximum path length", origin, notes);
            }
            if self.confined.contains(id) {
                leave_out("the admissible paths", origin, notes);
            }
            let read = |text, scale| number::gbps(text, Some(DecimalMark::Point), scale);
            let request = read(routing_unit, 1.0).and_then(|multiple| {
                if multiple == 0.0 {
                    return Err("the routing unit is 0, expected 1 or more".into());
                } else if multiple != 1.0 {
                    notes.case("demands multiplied by their routing unit", origin);
                }
                Ok(traffic(id, ends.each_ref(), multiple * read(value, scale)?))
            });
            requests.add(origin.clone(), request, notes);
        }
        if !requests.list.is_empty() {
            let unit = self.unit.as_deref().unwrap_or("taken as Gb/s");
            notes.say(&format!("the demands' unit is {unit}"));
        }
        Ok(requests)
    }
}

/// Whether a maximum path length is a limit.
fn is_limit(text: &str) -> bool {
    text.parse().is_ok_and(|links: f64| links > 0.0)
}

fn record(origin: &str, attributes: [(&str, &String); 3]) -> Record {
    let mut record = Record::new(origin.into());
    attributes.into_iter().for_each(|(name, value)| record.add(name, value));
    record
}
