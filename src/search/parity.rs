//! Slots that are lost at nodes with an odd number of fibers.
//!
//! A path through a node takes its channel on two fibers. Where the fibers are odd in number, each
//! channel leaves one of them unused, unless a path ends there. Layouts with even nodes carry more.

use super::problem::Problem;
use crate::model::NodeId;
use crate::network::LinkId;

impl Problem<'_> {
    /// The slots at `node` that more paths could use, in fibers, given the fibers and the load of
    /// each link. It is negative where the load cannot fit.
    pub(super) fn headroom(
        &self,
        node: NodeId,
        fibers_and_load: impl Fn(LinkId) -> (u32, u32),
    ) -> f32 {
        let links = self.network.graph.arcs(node).iter().map(|arc| fibers_and_load(arc.link));
        let (fibers, load) = links.fold((0, 0), |sum, link| (sum.0 + link.0, sum.1 + link.1));
        fibers as f32
            - load as f32 / self.channels() as f32
            - (fibers % 2) as f32 * self.odd_loss[node.index()]
    }
}

/// By node: the share of the channels in which no lone path can end there.
pub(super) fn odd_losses(instance: &crate::model::Instance) -> Vec<f32> {
    let mut losses = vec![1.0f32; instance.node_count()];
    for service in instance.services().iter().filter(|service| service.paths != 2) {
        for end in [service.source, service.target] {
            losses[end.index()] =
                (losses[end.index()] - service.paths as f32 / instance.channels() as f32).max(0.0);
        }
    }
    losses
}
