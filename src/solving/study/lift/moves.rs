//! When each moved path moves, and the list of the moves.

use std::collections::BTreeSet;

use super::order::{self, Wait};
use super::{Row, first_year};
use crate::model::study::numbered::Model;
use crate::model::study::occupancy::{Fiber, Occupancy};
use crate::model::study::{Move, Route, State};

/// The search takes the channels that a move frees as free in every year. So a move is brought
/// forward to the first year of a path that takes them. If its new cables cannot be had by then, that
/// path gets a further fiber instead.
pub(super) fn date(model: &Model, rows: &mut [Row]) {
    let first = first_year(rows);
    let is_late = |row: &Row| has_moved(row) && row.route.year > first;
    let late: Vec<_> = (0..rows.len()).filter(|&row| is_late(&rows[row])).collect();
    if late.is_empty() {
        return;
    }
    let vacated = vacated(model, rows, &late);
    let mut open: Vec<_> =
        (0..rows.len()).filter(|&at| rows[at].route.state != State::Kept).collect();
    while let Some(at) = open.pop() {
        let year = rows[at].route.year;
        for holder in holders(&rows[at].route, &vacated).into_iter().map(|one| late[one]) {
            if rows[holder].route.year <= year {
                continue;
            } else if model.cables_of(&rows[holder].route).all(|cable| model.is_ready(cable, year))
            {
                rows[holder].route.year = year;
                open.push(holder);
            } else if let Some(lit) = rows[holder].lit {
                leave_fibers_of(lit, &mut rows[at].route, model);
            }
        }
    }
}

/// Paths that leave one fiber go to one further fiber, which gets its true number when it is bought.
fn leave_fibers_of(lit: &Route, route: &mut Route, model: &Model) {
    const FURTHER: u32 = 1 << 30;
    let held: Vec<_> = model.fibers_of(lit).collect();
    for (cable, number) in model.cable_numbers.numbers(&route.cables).zip(&mut route.fibers) {
        *number += if held.contains(&Fiber { cable, number: *number }) { FURTHER } else { 0 };
    }
}

/// The lit paths in an order in which they can move, and then those that were only planned.
pub(super) fn list(model: &Model, rows: &[Row]) -> Vec<Move> {
    let moved: Vec<_> = (0..rows.len()).filter(|&row| has_moved(&rows[row])).collect();
    let vacated = vacated(model, rows, &moved);
    let mut circuit = 0;
    let waits = moved.iter().enumerate().map(|(number, &at)| {
        let route = &rows[at].route;
        let follows_sibling = number > 0 && rows[moved[number - 1]].route.is_sibling_of(route);
        circuit += usize::from(!follows_sibling);
        Wait { year: route.year, circuit, blockers: holders(route, &vacated) }
    });
    let steps = order::order(&waits.collect::<Vec<_>>());
    let lit = steps.into_iter().map(|step| (&rows[moved[step.path]], step.lit_in));
    let planned = rows.iter().filter(|row| row.lit.is_none() && row.route.state == State::Moved);
    let moves = (1..).zip(lit.chain(planned.map(|row| (row, None))));
    let moves = moves.filter_map(|(step, (row, lit_in))| {
        let after = row.route.clone();
        let before = match row.lit {
            Some(lit) => lit.clone(),
            None => Route { year: after.year, ..row.planned?.clone() },
        };
        let lit_in_step = lit_in.map_or(step, |at| at as u32 + 1);
        Some(Move { step, is_hitless: lit_in.is_none(), lit_in: lit_in_step, before, after })
    });
    moves.collect()
}

fn has_moved(row: &Row) -> bool {
    row.lit.is_some() && !row.stays
}

/// The channels that the `moved` rows leave. Their holders are positions in that list.
fn vacated<'a>(model: &'a Model, rows: &[Row], moved: &[usize]) -> Occupancy<'a> {
    Occupancy::of(model, moved.iter().filter_map(|&row| rows[row].lit).enumerate())
}

/// Those whose channels `route` takes, once each.
fn holders(route: &Route, vacated: &Occupancy) -> Vec<usize> {
    Vec::from_iter(vacated.in_way_of(route).collect::<BTreeSet<_>>())
}
