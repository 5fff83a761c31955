//! A lower bound on what growth costs.

use std::time::Duration;

use super::{Growth, Kept};
use crate::bound::{Bound, BoundError, Effort, network_of, prove};
use crate::model::limits::MAX_SERVICES;
use crate::model::{Instance, PriceList, Service};
use crate::network::Network;

/// The share of the effort for the new fibers. The rest is for the new routes.
const FIBER_SHARE: f64 = 0.85;

impl Growth<'_> {
    /// What a plan for the part costs at least. `links` are those of the whole instance, and
    /// `effort` gives a share of the effort.
    pub fn prove(
        &self,
        links: &Network,
        prices: &PriceList,
        effort: impl Fn(f64) -> Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Bound {
        let Some(kept) = self.kept else {
            return prove(self.whole, links, prices, effort(1.0), stop);
        };
        let proof = |instance: &Instance, prices, share| {
            let network = Network::new(instance).expect("the whole instance is connected");
            prove(instance, &network, &prices, effort(share), stop)
        };
        let route_prices = PriceList { fiber: 0, fiber_km: 0, ..*prices };
        let route_cost = proof(&self.part, route_prices, 1.0 - FIBER_SHARE).route_cost;
        let fibers = proof(&self.with_lit_load(kept), *prices, FIBER_SHARE);
        Bound { cost: fibers.fiber_cost.saturating_add(route_cost), route_cost, ..fibers }
    }

    /// What a whole plan costs at least, in about `time`. It ends early once `stop` returns true
    /// or more than `max_added` fibers are needed.
    pub fn prove_whole(
        &self,
        prices: &PriceList,
        (time, max_added): (Duration, u64),
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Bound, BoundError> {
        let cap = max_added.saturating_sub(self.laid_fibers());
        let share_of = |share| Duration::try_from_secs_f64(share * time.as_secs_f64());
        let effort = |share| Effort::time(share_of(share).unwrap_or(time)).capped(cap);
        Ok(self.whole_bound(&self.prove(&network_of(self.whole)?, prices, effort, stop), prices))
    }

    /// A bound for the part, with what is kept on top: no whole plan that keeps it costs less.
    pub fn whole_bound(&self, part: &Bound, prices: &PriceList) -> Bound {
        let kept = self
            .kept
            .map(|kept| {
                crate::Rules { prices: *prices, ..Default::default() }.bill(self.whole, &kept.plan)
            })
            .unwrap_or_default();
        let routes = prices.of_routes(kept.amounts.amplifiers, kept.amounts.edges);
        Bound {
            cost: part.cost.saturating_add(kept.total),
            fibers: part.fibers + kept.amounts.fibers,
            fiber_cost: part.fiber_cost.saturating_add(kept.total - routes),
            route_cost: part.route_cost.saturating_add(routes),
            ..part.clone()
        }
    }

    /// The part, and a service for each step of each lit path. Every plan that keeps those paths
    /// is one for this instance, and a proof cannot shorten their detours as it would their
    /// services'. Where the steps are too many, the services stand in for them.
    fn with_lit_load(&self, kept: &Kept) -> Instance {
        let steps = kept.plan.paths.iter().flat_map(|path| &path.edges);
        let services = if steps.clone().count() > MAX_SERVICES {
            self.whole.services().to_vec()
        } else {
            let ends = steps.map(|edge| self.part.edges()[edge.index()].ends);
            let steps = ends.filter(|[source, target]| source != target);
            let steps = steps.map(|[source, target]| Service { source, target, paths: 1 });
            self.part.services().iter().copied().chain(steps).collect()
        };
        self.part.with_copies(&[], services)
    }
}
