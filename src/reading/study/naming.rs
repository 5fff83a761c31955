//! Names for the services that have no id, which outlast a change of row order.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fxhash::{FxHashMap, FxHashSet};

use crate::model::matching::Pairing;
use crate::model::names::{UniqueNames, fold};
use crate::model::study::{Route, Service, Study};

/// Makes one service of the rows that differ only in count and year, and names it by its ends.
/// Where several share those, each takes the name of the `lit` one that is most like it.
/// `lit_columns` are the titles of the own cells of `lit`, and `lit_limits` is from
/// [`limits_by_name`].
pub(super) fn name_services(
    study: &mut Study,
    lit: &[Route],
    lit_columns: &[String],
    lit_limits: &BTreeMap<String, String>,
) {
    let first_year = study.first_year();
    let (unnamed, named): (Vec<_>, _) =
        std::mem::take(&mut study.services).into_iter().partition(|row| row.name.is_empty());
    study.services = named;
    let mut groups = BTreeMap::<_, BTreeMap<_, Vec<Service>>>::new();
    for mut row in unnamed {
        row.avoid.sort_unstable();
        let mut ends = row.ends.clone();
        ends.sort_unstable();
        let limits = [row.max_km, row.max_ms].map(|limit| limit.map(f64::to_bits));
        row.modes.sort_unstable();
        let optics = (row.modes.clone(), row.gbps.is_some(), row.diverse.clone());
        let traits = (row.paths, row.own.clone(), limits, row.avoid.clone(), optics);
        groups.entry(ends).or_default().entry(traits).or_default().push(row);
    }

    let ids: FxHashSet<_> = study.services.iter().map(|service| service.name.clone()).collect();
    let mut earlier = made_names(lit, lit_columns, lit_limits, &study.columns, &ids);
    let mut names = UniqueNames::new(ids.into_iter().chain(lit.iter().map(|r| r.service.clone())));
    for (ends, services) in groups {
        let (usual, services) =
            (Study::name_between(&ends), Vec::from_iter(services.into_values()));
        let adopted = adopt(&services, &earlier.remove(&usual).unwrap_or_default());
        for (rows, name) in services.into_iter().zip(adopted) {
            let name = name.unwrap_or_else(|| names.claim(usual.clone()));
            study.services.extend(merged(rows, &name, &ends, first_year));
        }
    }
}

/// Those of the services that are named by their ends, which nothing else may tell apart.
pub(crate) fn limits_by_name(study: &Study) -> BTreeMap<String, String> {
    let unnamed =
        study.services.iter().filter(|one| is_made(&one.name, &Study::name_between(&one.ends)));
    unnamed
        .map(|one| (one.name.clone(), limits(one)))
        .filter(|(_, text)| !text.is_empty())
        .collect()
}

fn limits(service: &Service) -> String {
    let figures = [(service.max_km, "km"), (service.max_ms, "ms")].into_iter();
    let figures = figures.filter_map(|(limit, unit)| Some(format!("{} {unit}", limit?)));
    let avoided: BTreeSet<_> =
        service.avoid.iter().map(|name| format!("avoid {}", fold(name))).collect();
    let modes: BTreeSet<_> =
        service.modes.iter().map(|name| format!("mode {}", fold(name))).collect();
    let group = service.diverse.iter().map(|name| format!("diverse {}", fold(name)));
    figures.chain(avoided).chain(modes).chain(group).collect::<Vec<_>>().join(", ")
}

/// `usual` is the name that the ends give.
fn is_made(name: &str, usual: &str) -> bool {
    name.strip_prefix(usual).is_some_and(|rest| rest.is_empty() || rest.starts_with(" ("))
}

/// What tells apart the services with the same ends.
struct Marks {
    /// Empty for one that has none yet.
    name: String,
    paths: u32,
    limits: String,
    /// Under today's columns.
    own: Arc<[String]>,
}

/// The lit services whose name was made from their ends, by the name that those give.
fn made_names(
    lit: &[Route],
    lit_columns: &[String],
    lit_limits: &BTreeMap<String, String>,
    columns: &[String],
    ids: &FxHashSet<String>,
) -> FxHashMap<String, Vec<Marks>> {
    let mut by_service = BTreeMap::<_, Vec<_>>::new();
    lit.iter().for_each(|route| by_service.entry(&route.service).or_default().push(route));
    let mut found = FxHashMap::<_, Vec<_>>::default();
    for (name, routes) in by_service.into_iter().filter(|(name, _)| !ids.contains(*name)) {
        let first = routes[0];
        let Some((a, b)) = first.sites.first().zip(first.sites.last()) else { continue };
        let usual = Study::name_between(&[a, b].map(String::from));
        if is_made(name, &usual) {
            let paths = routes.iter().filter(|route| route.circuit == first.circuit).count() as u32;
            let own = first.own_under(columns, lit_columns);
            let limits = lit_limits.get(name).cloned().unwrap_or_default();
            found.entry(usual).or_default().push(Marks { name: name.clone(), paths, limits, own });
        }
    }
    found
}

/// For each of the `services`, the name of the `earlier` one that is most like it.
fn adopt(services: &[Vec<Service>], earlier: &[Marks]) -> Vec<Option<String>> {
    let marks = |row: &Service| Marks {
        name: String::new(),
        paths: row.paths,
        limits: limits(row),
        own: row.own.clone(),
    };
    let today: Vec<_> = services.iter().map(|rows| marks(&rows[0])).collect();
    let mut pairing = Pairing::new(today.len(), earlier.len());
    // From the closest likeness to none. The own cells count most, and the paths least.
    for likeness in (0..8).rev() {
        let [by_own, by_limits, by_paths] = [4, 2, 1].map(|bit| likeness & bit != 0);
        pairing.pair(&today, earlier, |Marks { own, limits, paths, .. }| {
            Some((by_own.then_some(own), by_limits.then_some(limits), by_paths.then_some(paths)))
        });
    }
    pairing.partners.into_iter().map(|partner| Some(earlier[partner?].name.clone())).collect()
}

/// One row for each year. Rows that run both ways get the `sorted_ends`.
fn merged(
    rows: Vec<Service>,
    name: &str,
    sorted_ends: &[String; 2],
    first_year: Option<u32>,
) -> impl Iterator<Item = Service> + use<> {
    let is_one_way = rows.iter().all(|row| row.ends == rows[0].ends);
    let ends = if is_one_way { rows[0].ends.clone() } else { sorted_ends.clone() };
    let mut by_year = BTreeMap::<_, Service>::new();
    for row in rows {
        let (circuits, gbps) = (row.circuits, row.gbps);
        let sum = by_year.entry(row.year.or(first_year)).or_insert_with(|| Service {
            name: name.into(),
            ends: ends.clone(),
            circuits: 0,
            gbps: None,
            ..row
        });
        sum.circuits += circuits;
        sum.gbps = gbps.map(|gbps| gbps + sum.gbps.unwrap_or_default());
    }
    by_year.into_values()
}
