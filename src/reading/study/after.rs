//! Takes an earlier result as the network that is there.

use fxhash::{FxHashMap, FxHashSet};

use super::absent::cease;
use super::earlier::{rename_cables, retune};
use super::identity::recognize;
use super::inventory::adopt;
use super::naming::name_services;
use crate::model::matching::{self, CableMarks};
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::{CableUse, Circuit, Notes, Purchase, Study, Tables};

/// Lays its fibers and lights its circuits.
pub(super) fn follow(earlier: Tables, study: &mut Study, notes: &mut Notes) {
    let Tables { columns, mut routes, build, mut summary, .. } = earlier;
    study.earlier = std::mem::take(&mut summary.earlier);
    let sites = Names::of(study.sites.iter().map(|site| &site.name));
    let names = lay(&summary.cables, &build, study, notes);
    rename_cables(&mut routes, &names, &sites);
    name_services(study, &routes, &columns, &summary.unnamed_limits);
    let renamed = recognize(study, &mut routes, notes);
    for Circuit { service, .. } in summary.undemanded.iter_mut().chain(&mut summary.kept_absent) {
        if let Some(today) = renamed.get(service) {
            service.clone_from(today);
        }
    }
    retune(&mut routes, &summary, study, notes);
    let routes = cease(routes, &summary, &sites, study, notes);
    let is_split = study.cables.iter().any(|cable| !cable.amplifier_sites.is_empty());
    let crossed = routes.iter().filter(|_| is_split).flat_map(|route| route.cables.iter());
    let crossed: FxHashSet<_> = crossed.collect();
    for cable in study.cables.iter_mut().filter(|cable| !crossed.contains(&*cable.name)) {
        // No lit path needs them, so they may be placed anew.
        cable.amplifier_sites.clear();
    }
    adopt(routes, &columns, study);
}

/// Adds the fibers that earlier studies bought. Returns today's name of each cable that has another.
fn lay(
    cables: &[CableUse],
    build: &[Purchase],
    study: &mut Study,
    notes: &mut Notes,
) -> FxHashMap<String, String> {
    let mut bought = FxHashMap::<_, (u32, Vec<u32>)>::default();
    for purchase in build {
        let (sum, years) = bought.entry(&purchase.cable).or_default();
        *sum = sum.saturating_add(purchase.fibers);
        years.extend((0..purchase.fibers).filter_map(|_| purchase.year));
    }
    let mut names = FxHashMap::default();
    for (old, today) in cables.iter().zip(successors(cables, study)) {
        let (bought, mut years) = bought.remove(&old.cable).unwrap_or_default();
        let laid = old.laid_fibers.saturating_add(bought);
        let Some(cable) = today.map(|cable| &mut study.cables[cable]) else {
            if laid > 0 {
                notes.warn_of_case("cables that got fibers, and are gone", quoted(&old.cable));
            }
            continue;
        };
        let (listed, had) = (cable.fibers, old.old_fibers.saturating_add(bought));
        let is_raised = listed > had.saturating_sub(laid);
        cable.fibers = if is_raised { listed.max(had) } else { listed.saturating_add(laid) };
        cable.laid = cable.fibers - listed;
        cable.amplifier_sites.clone_from(&old.amplifier_sites);
        years.extend(&old.laid_years);
        years.sort_unstable();
        // A raised count includes the earliest.
        cable.laid_years = years.split_off(years.len().saturating_sub(cable.laid as usize));
        if is_raised && laid > 0 {
            let what = "cables whose count of fibers was raised, read as including those bought";
            notes.warn_of_case(what, format!("{} has {}", quoted(&cable.name), cable.fibers));
        }
        if old.cable != cable.name {
            let [before, now] = [&old.cable, &cable.name].map(|name| quoted(name));
            if old.km == cable.km {
                notes.case("cables with a new name", format!("{before} is {now}"));
            } else {
                let what = "cables with a new name and length, given the fibers and lit paths of \
                            the one that they replace";
                let case = format!("{before} of {} km is {now} of {} km", old.km, cable.km);
                notes.warn_of_case(what, case);
            }
            names.insert(old.cable.clone(), cable.name.clone());
        }
    }
    for purchase in build.iter().filter(|purchase| bought.contains_key(&purchase.cable)) {
        let why = format!("the result's summary has no cable {}", quoted(&purchase.cable));
        notes.fault(&purchase.origin, "cable", why);
    }
    names
}

/// For each old cable, the position of today's.
pub(super) fn successors(old: &[CableUse], study: &Study) -> Vec<Option<usize>> {
    let sites: Vec<_> = study.cables.iter().flat_map(|cable| &cable.ends).collect();
    let cables: Vec<_> = study.cables.iter().map(|cable| &cable.name).collect();
    let marks = |rows: Vec<([&String; 2], &String, f64)>| -> Vec<_> {
        let ends = matching::names(&Vec::from_iter(rows.iter().flat_map(|row| row.0)), &sites);
        let names = matching::names(&Vec::from_iter(rows.iter().map(|row| row.1)), &cables);
        let marks = |(at, name): (usize, _)| {
            let (a, b) = (ends[2 * at], ends[2 * at + 1]);
            CableMarks { ends: [a.min(b), a.max(b)], name, length: rows[at].2.to_bits() }
        };
        names.into_iter().enumerate().map(marks).collect()
    };
    let before = old.iter().map(|old| ([&old.source, &old.target], &old.cable, old.km));
    let today = study.cables.iter().map(|new| (new.ends.each_ref(), &new.name, new.km));
    matching::cables(&marks(before.collect()), &marks(today.collect())).partners
}
