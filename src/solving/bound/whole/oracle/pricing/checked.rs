//! The rules that a flow does not see: a path's length, and ducts and sites that paths share.

use super::{Pricer, Room, TIE_BREAK, UNROUTABLE, routing};
use crate::model::network::LinkId;
use crate::model::{NodeId, Reach};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::routes::Tariff;
use crate::solving::bound::whole::oracle::commodity::{Commodity, Routing};
use crate::solving::bound::whole::oracle::resources::Layer;

/// For routes that a flow has got wrong.
const BRANCHINGS: usize = 40;

impl Pricer<'_> {
    /// Replaces a flow that is too long or shares a duct or a site, and may raise the quote.
    pub(super) fn checked(
        &mut self,
        Commodity { need, paths, .. }: &Commodity,
        by_flow: Routing,
        tariff: &Weights,
        meter: &Meter,
    ) -> Option<Routing> {
        let (plant, demand) = (self.plant, &need.demand);
        let walk =
            |_| self.search.flow.take_walk(&plant.graph, [demand.source, demand.target]).collect();
        let routes: Vec<Vec<LinkId>> = (0..*paths).map(walk).collect();
        let length =
            |route: &Vec<_>| route.iter().map(|&at| u64::from(plant.cable(at).distance)).sum();
        let most = self.router.most_distance(demand).unwrap_or(u64::MAX);
        let conflict =
            need.owed.and_then(|owed| self.router.conflict(demand, owed, &routes, meter));
        if conflict.is_none() && routes.iter().all(|route| most >= length(route)) {
            return Some(Routing { is_checked: true, ..by_flow });
        }
        let found = self.router.cheapest(demand, (need.owed, BRANCHINGS), tariff, meter);
        let price = found.as_ref().map_or(UNROUTABLE, |found| found.price.min(UNROUTABLE));
        let sure = price.saturating_sub(TIE_BREAK * u64::from(*paths) * plant.cables.len() as u64);
        let is_closed = |&cable: &usize| tariff.room.on(tariff.layer, cable) == 0;
        let saved: u64 = (self.levels.cables())
            .flat_map(|at| self.levels.counted(at).take(tariff.room.added[at] as usize))
            .map(|column| self.quote.savings[column])
            .sum();
        if sure as i64 > self.quote.price - saved as i64 {
            // It holds as long as the closed cables stay closed.
            self.quote.price = sure as i64;
            self.quote.savings.fill(0);
            let opening = self
                .levels
                .cables()
                .filter(is_closed)
                .flat_map(|at| self.levels.counted(at).take(1));
            opening.for_each(|column| self.quote.savings[column] = sure);
        }
        let Some(routes) = found.filter(|_| price < UNROUTABLE)?.routes else {
            return Some(by_flow);
        };
        let mut units = vec![0; plant.cables.len()];
        routes.iter().flatten().for_each(|cable| units[cable.index()] += 1);
        if (0..units.len()).any(|cable| units[cable] > tariff.room.on(tariff.layer, cable)) {
            return Some(by_flow);
        }
        let routing = routing(units.into_iter(), 0, 1, demand.traffic.pairs > 0);
        Some(Routing { is_checked: true, ..routing })
    }
}

/// A path pays the weights of the pooled layer, and cannot take a cable that has no room.
pub(super) struct Weights<'a> {
    pub weights: &'a [u64],
    pub layer: &'a Layer,
    pub room: &'a Room,
}

impl Tariff for Weights<'_> {
    fn amplifier(&self) -> u64 {
        0
    }

    fn crossing(&self, cable: LinkId) -> u64 {
        let is_open = self.room.on(self.layer, cable.index()) > 0;
        if is_open { self.weights[cable.index()] + TIE_BREAK } else { UNROUTABLE }
    }

    fn price_left(&self, _: NodeId, _: Reach) -> u64 {
        0
    }

    fn distance_left(&self, _: NodeId) -> u64 {
        0
    }
}
