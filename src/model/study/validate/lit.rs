//! Puts the lit paths of a study on their cables and fibers.

use std::cmp::Ordering;

use fxhash::FxHashSet;

use super::Refusal;
use super::fibers::part_legs;
use super::modes::tune_lit;
use super::placing::Plant;
use super::services::Joined;
use crate::model::limits;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::slots::{Fiber, Taken};
use crate::model::study::{Notes, Role, Route, State};

pub(super) fn validate(model: &mut Model, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut model.study.lit);
    lit.retain_mut(|route| {
        let Err((column, why)) = tune_lit(route, model) else { return true };
        notes.fault(&route.origin, column, format!("service {}: {why}", quoted(&route.service)));
        false
    });
    if !take_as_stated(&mut lit, model) {
        place_all(&mut lit, model, notes);
    }
    for route in &mut lit {
        route.state = State::Kept;
        route.misses.clear();
        let places = model.places_of(route);
        route.amplifiers = match places.len() == route.amplifiers.len() {
            true => model.places.list(places),
            false => model.amplifiers(route).collect(),
        };
    }
    for paths in lit.chunk_by_mut(Route::is_sibling_of) {
        if notes.faults.is_empty()
            && let Err((column, why)) = admit_circuit(paths, model)
        {
            let why = format!("service {}: {why}", quoted(&paths[0].service));
            notes.fault(&paths[0].origin, column, why);
        }
        if paths.iter().filter(|path| path.role == Role::Working).count() != 1 {
            Route::cast(paths);
        }
        paths.sort_by(|a, b| a.role.cmp(&b.role).then(a.km.total_cmp(&b.km)));
    }
    admit_evictions(&lit, model, notes);
    model.study.lit = lit;
}

fn by_circuit(a: &Route, b: &Route) -> Ordering {
    (&a.service, a.circuit).cmp(&(&b.service, b.circuit)).then_with(|| a.cmp_course(b))
}

/// The quick way, for paths that need nothing chosen or refused, as those of a result.
/// Returns whether they are such.
fn take_as_stated(lit: &mut [Route], model: &Model) -> bool {
    let (study, mut taken) = (&model.study, Taken::default());
    for route in lit.iter_mut() {
        let Ok(course) = model.course(route) else { return false };
        let Some(spectrum) = study.spectrum(route.channel, study.steps(route)) else {
            return false;
        };
        let fits = |fiber: Fiber| {
            (1..=study.cables[fiber.cable].fibers).contains(&fiber.number)
                && taken.insert(fiber, spectrum)
        };
        if route.fibers.len() != course.cables.len() || !course.fibers(route).all(fits) {
            return false;
        }
        model.describe(course, route);
    }
    lit.sort_by(by_circuit);
    true
}

fn place_all(lit: &mut [Route], model: &Model, notes: &mut Notes) {
    // What is stated comes first, so that what is chosen never takes its place.
    let unknowns = |route: &Route| (route.fibers.is_empty(), route.cables.is_empty());
    // Paths of several widths need the fewest fibers if they are placed from the lowest channel up.
    let has_widths = lit.iter().any(|route| model.study.steps(route) > 1);
    let turn = |route: &Route| (unknowns(route), has_widths.then_some(route.channel));
    lit.sort_by(|a, b| turn(a).cmp(&turn(b)).then_with(|| by_circuit(a, b)));
    let stated = lit.iter().filter(|route| !route.fibers.is_empty());
    let stated: FxHashSet<_> = stated.map(|route| (route.service.clone(), route.circuit)).collect();
    let has_open_fibers = lit.iter().any(|route| route.fibers.is_empty());
    let mut plant = Plant::new(model);
    for index in 0..lit.len() {
        match plant.place(index, lit, notes) {
            Ok((course, fibers)) => {
                model.describe(course, &mut lit[index]);
                lit[index].fibers = fibers;
            }
            Err((column, why)) => {
                let why = format!("service {}: {why}", quoted(&lit[index].service));
                notes.fault(&lit[index].origin, column, why);
            }
        }
    }
    lit.sort_by(by_circuit);
    if has_open_fibers && notes.faults.is_empty() {
        part_legs(model, lit, &stated);
    }
}

fn admit_circuit(paths: &[Route], model: &Model) -> Result<(), Refusal> {
    let (circuit, most) = (paths[0].circuit, limits::MAX_PATHS_PER_SERVICE as usize);
    if circuit == 0 || paths.len() > most {
        let why = format!("circuit {circuit} has {} paths", paths.len());
        return Err(("circuit", format!("{why}; circuits count from 1, and have at most {most}")));
    }
    if paths.iter().any(|path| (&path.mode, path.ghz) != (&paths[0].mode, paths[0].ghz)) {
        return Err(("mode", format!("the paths of circuit {circuit} differ in mode or width")));
    }
    let ends_of = |path: &Route| [&path.sites[0], &path.sites[path.sites.len() - 1]].map(quoted);
    let is_end =
        |path: &Route, end: &str| [path.sites.first(), path.sites.last()].contains(&Some(end));
    let own = [&paths[0].sites[0], &paths[0].sites[paths[0].sites.len() - 1]];
    let ends = model
        .demand(&paths[0].service)
        .first()
        .map_or(own, |row| row.ends.each_ref().map(String::as_str));
    match paths.iter().find(|path| !ends.iter().all(|end| is_end(path, end))) {
        Some(path) => {
            let ([a, b], [c, d]) = (ends_of(path), ends.map(quoted));
            Err(("sites", format!("a path joins {a} and {b}, but its ends are {c} and {d}")))
        }
        None => Ok(()),
    }
}

/// A path on a retired cable must be free to move, and have somewhere to go.
fn admit_evictions(lit: &[Route], model: &Model, notes: &mut Notes) {
    let joined = Joined::new(model);
    for route in lit {
        let Some((cable, _)) = model.eviction(route) else { continue };
        let Ok(course) = model.course(route) else { continue };
        let (service, cable) = (quoted(&route.service), quoted(&model.study.cables[cable].name));
        let found = match route.is_pinned {
            true => {
                Err(("movable", "it is not `movable`; allow the move, or keep the cable".into()))
            }
            false => joined.require(course.ends()).map_err(|why| ("sites", why)),
        };
        if let Err((column, why)) = found {
            let why =
                format!("service {service}: it must leave the retired cable {cable}, but {why}");
            notes.fault(&route.origin, column, why);
        }
    }
}

/// Puts amplifiers on each lit path, as late as the reach of its mode allows.
pub(crate) fn assume_amplifiers(model: &mut Model, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut model.study.lit);
    for route in &mut lit {
        let Ok(course) = model.course(route) else { continue };
        let places = model.least_amplifiers(&course, &model.study.optics_of(route));
        route.amplifiers = model.places.list(places);
        if !route.amplifiers.is_empty() {
            notes.about(&route.origin.table);
            let what = "paths with no column of amplifiers, given those that the reach asks for";
            notes.case(what, &route.origin.place);
        }
    }
    model.study.lit = lit;
}
