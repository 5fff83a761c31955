//! Finds a length for each link that states none.

use super::geo::great_circle_km;
use super::notes::{Notes, refuse};
use super::topology::Topology;
use crate::sites::Coordinates;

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
        topology.links[index].km = Some(km);
    }

    let unknown = topology.links.iter().filter(|link| link.km.is_none());
    refuse(
        unknown.map(|link| format!("{}: {} has no length", link.origin, topology.describe(link))),
        "Name the field that holds lengths with --length-field, give latitudes and longitudes \
         with --sites, or assume a length with --default-length.",
    )
}
