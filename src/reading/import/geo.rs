//! Positions: distances on the globe, and places for the sites that have none.

use std::collections::VecDeque;

use super::topology::Topology;
use crate::model::NodeId;
use crate::model::fault::Choice;
use crate::model::sites::Coordinates;
use crate::model::study::Notes;

/// The mean radius.
pub(super) const EARTH_KM: f64 = 6371.0088;
/// Enough for a run of a dozen junctions to spread out evenly.
const SMOOTHING_SWEEPS: usize = 200;

/// A position in a form that can be averaged, also across the date line.
type Vector = [f64; 3];

pub(super) fn vector(coordinates: Coordinates, [x, y]: [f64; 2]) -> Vector {
    let (lon, lat) = (x.to_radians(), y.to_radians());
    match coordinates {
        Coordinates::Geographic => [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()],
        Coordinates::Planar => [x, y, 0.0],
    }
}

fn position(coordinates: Coordinates, [x, y, z]: Vector) -> [f64; 2] {
    let exact = match coordinates {
        Coordinates::Geographic => [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees),
        Coordinates::Planar => [x, y],
    };
    exact.map(|value| (value * 1e6).round() / 1e6)
}

/// The angle at the Earth's center between two places, by the haversine formula.
fn angle(a: [f64; 2], b: [f64; 2]) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let narrowing = a[1].to_radians().cos() * b[1].to_radians().cos();
    2.0 * (haversine(a[1] - b[1]) + narrowing * haversine(a[0] - b[0])).sqrt().min(1.0).asin()
}

pub(super) fn great_circle_km([a, b]: [[f64; 2]; 2]) -> f64 {
    EARTH_KM * angle(a, b)
}

/// The place that lies `share` of the way along the shortest line between two others.
pub(super) fn along(coordinates: Coordinates, [a, b]: [[f64; 2]; 2], share: f64) -> [f64; 2] {
    let mut weights = [1.0 - share, share];
    if coordinates == Coordinates::Geographic && angle(a, b) > 1e-9 {
        weights = weights.map(|weight| (weight * angle(a, b)).sin());
    }
    let [a, b] = [a, b].map(|end| vector(coordinates, end));
    position(coordinates, std::array::from_fn(|axis| weights[0] * a[axis] + weights[1] * b[axis]))
}

/// Some files keep a drawing's x and y as longitude and latitude. That is harmless unless a length
/// depends on it.
pub(super) fn admit_coordinates(topology: &mut Topology, notes: &mut Notes) -> Result<(), String> {
    let outside = |coordinates: Coordinates| {
        topology.nodes.iter().enumerate().find_map(|(index, node)| {
            let [x, y] = node.site.position.filter(|&at| !coordinates.admit(at))?;
            Some(format!(
                "{} is off the globe, at longitude {x:?}, latitude {y:?}",
                topology.name(index)
            ))
        })
    };
    let Some(stray) = outside(topology.coordinates) else { return Ok(()) };
    if outside(Coordinates::Planar).is_some() || topology.links.iter().any(|link| link.km.is_none())
    {
        return Err(stray);
    }
    notes.say(&format!("{stray}, so all positions are taken as x and y of a drawing"));
    topology.coordinates = Coordinates::Planar;
    Ok(())
}

/// Puts each site that has no position at the mean of its neighbors.
pub(super) fn place_from_neighbors(topology: &mut Topology, notes: &mut Notes) {
    let (graph, coordinates) = (topology.graph(), topology.coordinates);
    let given = topology.nodes.iter().map(|node| node.site.position);
    let mut vectors: Vec<_> = given.map(|at| at.map(|at| vector(coordinates, at))).collect();

    // Outward from the known sites, each starts where the one that reached it is.
    let mut queue: VecDeque<_> =
        graph.nodes().filter(|node| vectors[node.index()].is_some()).collect();
    let mut placed = Vec::<NodeId>::new();
    while let Some(node) = queue.pop_front() {
        for arc in graph.arcs(node) {
            if vectors[arc.to.index()].is_none() {
                vectors[arc.to.index()] = vectors[node.index()];
                placed.push(arc.to);
                queue.push_back(arc.to);
            }
        }
    }
    for &node in std::iter::repeat_n(&placed, SMOOTHING_SWEEPS).flatten() {
        let arcs = graph.arcs(node);
        let neighbors = || arcs.iter().filter_map(|arc| vectors[arc.to.index()]);
        let mean = |axis| neighbors().map(|at: Vector| at[axis]).sum::<f64>() / arcs.len() as f64;
        vectors[node.index()] = Some(std::array::from_fn(mean));
    }

    if vectors.iter().all(Option::is_none) {
        return notes.advise(
            "no coordinates, so maps get an automatic layout",
            Choice::give(&["files", "sites"], "to add them"),
        );
    }
    for (index, vector) in vectors.into_iter().enumerate() {
        let site = &mut topology.nodes[index].site;
        if site.position.is_none() {
            site.position = vector.map(|vector| position(coordinates, vector));
            site.placed = vector.is_some();
            let what = match vector {
                Some(_) => "sites with no coordinates, placed from their neighbors",
                None => "sites with no coordinates and no route to one that has them",
            };
            notes.case(what, topology.name(index));
        }
    }
}
