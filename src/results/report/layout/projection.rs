//! The sites' own positions on a flat map.

use std::collections::VecDeque;
use std::f64::consts::PI;

use super::{Point, move_to_origin};
use crate::model::NodeId;
use crate::model::network::Graph;
use crate::model::sites::{Coordinates, Sites};

/// A point for each node and, on the Earth, the width of 360°. `None` unless most sites have a
/// position and these tell them apart.
pub(super) fn project(graph: &Graph, sites: &Sites) -> Option<(Vec<Point>, Option<f64>)> {
    let positions = sites.sites.iter().map(|site| site.position);
    let known: Vec<Point> = positions.clone().flatten().collect();
    if 2 * known.len() <= graph.node_count() || known.iter().all(|&point| point == known[0]) {
        return None;
    }
    let earth =
        (sites.coordinates == Coordinates::Geographic).then(|| Equirectangular::new(&known));
    let flat = |[x, y]: Point| [earth.map_or(x, |earth| earth.x(x)), -y];
    let points = positions.map(|position| position.map(flat)).collect();
    Some((fill_in(graph, points), earth.map(|earth| 360.0 * earth.squeeze)))
}

/// A projection that is true at the network's mean latitude.
#[derive(Clone, Copy)]
struct Equirectangular {
    west: f64,
    squeeze: f64,
}

impl Equirectangular {
    fn new(positions: &[Point]) -> Self {
        let latitude = positions.iter().map(|point| point[1]).sum::<f64>() / positions.len() as f64;
        let longitudes = positions.iter().map(|point| point[0].rem_euclid(360.0)).collect();
        Self { west: western_edge(longitudes), squeeze: latitude.to_radians().cos().max(0.2) }
    }

    fn x(self, longitude: f64) -> f64 {
        (longitude.rem_euclid(360.0) - self.west).rem_euclid(360.0) * self.squeeze
    }
}

/// The map is cut open along the widest band of longitudes that holds no site.
fn western_edge(mut longitudes: Vec<f64>) -> f64 {
    longitudes.sort_by(f64::total_cmp);
    let around = (longitudes[0] + 360.0 - longitudes[longitudes.len() - 1], longitudes[0]);
    let bands = longitudes.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
    bands.fold(around, |widest, band| if band.0 > widest.0 { band } else { widest }).1
}

/// Puts each node without coordinates beside a neighbor, or failing that in a row below the map.
fn fill_in(graph: &Graph, mut points: Vec<Option<Point>>) -> Vec<Point> {
    let mut known: Vec<Point> = points.iter().flatten().copied().collect();
    let first = known[0];
    let [width, height] = move_to_origin(&mut known);
    let corner = [first[0] - known[0][0], first[1] - known[0][1]];
    let step = width.max(height) / 50.0;
    let placed = graph.nodes().filter_map(|node| Some((node, points[node.index()]?)));
    let mut queue: VecDeque<(NodeId, Point)> = placed.collect();
    while let Some((node, [x, y])) = queue.pop_front() {
        for arc in graph.arcs(node) {
            points[arc.to.index()].get_or_insert_with(|| {
                let golden_angle = PI * (3.0 - 5f64.sqrt());
                let (sin, cos) = (f64::from(arc.to.0) * golden_angle).sin_cos();
                let point = [x + step * cos, y + step * sin];
                queue.push_back((arc.to, point));
                point
            });
        }
    }
    let mut strays = 0u32;
    let next_in_row = |point: Option<Point>| {
        point.unwrap_or_else(|| {
            let (row, column) = (f64::from(strays / 50 + 2), f64::from(strays % 50));
            strays += 1;
            [corner[0] + step * column, corner[1] + height + step * row]
        })
    };
    points.into_iter().map(next_in_row).collect()
}
