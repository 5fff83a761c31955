//! Prices and counts are held in 16 bits. The first routes show what fits.

use super::Context;

/// Below the first, rounding hides small prices. Above the second, high penalties saturate.
const UNITS: (f64, f64) = (4.0, 24.0);

/// Whether routes are short enough, with this `slot`, for higher prices than the usual ones.
pub(super) fn has_range_to_spare(slot: f64) -> bool {
    slot >= UNITS.1
}

/// Units of price in a slot: fewer where routes are so long that their prices would often saturate.
pub(super) fn slot(context: &Context<'_>) -> f64 {
    /// What the longest route may cost at a slot a link: a sixth of the range.
    const LONGEST_ROUTE_PRICE: f64 = 10_000.0;
    let routes = context.first_routes.iter().zip(&context.problem.service_of);
    let slots =
        routes.map(|(route, &service)| route.links.len() * context.problem.bandwidth(service));
    let longest = slots.max().unwrap_or(0);
    (LONGEST_ROUTE_PRICE / longest as f64).clamp(UNITS.0, UNITS.1)
}

/// Whether the paths on a channel of any link can be counted, with room for the search.
pub(super) fn counts_fit(context: &Context<'_>) -> bool {
    const MOST_FIBERS: usize = 20_000;
    let (network, channels) = (context.problem.network, context.problem.channels());
    let mut links = network.links.iter().zip(context.problem.loads(context.first_routes));
    links.all(|(link, load)| link.floor as usize + load as usize / channels < MOST_FIBERS)
}
