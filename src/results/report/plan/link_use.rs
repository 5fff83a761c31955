//! One link's fibers and paths, and what sets their number.

use serde::Serialize;

use crate::model::EdgeId;

/// What sets the number of fibers on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Cause {
    /// Nothing is added.
    Existing,
    /// The traffic has no other way, so every plan needs this many.
    Bridge,
    /// One service has a path on every fiber, and the load alone would fit in fewer.
    WideService,
    /// One channel is taken on every fiber.
    ChannelLoad,
    /// The routes would fit in fewer fibers only if paths could change their cable or lit fiber.
    PlanningRules,
    /// The routes would fit in fewer fibers.
    Surplus,
}

/// The most paths that one channel, or one service, has on a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(super) struct Peak {
    pub paths: u32,
    /// The first channel or service that has that many.
    pub id: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LinkUse {
    /// The original edges, then the added ones.
    pub fibers: Vec<EdgeId>,
    /// The originals, and the fibers that an old plan has laid.
    pub before: usize,
    pub cables: usize,
    /// Whether the planning rules tie some of its paths to their fibers or cables.
    pub is_tied: bool,
    /// Of the shortest original edge.
    pub distance: u32,
    pub paths: u32,
    pub busiest_channel: Peak,
    pub widest_service: Peak,
    /// On a bridge, the fibers that every plan has.
    pub bridge_floor: Option<u32>,
}

impl LinkUse {
    pub fn added(&self) -> &[EdgeId] {
        &self.fibers[self.before..]
    }

    /// The share of its channels that carry a path.
    pub fn utilization(&self, channels: usize) -> f64 {
        f64::from(self.paths) / (self.fibers.len() * channels) as f64
    }

    pub fn cause(&self, channels: usize) -> Cause {
        let after = self.fibers.len() as u32;
        let for_load = self.paths.div_ceil(channels as u32);
        match after {
            _ if self.added().is_empty() => Cause::Existing,
            _ if self.bridge_floor == Some(after) => Cause::Bridge,
            _ if self.widest_service.paths == after && for_load < after => Cause::WideService,
            _ if self.busiest_channel.paths == after => Cause::ChannelLoad,
            _ if self.is_tied => Cause::PlanningRules,
            _ => Cause::Surplus,
        }
    }
}
