//! Puts the lit paths of a study on their cables and fibers.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use fxhash::{FxHashMap, FxHashSet};

use super::fibers::part_legs;
use crate::model::limits;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::slots::{Slot, Taken};
use crate::model::study::trace::Trace;
use crate::model::study::{Notes, Role, Route, State};

type Refusal = (&'static str, String);

pub(super) fn validate(model: &mut Model, notes: &mut Notes) {
    let mut lit = std::mem::take(&mut model.study.lit);
    if !take_as_stated(&mut lit, model) {
        place_all(&mut lit, model, notes);
    }
    for route in &mut lit {
        route.state = State::Kept;
        route.misses.clear();
        let places = model.places_of(route);
        route.amplifiers = match places.len() == route.amplifiers.len() {
            true => model.places.list(places),
            false => model.amplifiers(route).collect(),
        };
    }
    for paths in lit.chunk_by_mut(|a, b| (&a.service, a.circuit) == (&b.service, b.circuit)) {
        if notes.faults.is_empty()
            && let Err((column, why)) = admit_circuit(paths, model)
        {
            let why = format!("service {}: {why}", quoted(&paths[0].service));
            notes.fault(&paths[0].origin, column, why);
        }
        if paths.iter().filter(|path| path.role == Role::Working).count() != 1 {
            Route::cast(paths);
        }
        paths.sort_by(|a, b| a.role.cmp(&b.role).then(a.km.total_cmp(&b.km)));
    }
    model.study.lit = lit;
}

fn by_circuit(a: &Route, b: &Route) -> Ordering {
    (&a.service, a.circuit).cmp(&(&b.service, b.circuit)).then_with(|| a.cmp_course(b))
}

/// The quick way, for paths that need nothing chosen or refused, as those of a result.
/// Returns whether they are such.
fn take_as_stated(lit: &mut [Route], model: &Model) -> bool {
    let (study, mut taken) = (&model.study, Taken::default());
    for route in lit.iter_mut() {
        let Ok(trace) = model.trace(route) else { return false };
        let fits = |slot: Slot| {
            (1..=study.cables[slot.cable].fibers).contains(&slot.fiber) && taken.insert(slot)
        };
        if !((1..=study.channels).contains(&route.channel)
            && route.fibers.len() == trace.cables.len()
            && trace.slots(route).all(fits))
        {
            return false;
        }
        model.describe(trace, route);
    }
    lit.sort_by(by_circuit);
    true
}

fn place_all(lit: &mut [Route], model: &Model, notes: &mut Notes) {
    // What is stated comes first, so that what is chosen never takes its place.
    let unknowns = |route: &Route| (route.fibers.is_empty(), route.cables.is_empty());
    lit.sort_by(|a, b| unknowns(a).cmp(&unknowns(b)).then_with(|| by_circuit(a, b)));
    let stated = lit.iter().filter(|route| !route.fibers.is_empty());
    let stated: FxHashSet<_> = stated.map(|route| (route.service.clone(), route.circuit)).collect();
    let has_open_fibers = lit.iter().any(|route| route.fibers.is_empty());
    let mut plant = Plant::new(model);
    for index in 0..lit.len() {
        match plant.place(index, lit, notes) {
            Ok((trace, fibers)) => {
                model.describe(trace, &mut lit[index]);
                lit[index].fibers = fibers;
            }
            Err((column, why)) => {
                let why = format!("service {}: {why}", quoted(&lit[index].service));
                notes.fault(&lit[index].origin, column, why);
            }
        }
    }
    lit.sort_by(by_circuit);
    if has_open_fibers && notes.faults.is_empty() {
        part_legs(model, lit, &stated);
    }
}

fn admit_circuit(paths: &[Route], model: &Model) -> Result<(), Refusal> {
    let (circuit, most) = (paths[0].circuit, limits::MAX_PATHS_PER_SERVICE as usize);
    if circuit == 0 || paths.len() > most {
        let why = format!("circuit {circuit} has {} paths", paths.len());
        return Err(("circuit", format!("{why}; circuits count from 1, and have at most {most}")));
    }
    let ends_of = |path: &Route| [&path.sites[0], &path.sites[path.sites.len() - 1]].map(quoted);
    let is_end =
        |path: &Route, end: &str| [path.sites.first(), path.sites.last()].contains(&Some(end));
    let own = [&paths[0].sites[0], &paths[0].sites[paths[0].sites.len() - 1]];
    let ends = model
        .demand(&paths[0].service)
        .first()
        .map_or(own, |row| row.ends.each_ref().map(String::as_str));
    match paths.iter().find(|path| !ends.iter().all(|end| is_end(path, end))) {
        Some(path) => {
            let ([a, b], [c, d]) = (ends_of(path), ends.map(quoted));
            Err(("sites", format!("a path joins {a} and {b}, but its ends are {c} and {d}")))
        }
        None => Ok(()),
    }
}

/// The channels that lit paths have taken so far.
struct Plant<'a> {
    model: &'a Model,
    /// By their ends, the shortest first.
    between: FxHashMap<[usize; 2], Vec<usize>>,
    /// By cable and channel: each fiber that is taken, with its path.
    taken: FxHashMap<(usize, u32), FxHashMap<u32, usize>>,
    /// By service and circuit: the cables and fibers of its paths.
    legs: FxHashMap<(String, u32), BTreeSet<(usize, u32)>>,
}

impl<'a> Plant<'a> {
    fn new(model: &'a Model) -> Self {
        let mut between = FxHashMap::<_, Vec<_>>::default();
        let mut cables: Vec<_> = model.study.cables.iter().enumerate().collect();
        cables.sort_by(|a, b| a.1.km.total_cmp(&b.1.km));
        cables
            .iter()
            .for_each(|&(cable, _)| between.entry(model.ends[cable]).or_default().push(cable));
        Self { model, between, taken: FxHashMap::default(), legs: FxHashMap::default() }
    }

    /// The cables and fibers of `lit[index]`. Where it states none, they are the first that fit,
    /// and apart from those of its circuit's other paths if they can be.
    fn place(
        &mut self,
        index: usize,
        lit: &[Route],
        notes: &mut Notes,
    ) -> Result<(Trace, Vec<u32>), Refusal> {
        let (route, model) = (&lit[index], self.model);
        let (sites, stated) = match route.cables.is_empty() {
            true => (model.sites_of(route)?, None),
            false => model.trace(route).map(|trace| (trace.sites, Some(trace.cables)))?,
        };
        let (channel, channels) = (route.channel, model.study.channels);
        if !(1..=channels).contains(&channel) {
            return Err(("channel", format!("channel {channel}, but a fiber has 1 to {channels}")));
        } else if !route.fibers.is_empty() && route.fibers.len() + 1 != sites.len() {
            return Err((
                "fibers",
                format!("{} fibers between {} sites", route.fibers.len(), sites.len()),
            ));
        }
        notes.about(&route.origin.table);
        let mut legs =
            self.legs.remove(&(route.service.clone(), route.circuit)).unwrap_or_default();
        let mut own = Vec::new();
        for (step, ends) in sites.windows(2).enumerate() {
            let cables = match &stated {
                Some(cables) => &[cables[step] as usize],
                None => self.joining([ends[0] as usize, ends[1] as usize])?,
            };
            let fiber = route.fibers.get(step).copied();
            let free = cables.iter().filter_map(|&cable| self.free(cable, fiber, channel, &legs));
            let is_shared = |&(cable, _): &(usize, u32)| {
                legs.range((cable, 0)..(cable + 1, 0)).next().is_some()
            };
            let Some((cable, fiber)) = free.min_by_key(is_shared) else {
                return Err(self.refusal(cables, fiber, channel, lit));
            };
            if cables.iter().filter(|&&cable| model.study.cables[cable].fibers > 0).count() > 1 {
                let case = format!(
                    "{} in {}",
                    route.origin.place,
                    quoted(&model.study.cables[cable].name)
                );
                notes.warn_of_case(
                    "paths that name none of several parallel cables, put in one",
                    case,
                );
            }
            self.taken.entry((cable, channel)).or_default().insert(fiber, index);
            legs.insert((cable, fiber));
            own.push((cable as u32, fiber));
        }
        let (cables, fibers) = own.into_iter().unzip();
        self.legs.insert((route.service.clone(), route.circuit), legs);
        Ok((Trace { sites, cables }, fibers))
    }

    fn joining(&self, [a, b]: [usize; 2]) -> Result<&[usize], Refusal> {
        self.between.get(&[a.min(b), a.max(b)]).map(Vec::as_slice).ok_or_else(|| {
            let [a, b] = [a, b].map(|site| quoted(self.model.site_name(site)));
            ("sites", format!("no cable joins {a} and {b}"))
        })
    }

    fn free(
        &self,
        cable: usize,
        fiber: Option<u32>,
        channel: u32,
        legs: &BTreeSet<(usize, u32)>,
    ) -> Option<(usize, u32)> {
        let (taken, count) =
            (self.taken.get(&(cable, channel)), self.model.study.cables[cable].fibers);
        let fibers = fiber.map_or(1..=count, |fiber| fiber.max(1)..=fiber.min(count));
        let mut free = fibers.filter(|fiber| taken.is_none_or(|taken| !taken.contains_key(fiber)));
        let apart = free.clone().find(|&fiber| !legs.contains(&(cable, fiber)));
        Some((cable, apart.or_else(|| free.next())?))
    }

    /// Why none of `cables` has room.
    fn refusal(
        &self,
        cables: &[usize],
        fiber: Option<u32>,
        channel: u32,
        lit: &[Route],
    ) -> Refusal {
        const NAMED: usize = 4;
        let all = &self.model.study.cables;
        let cable =
            cables.iter().copied().max_by_key(|&cable| all[cable].fibers).unwrap_or_default();
        let (name, count) = (quoted(&all[cable].name), all[cable].fibers);
        let taken = self.taken.get(&(cable, channel));
        let holder = |fiber| taken?.get(&fiber).map(|&path| &lit[path]);
        let holders = fiber.map_or(1..=count, |fiber| fiber..=fiber).filter_map(holder);
        let describe = |other: &Route| match &*other.origin.place {
            "" => format!("service {}", quoted(&other.service)),
            place => format!("service {} in {place}", quoted(&other.service)),
        };
        let holders = holders.take(NAMED).map(describe).collect::<Vec<_>>().join(" and ");
        match fiber.or((count <= 1).then_some(1)) {
            Some(fiber) if holders.is_empty() => {
                ("fibers", format!("it is on fiber {fiber} of cable {name}, which has {count}"))
            }
            Some(fiber) => (
                "channel",
                format!("channel {channel} of fiber {fiber} of cable {name} is taken by {holders}"),
            ),
            None => (
                "channel",
                format!(
                    "channel {channel} is taken on all {count} fibers of cable {name}, by {holders}"
                ),
            ),
        }
    }
}
