//! Tells which demanded service each lit one is, where their names are not quite the same.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::names::{Names, fold};
use crate::model::quote::quoted;
use crate::model::study::{Notes, Route, Study};

/// Gives each lit service the name of the one demanded service that is spelled like it, unless
/// another lit one has that name. Returns today's name for each old one that has changed.
pub(super) fn recognize(
    study: &Study,
    lit: &mut [Route],
    notes: &mut Notes,
) -> BTreeMap<String, String> {
    let demanded: BTreeSet<_> = study.services.iter().map(|service| &service.name).collect();
    let (names, listed) = (Names::of(&demanded), Vec::from_iter(demanded.iter().copied()));
    let mut taken: BTreeSet<_> = lit.iter().map(|route| route.service.clone()).collect();
    let mut renamed = BTreeMap::new();
    for name in taken.clone() {
        if let [one] = *names.alike(&name)
            && taken.insert(listed[one].clone())
        {
            let case = format!("{} and {}", quoted(&name), quoted(listed[one]));
            notes.case("names that look alike, taken as one service", case);
            renamed.insert(name, listed[one].clone());
        }
    }
    for route in lit.iter_mut() {
        if let Some(today) = renamed.get(&route.service) {
            route.service.clone_from(today);
        }
    }

    let new = study.services.iter().filter(|service| !taken.contains(&service.name));
    let new: BTreeMap<_, _> =
        new.map(|one| (pair(one.ends.each_ref().map(String::as_str)), &one.name)).collect();
    let left = lit.iter().filter(|route| !demanded.contains(&route.service));
    let doubts = left.filter_map(|route| {
        Some((&route.service, new.get(&pair([route.sites.first()?, route.sites.last()?]))?))
    });
    for (old, new) in doubts.collect::<BTreeMap<_, _>>() {
        let what = "lit services that no demand names, with the ends of a new one; if they are the \
                    same, give the demand the old name as its `id`";
        notes.warn_of_case(what, format!("{} and {}", quoted(old), quoted(new)));
    }
    renamed
}

fn pair(ends: [&str; 2]) -> [String; 2] {
    let mut ends = ends.map(fold);
    ends.sort_unstable();
    ends
}
