//! SNDlib's networks, which have coordinates but no lengths, and whose demands are volumes.

mod native;
mod xml;

use super::positions::is_drawn;
use super::record::Record;
use super::records::Records;
use super::requests::{Request, Requests};
use crate::model::sites::Coordinates;
use crate::model::study::notes::{Notes, quoted, refuse};
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::units;

pub(super) use native::from_native;
pub(crate) use native::is_native;
pub(super) use xml::from_xml;

#[derive(Default)]
pub(super) struct Network {
    nodes: Vec<Place>,
    links: Vec<Pair>,
    /// What the file says that its coordinates are. The native format says nothing.
    coordinates: Option<Coordinates>,
    demands: Vec<Volume>,
    /// The ids of the demands that may take only some paths.
    confined: Vec<String>,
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
    pub fn into_records(self, notes: &mut Notes) -> Records {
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
        let node = |Place { origin, id, position }| {
            let mut node = record(origin, axes, position.unwrap_or_default());
            node.add("id", &id);
            node
        };
        let edge = |Pair { origin, id, ends }| {
            let mut edge = record(origin, ["source", "target"], ends);
            edge.add("cable", &id);
            edge
        };
        Records {
            nodes: self.nodes.into_iter().map(node).collect(),
            edges: self.links.into_iter().map(edge).collect(),
            ..Records::default()
        }
    }

    pub fn into_requests(self, notes: &mut Notes) -> Result<Requests, String> {
        let scale = self.unit.as_deref().map_or(Ok(1.0), |unit| {
            units::rate(unit).ok_or_else(|| {
                format!(
                    "the demands have the unit {}, expected one such as MBITPERSEC",
                    quoted(unit)
                )
            })
        })?;
        let confined: fxhash::FxHashSet<_> = self.confined.iter().collect();
        let (mut list, mut faults) = (Vec::new(), Vec::new());
        for Volume { pair: Pair { origin, id, ends }, routing_unit, value, has_most_links } in
            self.demands
        {
            let read = |text, scale| number::gbps(text, Some(DecimalMark::Point), scale);
            match (read(&routing_unit, 1.0), read(&value, scale)) {
                (Ok(multiple), Ok(gbps)) if multiple > 0.0 => {
                    if multiple != 1.0 {
                        notes.case("demands multiplied by their routing unit", &origin);
                    }
                    let unheld = [
                        has_most_links.then_some("the maximum path length"),
                        confined.contains(&id).then_some("the admissible paths"),
                    ];
                    let (id, unheld) = (
                        Some(id).filter(|id| !id.is_empty()),
                        unheld.into_iter().flatten().collect(),
                    );
                    list.push(Request { origin, id, ends, gbps: multiple * gbps, unheld });
                }
                (Err(why), _) | (_, Err(why)) => faults.push(format!("{origin}: {why}")),
                _ => faults.push(format!("{origin}: the routing unit is 0, expected 1 or more")),
            }
        }
        refuse(
            faults.into_iter(),
            "Correct each demand, or start its line with # to leave it out.",
        )?;
        if !list.is_empty() {
            notes.say(&format!(
                "the demands' unit is {}",
                self.unit.as_deref().unwrap_or("taken as Gb/s")
            ));
        }
        Ok(Requests { is_matrix: true, ..Requests::new("each SNDlib demand", list) })
    }
}

/// Whether a maximum path length is a limit.
fn is_limit(text: &str) -> bool {
    text.parse().is_ok_and(|links: f64| links > 0.0)
}

fn record(origin: String, names: [&str; 2], values: [String; 2]) -> Record {
    let mut record = Record::new(origin);
    names.into_iter().zip(values).for_each(|(name, value)| record.add(name, &value));
    record
}
