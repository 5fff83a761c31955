//! Holds the stated lengths against the map, and finds one for each link that states none.

use super::choices::flag_among;
use super::fields::Field;
use super::geo::great_circle_km;
use super::topology::Topology;
use super::units::LengthUnit;
use crate::model::sites::Coordinates;
use crate::model::study::notes::{Notes, refuse};

/// Lengths and coordinates are both rounded, so a link may seem a little shorter than the line.
const SLACK_SHARE: f64 = 0.05;
const SLACK_KM: f64 = 1.5;
/// No detour explains such a multiple of the straight line, but meters do.
pub(super) const METER_RATIO: f64 = 500.0;
/// Nearer sites share a building, and the line between them says nothing.
const SAME_PLACE_KM: f64 = 0.05;
/// Half the way around the Earth.
const FARTHEST_KM: f64 = 20_000.0;

/// Warns of the lengths that the sites' coordinates rule out. Returns whether they may be meters.
pub(super) fn doubt(topology: &Topology, notes: &mut Notes) -> bool {
    let mut may_be_meters = false;
    for link in &topology.links {
        let Some(km) = link.km else { continue };
        may_be_meters |= km > FARTHEST_KM;
        let [a, b] = link.ends.map(|end| topology.nodes[end].site.position);
        let ends = a.zip(b).filter(|_| topology.coordinates == Coordinates::Geographic);
        let Some(line) = ends.map(|ends| great_circle_km(ends.into())) else { continue };
        let least = line * (1.0 - SLACK_SHARE) - SLACK_KM;
        let what = if line > SAME_PLACE_KM && km > METER_RATIO * line {
            may_be_meters = true;
            "lengths about a thousand times the straight line; if in metres, give --length-unit m"
        } else if km >= least {
            continue;
        } else if km * LengthUnit::Mile.km() >= least {
            "lengths shorter than the straight line; if in miles, give --length-unit mi"
        } else {
            "lengths far shorter than the straight line; check their unit and the coordinates"
        };
        let name = topology.describe(link);
        notes.warn_of_case(what, format!("{name} is {km:.1} km, for {line:.1} km on the map"));
    }
    may_be_meters
}

pub(super) fn fill(
    topology: &mut Topology,
    default_km: Option<f64>,
    notes: &mut Notes,
) -> Result<(), String> {
    let on_globe = topology.coordinates == Coordinates::Geographic;
    for index in 0..topology.links.len() {
        let link = &topology.links[index];
        if link.km.is_some() {
            continue;
        }
        let [a, b] = link.ends.map(|end| &topology.nodes[end].site);
        let line = a.position.zip(b.position).filter(|_| on_globe);
        let (km, what) = match (line.map(|ends| great_circle_km(ends.into())), default_km) {
            (Some(km), _) if a.placed || b.placed => {
                (km, "links with no length, estimated from a placed site")
            }
            (Some(km), _) => (km, "links with no length, given the great-circle distance"),
            (None, Some(km)) => (km, "links with no length, given --default-length"),
            (None, None) => continue,
        };
        notes.case(what, topology.describe(link));
        suggest(&topology.spare_columns, notes);
        topology.links[index].km = Some(km);
    }

    let unknown = topology.links.iter().filter(|link| link.km.is_none());
    refuse(
        unknown.map(|link| format!("{}: {} has no length", link.origin, topology.describe(link))),
        &format!(
            "Name the field that holds lengths with {}, give latitudes and longitudes \
             with --sites, or assume a length with --default-length.",
            flag_among(Field::Km, &topology.spare_columns)
        ),
    )
}

/// Points to the numbers that the file has beside a length that had to be worked out.
pub(super) fn suggest(spare_columns: &[String], notes: &mut Notes) {
    if !spare_columns.is_empty() {
        let choice = flag_among(Field::Km, spare_columns);
        notes.warn(&format!("if the file states the missing lengths, read them with {choice}"));
    }
}
