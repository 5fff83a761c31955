//! A proof that no plan costs less than some figure. `docs/bound.md` gives the argument.

mod bottleneck;
mod demands;
mod distances;
mod effort;
mod family;
mod fibers;
mod landmarks;
mod line_search;
mod obstacle;
mod outcome;
mod plant;
mod routes;
mod traffic;
mod whole;
mod years;

use std::time::Duration;

use crate::model::{Instance, Rules};
use effort::Meter;
use fibers::{Backbone, FiberBound, FiberPrices};
use plant::Plant;
use routes::RouteBound;
use traffic::Traffic;

pub use bottleneck::Bottleneck;
pub(crate) use effort::Effort;
pub(crate) use obstacle::{Obstacle, Unroutable};
pub use outcome::{Bound, BoundError};

/// The share of the budget for the count of fibers, where they differ in price. It only serves
/// the cap and the summary.
const COUNT_SHARE: f64 = 0.15;
/// The share in which the fibers show whether any is forced, before the routes have their turn.
const FIRST_FIBER_SHARE: f64 = 0.15;
/// Routes are about 1% of the cost where fibers are forced, and nearly all of it elsewhere.
const ROUTE_SHARE: f64 = 0.05;
const MOST_ROUTE_SHARE: f64 = 0.9;
/// On a small network, the shares at which the linear program and then the routes must make way for
/// whole fibers.
const BEFORE_WHOLE_FIBERS: [f64; 2] = [0.4, 0.5];

/// Proves a lower bound on the cost of any plan, in at most about `seconds` on one thread.
///
/// More time gives a higher bound, and the call returns early when it no longer does.
pub fn bound(instance: &Instance, seconds: f64) -> Result<Bound, BoundError> {
    bound_under(instance, &Rules::default(), seconds)
}

/// [`bound`] for the plans that meet `rules`, at their prices.
pub fn bound_under(instance: &Instance, rules: &Rules, seconds: f64) -> Result<Bound, BoundError> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(BoundError::Seconds(seconds));
    }
    let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    prove(instance, rules, Effort::time(time), &|| false)
}

/// The best bound that `effort` buys, for the plans that meet `rules`. Its costs are present
/// values. Once `stop` returns true, it returns the best so far.
pub(crate) fn prove(
    instance: &Instance,
    rules: &Rules,
    effort: Effort,
    stop: &(dyn Fn() -> bool + Sync),
) -> Result<Bound, BoundError> {
    let meter = Meter::start(effort, stop);
    let plant = Plant::new(instance, rules)?;
    let mut years = years::worth_bounding(instance, rules);
    let last = years.pop().map_or(0, |(year, _)| year);
    let (mut payments, mut paid) = (vec![0; last + 1], 0);
    for (year, share) in years {
        let traffic = Traffic::up_to(&plant, year);
        let least = meter.within(share, |meter| fiber_cost(&plant, &traffic, meter));
        payments[year] = least.saturating_sub(paid);
        paid += payments[year];
    }
    let traffic = Traffic::up_to(&plant, last);
    let bound = meter.within(1.0, |meter| prove_all(&plant, &traffic, effort.cap(), meter));
    payments[last] = bound.fiber_cost.saturating_sub(paid);
    let fiber_cost = rules.present_value(payments);
    Ok(Bound { cost: fiber_cost.saturating_add(bound.route_cost), fiber_cost, ..bound })
}

/// What the fibers for the traffic of an earlier year cost at least.
fn fiber_cost(plant: &Plant, traffic: &Traffic, meter: &Meter) -> u64 {
    let backbone = Backbone::new(plant, traffic, meter);
    let prices = FiberPrices::new(&backbone, |link| plant.price(link));
    let mut relaxation = FiberBound::new(&backbone, prices, meter);
    relaxation.improve(meter, last_shares(plant)[0], u128::MAX);
    in_whole_fibers(plant, traffic, &relaxation, meter).unwrap_or(0)
}

fn last_shares(plant: &Plant) -> [f64; 2] {
    if whole::is_small(plant) { BEFORE_WHOLE_FIBERS } else { [1.0; 2] }
}

/// The cost of the `relaxation` and the bridges, raised by branching if the network is small.
/// `None` if that shows that no fibers carry the traffic.
fn in_whole_fibers(
    plant: &Plant,
    traffic: &Traffic,
    relaxation: &FiberBound,
    meter: &Meter,
) -> Option<u64> {
    let known = relaxation.cost().saturating_add(traffic.bridge_cost(plant));
    if !whole::is_small(plant) {
        return Some(known);
    }
    let mut expected = vec![0; plant.network.links.len()];
    let on_bridges = traffic.bridges.iter().map(|&(link, _, lacking)| (link, lacking));
    relaxation
        .expected()
        .chain(on_bridges)
        .for_each(|(link, added)| expected[link.index()] = added);
    meter.within(1.0, |meter| whole::least_cost(plant, traffic, (known, &expected), meter))
}

/// The bound for all services, with the fibers at their full prices.
fn prove_all(plant: &Plant, traffic: &Traffic, cap: u64, meter: &Meter) -> Bound {
    let backbone = Backbone::new(plant, traffic, meter);
    let fiber_prices = FiberPrices::new(&backbone, |link| plant.price(link));
    let bridge_fibers = traffic.bridge_fibers();
    // The fibers beside the bridges that put the bound above the cap.
    let too_many = (u128::from(cap) + 1).saturating_sub(bridge_fibers.into());

    // Where fibers differ in price, their count takes a proof of its own.
    let count = (!fiber_prices.counts_fibers).then(|| {
        let each = FiberPrices::new(&backbone, |link| plant.price(link).map(|_| 1));
        let mut count = FiberBound::new(&backbone, each, meter);
        count.improve(meter, COUNT_SHARE, too_many);
        count.steps()
    });
    let enough = count.map_or(too_many, |count| if count < too_many { u128::MAX } else { 0 });
    let mut relaxation = FiberBound::new(&backbone, fiber_prices, meter);
    let mut routes = RouteBound::new(plant, meter);
    relaxation.improve(meter, meter.share() + FIRST_FIBER_SHARE, enough);
    let linear_cost =
        |relaxation: &FiberBound| relaxation.cost().saturating_add(traffic.bridge_cost(plant));
    let [last_for_fibers, last_for_routes] = last_shares(plant);
    if relaxation.steps() < enough {
        let fibers_are_free = linear_cost(&relaxation) == 0;
        let share = if fibers_are_free { MOST_ROUTE_SHARE } else { meter.share() + ROUTE_SHARE };
        routes.improve(meter, share);
        relaxation.improve(meter, last_for_fibers, enough);
    }
    let mut whole = Some(linear_cost(&relaxation));
    if relaxation.steps() < enough {
        routes.improve(meter, last_for_routes);
        whole = in_whole_fibers(plant, traffic, &relaxation, meter);
        routes.improve(meter, 1.0);
    }

    let fiber_cost = whole.unwrap_or(linear_cost(&relaxation));
    let on_bridges = traffic.bridges.iter().map(|&(link, across, _)| (vec![link], across));
    let mut obstacles = routes.obstacles();
    obstacles.extend(Obstacle::of_cuts(plant, on_bridges.chain(relaxation.narrow_cuts())));
    obstacles.extend((whole.is_none() && obstacles.is_empty()).then_some(Obstacle::Limits));
    let dearest = plant.cables.iter().map(|cable| cable.price_of(1)).max().unwrap_or(0);
    let fibers = bridge_fibers + saturated(count.unwrap_or(relaxation.steps()));
    Bound {
        cost: fiber_cost.saturating_add(routes.cost()),
        fibers: fibers.max(fiber_cost.div_ceil(dearest.max(1))),
        fiber_cost,
        bridge_fibers,
        route_cost: routes.cost(),
        bottlenecks: bottleneck::worst(plant, traffic, relaxation.narrow_cuts()),
        is_cut_short: meter.spent(),
        obstacles,
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn saturated(number: u128) -> u64 {
    number.try_into().unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests;
