//! What fibers, amplifiers and edges cost.

use super::{Cost, Edge, Instance, Plan};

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

    /// What a valid plan costs.
    pub(crate) fn total(&self, instance: &Instance, plan: &Plan) -> u64 {
        self.bill(instance, plan).total
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{EdgeId, NodeId, Path, Reach};

    #[test]
    fn a_total_counts_every_part_and_saturates() {
        let reach = Reach { distance: 7, hops: 1 };
        let edge = Edge { ends: [NodeId(0), NodeId(1)], length: reach };
        let instance = Instance::new(2, 1, reach, vec![edge], Vec::new()).unwrap();
        let path = Path { channel: 0, edges: vec![EdgeId(0); 3], amplifiers: vec![NodeId(1)] };
        let plan = Plan { added: vec![EdgeId(0); 2], paths: vec![path] };

        assert_eq!(PriceList::default().total(&instance, &plan), plan.cost().total());
        let prices = PriceList { fiber: 1000, fiber_km: 10, amplifier: 5, edge: 2 };
        assert_eq!(prices.total(&instance, &plan), 2 * 1070 + 5 + 6);
        let dear = PriceList { fiber_km: u64::MAX / 10, ..prices };
        assert_eq!(dear.total(&instance, &plan), u64::MAX);
    }
}
