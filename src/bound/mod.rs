//! A proof that no plan costs less than some figure. `docs/bound.md` gives the argument.

mod bottleneck;
mod demands;
mod distances;
mod effort;
mod fibers;
mod landmarks;
mod outcome;
mod routes;

use std::time::Duration;

use crate::model::{Instance, PriceList, Rules};
use crate::network::{Disconnected, LinkId, Network};
use effort::Meter;
use fibers::{Backbone, FiberBound, FiberPrices};
use routes::RouteBound;

pub use bottleneck::Bottleneck;
pub(crate) use effort::Effort;
pub use outcome::{Bound, BoundError};

/// The share of the budget for the count of fibers, where they differ in price. It only serves
/// the cap and the summary.
const COUNT_SHARE: f64 = 0.15;
/// The share in which the fibers show whether any is forced, before the routes have their turn.
const FIRST_FIBER_SHARE: f64 = 0.15;
/// Routes are about 1% of the cost where fibers are forced, and nearly all of it elsewhere.
const ROUTE_SHARE: f64 = 0.05;
const MOST_ROUTE_SHARE: f64 = 0.9;

/// Proves a lower bound on the cost of any plan, in at most about `seconds` on one thread.
///
/// More time gives a higher bound, and the call returns early when it no longer does.
pub fn bound(instance: &Instance, seconds: f64) -> Result<Bound, BoundError> {
    bound_under(instance, &Rules::default(), seconds)
}

/// [`bound`] at the prices of `rules`. It does not count what their protection costs.
pub fn bound_under(instance: &Instance, rules: &Rules, seconds: f64) -> Result<Bound, BoundError> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(BoundError::Seconds(seconds));
    }
    let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    Ok(prove(instance, &network_of(instance)?, &rules.prices, Effort::time(time), &|| false))
}

pub(crate) fn network_of(instance: &Instance) -> Result<Network, BoundError> {
    Network::new(instance).map_err(|Disconnected { service, from, to }| BoundError::Disconnected {
        service,
        from,
        to,
    })
}

/// The best bound under `prices` that `effort` buys. Once `stop` returns true, the best so far.
pub(crate) fn prove(
    instance: &Instance,
    network: &Network,
    prices: &PriceList,
    effort: Effort,
    stop: &(dyn Fn() -> bool + Sync),
) -> Bound {
    let meter = Meter::start(effort, stop);
    let backbone = Backbone::new(instance, network);
    meter.charge(200 * (network.links.len() + instance.services().len()));
    let price_of = |link| cheapest_copy(instance, network, prices, link);
    let fiber_prices = FiberPrices::new(&backbone, price_of);
    let bridge_fibers = network.bridge_fibers();
    // The fibers beside the bridges that put the bound above the cap.
    let too_many = (u128::from(effort.cap()) + 1).saturating_sub(bridge_fibers.into());

    // Where fibers differ in price, their count takes a proof of its own.
    let count = (!fiber_prices.counts_fibers(&backbone)).then(|| {
        let mut count = FiberBound::new(&backbone, FiberPrices::new(&backbone, |_| 1), &meter);
        count.improve(&meter, COUNT_SHARE, too_many);
        count.steps()
    });
    let enough = count.map_or(too_many, |count| if count < too_many { u128::MAX } else { 0 });
    let step = fiber_prices.step;
    let mut relaxation = FiberBound::new(&backbone, fiber_prices, &meter);
    let mut routes = RouteBound::new(instance, network, *prices, &meter);
    relaxation.improve(&meter, meter.share() + FIRST_FIBER_SHARE, enough);
    if relaxation.steps() < enough {
        let fibers_are_free = step == 0 || bridge_fibers == 0 && relaxation.steps() == 0;
        let share = if fibers_are_free { MOST_ROUTE_SHARE } else { meter.share() + ROUTE_SHARE };
        routes.improve(&meter, share);
        relaxation.improve(&meter, 1.0, enough);
    }
    if relaxation.steps() < enough {
        routes.improve(&meter, 1.0);
    }

    let on_bridges = network.graph.links().map(|id| {
        let link = network.link(id);
        price_of(id).saturating_mul(u64::from(link.floor) - link.edges.len() as u64)
    });
    let elsewhere = saturated(relaxation.steps()).saturating_mul(step);
    let fiber_cost = on_bridges.fold(elsewhere, u64::saturating_add);
    Bound {
        cost: fiber_cost.saturating_add(routes.cost()),
        fibers: bridge_fibers + saturated(count.unwrap_or(relaxation.steps())),
        fiber_cost,
        bridge_fibers,
        route_cost: routes.cost(),
        bottlenecks: bottleneck::worst(instance, network, relaxation.narrow_cuts()),
    }
}

/// The least that one more fiber on `link` costs.
fn cheapest_copy(instance: &Instance, network: &Network, prices: &PriceList, link: LinkId) -> u64 {
    let edges = network.link(link).edges.iter();
    edges.map(|edge| prices.of_copy(&instance.edges()[edge.index()])).min().unwrap_or(0)
}

fn saturated(number: u128) -> u64 {
    number.try_into().unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests;
