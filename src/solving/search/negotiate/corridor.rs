//! Proposals for another layout: take a fiber from each link of a corridor, and perhaps lay others.
//!
//! A node with an odd number of fibers wastes slots (see `parity`), so good layouts have few of
//! them. Taking one fiber away makes two more, which is why single fibers are hard to move. A
//! corridor therefore tends to end at a node that is odd already.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::model::NodeId;
use crate::model::network::{Dijkstra, LinkId};
use crate::solving::search::Rng;
use crate::solving::search::layout::Layout;
use crate::solving::search::state::State;

/// The chance that a corridor goes on at an odd node, inside a chain, and at any other node.
const ONWARD: (f64, f64, f64) = (0.2, 0.9, 0.5);
/// The price of each link counts up to this many times, at random, when new fibers are placed.
const NOISE: f32 = 3.0;

#[derive(Debug, Default, Hash)]
pub(super) struct Proposal {
    /// The links that lose a fiber, and those that get one. Both are in order.
    pub removed: Vec<LinkId>,
    pub added: Vec<LinkId>,
}

pub(super) struct Proposer<'s, 'a> {
    pub state: &'s State<'a>,
    pub layout: &'s Layout,
}

impl Proposer<'_, '_> {
    pub fn draw(&self, rng: &mut Rng) -> Option<Proposal> {
        let graph = &self.state.problem.network.graph;
        let first = graph.links().filter(|&link| self.is_removable(link)).choose(rng)?;
        let mut proposal = Proposal { removed: vec![first], added: Vec::new() };
        let ends = graph.ends(first).map(|end| self.extend(end, &mut proposal.removed, rng));
        // Half of the time, an end that would become odd is joined to another odd node.
        if rng.random_bool(0.5) {
            for end in ends.into_iter().filter(|&end| !self.is_odd(end)) {
                let is_goal = |node| !ends.contains(&node) && self.is_odd(node);
                let way = self.cheap_way(end, is_goal, &proposal, rng);
                proposal.added.extend(way.unwrap_or_default());
            }
        }
        proposal.removed.sort_unstable();
        proposal.added.sort_unstable();
        Some(proposal)
    }

    /// What the fibers of `proposal` cost, less what those that it removes did.
    pub fn price(&self, proposal: &Proposal) -> f64 {
        let sum = |links: &[LinkId], more: u16| -> f64 {
            let price =
                |&link| self.state.problem.level_price(link, self.state.capacity(link) + more);
            links.iter().map(|link| price(link) as f64).sum()
        };
        sum(&proposal.added, 1) - sum(&proposal.removed, 0)
    }

    fn is_removable(&self, link: LinkId) -> bool {
        let capacity = self.state.capacity(link);
        capacity > self.state.usage(link).floor && self.layout.can_spare(link, capacity)
    }

    fn is_odd(&self, node: NodeId) -> bool {
        let arcs = self.state.problem.network.graph.arcs(node);
        arcs.iter().map(|arc| u32::from(self.state.capacity(arc.link))).sum::<u32>() % 2 == 1
    }

    /// Walks on from `node` over added fibers, and returns where the corridor ends.
    fn extend(&self, mut node: NodeId, corridor: &mut Vec<LinkId>, rng: &mut Rng) -> NodeId {
        loop {
            let arcs = self.state.problem.network.graph.arcs(node);
            let chance = match (self.is_odd(node), arcs.len()) {
                (true, _) => ONWARD.0,
                (false, 2) => ONWARD.1,
                (false, _) => ONWARD.2,
            };
            let onward: Vec<_> = (arcs.iter())
                .filter(|arc| self.is_removable(arc.link) && !corridor.contains(&arc.link))
                .collect();
            let Some(arc) = onward.choose(rng).filter(|_| rng.random_bool(chance)) else {
                return node;
            };
            corridor.push(arc.link);
            node = arc.to;
        }
    }

    /// From `start` to a goal, over links that have room for a fiber and are not in `proposal`.
    fn cheap_way(
        &self,
        start: NodeId,
        is_goal: impl Fn(NodeId) -> bool,
        proposal: &Proposal,
        rng: &mut Rng,
    ) -> Option<Vec<LinkId>> {
        let (problem, graph) = (self.state.problem, &self.state.problem.network.graph);
        let mut search = Dijkstra::new(graph);
        search.start(start);
        loop {
            let (node, distance) = search.settle()?;
            if is_goal(node) {
                return Some(search.route(node));
            }
            for arc in graph.arcs(node) {
                let (link, next) = (arc.link, self.state.capacity(arc.link) + 1);
                let is_taken = proposal.removed.contains(&link) || proposal.added.contains(&link);
                if !is_taken && u32::from(next) <= problem.network.link(link).most_fibers() {
                    let weight = problem.level_weight(link, next) * rng.random_range(1.0..NOISE);
                    search.offer(arc.to, distance + (1000.0 * weight) as u64, 0, link);
                }
            }
        }
    }
}
