//! What fibers, amplifiers and edges cost.

use super::{Cost, Edge};

/// The prices of a plan's parts. The default is the contest's, and any of them may be 0.
///
/// Every sum saturates at `u64::MAX`, so a lower bound stays one. A plan whose total gets there
/// is refused, never reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct PriceList {
    /// For each added fiber.
    pub fiber: u64,
    /// For each unit of an added fiber's distance.
    pub fiber_km: u64,
    /// For each amplifier.
    pub amplifier: u64,
    /// For each edge of each path.
    pub edge: u64,
}

impl Default for PriceList {
    fn default() -> Self {
        Self { fiber: Cost::PER_FIBER, fiber_km: 0, amplifier: Cost::PER_AMPLIFIER, edge: 1 }
    }
}

impl PriceList {
    /// The price of one added copy of `edge`.
    pub(crate) fn of_copy(&self, edge: &Edge) -> u64 {
        self.fiber_km.saturating_mul(edge.length.distance.into()).saturating_add(self.fiber)
    }

    /// The price of so many amplifiers and traversed edges.
    pub(crate) fn of_routes(&self, amplifiers: u64, edges: u64) -> u64 {
        self.amplifier.saturating_mul(amplifiers).saturating_add(self.edge.saturating_mul(edges))
    }
}
