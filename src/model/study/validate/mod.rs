//! Finds the faults of a study, and puts it in an order that depends on names alone.

mod cables;
mod fibers;
mod lit;
mod modes;
mod placing;
mod services;

use crate::model::limits;
use crate::model::names::UniqueNames;
use crate::model::names::fold;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{InputError, Notes, Origin, Prices, Route, Study};

pub(crate) use lit::assume_amplifiers;

/// The column at fault, and why.
pub(crate) type Refusal = (&'static str, String);

/// The earliest and the latest.
pub(crate) const YEARS: [u32; 2] = [0, 9999];
/// What the search can count in metres.
pub(crate) const MOST_KM: f64 = limits::MAX_REACH as f64 / 1e3;
pub(crate) const MOST_PRICE: f64 = 1e15;

/// Gives every name its listed spelling, and every lit path its cables and fibers. Validating a study
/// again changes nothing. It also fails with the faults that `notes` hold already.
pub(crate) fn validate(mut study: Study, notes: &mut Notes) -> Result<Model, InputError> {
    // A row that could not be read may be just what the others seem to lack.
    let (is_whole, has_all_cables) = (notes.faults.is_empty(), has_all_cables(&study, notes));
    if !admit_settings(&study, notes)
        || !modes::validate(&mut study, notes)
        || !cables::validate(&mut study, notes)
    {
        return Err(notes.faults.refusal());
    }
    name_columns(&mut study, notes);
    let mut model = Model::new(study);
    if services::validate(&mut model, has_all_cables, notes) && has_all_cables {
        if is_whole && services::require_routes(&model, notes) {
            modes::list_choices(&mut model, notes);
        }
        lit::validate(&mut model, notes);
        model.scale_traffic();
        services::admit_size(&model, notes);
    }
    notes.faults.refuse().map(|()| model)
}

/// Whether no row of the links may have been dropped, so that a cable that is not found is wrong.
pub(crate) fn has_all_cables(study: &Study, notes: &Notes) -> bool {
    study.cables.first().is_none_or(|cable| !notes.faults.has_any_in(&cable.origin.table))
}

/// That of a site, a cable or a duct.
pub(crate) fn admit_name(name: &str) -> Result<(), String> {
    if name.contains('|') || name.trim().is_empty() {
        let why = "a name must not be empty or hold a |, which joins the items of a list";
        return Err(format!("{}: {why}; rename it", quoted(name)));
    }
    Ok(())
}

pub(crate) fn admit_discount(discount: f64) -> Result<(), String> {
    match discount {
        0.0..1.0 => Ok(()),
        1.0..=100.0 => Err(format!(
            "`discount` is {discount}, expected a share below 1; for {discount}% a year, write {}",
            discount / 100.0
        )),
        _ => Err(format!("`discount` is {discount:e}, expected a share from 0 to below 1")),
    }
}

fn admit_settings(study: &Study, notes: &mut Notes) -> bool {
    let Prices { fiber, fiber_km, amplifier, edge, route_km, path_move } = study.prices;
    let step = study.grid.band.map_or(1.0, |band| band.step_ghz);
    let ranges = [
        ("channels", study.channels.into(), 1.0, limits::MAX_CHANNELS as f64),
        ("reach", study.reach, 0.001, MOST_KM),
        ("max_hops", study.max_hops.into(), 1.0, limits::MAX_REACH.into()),
        ("fiber", fiber, 0.0, MOST_PRICE),
        ("fiber_km", fiber_km, 0.0, MOST_PRICE),
        ("amplifier", amplifier, 0.0, MOST_PRICE),
        ("edge", edge, 0.0, MOST_PRICE),
        ("route_km", route_km, 0.0, MOST_PRICE),
        ("move", path_move.unwrap_or_default(), 0.0, MOST_PRICE),
        ("scale", study.scale, 0.0, 1e6),
        ("step_ghz", step, 0.001, 1e6),
        ("channels", study.grid.first.into(), 0.0, 1e9),
    ];
    let faults = ranges.map(|(key, value, least, most)| (key, admit(key, value, least, most)));
    let discount = ("discount", admit_discount(study.discount));
    let faults =
        faults.into_iter().chain([discount]).filter_map(|(key, found)| Some((key, found.err()?)));
    faults.map(|(key, why)| notes.fault(&Origin::default(), key, why)).count() == 0
}

fn admit(key: &str, value: f64, least: f64, most: f64) -> Result<(), String> {
    match (least..=most).contains(&value) {
        true => Ok(()),
        false => Err(format!("`{key}` is {value:?}, expected {least} to {most}")),
    }
}

/// The user's own columns must not be taken for those of the route sheet, or for each other.
pub(crate) fn name_columns(study: &mut Study, notes: &mut Notes) {
    if let Some(service) = study.services.first() {
        notes.about(&service.origin.table);
    }
    let mut taken = UniqueNames::new(std::iter::empty());
    for title in &mut study.columns {
        if Route::COLUMNS.contains(&&*fold(title).replace("fibres", "fibers")) {
            *title = format!("demand {title}");
            notes.case("columns with a title of the route sheet, renamed", &title);
        }
        *title = taken.claim(title.clone());
    }
    let cells = study.services.iter_mut().map(|service| &mut service.own);
    let cells = cells.chain(study.lit.iter_mut().map(|route| &mut route.own));
    for cells in cells.filter(|cells| cells.len() != study.columns.len()) {
        let padded = cells.iter().cloned().chain(std::iter::repeat(String::new()));
        *cells = padded.take(study.columns.len()).collect();
    }
}
