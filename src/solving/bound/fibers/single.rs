//! The exact bound for one demand alone: a minimum-cost flow.
//!
//! Every cut between the demand's ends has at least the fibers that the demand needs. By Menger's
//! theorem, the fibers of any plan therefore hold that many disjoint routes. Where most services
//! share their ends this is the optimum, which the linear program would only creep up on.

use super::backbone::Backbone;
use super::prices::FiberPrices;
use crate::model::network::{CheapestFlow, Crossing, LinkId};
use crate::solving::bound::count::together;
use crate::solving::bound::demands::Demand;
use crate::solving::bound::effort::Meter;

/// A demand with less than this share of all paths says little about the whole.
const LEAST_SHARE: f64 = 0.2;

/// The steps that the added fibers cost at least, by the heaviest demand.
pub(super) fn least_cost(backbone: &Backbone, prices: &FiberPrices, meter: &Meter) -> u128 {
    let by_ends =
        backbone.demands.all.chunk_by(|a, b| (a.source, a.target) == (b.source, b.target));
    let heaviest = by_ends.map(merged).max_by_key(|demand| demand.traffic.paths);
    let least_paths = LEAST_SHARE * f64::from(backbone.paths);
    let Some(demand) = heaviest.filter(|d| f64::from(d.traffic.paths) >= least_paths) else {
        return 0;
    };

    let units = prices.in_units();
    let price = |link: LinkId, nth: u32| {
        Some(if nth > backbone.floors[link.index()] { units[link.index()].into() } else { 0 })
    };
    let (mut flow, ends) = (CheapestFlow::new(&backbone.graph), [demand.source, demand.target]);
    let (mut missing, mut cost) = (demand.traffic.fibers_needed(backbone.channels), 0);
    while missing > 0
        && let Some(sent) = flow.send(ends, missing, i64::MAX as u64, price)
    {
        meter.charge(100 * flow.reached_count());
        // No later route is cheaper, so with no time left all the rest may count at this price.
        let sent = if meter.spent() { missing } else { sent };
        missing -= sent;
        cost += u128::from(flow.potential(demand.source)) * u128::from(sent);
    }
    prices.steps_for(cost, 1)
}

fn merged(same_ends: &[Demand]) -> Demand {
    let traffic = same_ends.iter().map(|one| one.traffic).fold(Crossing::default(), together);
    Demand { traffic, ..same_ends[0] }
}
