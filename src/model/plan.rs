//! An answer to an instance.

use super::{Cost, EdgeId, Instance, NodeId};

/// Added edges and one path for each that the services need. Only [`check`](crate::check()) says
/// whether a plan is valid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Edge `M + i` is a copy of the original edge `added[i]`.
    pub added: Vec<EdgeId>,
    /// In the order of the services, K paths for each.
    pub paths: Vec<Path>,
}

/// One lightpath.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// The channel it takes on every edge.
    pub channel: u32,
    /// From the service's source to its target.
    pub edges: Vec<EdgeId>,
    /// Where it is amplified, in path order.
    pub amplifiers: Vec<NodeId>,
}

impl Plan {
    /// The edge of the instance that `edge` is, or is a copy of.
    pub(crate) fn original_of(&self, edge: EdgeId, instance: &Instance) -> EdgeId {
        edge.index().checked_sub(instance.edges().len()).map_or(edge, |copy| self.added[copy])
    }

    /// What the plan costs if it is valid.
    pub fn cost(&self) -> Cost {
        Cost {
            fibers: self.added.len() as u64,
            amplifiers: self.paths.iter().map(|path| path.amplifiers.len() as u64).sum(),
            edges: self.paths.iter().map(|path| path.edges.len() as u64).sum(),
        }
    }
}
