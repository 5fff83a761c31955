//! The site names that fit on the map.

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::model::NodeId;
use crate::results::report::Network;
use crate::results::report::layout::{Point, separation};

pub(super) const FONT_SIZE: f64 = 11.0;
const MOST_LABELS: usize = 45;
/// Node numbers say little: past this many they are only clutter.
const MOST_NUMBERED_NODES: usize = 40;

/// Names and where their text starts, none overlapping. Sites with more added fibers go first.
pub(super) fn place<'a>(
    network: &'a Network,
    at: impl Fn(NodeId) -> Point,
    map_width: f64,
) -> Vec<(Cow<'a, str>, Point)> {
    let graph = &network.graph;
    if network.sites.is_none() && graph.node_count() > MOST_NUMBERED_NODES {
        return Vec::new();
    }
    let mut nodes: Vec<NodeId> = graph.nodes().collect();
    nodes.sort_by_cached_key(|&node| {
        let arcs = graph.arcs(node);
        let added: usize = arcs.iter().map(|arc| network.links[arc.link.index()].added()).sum();
        Reverse((added, arcs.len()))
    });
    // On a crowded map the names keep their distance, so that the links show between them.
    let air = (nodes.len() as f64 / 25.0).clamp(2.0, 24.0);
    let mut taken: Vec<(Point, f64)> = Vec::new();
    let fit = |node| {
        let (name, [x, y]) = (network.name(node), at(node));
        let length = width(&name);
        let is_free = |&[x, y]: &Point| {
            let clear_of = |&([left, base], other): &(Point, f64)| {
                (y - base).abs() > FONT_SIZE + air
                    || x > left + other + air
                    || left > x + length + air
            };
            x >= 0.0 && x + length <= map_width && taken.iter().all(clear_of)
        };
        let toward = graph.arcs(node).iter().map(|arc| at(arc.to));
        let start_in = |[across, down]: Point| {
            [if across > 0.0 { x + 6.0 } else { x - 6.0 - length }, y + 4.0 + 9.0 * down]
        };
        let start = clearest_first([x, y], toward).map(start_in).into_iter().find(is_free)?;
        taken.push((start, length));
        Some((name, start))
    };
    nodes.into_iter().filter_map(fit).take(MOST_LABELS).collect()
}

/// The four corners around `site`, starting with the one farthest from its links.
fn clearest_first(site: Point, neighbors: impl Iterator<Item = Point> + Clone) -> [Point; 4] {
    // A name is wide and flat, so it lies closer to the horizontal than its corner does.
    let overlap = |[across, down]: Point| {
        let along = |to: Point| 2.0 * across * (to[0] - site[0]) + down * (to[1] - site[1]);
        neighbors.clone().map(|to| along(to) / separation(site, to)).fold(f64::MIN, f64::max)
    };
    let mut corners = [[1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    corners.sort_by(|&a, &b| overlap(a).total_cmp(&overlap(b)));
    corners
}

/// An estimate: the viewer picks the font.
pub(super) fn width(text: &str) -> f64 {
    let ems = |c: char| if c < '\u{2e80}' { 0.56 } else { 1.0 };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}
