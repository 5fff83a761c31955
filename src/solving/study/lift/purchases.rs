//! What to buy: each added fiber, in the first year of a path on it.

use std::collections::BTreeMap;

use fxhash::FxHashMap;

use super::Row;
use crate::model::study::Purchase;
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::occupancy::Fiber;

/// Numbers the added fibers of each cable in the order in which they are bought.
pub(super) fn buy(model: &Model, rows: &mut [Row]) -> Vec<Purchase> {
    let cables = &model.study.cables;
    let mut first_years = FxHashMap::default();
    for Row { route, .. } in rows.iter().filter(|row| row.lit.is_none() || !row.stays) {
        for fiber in model.fibers_of(route).filter(|at| at.number > cables[at.cable].fibers) {
            let first = first_years.entry(fiber).or_insert(route.year);
            *first = route.year.min(*first);
        }
    }
    let mut added = Vec::from_iter(first_years);
    added.sort_unstable_by_key(|&(fiber, year)| (fiber.cable, year, fiber.number));
    let (mut renumbered, mut bought) = (FxHashMap::default(), BTreeMap::new());
    for fibers in added.chunk_by(|a, b| a.0.cable == b.0.cable) {
        for (&(fiber, year), number) in fibers.iter().zip(cables[fibers[0].0.cable].fibers + 1..) {
            renumbered.extend((number != fiber.number).then_some((fiber, number)));
            *bought.entry((year, fiber.cable)).or_default() += 1;
        }
    }
    for Row { route, .. } in rows.iter_mut().filter(|_| !renumbered.is_empty()) {
        for (cable, number) in model.cable_numbers.numbers(&route.cables).zip(&mut route.fibers) {
            *number = *renumbered.get(&Fiber { cable, number: *number }).unwrap_or(number);
        }
    }
    let mut is_built: Vec<_> = cables.iter().map(|cable| cable.fibers > 0).collect();
    let purchases = bought.into_iter().map(|((year, cable), fibers)| {
        let builds = !std::mem::replace(&mut is_built[cable], true);
        Purchase { year, ..purchase(model, cable, fibers, builds) }
    });
    purchases.collect()
}

/// So many `fibers` for `cable`, with its build price if it `builds` the cable.
pub fn purchase(model: &Model, cable: usize, fibers: u32, builds: bool) -> Purchase {
    let (cable, prices) = (&model.study.cables[cable], &model.study.prices);
    let building = if builds { cable.build_price } else { 0.0 };
    let price = tidy_number(building + f64::from(fibers) * cable.fiber_price(prices));
    let ([source, target], km) = (cable.ends.clone(), cable.km);
    Purchase { cable: cable.name.clone(), source, target, km, fibers, price, ..Purchase::default() }
}
