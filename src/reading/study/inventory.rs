//! Makes lit circuits of the rows of an inventory.

use fxhash::{FxHashMap, FxHashSet};

use super::identity::recognize;
use super::lit_table::Inventory;
use super::naming::name_services;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Role, Route, Study};

/// What the demands ask of one service.
#[derive(Clone, Copy, Default)]
struct Demanded {
    circuits: usize,
    /// Of each.
    paths: usize,
}

pub(super) fn light(inventory: Inventory, study: &mut Study, notes: &mut Notes) {
    let Inventory { mut routes, columns, has_roles, .. } = inventory;
    name_services(study, &routes, &columns, &Default::default());
    if let Some(route) = routes.first() {
        notes.about(&route.origin.table);
    }
    recognize(study, &mut routes, notes);
    let mut demanded = FxHashMap::<_, Demanded>::default();
    for service in &study.services {
        let all = demanded.entry(&service.name).or_default();
        (all.circuits, all.paths) =
            (all.circuits + service.circuits as usize, service.paths as usize);
    }
    routes.sort_by(|a, b| a.service.cmp(&b.service).then_with(|| a.cmp_course(b)));
    for rows in routes.chunk_by_mut(|a, b| a.service == b.service) {
        let demanded = demanded.get(&rows[0].service).copied();
        if demanded.is_none() {
            notes.case("services that no demand names, kept lit", quoted(&rows[0].service));
        }
        number_circuits(
            rows,
            demanded.unwrap_or(Demanded { circuits: 0, paths: 1 }),
            has_roles,
            notes,
        );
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

/// Deals the rows of one service that state no circuit into circuits. Rows with one
/// route lie together, so dealing them round gives each circuit different routes.
fn number_circuits(rows: &mut [Route], demanded: Demanded, has_roles: bool, notes: &mut Notes) {
    let taken: FxHashSet<_> = rows.iter().map(|route| route.circuit).collect();
    let mut open: Vec<_> = rows.iter_mut().filter(|route| route.circuit == 0).collect();
    open.sort_by_key(|route| route.role);
    let working = open.iter().filter(|route| route.role == Role::Working).count();
    let is_told = has_roles && working > 0;
    let circuits = if is_told { working } else { open.len().div_ceil(demanded.paths) };
    let has_room =
        demanded.circuits > circuits + taken.iter().filter(|&&number| number > 0).count();
    let alike = open.chunk_by(|a, b| a.cmp_route(b).is_eq()).find(|alike| alike.len() > circuits);
    if let Some(alike) = alike.filter(|_| has_room && !is_told) {
        let why = format!(
            "service {}: its {} rows with this route may protect each other, or be circuits of \
             their own; give each its `circuit` or its `role`",
            quoted(&alike[0].service),
            alike.len()
        );
        notes.fault(&alike[0].origin, "sites", why);
    }
    let numbers: Vec<_> = (1..).filter(|number| !taken.contains(number)).take(circuits).collect();
    open.into_iter()
        .zip(numbers.into_iter().cycle())
        .for_each(|(row, number)| row.circuit = number);
}
