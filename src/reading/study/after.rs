//! Takes an earlier result as the network that is there.

use fxhash::{FxHashMap, FxHashSet};

use super::identity::recognize;
use super::inventory::adopt;
use super::naming::name_services;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::{CableUse, Circuit, NameList, Notes, Purchase, Route, Study, Tables};

/// Lays its fibers and lights its circuits.
pub(super) fn follow(earlier: Tables, study: &mut Study, notes: &mut Notes) {
    let Tables { columns, mut routes, build, mut summary, .. } = earlier;
    let sites = Names::of(study.sites.iter().map(|site| &site.name));
    let names = lay(&summary.cables, &build, &sites, study, notes);
    rename_cables(&mut routes, &names, &sites);
    name_services(study, &routes, &columns, &summary.unnamed_limits);
    let renamed = recognize(study, &mut routes, notes);
    for Circuit { service, .. } in &mut summary.undemanded {
        if let Some(today) = renamed.get(service) {
            service.clone_from(today);
        }
    }
    let routes = cease(routes, &summary.undemanded, &sites, study, notes);
    let is_split = study.cables.iter().any(|cable| !cable.amplifier_sites.is_empty());
    let crossed = routes.iter().filter(|_| is_split).flat_map(|route| route.cables.iter());
    let crossed: FxHashSet<_> = crossed.collect();
    for cable in study.cables.iter_mut().filter(|cable| !crossed.contains(&*cable.name)) {
        // No lit path needs them, so they may be placed anew.
        cable.amplifier_sites.clear();
    }
    adopt(routes, &columns, study);
}

/// Gives the cables of `routes` today's `names`, and so the amplifier sites inside them.
fn rename_cables(routes: &mut [Route], names: &FxHashMap<String, String>, sites: &Names) {
    let inside = |place: &str| {
        let (cable, km) = place.rsplit_once(" at ").filter(|_| sites.exact(place).is_empty())?;
        Some(format!("{} at {km}", names.get(cable)?))
    };
    NameList::rename(routes.iter_mut().map(|route| &mut route.cables), |name| {
        names.get(name).cloned()
    });
    NameList::rename(routes.iter_mut().map(|route| &mut route.amplifiers), inside);
}

/// Adds the fibers that earlier studies bought. Returns today's name of each cable that has another.
fn lay(
    cables: &[CableUse],
    build: &[Purchase],
    sites: &Names,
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
    for (old, today) in cables.iter().zip(successors(cables, sites, study)) {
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

/// For each old cable, today's with the same ends: that of its name, or else the only one of its
/// length, or else the only one. A name that is made from the ends changes with a parallel cable.
fn successors(cables: &[CableUse], sites: &Names, study: &Study) -> Vec<Option<usize>> {
    let pair = |ends: [&String; 2]| {
        let [a, b] = ends.map(|end| sites.alike(end).first().copied());
        [a.min(b), a.max(b)]
    };
    let mut parallel = FxHashMap::<_, (Vec<usize>, Vec<usize>)>::default();
    for (index, old) in cables.iter().enumerate() {
        parallel.entry(pair([&old.source, &old.target])).or_default().0.push(index);
    }
    for (index, cable) in study.cables.iter().enumerate() {
        parallel.entry(pair(cable.ends.each_ref())).or_default().1.push(index);
    }
    let mut found = vec![None; cables.len()];
    for (mut before, mut today) in parallel.into_values() {
        let is_alone = before.len() == 1 && today.len() == 1;
        let tests: [&dyn Fn(usize, usize) -> bool; 2] =
            [&|old, new| cables[old].cable == study.cables[new].name, &|old, new| {
                is_alone || cables[old].km == study.cables[new].km
            }];
        for is_same in tests {
            before.retain(|&old| {
                let place = today.iter().position(|&new| is_same(old, new));
                found[old] = place.map(|place| today.remove(place));
                place.is_none()
            });
        }
    }
    found
}

/// Drops the circuits that have left the demands, the latest first.
fn cease(
    mut routes: Vec<Route>,
    undemanded: &[Circuit],
    sites: &Names,
    study: &Study,
    notes: &mut Notes,
) -> Vec<Route> {
    let undemanded: FxHashSet<_> =
        undemanded.iter().map(|one| (&one.service, one.circuit)).collect();
    let mut wanted = FxHashMap::<_, (u32, _)>::default();
    for service in &study.services {
        wanted.entry(&service.name).or_insert((0, &service.ends)).0 += service.circuits;
    }
    routes.sort_by(|a, b| (&a.service, a.year, a.circuit).cmp(&(&b.service, b.year, b.circuit)));
    let mut stays = Vec::new();
    for paths in routes.chunk_by(|a, b| (&a.service, a.circuit) == (&b.service, b.circuit)) {
        let Route { service, circuit, sites: course, .. } = &paths[0];
        let is_an_end = |end: &String| {
            let ends = course.first().into_iter().chain(course.last());
            ends.map(|site| sites.alike(site)).any(|site| site == sites.alike(end))
        };
        let name = format!("{} {circuit}", quoted(service));
        let is_kept = match wanted.get_mut(service) {
            _ if undemanded.contains(&(service, *circuit)) => true,
            Some((_, ends)) if !ends.iter().all(is_an_end) => {
                notes.warn_of_case("circuits whose service has other ends now, ceased", name);
                false
            }
            Some((left @ 1.., _)) => {
                *left -= 1;
                true
            }
            _ => {
                notes.case("circuits that have left the demands, ceased", name);
                false
            }
        };
        stays.extend(paths.iter().map(|_| is_kept));
    }
    routes.into_iter().zip(stays).filter_map(|(route, stays)| stays.then_some(route)).collect()
}
