//! A proof that no plan costs less than some figure. `docs/bound.md` gives the argument.

mod bottleneck;
mod count;
mod demands;
mod distances;
mod effort;
mod family;
mod fibers;
mod landmarks;
mod line_search;
mod lit_paths;
mod obstacle;
mod outcome;
mod plant;
mod routes;
mod stages;
mod traffic;
mod whole;
mod years;

use std::time::Duration;

use crate::model::{Instance, Rules};
use effort::Meter;
use lit_paths::Restated;
use plant::Plant;
use routes::RouteBound;
use traffic::Traffic;

pub use bottleneck::Bottleneck;
pub(crate) use count::Count;
pub(crate) use effort::Effort;
pub(crate) use obstacle::Obstacle;
pub use outcome::{Bound, BoundError};

/// Proves a lower bound on the cost of any plan, in at most about `seconds` on one thread.
///
/// More time gives a higher bound, and the call returns early when it no longer can.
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
    prove_counted((instance, rules, &Count::of_services(instance, rules)), effort, stop)
}

/// [`prove`], where each service counts as much as its entry of `counts` says.
pub(crate) fn prove_counted(
    (instance, rules, counts): (&Instance, &Rules, &[Count]),
    effort: Effort,
    stop: &(dyn Fn() -> bool + Sync),
) -> Result<Bound, BoundError> {
    /// Of the effort, where a second proof pins the paths that could stay.
    const SHARE_WITH_MOVES: f64 = 0.7;
    let meter = &Meter::start(effort, stop);
    if !lit_paths::has_any(rules) {
        return Ok(prove_by_years(&Plant::new(instance, rules, counts)?, effort.cap(), meter));
    }
    let prove = |restated: &Restated, share| {
        let plant = Plant::new(&restated.instance, &restated.rules, &restated.counts)?;
        let bound = meter.within(share, |meter| prove_by_years(&plant, effort.cap(), meter));
        Ok(bound.renumbered(&restated.origins))
    };
    let restated = Restated::new(instance, rules, counts, true);
    let Some(cheapest_move @ 1..) = restated.cheapest_move else { return prove(&restated, 1.0) };
    // A plan either pays for a move that it could avoid, or keeps all such paths where they are.
    let moving = prove(&restated, SHARE_WITH_MOVES)?;
    let staying = prove(&Restated::new(instance, rules, counts, false), 1.0)?;
    let more = match staying.obstacles.is_empty() {
        true => cheapest_move.min(staying.cost.saturating_sub(moving.cost)),
        false => cheapest_move,
    };
    let is_cut_short = moving.is_cut_short || staying.is_cut_short;
    Ok(Bound { cost: moving.cost.saturating_add(more), is_cut_short, ..moving })
}

/// By service: the least that its routes and equipment cost in its own year, as many times as it
/// counts. `None` if it has no routes. Places are ignored.
pub(crate) fn route_prices(
    (instance, rules, counts): (&Instance, &Rules, &[Count]),
    effort: Effort,
    stop: &(dyn Fn() -> bool + Sync),
) -> Vec<Option<u64>> {
    let Ok(plant) = Plant::new(instance, rules, counts) else { return vec![None; counts.len()] };
    let meter = &Meter::start(effort, stop);
    let mut routes = RouteBound::new(&plant, meter);
    routes.improve(meter, 1.0);
    routes.prices()
}

fn prove_by_years(plant: &Plant, cap: u64, meter: &Meter) -> Bound {
    let Plant { instance, rules, .. } = plant;
    let mut years = years::worth_bounding(instance, rules);
    let last = years.pop().map_or(0, |(year, _)| year);
    let (mut payments, mut paid, mut is_cut_short) = (vec![0; last + 1], 0, false);
    for (year, share) in years {
        let traffic = Traffic::up_to(plant, year);
        meter.within(share, |meter| {
            payments[year] = stages::prove_fibers(plant, &traffic, meter).saturating_sub(paid);
            is_cut_short |= meter.spent();
        });
        paid += payments[year];
    }
    let traffic = Traffic::up_to(plant, last);
    let bound = meter.within(1.0, |meter| stages::prove_all(plant, &traffic, cap, meter));
    payments[last] = bound.fiber_cost.saturating_sub(paid);
    // A plan might spread over two years what saturates in one.
    payments[1..].iter_mut().for_each(|payment| *payment = (*payment).min(u64::MAX - 1));
    let fiber_cost = rules.present_value(payments);
    let cost = fiber_cost.saturating_add(bound.route_cost);
    Bound { cost, fiber_cost, is_cut_short: is_cut_short || bound.is_cut_short, ..bound }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn saturated(number: u128) -> u64 {
    number.try_into().unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests;
