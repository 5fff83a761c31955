//! The order in which the parts of a proof get their time.

use super::effort::Meter;
use super::fibers::{Backbone, FiberBound, FiberPrices};
use super::plant::Plant;
use super::routes::RouteBound;
use super::traffic::Traffic;
use super::{Bound, Obstacle, bottleneck, saturated, whole};

/// The share of the budget for the count of fibers, where they differ in price. It only serves
/// the cap and the summary.
const COUNT_SHARE: f64 = 0.15;
/// The share in which the fibers show whether any is forced, before the routes have their turn.
const FIRST_FIBER_SHARE: f64 = 0.15;
/// Routes are about 1% of the cost where fibers are forced, and nearly all of it elsewhere.
const ROUTE_SHARE: f64 = 0.05;
const MOST_ROUTE_SHARE: f64 = 0.9;
/// On a small network, the linear program and the routes make way for whole fibers at this share.
const BEFORE_WHOLE_FIBERS: f64 = 0.4;

/// What the fibers for the traffic of an earlier year cost at least.
pub(super) fn prove_fibers(plant: &Plant, traffic: &Traffic, meter: &Meter) -> u64 {
    let backbone = Backbone::new(plant, traffic, meter);
    let prices = FiberPrices::new(&backbone, |link| plant.price(link));
    let mut linear = FiberBound::new(&backbone, prices, meter);
    finish(plant, traffic, &mut linear, u128::MAX, meter).0
}

/// The bound for all services, with the fibers at their full prices. It ends once more than `cap`
/// fibers are needed.
pub(super) fn prove_all(plant: &Plant, traffic: &Traffic, cap: u64, meter: &Meter) -> Bound {
    let backbone = Backbone::new(plant, traffic, meter);
    let prices = FiberPrices::new(&backbone, |link| plant.price(link));
    let bridge_fibers = traffic.bridge_fibers();
    // The fibers beside the bridges that put the bound above the cap.
    let too_many = (u128::from(cap) + 1).saturating_sub(bridge_fibers.into());

    // Where fibers differ in price, their count takes a proof of its own.
    let count = (!prices.counts_fibers).then(|| {
        let each = FiberPrices::new(&backbone, |link| plant.price(link).map(|_| 1));
        let mut count = FiberBound::new(&backbone, each, meter);
        count.improve(meter, COUNT_SHARE, too_many);
        count.steps()
    });
    let enough = count.map_or(too_many, |count| if count < too_many { u128::MAX } else { 0 });
    let mut linear = FiberBound::new(&backbone, prices, meter);
    let mut routes = RouteBound::new(plant, meter);
    linear.improve(meter, meter.share() + FIRST_FIBER_SHARE, enough);
    if linear.steps() < enough {
        let share = match traffic.cost_with_bridges(plant, linear.cost()) {
            0 => MOST_ROUTE_SHARE,
            _ if whole::is_small(plant) => BEFORE_WHOLE_FIBERS.max(meter.share() + ROUTE_SHARE),
            _ => meter.share() + ROUTE_SHARE,
        };
        routes.improve(meter, share);
    }
    let (fiber_cost, no_fibers_do) = finish(plant, traffic, &mut linear, enough, meter);
    if linear.steps() < enough {
        routes.improve(meter, 1.0);
    }

    let (route_cost, unroutable) = routes.conclusion();
    let mut obstacles =
        Vec::from_iter(unroutable.into_iter().map(|service| Obstacle::Service { service }));
    let bridges = traffic.bridges.iter().map(|&(link, across, _)| (vec![link], across));
    obstacles.extend(Obstacle::of_cuts(plant, bridges.chain(linear.narrow_cuts())));
    obstacles.extend((no_fibers_do && obstacles.is_empty()).then_some(Obstacle::Limits));
    let dearest = plant.cables.iter().map(|cable| cable.price_of(1)).max().unwrap_or(0);
    let fibers = bridge_fibers + saturated(count.unwrap_or(linear.steps()));
    Bound {
        cost: fiber_cost.saturating_add(route_cost),
        fibers: fibers.max(fiber_cost.div_ceil(dearest.max(1))),
        fiber_cost,
        bridge_fibers,
        route_cost,
        bottlenecks: bottleneck::worst(plant, traffic, linear.narrow_cuts()),
        is_cut_short: meter.spent(),
        obstacles,
    }
}

/// Spends the rest of the budget on the fibers, unless the `linear` bound has `enough` steps.
/// Returns their least cost, and whether it is proven that none carry the traffic.
fn finish(
    plant: &Plant,
    traffic: &Traffic,
    linear: &mut FiberBound,
    enough: u128,
    meter: &Meter,
) -> (u64, bool) {
    linear.improve(meter, BEFORE_WHOLE_FIBERS, enough);
    let whole = match linear.steps() < enough {
        true => meter.within(1.0, |meter| whole::least_cost(plant, traffic, linear, meter)),
        false => Some(0),
    };
    linear.improve(meter, 1.0, enough);
    (traffic.cost_with_bridges(plant, linear.cost()).max(whole.unwrap_or(0)), whole.is_none())
}
