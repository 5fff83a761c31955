//! What a proof reports.

use super::{Bottleneck, Obstacle};
use crate::model::NodeId;

/// Enough to show where to look, and few enough for an error message.
const BOTTLENECKS_IN_REASON: usize = 3;

/// What every valid plan of an instance costs at least.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Bound {
    /// No plan costs less. It includes the least cost of the added fibers, and `route_cost`.
    pub cost: u64,
    /// No plan adds fewer edges.
    pub fibers: u64,
    /// No plan pays less for its added edges.
    pub(crate) fiber_cost: u64,
    /// The part of `fibers` that lies on bridges.
    pub bridge_fibers: u64,
    /// No plan pays less for amplifiers and traversed edges.
    pub route_cost: u64,
    /// The bridges and narrow cuts that force the most fibers, worst first. No two share a link.
    pub bottlenecks: Vec<Bottleneck>,
    /// Whether the proof ran out of time, so that more of it might prove more.
    pub is_cut_short: bool,
    /// Each shows that no plan meets the rules. The figures then say nothing.
    pub(crate) obstacles: Vec<Obstacle>,
}

impl Bound {
    /// With each service given its number in `numbers`, which never fall.
    pub(crate) fn renumbered(mut self, numbers: &[usize]) -> Self {
        let renumber = |services: &mut Vec<usize>| {
            services.iter_mut().for_each(|service| *service = numbers[*service]);
            services.dedup();
        };
        self.bottlenecks.iter_mut().for_each(|cut| renumber(&mut cut.services));
        for obstacle in &mut self.obstacles {
            match obstacle {
                Obstacle::Service { service } => *service = numbers[*service],
                Obstacle::Full { services, .. } => renumber(services),
                Obstacle::Limits => {}
            }
        }
        self
    }

    /// What forces the fibers, as lines to follow a message; each starts with a line break.
    pub(crate) fn reason(&self) -> String {
        self.reason_naming(|node| node.to_string())
    }

    /// [`Self::reason`], with each node called what `name` returns.
    pub(crate) fn reason_naming(&self, name: impl Fn(NodeId) -> String) -> String {
        let (bridges, elsewhere) = (self.bridge_fibers, self.fibers - self.bridge_fibers);
        let mut reason = format!(
            "\n  bridges force {bridges}, and the traffic across the other links {elsewhere}"
        );
        for bottleneck in self.bottlenecks.iter().take(BOTTLENECKS_IN_REASON) {
            reason += "\n  ";
            reason += &bottleneck.describe(&name);
        }
        reason
    }
}

/// Why there is no bound.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BoundError {
    /// The time limit is negative or not a number.
    #[error("seconds is {0}, expected 0 or more")]
    Seconds(f64),
    /// No plan can exist: the ends of a service are not connected.
    #[error("no plan can exist: no route joins nodes {from} and {to} of service {service}")]
    Disconnected {
        /// The service, counted from 0.
        service: usize,
        /// Its source.
        from: NodeId,
        /// Its target.
        to: NodeId,
    },
}
