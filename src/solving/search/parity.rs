//! Slots that are lost at nodes with an odd number of fibers.
//!
//! A path through a node takes its channel on two fibers. Where the fibers are odd in number, each
//! channel leaves one of them unused, unless a path ends there. So even nodes carry more.

use super::state::State;
use crate::model::network::LinkId;
use crate::model::{Instance, NodeId, Rules};

/// By node: the share of the channels in which no lone path can end there, times `weight`.
pub(super) fn odd_losses(instance: &Instance, rules: &Rules, weight: f32) -> Vec<f32> {
    let mut lone_ends = vec![0; instance.node_count()];
    for (number, service) in instance.services().iter().enumerate() {
        let slots = if rules.ties_channels(service.paths) {
            0
        } else {
            service.paths * rules.width(number)
        };
        lone_ends[service.source.index()] += slots;
        lone_ends[service.target.index()] += slots;
    }
    let loss = |ends: u32| weight * (1.0 - ends as f32 / instance.channels() as f32).max(0.0);
    lone_ends.into_iter().map(loss).collect()
}

impl State<'_> {
    /// The slots at `node` that more paths could use if it had `change` fibers more, in fibers.
    pub fn headroom(&self, node: NodeId, change: i32) -> f32 {
        let links = self.problem.network.graph.arcs(node).iter().map(|arc| arc.link);
        let fibers = change + links.clone().map(|link| i32::from(self.capacity(link))).sum::<i32>();
        let load: u32 = links.map(|link| self.usage(link).load).sum();
        let lost = (fibers % 2) as f32 * self.problem.odd_loss[node.index()];
        fibers as f32 - load as f32 / self.problem.channels() as f32 - lost
    }

    /// How short the junctions at the ends of `link`'s chain would be, in fibers, if it and its
    /// equals on the chain had `change` fibers more.
    pub fn shortage(&self, link: LinkId, change: i32) -> f32 {
        let chains = &self.problem.chains;
        let chain = chains.chain_of(link);
        let links = chains.links(chain);
        let ends = chains.graph.ends(chain).into_iter().zip([links[0], links[links.len() - 1]]);
        let shortages = ends.map(|(junction, last)| {
            let change = if self.capacity(last) == self.capacity(link) { change } else { 0 };
            (self.problem.config.junction_headroom as f32
                - self.headroom(chains.node_of(junction), change))
            .max(0.0)
        });
        shortages.sum()
    }
}
