//! Seeded tiny studies, each under a random mix of the limits.

use fiberplan::Disjoint;
use fiberplan::study::{Cable, Grid, Mode, Retire, Route, Service, Study};
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::common::tiny::{Decisions, Optics, Tiny, site_names};
use crate::optimum::routes;

/// What all studies of a kind have, besides their limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    /// A flexible grid, with a choice of modes for most services.
    Modes,
    /// Lit paths, and some of: a price for moves, a retired cable, a `diverse` group, modes.
    Changes,
}

/// Adds one limit to a study.
pub type Limit = fn(&mut Study, &mut Random);

/// Each may build on those before it.
pub const LIMITS: [(&str, Limit); 14] = [
    ("cable", |study, _| study.disjoint = Disjoint::Cable),
    ("site", |study, _| study.disjoint = Disjoint::Site),
    ("risks", risks),
    ("free_channels", |study, _| study.same_channel = false),
    ("route_km", |study, random| study.prices.route_km = price(100, random)),
    ("price", |study, random| {
        change_some(&mut study.cables, random, |cable, random| {
            cable.price = Some(price(20_000, random))
        });
    }),
    ("candidates", candidates),
    ("avoid", avoid),
    ("max_km", |study, random| {
        limit_lengths(study, random, |service, km| service.max_km = Some(km))
    }),
    ("max_ms", |study, random| {
        // Clear of any route's length, where rounding would decide.
        limit_lengths(study, random, |service, km| service.max_ms = Some((km + 0.1) * 0.0049));
    }),
    ("max_fibers", |study, random| {
        change_some(&mut study.cables, random, |cable, random| {
            cable.max_fibers = Some((cable.fibers + random.random_range(0..3) / 2).max(1));
        });
    }),
    ("reserved", |study, random| {
        change_some(&mut study.cables, random, |cable, random| {
            cable.reserved = (1..=study.channels).filter(|_| random.random_ratio(2, 5)).collect();
        });
    }),
    ("years", |study, random| {
        study.discount = *[0.0, 0.08, 0.3, 0.3].choose(random).unwrap();
        for service in &mut study.services {
            service.year =
                *[None, Some(2027), Some(2028), Some(2028), Some(2031)].choose(random).unwrap();
        }
    }),
    ("lit", |study, random| lit(study, 5, random)),
];

/// The study of a seed, and the names of its limits. It has only such as are `wanted`.
pub fn tiny_study(
    kind: Kind,
    seed: u64,
    wanted: impl Fn(&str) -> bool,
) -> (Study, Vec<&'static str>) {
    let random = &mut Random::seed_from_u64(seed);
    let (mut study, mut names) =
        (unlimited(if kind == Kind::Plain { 7 } else { 4 }, random), Vec::new());
    if kind == Kind::Modes || kind == Kind::Changes && random.random_ratio(1, 4) {
        modes(&mut study, random);
    }
    let share = *[0.15, 0.35, 0.6].choose(random).unwrap();
    for (name, limit) in LIMITS {
        // A generator of its own, so that leaving one limit out does not change the others.
        let own = &mut Random::seed_from_u64(random.random());
        if own.random_bool(share) && wanted(name) && (kind, name) != (Kind::Changes, "lit") {
            limit(&mut study, own);
            names.push(name);
        }
    }
    if kind == Kind::Changes {
        changes(&mut study, random);
    }
    (study, names)
}

/// Up to three modes of one to three steps. The first has the study's reach.
fn modes(study: &mut Study, random: &mut Random) {
    (study.channels, study.grid) = (random.random_range(3..=6), Grid::stepped(191.3, 25.0));
    for number in 1..=random.random_range(2..=3) {
        let gbps = *[100.0, 200.0].choose(random).unwrap();
        let mut mode =
            Mode::new(format!("m{number}"), gbps, 25.0 * f64::from(random.random_range(1..=3)));
        mode.reach = (number > 1).then(|| random.random_range(6..=24).into());
        mode.transponder = price(1000, random);
        mode.regenerator = random.random_bool(0.7).then(|| price(2000, random));
        study.modes.push(mode);
    }
    for service in &mut study.services {
        if random.random_ratio(1, 3) {
            service.gbps = Some(100.0 * f64::from(service.circuits));
        } else {
            let (names, count) =
                (study.modes.iter().map(|mode| mode.name.clone()), random.random_range(1..=3));
            service.modes = names.sample(random, count);
        }
    }
}

fn changes(study: &mut Study, random: &mut Random) {
    if random.random_ratio(2, 5) {
        let members = random.random_range(2..=3);
        study.services.iter_mut().take(members).for_each(|one| one.diverse = Some("group".into()));
    }
    lit(study, 3, random);
    if random.random_ratio(3, 4) {
        study.prices.path_move = Some(price(2000, random));
    }
    let taken =
        study.lit.iter().flat_map(|path| path.cables.iter()).choose(random).map(String::from);
    let retired = taken.filter(|_| random.random_ratio(2, 5));
    for cable in study.cables.iter_mut().filter(|cable| Some(&cable.name) == retired.as_ref()) {
        cable.retire = Some(Retire::Now);
    }
    for path in &mut study.lit {
        let must_move = retired.as_ref().is_some_and(|cable| path.cables.contains(cable));
        path.is_pinned = !must_move && random.random_ratio(1, 5);
    }
}

/// A random tree with extra cables, which may be parallel to others. Lengths are in quarters of a
/// km, so that their sums are exact.
fn unlimited(most_paths: u32, random: &mut Random) -> Study {
    let sites = random.random_range(2..=6).max(random.random_range(2..=5));
    let two_sites = |random: &mut Random| {
        let first = random.random_range(0..sites);
        [first, (first + random.random_range(1..sites)) % sites]
    };
    let named = |ends: [u8; 2]| ends.map(|site| char::from(b'A' + site));
    let mut ends: Vec<_> = (1..sites).map(|site| [random.random_range(0..site), site]).collect();
    ends.extend((0..random.random_range(2..=5)).map(|_| two_sites(random)));
    let cables = (1..).zip(ends).map(|(number, ends)| {
        let km = f64::from(random.random_range(1..=40)) / 4.0;
        let mut cable = Cable::new(format!("K{number}"), named(ends), km);
        (cable.hops, cable.fibers) =
            (random.random_range(1..=2), 1 + random.random_range(0..6) / 5);
        cable
    });
    let mut study = Study::new(cables.collect(), Vec::new());

    let mut paths_left = random.random_range(3..=most_paths);
    while paths_left > 0 {
        let name = format!("s{}", study.services.len() + 1);
        let paths = [1, 1, 1, 2, 2, 2, 3][random.random_range(0..7)].min(paths_left);
        let circuits = [1, 1, 2, 3][random.random_range(0..4)].min(paths_left / paths);
        let mut service = Service::new(name, named(two_sites(random)), circuits);
        service.paths = paths;
        study.services.push(service);
        paths_left -= circuits * paths;
    }
    study.channels = random.random_range(1..=3);
    (study.reach, study.max_hops) =
        (random.random_range(10..=16).into(), random.random_range(3..=5));
    (study.disjoint, study.same_channel) = (Disjoint::Fiber, true);
    let prices = &mut study.prices;
    [prices.fiber, prices.fiber_km, prices.amplifier, prices.edge] =
        [10_000, 500, 500, 100].map(|most| price(most, random));
    study
}

/// Free, small or large.
fn price(most: u32, random: &mut Random) -> f64 {
    let most = *[0, 9, most, most, most, most].choose(random).unwrap();
    random.random_range(0..=most).into()
}

/// Changes one item, and a third of the others.
fn change_some<T>(
    items: &mut [T],
    random: &mut Random,
    mut change: impl FnMut(&mut T, &mut Random),
) {
    let sure = random.random_range(0..items.len());
    for (position, item) in items.iter_mut().enumerate() {
        if position == sure || random.random_ratio(1, 3) {
            change(item, random);
        }
    }
}

/// Ducts matter most where protected circuits leave a site.
fn risks(study: &mut Study, random: &mut Random) {
    if study.disjoint == Disjoint::Fiber && random.random_ratio(3, 4) {
        study.disjoint = Disjoint::Cable;
    }
    let ends = &study.services.iter().max_by_key(|service| service.paths).unwrap().ends;
    for (duct, end) in (1..).zip(&ends[..random.random_range(1..=2)]) {
        let near = study.cables.iter_mut().filter(|cable| duct == 2 || cable.ends.contains(end));
        for cable in near.sample(random, 2) {
            cable.risks.push(format!("duct {duct}"));
        }
    }
}

/// Some may be all that reaches a site.
fn candidates(study: &mut Study, random: &mut Random) {
    change_some(&mut study.cables, random, |cable, random| {
        (cable.fibers, cable.build_price) = (0, price(10_000, random));
    });
}

fn avoid(study: &mut Study, random: &mut Random) {
    let cables = study.cables.iter().map(|cable| &cable.name);
    let names: Vec<_> = site_names(study).into_iter().chain(cables).cloned().collect();
    change_some(&mut study.services, random, |service, random| {
        let others = names.iter().filter(|name| !service.ends.contains(name));
        service.avoid.extend(others.choose(random).cloned());
    });
}

/// To the very length of one of the service's routes, or now and then to just below it.
fn limit_lengths(study: &mut Study, random: &mut Random, limit: fn(&mut Service, f64)) {
    let mut tiny = Tiny::of_study(study, &Decisions::default());
    let mut circuits = std::mem::take(&mut tiny.circuits);
    circuits.dedup_by_key(|circuit| circuit.service);
    change_some(&mut circuits, random, |circuit, random| {
        if let Some(route) = routes::all(&tiny, circuit).choose(random) {
            let km: f64 = route.links.iter().map(|&link| tiny.links[link].length[0]).sum();
            let below = if random.random_ratio(1, 5) { 0.125 } else { 0.0 };
            limit(&mut study.services[circuit.service], km - below);
        }
    });
}

/// Unprotected circuits on random routes, whatever the limits. Some belong to a service that is
/// demanded.
fn lit(study: &mut Study, most: u32, random: &mut Random) {
    for number in 1..=random.random_range(1..=most) {
        let mode = study.modes.first().map(|mode| mode.name.clone());
        let width = Optics::of(study, mode.as_ref()).width as u32;
        let channel = random.random_range(1..=study.channels + 1 - width);
        let mut sites = Vec::from_iter(site_names(study).into_iter().choose(random).cloned());
        let (mut cables, mut fibers) = (Vec::new(), Vec::new());
        let tiny = Tiny::of_study(study, &Decisions::default());
        for _ in 0..random.random_range(1..=3) {
            let here = &sites[sites.len() - 1];
            let steps = study.cables.iter().zip(&tiny.links).flat_map(|(cable, link)| {
                let next = cable
                    .ends
                    .iter()
                    .find(|&end| cable.ends.contains(here) && !sites.contains(end));
                let is_free = |fiber: &u32| {
                    let slot = |channel| [*fiber, channel].map(|n| n as usize - 1);
                    !(channel..channel + width).any(|one| link.lit.contains(&slot(one)))
                };
                let free: Vec<_> = (1..=cable.fibers).filter(is_free).collect();
                free.into_iter().filter_map(move |fiber| Some((cable, fiber, next?)))
            });
            let Some((cable, fiber, next)) = steps.choose(random) else { break };
            cables.push(cable.name.clone());
            fibers.push(fiber);
            sites.push(next.clone());
        }
        if let [first, between @ .., last] = &sites[..] {
            let mut path = Route::lit(format!("lit{number}"), 1, &sites, channel);
            (path.cables, path.fibers) = (cables.iter().collect(), fibers);
            path.amplifiers = between.iter().collect();
            if random.random_ratio(1, 3) {
                let circuits = random.random_range(1..=2);
                let mut service = Service::new(&path.service, [first, last], circuits);
                service.modes.extend(mode.clone());
                study.services.push(service);
            }
            path.mode = mode;
            study.lit.push(path);
        }
    }
}
