//! Puts the lit paths of a study on their cables and fibers.

use super::Refusal;
use super::modes::tune_lit;
use super::placing::place_all;
use super::services::Joined;
use crate::model::limits;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{Notes, Role, Route, State};

pub(super) fn validate(model: &mut Model, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut model.study.lit);
    lit.retain_mut(|route| {
        route.state = State::Kept;
        route.misses.clear();
        let found = tune_lit(route, model).and_then(|()| model.number(route));
        found.map_err(|refusal| refuse(route, refusal, notes)).is_ok()
    });
    lit.sort_by(|a, b| {
        (&a.service, a.circuit).cmp(&(&b.service, b.circuit)).then_with(|| a.cmp_course(b))
    });
    place_all(&mut lit, model, notes);
    for paths in lit.chunk_by_mut(Route::is_sibling_of) {
        if notes.faults.is_empty()
            && let Err(refusal) = admit_circuit(paths, model)
        {
            refuse(&paths[0], refusal, notes);
        }
        if paths.iter().filter(|path| path.role == Role::Working).count() != 1 {
            Route::cast(paths);
        }
        paths.sort_by(|a, b| {
            a.role.cmp(&b.role).then(a.km.total_cmp(&b.km)).then_with(|| a.cmp_course(b))
        });
    }
    admit_evictions(&lit, model, notes);
    model.study.lit = lit;
}

pub(super) fn refuse(route: &Route, (column, why): Refusal, notes: &mut Notes) {
    notes.fault(&route.origin, column, format!("service {}: {why}", quoted(&route.service)));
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
    let demanded = model.demand(&paths[0].service).first().map(|row| model.ends_of(row));
    let [a, b] = demanded.unwrap_or_else(|| model.ends_of_path(&paths[0]));
    let mut all_ends = paths.iter().map(|path| model.ends_of_path(path));
    let Some([c, d]) = all_ends.find(|&ends| ends != [a.min(b), a.max(b)]) else { return Ok(()) };
    let [a, b, c, d] = [a, b, c, d].map(|site| quoted(model.site_name(site)));
    Err(("sites", format!("a path joins {c} and {d}, but its ends are {a} and {b}")))
}

/// A path on a retired cable must be free to move, and have somewhere to go.
fn admit_evictions(lit: &[Route], model: &Model, notes: &mut Notes) {
    let joined = Joined::new(model);
    for route in lit {
        let Some((cable, _)) = model.eviction(route) else { continue };
        let (column, why) = match joined.require(model.ends_of_path(route)) {
            _ if route.is_pinned => {
                ("movable", "it is not `movable`; allow the move, or keep the cable".into())
            }
            Err(why) => ("sites", why),
            Ok(()) => continue,
        };
        let cable = quoted(&model.study.cables[cable].name);
        let why = format!("it must leave the retired cable {cable}, but {why}");
        refuse(route, (column, why), notes);
    }
}

/// Puts amplifiers on each lit path, as late as the reach of its mode allows.
pub(crate) fn assume_amplifiers(model: &mut Model, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut model.study.lit);
    for route in &mut lit {
        let places = model.missing_amplifiers(route, &model.study.optics_of(route), &[]);
        route.amplifiers = model.places.list(places);
        if !route.amplifiers.is_empty() {
            notes.about(&route.origin.table);
            let what = "paths with no column of amplifiers, given those that the reach asks for";
            notes.case(what, &route.origin.place);
        }
    }
    model.study.lit = lit;
}
