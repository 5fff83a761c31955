//! The services of a study.

use std::collections::BTreeSet;

use super::admit;
use crate::model::limits;
use crate::model::names::{Names, is_placeholder};
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{Notes, Origin, Service};
use crate::reading::import::YEARS;

/// No plan looks so far ahead, but `27` beside `2028` does.
const MOST_YEARS: u32 = 100;

/// Returns whether their ends are known.
pub(super) fn validate(model: &mut Model, has_all_cables: bool, notes: &mut Notes) -> bool {
    let mut services = std::mem::take(&mut model.study.services);
    services.retain(|service| service.circuits > 0);
    admit_years(&services, notes);
    services.iter_mut().for_each(|service| service.year = model.year(service.year));
    services.sort_by(|a, b| (&a.name, a.year).cmp(&(&b.name, b.year)));
    let places = Places::new(model);
    let mut are_known = true;
    for index in 0..services.len() {
        let (earlier, rest) = services.split_at_mut(index);
        let service = &mut rest[0];
        let namesake = earlier.last().filter(|other| other.name == service.name);
        let ends = find_ends(service, model);
        are_known &= ends.is_ok();
        let found = ends.and_then(|()| admit_service(service, namesake));
        let resolve = |()| if has_all_cables { places.resolve(service) } else { Ok(()) };
        if let Err((column, why)) = found.and_then(resolve) {
            let why = format!("service {}: {why}", quoted(&service.name));
            notes.fault(&service.origin, column, why);
        }
    }
    let count = |each: fn(&Service) -> u64| services.iter().map(each).fold(0, u64::saturating_add);
    let circuits = count(|service| service.circuits.into());
    let paths = count(|service| u64::from(service.circuits) * u64::from(service.paths));
    let (most_circuits, most_paths) = (limits::MAX_SERVICES as u64, limits::MAX_PATHS as u64);
    if circuits > most_circuits || paths > most_paths {
        let why = format!(
            "{circuits} circuits with {paths} paths, expected at most {most_circuits} and {most_paths}"
        );
        notes.fault(&Origin::default(), "", why);
    }
    model.study.services = services;
    are_known
}

type Found = Result<(), (&'static str, String)>;

fn find_ends(service: &mut Service, model: &Model) -> Found {
    for (end, column) in service.ends.iter_mut().zip(["source", "target"]) {
        *end = model.site_name(model.sites.find("site", end).map_err(|why| (column, why))?).into();
    }
    match service.ends[0] == service.ends[1] {
        true => Err(("target", format!("it runs from {} to itself", quoted(&service.ends[0])))),
        false => Ok(()),
    }
}

fn admit_service(service: &Service, namesake: Option<&Service>) -> Found {
    if service.name.trim().is_empty() {
        return Err(("id", "it has no name".into()));
    } else if let Some(other) = namesake {
        let place = if other.origin.place.is_empty() { "another" } else { &other.origin.place };
        let has_same_ends = service.ends.iter().all(|end| other.ends.contains(end));
        if other.year == service.year || !has_same_ends {
            let rule = "an id may return only in another year, between the same sites";
            return Err(("id", format!("{place} has this id too; {rule}")));
        }
    }
    let ranges = [
        ("protection", service.paths.into(), 1.0, limits::MAX_PATHS_PER_SERVICE.into()),
        ("max_km", service.max_km.unwrap_or_default(), 0.0, 1e12),
        ("max_ms", service.max_ms.unwrap_or_default(), 0.0, 1e12),
        ("year", service.year.unwrap_or_default().into(), 0.0, YEARS[1].into()),
    ];
    for (key, value, least, most) in ranges {
        admit(key, value, least, most).map_err(|why| (key, why))?;
    }
    Ok(())
}

/// Of years that lie far apart, those of the calendar are the right ones.
fn admit_years(services: &[Service], notes: &mut Notes) {
    const CALENDAR: u32 = 1990;
    let dated = services.iter().filter_map(|service| Some((service, service.year?)));
    let years = dated.clone().map(|(_, year)| year);
    let Some(usual) = years.min_by_key(|year| year.abs_diff(CALENDAR)) else { return };
    for (service, year) in dated.filter(|(_, year)| year.abs_diff(usual) > MOST_YEARS) {
        let name = quoted(&service.name);
        let why = format!("service {name}: its year is {year}, but another's is {usual}");
        notes.fault(&service.origin, "year", why);
    }
}

/// All that a service may avoid: sites, cables, and ducts, which stand for their cables.
struct Places {
    names: Names,
    /// By number in `names`.
    members: Vec<BTreeSet<String>>,
    /// The sites and cables whose name a duct of other cables has too.
    ambiguous: BTreeSet<String>,
}

impl Places {
    fn new(model: &Model) -> Self {
        let study = &model.study;
        let mut places = study
            .ducts()
            .into_iter()
            .map(|(duct, cables)| (duct, cables.iter().map(|cable| cable.name.clone()).collect()))
            .collect::<std::collections::BTreeMap<_, BTreeSet<_>>>();
        let sites = study.sites.iter().map(|site| &site.name);
        let mut ambiguous = BTreeSet::new();
        for name in sites.chain(study.cables.iter().map(|cable| &cable.name)) {
            let itself = BTreeSet::from([name.clone()]);
            if places.insert(name, itself.clone()).is_some_and(|duct| duct != itself) {
                ambiguous.insert(name.clone());
            }
        }
        Self { names: Names::of(places.keys()), members: places.into_values().collect(), ambiguous }
    }

    fn resolve(&self, service: &mut Service) -> Found {
        let mut avoided = BTreeSet::new();
        let is_meant = |name: &&String| !is_placeholder(name) || !self.names.alike(name).is_empty();
        for name in service.avoid.iter().filter(is_meant) {
            let place =
                self.names.find_item("site or cable", name).map_err(|why| ("avoid", why))?;
            avoided.extend(self.members[place].iter().cloned());
        }
        if let Some(name) = avoided.iter().find(|&name| self.ambiguous.contains(name)) {
            let why = format!("{} is a site or a cable, and a duct too", quoted(name));
            return Err(("avoid", format!("{why}; rename the duct")));
        }
        service.avoid = avoided.into_iter().collect();
        match service.ends.iter().find(|end| service.avoid.contains(end)) {
            Some(end) => Err(("avoid", format!("it cannot avoid {}, where it ends", quoted(end)))),
            None => Ok(()),
        }
    }
}

pub(super) fn require_routes(model: &Model, notes: &mut Notes) {
    let parts = model.graph().component_roots(|_| true);
    for service in &model.study.services {
        let [source, target] = model.ends_of(service);
        if parts[source] != parts[target] {
            let [name, a, b] =
                [&service.name, &service.ends[0], &service.ends[1]].map(|n| quoted(n));
            let cure = "a link with 0 fibers offers a new cable";
            let why = format!("service {name}: no route joins {a} and {b}; {cure}");
            notes.fault(&service.origin, "", why);
        }
    }
}
