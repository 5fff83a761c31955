//! The sites and cables of a study.

use std::collections::BTreeMap;

use super::{MOST_KM, MOST_PRICE, admit, admit_name};
use crate::model::limits;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::sites::Site;
use crate::model::study::{Cable, Notes, Origin, Study};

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

    let (mut is_sound, mut edges) = (true, 0u64);
    for (index, cable) in study.cables.iter().enumerate() {
        let namesake = study.cables[..index].last().filter(|other| other.name == cable.name);
        if let Err((column, why)) = admit_cable(cable, namesake, study) {
            notes.fault(&cable.origin, column, format!("cable {}: {why}", quoted(&cable.name)));
            is_sound = false;
        } else if let Err(why) = admit_length(cable, study) {
            notes.fault(&cable.origin, "km", format!("cable {}: {why}", quoted(&cable.name)));
        }
        let fibers = cable.section_count(study).saturating_mul(cable.fibers.max(1).into());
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

fn admit_cable(
    cable: &Cable,
    namesake: Option<&Cable>,
    study: &Study,
) -> Result<(), (&'static str, String)> {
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
    let reserved =
        cable.reserved.iter().map(|&one| ("reserved", one.into(), 1.0, study.channels.into()));
    let ranges = [
        ("km", cable.km, 0.0, MOST_KM),
        ("price", cable.price.unwrap_or_default(), 0.0, MOST_PRICE),
        ("build_price", cable.build_price, 0.0, MOST_PRICE),
    ];
    let mut ranges = ranges.into_iter().chain(reserved);
    ranges.try_for_each(|(key, value, least, most)| {
        admit(key, value, least, most).map_err(|why| (key, why))
    })
}

fn admit_length(cable: &Cable, study: &Study) -> Result<(), String> {
    let (key, excess) = match cable.section_count(study) {
        count if count == 1 || study.split_long_links => return Ok(()),
        _ if cable.hops > study.max_hops => {
            ("max_hops", format!("{} hops are beyond the limit of {}", cable.hops, study.max_hops))
        }
        _ => ("reach", format!("{} km are beyond the reach of {} km", cable.km, study.reach)),
    };
    Err(format!(
        "{excess}; raise `{key}`, or insert amplifier sites with `split_long_links = true`"
    ))
}
