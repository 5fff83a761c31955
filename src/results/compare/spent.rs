//! The part of one result that another takes as paid for, because it comes `after` it.

use fxhash::FxHashMap;

use crate::model::study::{Bill, CableUse, Purchase, Route, State, Tables};

/// The first years of `earlier`, as far as `later` starts with their fibers and circuits in place.
pub(super) fn years_taken_over<'a>(earlier: &'a Tables, later: &Tables) -> &'a [Bill] {
    let states: FxHashMap<_, _> =
        later.routes.iter().map(|route| (identity(route), route.state)).collect();
    let [before, after] = [earlier, later].map(|tables| {
        let cables = tables.summary.cables.iter();
        cables.map(|cable| (&cable.cable, cable)).collect::<FxHashMap<_, &CableUse>>()
    });
    let mut bought = FxHashMap::<_, u32>::default();
    let mut count = 0;
    for (index, bill) in earlier.summary.years.iter().enumerate() {
        let (mut is_seen, mut is_missing) = (false, false);
        let lit = earlier.routes.iter().filter(|route| route.state == State::New);
        for route in lit.filter(|route| bill.year.is_none() || route.year == bill.year) {
            let state = states.get(&identity(route));
            is_seen |= state == Some(&State::Kept);
            is_missing |= state == Some(&State::New);
        }
        for Purchase { cable, fibers, .. } in purchases(earlier, bill) {
            let (Some(old), Some(new)) = (before.get(cable), after.get(cable)) else { continue };
            let so_far = bought.entry(cable).or_default();
            *so_far = so_far.saturating_add(*fibers);
            is_seen |= new.laid_fibers > old.laid_fibers;
            is_missing |= new.old_fibers < old.old_fibers.saturating_add(*so_far);
        }
        if is_missing {
            break;
        } else if is_seen {
            count = index + 1;
        }
    }
    &earlier.summary.years[..count]
}

pub(super) fn purchases<'a>(tables: &'a Tables, bill: &Bill) -> impl Iterator<Item = &'a Purchase> {
    tables.build.iter().filter(|purchase| bill.year.is_none() || purchase.year == bill.year)
}

/// What money of the first year of `later` is worth in that of `earlier`. A summary does not state
/// its discount, but each bill of a later year shows it.
pub(super) fn worth(earlier: &Tables, later: &Tables) -> f64 {
    let first = |tables: &Tables| tables.summary.years.first()?.year.map(f64::from);
    let yearly = |tables: &Tables| {
        let bill = tables.summary.years.iter().skip(1).find(|bill| bill.spent > 0.0)?;
        Some((bill.cost / bill.spent).powf(1.0 / (f64::from(bill.year?) - first(tables)?)))
    };
    let delay = first(later).zip(first(earlier)).map_or(0.0, |(later, earlier)| later - earlier);
    yearly(later).or_else(|| yearly(earlier)).map_or(1.0, |factor| factor.powf(delay))
}

/// A service with other ends is another service.
fn identity(route: &Route) -> (&str, u32, [Option<&str>; 2]) {
    let (a, b) = (route.sites.first(), route.sites.last());
    (&route.service, route.circuit, [a.min(b), a.max(b)])
}
