//! All that the polish aims at, as one number: room in the cables first, then cost, then fewer
//! moves, then length.
//!
//! Last come trifles. Without them, paths would wander where edges are free, and buy free fibers
//! that they have no need of.

use crate::model::{Bill, EdgeId, Terms};
use crate::solving::route::Tariff;
use crate::solving::search::problem::Problem;

/// What one unit of each counts. A move changes few paths, so no lesser aim outweighs a greater.
pub(super) const OVERFULL: u128 = 1 << 116;
const PRICE: u128 = 1 << 48;
const MOVE: u128 = 1 << 42;
const DISTANCE: u128 = 1 << 10;
const FIBER: u128 = 256;
const AMPLIFIER: u128 = 4;
const EDGE: u128 = 1;

pub(super) fn tariff(problem: &Problem<'_>) -> Tariff {
    let (edges, prices) = (problem.instance.edges(), problem.rules.prices);
    let lengths = (0..).map(EdgeId).zip(edges).filter(|(_, edge)| edge.length.distance > 0);
    let rates = lengths.map(|(id, edge)| surcharge(problem, id) / u128::from(edge.length.distance));
    Tariff { edge: of_price(prices.edge) + EDGE, least_rate: rates.min().unwrap_or(0) }
}

/// What a path pays on `edge` besides the [`tariff`].
pub(super) fn surcharge(problem: &Problem<'_>, edge: EdgeId) -> u128 {
    let distance = problem.instance.edges()[edge.index()].length.distance;
    let counted = if problem.rules.terms.prefers_short_routes { distance.into() } else { 0 };
    of_price(problem.rules.cable_terms(edge).crossing_price) + DISTANCE * counted
}

pub(super) fn of_price(price: u64) -> u128 {
    PRICE * u128::from(price)
}

pub(super) fn of_amplifier(price: u64) -> u128 {
    of_price(price) + AMPLIFIER
}

pub(super) fn of_fiber(price: u64) -> u128 {
    of_price(price) + FIBER
}

/// How much better `now` is than `before`, unless it is worse. A path whose payments have this
/// `weight` may spend that much.
pub(super) fn slack(before: Bill, now: Bill, weight: u64) -> Option<u128> {
    /// More would not change what a search may do.
    const MOST_OVERFULL: i128 = 64;
    let saved = |of: fn(Bill) -> u64| i128::from(of(before)) - i128::from(of(now));
    let price = match saved(|bill| bill.total) {
        // Totals are rounded, which must not hide a trip of equal cost.
        saved @ 0.. if weight < Terms::FULL_WEIGHT => {
            ((saved + 1) * i128::from(Terms::FULL_WEIGHT) / i128::from(weight.max(1)))
                .min(u64::MAX.into())
        }
        saved => saved,
    };
    let parts = [
        (OVERFULL, saved(|bill| bill.overfull).clamp(-MOST_OVERFULL, MOST_OVERFULL)),
        (PRICE, price),
        (MOVE, saved(|bill| bill.moves)),
        (DISTANCE, saved(|bill| bill.route_distance)),
        (FIBER, saved(|bill| bill.amounts.fibers)),
        (AMPLIFIER, saved(|bill| bill.amounts.amplifiers)),
        (EDGE, saved(|bill| bill.amounts.edges)),
    ];
    parts.into_iter().map(|(unit, saved)| unit as i128 * saved).sum::<i128>().try_into().ok()
}
