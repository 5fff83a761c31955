//! The years of an earlier result: which of them are taken over, and what may follow them.

use crate::model::quote::quoted;
use crate::model::study::account::Account;
use crate::model::study::numbered::Model;
use crate::model::study::{Notes, Route, Tables};

/// Leaves `earlier` as it stands at the end of `last_year`. Returns the first year of all of it, and
/// the last in which a path has moved.
pub(super) fn rewind(
    earlier: &mut Tables,
    last_year: Option<u32>,
    notes: &mut Notes,
) -> Option<[u32; 2]> {
    let spending = earlier.spending();
    earlier.summary.earlier.extend(spending);
    earlier.summary.earlier.retain(|one| last_year.is_none() || one.year <= last_year);
    undo_moves(earlier, last_year);
    let Tables { routes, build, moves, summary, .. } = earlier;
    let Some(planned) = summary.years.iter().find_map(|bill| bill.year) else {
        if last_year.is_some() {
            notes.warn("the result has no years, so `after_year` leaves nothing out");
        }
        // Its new circuits have no year, and may lie on any fiber.
        summary.cables.iter_mut().for_each(|cable| cable.laid_years.clear());
        return None;
    };
    let laid = summary.cables.iter().flat_map(|cable| cable.laid_years.iter().copied());
    let first = laid.chain(routes.iter().filter_map(|route| route.year)).fold(planned, u32::min);
    match last_year {
        Some(last) if last < first => {
            let why = format!("`after_year` is {last}, but the result's first year is {first}");
            notes.fault(&notes.origin(String::new()), "after_year", why);
        }
        Some(last) => {
            routes.retain(|route| route.year.is_none_or(|year| year <= last));
            build.retain(|purchase| purchase.year.is_none_or(|year| year <= last));
            for cable in &mut summary.cables {
                let later = cable.laid_years.iter().filter(|&&year| year > last).count() as u32;
                cable.laid_years.retain(|&year| year <= last);
                cable.laid_fibers = cable.laid_fibers.saturating_sub(later);
                cable.old_fibers = cable.old_fibers.saturating_sub(later);
            }
        }
        None => {}
    }
    let moved = moves.iter().filter_map(|one| one.after.year);
    Some([
        first,
        moved.filter(|&year| last_year.is_none_or(|last| year <= last)).fold(first, u32::max),
    ])
}

/// Takes back the moves after `last_year`. A path that has moved gets back the year in which it was
/// first lit, which tells the demand that it answers.
fn undo_moves(earlier: &mut Tables, last_year: Option<u32>) {
    let moved = earlier.with_moves().enumerate();
    let moved: Vec<_> =
        moved.filter_map(|(row, (_, one))| Some((row, one?.before.clone()))).collect();
    for (row, before) in moved {
        let route = &mut earlier.routes[row];
        let is_later = |year: Option<u32>| last_year.is_some() && year > last_year;
        if is_later(route.year) && !is_later(before.year) {
            let Route { channel, sites, cables, fibers, amplifiers, .. } = before;
            *route = Route { channel, sites, cables, fibers, amplifiers, ..route.clone() };
        }
        route.year = before.year;
    }
}

/// What is taken over counts as there from the start, so no circuit may be needed before all of it
/// is. The years are those that [`rewind`] returns.
pub(super) fn require_order(model: &Model, [first, moved]: [u32; 2], notes: &mut Notes) {
    let study = &model.study;
    let laid = study.cables.iter().flat_map(|cable| cable.laid_years.iter().copied());
    let last = laid.chain(study.lit.iter().filter_map(|route| route.year)).fold(moved, u32::max);
    let mut waiting = Vec::new();
    for rows in study.services.chunk_by(|a, b| a.name == b.name) {
        let Account { lit, mut open } = model.account(&rows[0].name);
        let late = lit.into_iter().filter_map(|(circuit, row)| {
            let year = model.lit_circuit(&rows[0].name, circuit)[0].year;
            Some(model.row(row?)).filter(|row| row.year.is_some() && row.year < year)
        });
        let new = open.take(0.0).map(|row| model.row(row));
        waiting.extend(late.chain(new).min_by_key(|row| row.year));
    }
    let Some(row) = waiting.into_iter().min_by_key(|row| row.year) else { return };
    match row.year {
        Some(year) if year < last => {
            let cure = match year >= first {
                true => format!(", or plan the later years anew with `after_year = {year}`"),
                false => String::new(),
            };
            let why = format!(
                "service {}: it needs a circuit in {year}, but the result that the study comes \
                 `after` runs until {last}; ask for new circuits from {last} on{cure}",
                quoted(&row.name)
            );
            notes.fault(&row.origin, "year", why);
        }
        None if first < last => {
            notes.about("after");
            notes.warn(&format!(
                "the demands have no years, so new circuits come after all of the result, which \
                 runs until {last}; `after_year` takes it as of an earlier year"
            ));
        }
        _ => {}
    }
}
