//! The sites and cables of a study.

use std::collections::BTreeMap;

use super::{MOST_KM, MOST_PRICE, Refusal, YEARS, admit, admit_name};
use crate::model::limits;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::sites::Site;
use crate::model::study::{Cable, Notes, Origin, Retire, Study};

/// Returns whether they are sound enough to look at the services.
pub(super) fn validate(study: &mut Study, notes: &mut Notes) -> bool {
    let ends = study.cables.iter().flat_map(|cable| &cable.ends);
    study.sites.extend(ends.map(|end| Site { name: end.clone(), ..Site::default() }));
    study.sites.sort_by(|a, b| a.name.cmp(&b.name));
    study.sites.dedup_by(|a, b| a.name == b.name);
    study.cables.sort_by(|a, b| a.name.cmp(&b.name));
    respell_ducts(study, notes);
    for Cable { reserved, risks, .. } in &mut study.cables {
        reserved.sort_unstable();
        reserved.dedup();
        risks.sort_unstable();
        risks.dedup();
    }
    for (duct, cables) in study.ducts() {
        if let [only] = cables[..] {
            notes.about(&only.origin.table);
            notes.case("ducts with only one cable, which keep no two apart", quoted(duct));
        }
    }

    let (mut is_sound, mut edges, reach) = (true, 0u64, study.section_reach());
    for (index, cable) in study.cables.iter().enumerate() {
        let namesake = study.cables[..index].last().filter(|other| other.name == cable.name);
        if let Err((column, why)) = admit_cable(cable, namesake, study) {
            notes.fault(&cable.origin, column, format!("cable {}: {why}", quoted(&cable.name)));
            is_sound = false;
        } else if let Err(why) = admit_length(cable, reach, study) {
            notes.fault(&cable.origin, "km", format!("cable {}: {why}", quoted(&cable.name)));
        }
        let fibers =
            cable.section_count(reach, study.max_hops).saturating_mul(cable.fibers.max(1).into());
        edges = edges.saturating_add(fibers);
    }
    let most = limits::MAX_EDGES.min(limits::MAX_NODES);
    if is_sound && (study.cables.is_empty() || edges.max(study.sites.len() as u64) > most as u64) {
        let why = format!(
            "the network has {} sites and {edges} fibers, counted between amplifier sites; \
             expected 1 to {most} of each",
            study.sites.len()
        );
        notes.fault(&Origin::default(), "", why);
        return false;
    }
    is_sound
}

/// Gives each duct one spelling: of those that are alike, the first in order.
fn respell_ducts(study: &mut Study, notes: &mut Notes) {
    let ducts = study.ducts();
    let typed: Vec<_> = ducts.keys().collect();
    let (mut names, mut spellings) = (Names::default(), BTreeMap::new());
    for (number, (&duct, cables)) in ducts.iter().enumerate() {
        match names.alike(duct).first().copied() {
            Some(first) => {
                notes.about(&cables[0].origin.table);
                let case = format!("{} and {}", quoted(typed[first]), quoted(duct));
                notes.case("names that look alike, taken as one duct", case);
                spellings.insert(duct.to_owned(), typed[first].to_string());
            }
            None => names.add(number, duct),
        }
    }
    for duct in study.cables.iter_mut().flat_map(|cable| &mut cable.risks) {
        if let Some(spelling) = spellings.get(duct) {
            duct.clone_from(spelling);
        }
    }
}

fn admit_cable(cable: &Cable, namesake: Option<&Cable>, study: &Study) -> Result<(), Refusal> {
    let names = [("source", &cable.ends[0]), ("target", &cable.ends[1]), ("cable", &cable.name)];
    for (column, name) in names.into_iter().chain(cable.risks.iter().map(|duct| ("risks", duct))) {
        admit_name(name).map_err(|why| (column, why))?;
    }
    if let Some(other) = namesake {
        let [a, b] = other.ends.each_ref().map(|end| quoted(end));
        let cure = "give each link a name of its own, and what cuts them together under `risks`";
        return Err(("cable", format!("the link of {a} and {b} has this name too; {cure}")));
    } else if cable.ends[0] == cable.ends[1] {
        return Err(("target", format!("it joins {} to itself", quoted(&cable.ends[0]))));
    }
    for &channel in &cable.reserved {
        study
            .require_in_band(channel, 1)
            .map_err(|why| ("reserved", format!("it reserves {why}")))?;
    }
    if let Some(year) = cable.year.filter(|_| cable.fibers == 0 && study.first_year().is_none()) {
        let cure = "give the demands a `year`, or leave this one out";
        return Err((
            "year",
            format!("it can be had from {year}, but the study has no years; {cure}"),
        ));
    }
    let retired = if let Some(Retire::In(year)) = cable.retire { year } else { 0 };
    let mut ranges = [
        ("km", cable.km, 0.0, MOST_KM),
        ("price", cable.price.unwrap_or_default(), 0.0, MOST_PRICE),
        ("build_price", cable.build_price, 0.0, MOST_PRICE),
        ("year", cable.year.unwrap_or_default().into(), 0.0, YEARS[1].into()),
        ("retire", retired.into(), 0.0, YEARS[1].into()),
    ]
    .into_iter();
    ranges.try_for_each(|(key, value, least, most)| {
        admit(key, value, least, most).map_err(|why| (key, why))
    })
}

fn admit_length(cable: &Cable, reach: f64, study: &Study) -> Result<(), String> {
    let (key, excess) = match cable.section_count(reach, study.max_hops) {
        count if count == 1 || study.split_long_links || cable.retire.is_some() => return Ok(()),
        _ if cable.hops > study.max_hops => {
            ("max_hops", format!("{} hops are beyond the limit of {}", cable.hops, study.max_hops))
        }
        _ if study.modes.is_empty() => {
            ("reach", format!("{} km are beyond the reach of {reach} km", cable.km))
        }
        _ => (
            "reach",
            format!("no mode can span {} km, since the longest reach is {reach} km", cable.km),
        ),
    };
    Err(format!(
        "{excess}; raise `{key}`, or insert amplifier sites with `split_long_links = true`"
    ))
}
