//! The cuts of a small network that have the fewest cables, and the rows that they give.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fxhash::FxHashSet;

use super::levels::Levels;
use super::needs::Need;
use super::row::Row;
use crate::model::NodeId;
use crate::model::network::{Crossing, Graph};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::{Plant, lacking};

/// A set of nodes, a bit for each.
type Side = u128;
pub(super) const MOST_NODES: usize = Side::BITS as usize;
/// Each solve of the program scans them all.
const MOST_CUTS: usize = 4000;
const ROWS_AT_A_TIME: usize = 20;
/// A cut that fails by less, in fibers, is not worth a row.
const LEAST_VIOLATION: f64 = 1e-3;

pub(super) struct Cuts {
    /// Cables, and the fibers that they lack together.
    short: Vec<(Vec<usize>, u32)>,
}

impl Cuts {
    pub fn new(plant: &Plant, needs: &[Need], meter: &Meter) -> Self {
        let mut cuts = Self { short: Vec::new() };
        let is_limited =
            |need: &Need| need.most.iter().any(|&most| u32::from(most) < need.widest());
        let has_limits = needs.iter().any(is_limited);
        for side in narrowest(&plant.graph, meter).take(MOST_CUTS).take_while(|_| !meter.spent()) {
            let cables: Vec<_> = border(&plant.graph, side).collect();
            let crossing: Vec<_> = needs
                .iter()
                .filter(|one| parts(side, [one.demand.source, one.demand.target]))
                .collect();
            meter.charge(500 + 3 * needs.len());
            let traffic = beside(&crossing, None);
            cuts.require(plant, cables.clone(), traffic, Family::Cut);
            for &cable in cables.iter().filter(|_| has_limits) {
                let (rest, forced) = (cables.iter().copied(), beside(&crossing, Some(cable)));
                let rest = rest.filter(|&other| other != cable).collect();
                cuts.require(plant, rest, forced, Family::CutLessCable);
                meter.charge(200 + 5 * crossing.len());
            }
        }
        cuts
    }

    fn require(&mut self, plant: &Plant, cables: Vec<usize>, traffic: Crossing, family: Family) {
        let members = cables.iter().map(|&cable| &plant.cables[cable]);
        let lacking = lacking(members, traffic, plant.instance.channels());
        if lacking > 0 {
            self.short.push((cables, lacking + overstated(family)));
        }
    }

    /// Some of the rows that `point` violates most.
    pub fn violated(&self, levels: &Levels, point: &[f64], meter: &Meter) -> Vec<Row> {
        let added = levels.added(point);
        meter.charge(10 * self.short.len());
        let depths = self.short.iter().filter_map(|(cables, lacking)| {
            let missing = f64::from(*lacking) - cables.iter().map(|&at| added[at]).sum::<f64>();
            (missing > LEAST_VIOLATION)
                .then(|| (missing.powi(2) / cables.len() as f64, cables, lacking))
        });
        let mut violated: Vec<_> = depths.collect();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let rows = violated.into_iter().take(ROWS_AT_A_TIME).filter_map(|(_, cables, &lacking)| {
            meter.charge(10 * levels.count());
            Row::adding(levels, cables.iter().copied(), lacking)
        });
        rows.collect()
    }
}

/// The traffic of `crossing` that a `cable` of its cut cannot take, or all of it.
fn beside(crossing: &[&Need], cable: Option<usize>) -> Crossing {
    let mut traffic = Crossing::default();
    for need in crossing {
        let there = cable.map_or(0, |cable| need.most[cable].into());
        traffic.paths += (need.widest() - there) * need.demand.services();
        traffic.pairs += if there == 0 { need.demand.traffic.pairs } else { 0 };
        traffic.widest = traffic.widest.max(need.widest() - there);
    }
    traffic
}

/// Connected sides whose other side is connected too, about in the order of their borders' sizes.
/// Each is a node, or one node away from an earlier one.
fn narrowest(graph: &Graph, meter: &Meter) -> impl Iterator<Item = Side> {
    let bit = |node: NodeId| (1 as Side) << node.0;
    let around = |node| graph.arcs(node).iter().fold(0, |all, arc| all | bit(arc.to));
    let neighbors: Vec<Side> = graph.nodes().map(around).collect();
    let everything = graph.nodes().fold(0, |all, node| all | bit(node));
    let (mut seen, mut open) = (FxHashSet::from_iter([0]), BinaryHeap::new());
    let mut near: Vec<Side> = graph.nodes().map(bit).collect();
    let mut is_first = true;
    std::iter::from_fn(move || {
        for side in near.drain(..) {
            let side = side.min(everything & !side);
            let is_minimal =
                || [side, everything & !side].iter().all(|&one| is_connected(&neighbors, one));
            if seen.insert(side) && (is_first || is_minimal()) {
                open.push(Reverse((border(graph, side).count(), side)));
            }
            meter.charge(100 + 3 * graph.link_count());
        }
        is_first = false;
        let Reverse((_, side)) = open.pop()?;
        let ends = graph.links().map(|link| graph.ends(link)).filter(|&ends| parts(side, ends));
        near.extend(ends.flatten().map(|node| side ^ bit(node)));
        Some(side)
    })
}

fn parts(side: Side, [a, b]: [NodeId; 2]) -> bool {
    (side >> a.0 ^ side >> b.0) & 1 == 1
}

fn border(graph: &Graph, side: Side) -> impl Iterator<Item = usize> {
    graph.links().filter(move |&link| parts(side, graph.ends(link))).map(|link| link.index())
}

fn is_connected(neighbors: &[Side], side: Side) -> bool {
    let (mut left, mut open) = (side, side & side.wrapping_neg());
    while open != 0 {
        let node = open.trailing_zeros();
        left &= !(1 << node);
        open = (open | neighbors[node as usize]) & left;
    }
    left == 0
}
