//! What to buy: each added fiber, in the first year of a path on it.

use std::collections::BTreeMap;

use fxhash::FxHashMap;

use super::Row;
use crate::model::study::Purchase;
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::slots::Fiber;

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
        for (cable, number) in model.cables_of(route).zip(&mut route.fibers) {
            *number = *renumbered.get(&Fiber { cable, number: *number }).unwrap_or(number);
        }
    }
    purchases(model, bought)
}

fn purchases(model: &Model, bought: BTreeMap<(Option<u32>, usize), u32>) -> Vec<Purchase> {
    let mut is_built: Vec<_> = model.study.cables.iter().map(|cable| cable.fibers > 0).collect();
    let purchase = |((year, number), fibers): ((_, usize), u32)| {
        let cable = &model.study.cables[number];
        let building =
            if std::mem::replace(&mut is_built[number], true) { 0.0 } else { cable.build_price };
        let [source, target] = cable.ends.clone();
        let price =
            tidy_number(building + f64::from(fibers) * cable.fiber_price(&model.study.prices));
        let (cable, km) = (cable.name.clone(), cable.km);
        Purchase { year, cable, source, target, km, fibers, price, ..Purchase::default() }
    };
    bought.into_iter().map(purchase).collect()
}
