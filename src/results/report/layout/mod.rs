//! Where each node goes on the map.

mod distances;
mod packing;
mod pivot_mds;
mod projection;
mod stress;

use crate::model::NodeId;
use crate::model::network::{Graph, LinkId};
use crate::model::sites::Sites;

/// x grows to the right and y downward.
pub(super) type Point = [f64; 2];

#[derive(Clone, Debug)]
pub(super) struct MapLayout {
    /// One for each node, inside a box at the origin whose longer side is 1.
    pub points: Vec<Point>,
    /// The width and height of that box.
    pub size: Point,
    /// On a map of the Earth, the width of one turn around it.
    circumference: Option<f64>,
    /// The points come from the link distances, not from the sites' positions.
    pub automatic: bool,
}

impl MapLayout {
    /// Uses the positions of `sites` if most have one, and otherwise draws each link about as long
    /// as its entry in `distances`.
    pub fn new(graph: &Graph, distances: &[u64], sites: Option<&Sites>) -> Self {
        match sites.and_then(|sites| projection::project(graph, sites)) {
            Some((points, circumference)) => Self::fitted(points, circumference),
            None => {
                let points = automatic(graph, &readable_lengths(distances));
                Self { automatic: true, ..Self::fitted(points, None) }
            }
        }
    }

    fn fitted(mut points: Vec<Point>, circumference: Option<f64>) -> Self {
        let size = move_to_origin(&mut points);
        let side = size[0].max(size[1]).max(f64::MIN_POSITIVE);
        let shrink = |point: Point| point.map(|value| value / side);
        Self {
            points: points.into_iter().map(shrink).collect(),
            size: shrink(size),
            circumference: circumference.map(|width| width / side),
            automatic: false,
        }
    }

    /// What to add to the second end's x so that a link takes the short way around the Earth.
    pub fn wrap(&self, ends: [NodeId; 2]) -> f64 {
        let [from, to] = ends.map(|node| self.points[node.index()][0]);
        self.circumference.map_or(0.0, |turn| turn * ((from - to) / turn).round())
    }
}

/// Distances in units of their mean, evened out so that a very short link can still be seen.
fn readable_lengths(distances: &[u64]) -> Vec<f64> {
    const EVEN_SHARE: f64 = 0.25;
    let total: f64 = distances.iter().map(|&distance| distance as f64).sum();
    let mean = total.max(1.0) / distances.len() as f64;
    distances.iter().map(|&d| EVEN_SHARE + (1.0 - EVEN_SHARE) * d as f64 / mean).collect()
}

fn automatic(graph: &Graph, lengths: &[f64]) -> Vec<Point> {
    let components = Component::all(graph);
    let pivot_count = distances::affordable_pivots(graph.node_count());
    let draw = |component: &Component| {
        let lengths: Vec<f64> = component.links.iter().map(|link| lengths[link.index()]).collect();
        let pivots = distances::Pivots::new(&component.graph, &lengths, pivot_count);
        let mut points = pivot_mds::embed(&pivots);
        stress::relax(&mut points, &component.graph, &lengths, &pivots);
        points
    };
    let drawings = packing::side_by_side(components.iter().map(draw).collect());
    let mut points = vec![[0.0; 2]; graph.node_count()];
    for (component, drawing) in components.iter().zip(drawings) {
        for (node, point) in component.nodes.iter().zip(drawing) {
            points[node.index()] = point;
        }
    }
    points
}

/// A connected part of the network, numbered from 0.
struct Component {
    graph: Graph,
    nodes: Vec<NodeId>,
    links: Vec<LinkId>,
}

impl Component {
    fn all(graph: &Graph) -> Vec<Self> {
        let mut local = vec![NodeId(0); graph.node_count()];
        let renumbered = |nodes: Vec<NodeId>| {
            (0..).zip(&nodes).for_each(|(number, node)| local[node.index()] = NodeId(number));
            let arcs = nodes.iter().flat_map(|&from| {
                let local = &local;
                let ends = move |to: NodeId| [local[from.index()], local[to.index()]];
                graph.arcs(from).iter().map(move |arc| (arc.link, ends(arc.to)))
            });
            let (links, ends) = arcs.filter(|(_, [from, to])| from < to).unzip();
            Self { graph: Graph::new(nodes.len(), ends), nodes, links }
        };
        graph.components(|_| true).into_iter().map(renumbered).collect()
    }
}

/// Shifts the points so that their box starts at the origin, and returns its size.
fn move_to_origin(points: &mut [Point]) -> Point {
    [0, 1].map(|axis| {
        let least = points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min);
        points.iter_mut().for_each(|point| point[axis] -= least);
        points.iter().map(|point| point[axis]).fold(0.0, f64::max)
    })
}

pub(super) fn separation(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

#[cfg(test)]
mod tests;
