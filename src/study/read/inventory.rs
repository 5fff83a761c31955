//! Makes lit circuits of the rows of an inventory.

use fxhash::{FxHashMap, FxHashSet};

use super::identity::recognize;
use super::naming::name_services;
use crate::format::quote::quoted;
use crate::import::{Inventory, Notes};
use crate::study::atlas::Atlas;
use crate::study::{Role, Route, Study};

pub(super) fn light(inventory: Inventory, study: &mut Study, notes: &mut Notes) {
    let Inventory { mut routes, columns, has_roles, .. } = inventory;
    name_services(study, &routes, &columns, &Default::default());
    if let Some(route) = routes.first() {
        notes.about(&route.origin.table);
    }
    recognize(study, &mut routes, notes);
    let paths: FxHashMap<_, _> = study.services.iter().map(|one| (&one.name, one.paths)).collect();
    routes.sort_by(|a, b| a.service.cmp(&b.service).then_with(|| a.cmp_course(b)));
    for rows in routes.chunk_by_mut(|a, b| a.service == b.service) {
        let paths = paths.get(&rows[0].service).copied();
        if paths.is_none() {
            notes.case("services that no demand names, kept lit", quoted(&rows[0].service));
        }
        number_circuits(rows, paths.unwrap_or(1) as usize, has_roles);
    }
    adopt(routes, &columns, study);
}

/// Gives `study` the `routes`, whose own cells lie under `columns`. A column that the demands lack
/// stays only for the sake of services that they lack too.
pub(super) fn adopt(mut routes: Vec<Route>, columns: &[String], study: &mut Study) {
    let demanded: FxHashSet<_> = study.services.iter().map(|service| &service.name).collect();
    let others: Vec<_> = routes.iter().filter(|route| !demanded.contains(&route.service)).collect();
    for (index, title) in columns.iter().enumerate() {
        let is_filled = |route: &&Route| route.own.get(index).is_some_and(|cell| !cell.is_empty());
        if !study.columns.contains(title) && others.iter().any(is_filled) {
            study.columns.push(title.clone());
        }
    }
    routes.iter_mut().for_each(|route| route.own = route.own_under(&study.columns, columns));
    study.lit = routes;
}

/// Deals the rows of one service that state no circuit into circuits of so many `paths`. Rows with
/// one route lie together, so dealing them round gives each circuit different routes.
fn number_circuits(rows: &mut [Route], paths: usize, has_roles: bool) {
    let taken: FxHashSet<_> = rows.iter().map(|route| route.circuit).collect();
    let mut open: Vec<_> = rows.iter_mut().filter(|route| route.circuit == 0).collect();
    open.sort_by_key(|route| route.role);
    let working = open.iter().filter(|route| route.role == Role::Working).count();
    let circuits = if has_roles && working > 0 { working } else { open.len().div_ceil(paths) };
    let numbers: Vec<_> = (1..).filter(|number| !taken.contains(number)).take(circuits).collect();
    open.into_iter()
        .zip(numbers.into_iter().cycle())
        .for_each(|(row, number)| row.circuit = number);
}

/// Puts amplifiers on each lit path as late as the reach allows.
pub(super) fn assume_amplifiers(atlas: &mut Atlas, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut atlas.study.lit);
    for route in &mut lit {
        let Ok(trace) = atlas.trace(route) else { continue };
        let (mut km, mut hops) = (0.0, 0);
        for (start, section) in atlas.stretches(&trace) {
            if !atlas.reaches(km + section.km, hops + u64::from(section.hops)) {
                route.amplifiers.push(start.into());
                (km, hops) = (0.0, 0);
            }
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
        }
        if !route.amplifiers.is_empty() {
            notes.about(&route.origin.table);
            let what = "paths with no column of amplifiers, given those that the reach asks for";
            notes.case(what, &route.origin.place);
        }
    }
    atlas.study.lit = lit;
}
