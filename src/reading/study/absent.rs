//! Which circuits of an earlier result are ceased. None is, unless the study asks for it.

use fxhash::{FxHashMap, FxHashSet};

use crate::model::fault::Choice;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::{Absent, Notes, Route, Service, Study, Summary};

/// How many services a message names.
const NAMED: usize = 20;

/// What the demands ask of one service.
struct Wanted<'a> {
    row: &'a Service,
    /// In circuits or Gb/s, over all years.
    all: f64,
    /// What no lit circuit has answered yet.
    left: f64,
}

/// Drops the circuits that are ceased. Of a service that has shrunk, those are the latest.
pub(super) fn cease(
    mut routes: Vec<Route>,
    earlier: &Summary,
    sites: &Names,
    study: &mut Study,
    notes: &mut Notes,
) -> Vec<Route> {
    let asked: FxHashSet<_> = earlier.kept_absent.iter().collect();
    let inventory: FxHashSet<_> =
        earlier.undemanded.iter().filter(|one| !asked.contains(one)).collect();
    let mut wanted = wanted(study);
    routes.sort_by(|a, b| (&a.service, a.year, a.circuit).cmp(&(&b.service, b.year, b.circuit)));
    let (mut ceased, mut absent, mut turned) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = FxHashSet::default();
    for path in routes.iter().filter(|path| seen.insert((&path.service, path.circuit))) {
        let is_an_end = |end: &String| {
            let ends = path.sites.first().into_iter().chain(path.sites.last());
            ends.map(|site| sites.alike(site)).any(|site| site == sites.alike(end))
        };
        let is_inventory = inventory.contains(&path.to_circuit());
        match wanted.get_mut(&*path.service) {
            Some(Wanted { all: 0.0, .. }) => ceased.push(path),
            Some(Wanted { row, .. }) if !row.ends.iter().all(is_an_end) => turned.push(path),
            _ if is_inventory => {}
            Some(Wanted { row, left, .. }) if *left > 1e-6 => {
                *left -= if row.gbps.is_some() { study.optics_of(path).gbps } else { 1.0 };
            }
            Some(_) => ceased.push(path),
            None => absent.push(path),
        }
    }
    let origin = notes.origin(String::new());
    let mut kept = Vec::new();
    match study.absent {
        Some(Absent::Cease) => ceased.extend(absent.into_iter().chain(turned)),
        Some(Absent::Keep) if turned.is_empty() => kept = absent,
        None if absent.is_empty() && turned.is_empty() => {}
        None if turned.is_empty() => {
            let doubt = format!("no demand names these lit circuits: {}", listed(&absent));
            let choices = [("keep", "they stay lit"), ("cease", "their channels are freed")];
            let choices = choices.map(|(value, effect)| Choice::set("absent", value, effect));
            notes.ask(&origin, "absent", doubt, choices.into());
        }
        _ => {
            let doubt = format!(
                "the demands give other ends to the services of these lit circuits: {}; to keep \
                 them, give each such demand a new `id` and set `absent = \"keep\"`",
                listed(&turned)
            );
            let effect =
                "their channels are freed, as are those of all circuits that no demand names";
            notes.ask(&origin, "absent", doubt, vec![Choice::set("absent", "cease", effect)]);
            // They would be refused once more, for their ends.
            ceased.extend(turned);
        }
    }
    ceased.sort_by_key(|path| (&path.service, path.circuit));
    for (what, paths) in [
        ("circuits that no demand names, kept lit", &kept),
        ("circuits that have left the demands, ceased", &ceased),
    ] {
        for path in paths.iter().filter(|_| notes.faults.is_empty()).collect::<Vec<_>>() {
            notes.case(what, format!("{} {}", quoted(&path.service), path.circuit));
        }
    }
    [study.kept_absent, study.ceased] =
        [kept, ceased].map(|all| all.into_iter().map(Route::to_circuit).collect());
    let ceased: FxHashSet<_> = study.ceased.iter().map(|one| (&one.service, one.circuit)).collect();
    routes.retain(|path| !ceased.contains(&(&path.service, path.circuit)));
    routes
}

/// By name. What a `scale` has added to a service is not ceased for as long as the study has it.
fn wanted(study: &Study) -> FxHashMap<&str, Wanted<'_>> {
    let mut wanted = FxHashMap::default();
    for row in &study.services {
        let amount = (row.gbps.unwrap_or(row.circuits.into()) * study.scale.max(1.0)).ceil();
        let sum = wanted.entry(&*row.name).or_insert(Wanted { row, all: 0.0, left: 0.0 });
        (sum.all, sum.left) = (sum.all + amount, sum.left + amount);
    }
    wanted
}

/// Such as `"a" (circuit 1), "b" (3 circuits)`.
fn listed(circuits: &[&Route]) -> String {
    let mut services = circuits.chunk_by(|a, b| a.service == b.service);
    let name = |all: &[&Route]| match all {
        [one] => format!("{} (circuit {})", quoted(&one.service), one.circuit),
        _ => format!("{} ({} circuits)", quoted(&all[0].service), all.len()),
    };
    let mut names: Vec<_> = services.by_ref().take(NAMED).map(name).collect();
    let more = Some(services.count()).filter(|&more| more > 0);
    names.extend(
        more.map(|more| format!("and those of {more} more services, {} in all", circuits.len())),
    );
    names.join(", ")
}
