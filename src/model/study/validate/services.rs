//! The services of a study.

use std::collections::{BTreeMap, BTreeSet};

use super::{Refusal, YEARS, admit};
use crate::model::names::{Names, fold, is_placeholder};
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{Notes, Origin, Service};
use crate::model::{NodeId, limits};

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
    name_groups(&mut services, notes);
    model.study.services = services;
    are_known
}

/// Counts traffic in the slowest mode that it may take.
pub(super) fn admit_size(model: &Model, notes: &mut Notes) {
    let study = &model.study;
    let circuits_of = |row: &Service| {
        let allowed = (0..study.modes.len()).filter(|&mode| study.allows(row, mode));
        let slowest = allowed.map(|mode| study.modes[mode].gbps).fold(f64::INFINITY, f64::min);
        let circuits = row.gbps.map_or(row.circuits.into(), |gbps| (gbps / slowest).ceil());
        circuits * study.scale.max(1.0)
    };
    let circuits = study.services.iter().map(circuits_of).sum::<f64>().round();
    let paths = study.services.iter().map(|row| circuits_of(row) * f64::from(row.paths));
    let paths = paths.sum::<f64>().round();
    let (most_circuits, most_paths) = (limits::MAX_SERVICES as f64, limits::MAX_PATHS as f64);
    if circuits > most_circuits || paths > most_paths {
        let why = format!(
            "{circuits} circuits with {paths} paths, expected at most {most_circuits} and {most_paths}"
        );
        notes.fault(&Origin::default(), "", why);
    }
}

/// Gives each `diverse` group one spelling: of those that are alike, that of its first service.
fn name_groups(services: &mut [Service], notes: &mut Notes) {
    let mut groups = BTreeMap::<_, Vec<&mut Service>>::new();
    for row in services {
        row.diverse.take_if(|name| name.trim().is_empty() || is_placeholder(name));
        if let Some(name) = &row.diverse {
            let key = Some(fold(name)).filter(|key| !key.is_empty());
            groups.entry(key.unwrap_or_else(|| name.clone())).or_default().push(row);
        }
    }
    for mut rows in groups.into_values() {
        let name = rows[0].diverse.clone();
        if rows.iter().all(|row| row.name == rows[0].name) {
            notes.about(&rows[0].origin.table);
            let what = "`diverse` groups with only one service, which keep no two apart";
            notes.case(what, quoted(name.as_deref().unwrap_or_default()));
        }
        rows.iter_mut().for_each(|row| row.diverse.clone_from(&name));
    }
}

type Found = Result<(), Refusal>;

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
        } else if other.gbps.is_some() != service.gbps.is_some() {
            let rule = "give all its rows a `count`, or all their `gbps`";
            return Err(("gbps", format!("{place} has this id too, in another unit; {rule}")));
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
            .collect::<BTreeMap<_, BTreeSet<_>>>();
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

/// Returns whether every service has one.
pub(super) fn require_routes(model: &Model, notes: &mut Notes) -> bool {
    let joined = Joined::new(model);
    let faults = model.study.services.iter().filter_map(|service| {
        let why = joined.require(model.ends_of(service)).err()?;
        notes.fault(&service.origin, "", format!("service {}: {why}", quoted(&service.name)));
        Some(())
    });
    faults.count() == 0
}

/// Tells whether a route joins two sites.
pub(super) struct Joined<'a> {
    model: &'a Model,
    /// By site, with the retired cables and without them.
    parts: [Vec<NodeId>; 2],
}

impl<'a> Joined<'a> {
    pub fn new(model: &'a Model) -> Self {
        let graph = model.graph();
        let parts = [true, false]
            .map(|all| graph.component_roots(|link| all || !model.is_retired(link.index())));
        Self { model, parts }
    }

    pub fn require(&self, ends: [usize; 2]) -> Result<(), String> {
        let when = match self.parts.each_ref().map(|parts| parts[ends[0]] == parts[ends[1]]) {
            [_, true] => return Ok(()),
            [true, _] => " without the retired cables",
            _ => "",
        };
        let [a, b] = ends.map(|end| quoted(self.model.site_name(end)));
        Err(format!("no route joins {a} and {b}{when}; a link with 0 fibers offers a new cable"))
    }
}
