//! A set of nodes, with the fibers and the traffic across its border kept up to date.

use super::LEAST_VIOLATION;
use crate::model::network::{Crossing, LinkId};
use crate::model::{NodeId, limits::MAX_PATHS_PER_SERVICE};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::fibers::backbone::Backbone;

/// Most rows have a side of at most so many nodes.
const FIRST_SIDE_LIMIT: usize = 16;

pub(super) struct Region<'a> {
    pub backbone: &'a Backbone,
    /// For each node, the other ends of its demands.
    partners: Vec<Vec<(NodeId, Crossing)>>,
    inside: Vec<bool>,
    /// Every node that was inside since the last `clear`, perhaps more than once.
    visited: Vec<NodeId>,
    border: Border,
}

#[derive(Default)]
struct Border {
    links: u32,
    fibers: f64,
    /// The channels of its floors that are lit or reserved.
    taken: u32,
    paths: u32,
    pairs: u32,
    /// Crossing demands by their largest K.
    widths: [u32; MAX_PATHS_PER_SERVICE as usize + 1],
}

impl<'a> Region<'a> {
    pub fn new(backbone: &'a Backbone) -> Self {
        let nodes = backbone.graph.node_count();
        let mut partners = vec![Vec::new(); nodes];
        for demand in &backbone.demands.all {
            partners[demand.source.index()].push((demand.target, demand.traffic));
            partners[demand.target.index()].push((demand.source, demand.traffic));
        }
        let (inside, visited) = (vec![false; nodes], Vec::new());
        Self { backbone, partners, inside, visited, border: Border::default() }
    }

    pub fn clear(&mut self) {
        self.visited.drain(..).for_each(|node| self.inside[node.index()] = false);
        self.border = Border::default();
    }

    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.inside[node.index()]
    }

    /// The links and demands at `node`, which is the work of moving it or of pricing that move.
    pub fn ties(&self, node: NodeId) -> usize {
        self.backbone.graph.arcs(node).len() + self.partners[node.index()].len()
    }

    /// Moves `node` to the other side. `fibers` must stay the same until `clear`.
    pub fn toggle(&mut self, node: NodeId, fibers: &[f64], meter: &Meter) {
        let side = !self.contains(node);
        self.inside[node.index()] = side;
        if side {
            self.visited.push(node);
        }
        let (border, partners) = (&mut self.border, &self.partners[node.index()]);
        let sign = |other: NodeId| if self.inside[other.index()] == side { -1 } else { 1 };
        for arc in self.backbone.graph.arcs(node) {
            border.links = border.links.wrapping_add_signed(sign(arc.to));
            let taken = self.backbone.taken[arc.link.index()] as i32;
            border.taken = border.taken.wrapping_add_signed(sign(arc.to) * taken);
            border.fibers += f64::from(sign(arc.to)) * fibers[arc.link.index()];
        }
        for &(partner, traffic) in partners {
            let sign = sign(partner);
            border.paths = border.paths.wrapping_add_signed(sign * traffic.paths as i32);
            border.pairs = border.pairs.wrapping_add_signed(sign * traffic.pairs as i32);
            let width = &mut border.widths[traffic.widest as usize];
            *width = width.wrapping_add_signed(sign);
        }
        meter.charge(50 + 5 * self.ties(node));
    }

    /// [`Self::toggle`], which also keeps a short list of the border's links up to date.
    pub fn toggle_with_border(
        &mut self,
        node: NodeId,
        border: &mut Vec<LinkId>,
        fibers: &[f64],
        meter: &Meter,
    ) {
        self.toggle(node, fibers, meter);
        for arc in self.backbone.graph.arcs(node) {
            match border.iter().position(|&link| link == arc.link) {
                Some(place) => _ = border.swap_remove(place),
                None => border.push(arc.link),
            }
        }
    }

    /// How [`Self::slack`] would change if `node` changed sides.
    pub fn slack_change(&self, node: NodeId, fibers: &[f64]) -> f64 {
        let sign = |other| if self.contains(other) == self.contains(node) { 1 } else { -1 };
        let (mut gained, mut taken) = (0.0, 0);
        for arc in self.backbone.graph.arcs(node) {
            gained += f64::from(sign(arc.to)) * fibers[arc.link.index()];
            taken += sign(arc.to) * self.backbone.taken[arc.link.index()] as i32;
        }
        let paths: i32 =
            self.partners[node.index()].iter().map(|(n, t)| sign(*n) * t.paths as i32).sum();
        gained - f64::from(paths + taken) / self.backbone.channels as f64
    }

    pub fn traffic(&self) -> Crossing {
        let Border { paths, pairs, widths, .. } = &self.border;
        let widest = widths.iter().rposition(|&demands| demands > 0).unwrap_or(0) as u32;
        Crossing { paths: *paths, pairs: *pairs, widest }
    }

    /// [`Self::traffic`], with a lone path for each taken channel.
    pub fn load(&self) -> Crossing {
        Crossing { paths: self.border.paths + self.border.taken, ..self.traffic() }
    }

    pub fn needed(&self) -> u32 {
        self.load().fibers_needed(self.backbone.channels)
    }

    /// The fibers across the border that its paths do not fill.
    pub fn slack(&self) -> f64 {
        let paths = self.border.paths + self.border.taken;
        self.border.fibers - f64::from(paths) / self.backbone.channels as f64
    }

    /// How far the fibers are from meeting the border's need, if it is far enough to matter.
    pub fn depth(&self) -> Option<f64> {
        let violation = f64::from(self.needed()) - self.border.fibers;
        (violation > LEAST_VIOLATION).then(|| violation / f64::from(self.border.links).sqrt())
    }

    /// How often a node came in since the last `clear`.
    pub fn entries(&self) -> usize {
        self.visited.len()
    }

    pub fn border_size(&self) -> u32 {
        self.border.links
    }

    /// Makes the region a connected part on one side of the cut `border`, which is sorted.
    pub fn enclose(&mut self, border: &[LinkId], fibers: &[f64], meter: &Meter) {
        let graph = &self.backbone.graph;
        // Trying both sides under a rising limit costs little more than the smaller one.
        for attempt in 0.. {
            self.clear();
            let limit = FIRST_SIDE_LIMIT << (attempt / 2 * 2);
            self.toggle(graph.ends(border[0])[attempt % 2], fibers, meter);
            let mut next = 0;
            while next < self.visited.len() && next < limit {
                for arc in graph.arcs(self.visited[next]) {
                    if !self.contains(arc.to) && border.binary_search(&arc.link).is_err() {
                        self.toggle(arc.to, fibers, meter);
                    }
                }
                next += 1;
            }
            if next == self.visited.len() {
                break;
            }
        }
    }

    /// The links of the border, sorted.
    pub fn border(&self, meter: &Meter) -> Vec<LinkId> {
        let members = self.visited.iter().filter(|&&node| self.contains(node));
        let arcs = members.flat_map(|&node| self.backbone.graph.arcs(node));
        let mut links: Vec<_> = arcs.filter(|a| !self.contains(a.to)).map(|a| a.link).collect();
        meter.charge(100 + 10 * self.visited.len() + 20 * links.len());
        links.sort_unstable();
        links.dedup();
        links
    }
}
