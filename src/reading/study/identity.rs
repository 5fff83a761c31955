//! Tells which demanded service each lit one is, where their names are not quite the same.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::matching;
use crate::model::names::fold;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Route, Study};

/// [`respell`]s the lit services, and warns of those that may be a demanded one all the same.
pub(super) fn recognize(
    study: &Study,
    lit: &mut [Route],
    notes: &mut Notes,
) -> BTreeMap<String, String> {
    let renamed = respell(study, lit, notes);
    // By their ends: the paths of each service that is only lit, and of each that is only demanded.
    let mut alike = BTreeMap::<_, [BTreeMap<&str, u32>; 2]>::new();
    let demanded: BTreeSet<_> = study.services.iter().map(|service| &service.name).collect();
    let taken: BTreeSet<_> = lit.iter().map(|route| &route.service).collect();
    for route in lit.iter().filter(|route| !demanded.contains(&route.service)) {
        let ends = [route.sites.first(), route.sites.last()].map(Option::unwrap_or_default);
        *alike.entry(pair(ends)).or_default()[0].entry(&route.service).or_default() += 1;
    }
    for row in study.services.iter().filter(|row| !taken.contains(&row.name)) {
        if let Some([_, new]) = alike.get_mut(&pair(row.ends.each_ref().map(String::as_str))) {
            let paths = new.entry(&row.name).or_default();
            *paths = paths.saturating_add(row.circuits.saturating_mul(row.paths));
        }
    }
    let (mut doubts, mut twins, mut count) = (BTreeMap::new(), Vec::new(), 0);
    for [old, new] in alike.values() {
        let by_stem: BTreeMap<_, _> = new.keys().map(|&name| (stem(name), name)).collect();
        let by_paths: BTreeMap<_, _> = new.iter().map(|(&name, paths)| (paths, name)).collect();
        for (&name, paths) in old {
            doubts.extend(by_stem.get(&stem(name)).map(|&other| (name, other)));
            twins.extend(by_paths.get(paths).map(|&other| (name, other)));
            count += 1;
        }
    }
    // In a large network, some have the same ends and size by chance. If most do, that is no chance.
    if 2 * twins.len() > count {
        doubts = twins.into_iter().chain(doubts).collect();
    }
    for (old, new) in doubts {
        let what = "lit services that no demand names, with the ends of a new one; if they are the \
                    same, give the demand the old name as its `id`";
        notes.warn_of_case(what, format!("{} and {}", quoted(old), quoted(new)));
    }
    renamed
}

/// Gives each service of `routes` the name of the demanded service that is spelled like it.
/// Returns today's name for each old one that has changed.
pub(super) fn respell(
    study: &Study,
    routes: &mut [Route],
    notes: &mut Notes,
) -> BTreeMap<String, String> {
    let demanded: Vec<_> = study.services.iter().map(|service| &service.name).collect();
    let lit = Vec::from_iter(BTreeSet::from_iter(routes.iter().map(|route| &route.service)));
    let mut renamed = BTreeMap::new();
    for (&name, today) in lit.iter().zip(matching::names(&lit, &demanded)) {
        if let Some(today) = today.map(|row| demanded[row]).filter(|&today| today != name) {
            let case = format!("{} and {}", quoted(name), quoted(today));
            notes.case("names that look alike, taken as one service", case);
            renamed.insert(name.clone(), today.clone());
        }
    }
    for route in routes {
        if let Some(today) = renamed.get(&route.service) {
            route.service.clone_from(today);
        }
    }
    renamed
}

fn pair(ends: [&str; 2]) -> [String; 2] {
    let mut ends = ends.map(fold);
    ends.sort_unstable();
    ends
}

/// What is left of a name without the spaces and leading zeros that a spreadsheet or a typist drops.
fn stem(name: &str) -> String {
    let mut stem = String::new();
    for letter in fold(name).chars().filter(|&letter| letter != ' ') {
        if letter != '0' || stem.ends_with(|last: char| last.is_ascii_digit()) {
            stem.push(letter);
        }
    }
    stem
}
