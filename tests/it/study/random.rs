//! Random studies that change a lit network, judged by a recount of their rows.

use std::collections::{BTreeMap, BTreeSet};

use fiberplan::Config;
use fiberplan::study::{Absent, Cable, Grid, Mode, Retire, Route, Service, State, Study, Tables};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

const SITES: usize = 6;

fn ends(rng: &mut Rng) -> [String; 2] {
    let first = rng.random_range(0..SITES);
    [first, (first + rng.random_range(1..SITES)) % SITES].map(|site| format!("S{site}"))
}

fn services(prefix: &str, study: &Study, rng: &mut Rng) -> Vec<Service> {
    let service = |number| {
        let mut service =
            Service::new(format!("{prefix}{number}"), ends(rng), rng.random_range(1..3));
        service.paths = rng.random_range(1..3);
        service.modes.extend(study.modes.get(rng.random_range(0..2)).map(|mode| mode.name.clone()));
        service
    };
    (0..5).map(service).collect()
}

/// A ring with chords, and the study that follows a plan of it.
fn grown(rng: &mut Rng) -> Study {
    let ring = (0..SITES).map(|site| [site, (site + 1) % SITES].map(|site| format!("S{site}")));
    let all: Vec<_> = ring.chain((0..3).map(|_| ends(rng))).collect();
    let cable = |(number, ends)| {
        Cable::new(format!("K{number}"), ends, rng.random_range(1..9) as f64 * 100.0)
    };
    let mut study = Study::new(all.into_iter().enumerate().map(cable).collect(), Vec::new());
    (study.channels, study.reach, study.split_long_links) = (3, 700.0, true);
    (study.prices.fiber, study.same_channel) = (5000.0, rng.random_bool(0.2));
    if rng.random_bool(0.5) {
        (study.channels, study.grid) = (7, Grid::stepped(193.0, 25.0));
        study.modes = vec![Mode::new("thin", 100.0, 50.0), Mode::new("wide", 400.0, 75.0)];
        (study.modes[0].reach, study.modes[1].transponder) = (Some(1500.0), 20.0);
    }
    study.services = services("old", &study, rng);
    let first = planned(&study);
    for (cable, used) in study.cables.iter_mut().zip(&first.summary.cables) {
        cable.fibers += used.new_fibers;
    }
    study.lit = first.routes;
    study.services[0].paths = 2;
    study.services.extend(services("new", &study, rng));
    if rng.random_bool(0.5) {
        study.discount = 0.2;
        study.services.iter_mut().for_each(|row| row.year = Some(rng.random_range(2027..2030)));
    }
    if rng.random_bool(0.3) {
        [1, 5].into_iter().for_each(|row| study.services[row].diverse = Some("group".into()));
    }
    study.cables[0].retire =
        [None, Some(Retire::Now), Some(Retire::In(2028))][rng.random_range(0..3)];
    study.prices.path_move = [None, Some(0.0), Some(300.0)][rng.random_range(0..3)];
    study.absent = Some(Absent::Keep);
    study
}

fn planned(study: &Study) -> Tables {
    study.plan(&Config::from_toml("iterations = 600\nthreads = 1").unwrap()).unwrap().tables
}

fn slots(study: &Study, route: &Route) -> BTreeSet<(String, u32, u32)> {
    let channels = route.channel..route.channel + study.steps(route);
    let fibers = route.cables.iter().zip(&route.fibers);
    fibers
        .flat_map(|(cable, &fiber)| channels.clone().map(move |at| (cable.into(), fiber, at)))
        .collect()
}

/// Makes the moves one by one, beginning with what was lit.
fn replay(study: &Study, tables: &Tables) {
    let mut taken: BTreeSet<_> = study.lit.iter().flat_map(|route| slots(study, route)).collect();
    for one in &tables.moves {
        let new = slots(study, &one.after);
        assert_eq!(one.is_hitless, new.is_disjoint(&taken), "step {}", one.step);
        slots(study, &one.before).iter().for_each(|slot| assert!(taken.remove(slot)));
        for lit in tables.moves.iter().filter(|lit| lit.lit_in == one.step) {
            slots(study, &lit.after).into_iter().for_each(|slot| assert!(taken.insert(slot)));
        }
    }
    let lit = tables.routes.iter().filter(|route| route.state != State::New);
    assert_eq!(taken, lit.flat_map(|route| slots(study, route)).collect());
}

#[test]
fn changes_are_valid_year_by_year_and_step_by_step() {
    let (mut moves, mut broken) = (0, 0);
    for seed in 0..40 {
        println!("seed {seed}");
        let study = grown(&mut Rng::seed_from_u64(seed));
        let tables = planned(&study);
        replay(&study, &tables);
        for year in tables.summary.years.iter().map(|bill| bill.year) {
            let mut fibers =
                BTreeMap::from_iter(study.cables.iter().map(|one| (&*one.name, one.fibers)));
            let bought = tables.build.iter().filter(|one| one.year <= year);
            bought.for_each(|one| *fibers.get_mut(&*one.cable).unwrap() += one.fibers);
            let mut taken = BTreeSet::new();
            for slot in tables.routes_in(year).into_iter().flat_map(|route| slots(&study, route)) {
                assert!(slot.1 <= fibers[&*slot.0] && taken.insert(slot), "in {year:?}");
            }
        }
        if tables.summary.is_met() {
            let again = planned(&study.clone().starting_from(&tables)).summary;
            assert!(again.is_met() && again.cost <= tables.summary.cost, "{again:?}");
        }
        moves += tables.moves.len();
        broken += tables.moves.iter().filter(|one| !one.is_hitless).count();
    }
    assert!(moves > 40 && broken > 0, "{moves} moves, {broken} broken");
}

#[test]
fn no_fiber_is_bought_before_its_channels_are_needed() {
    for seed in 0..20 {
        let mut rng = Rng::seed_from_u64(seed);
        let mut study = grown(&mut rng);
        (study.modes, study.grid, study.channels) = (Vec::new(), Grid::default(), 2);
        (study.lit, study.discount) = (Vec::new(), [0.0, 0.1][seed as usize % 2]);
        study.cables.iter_mut().for_each(|cable| cable.fibers = 1);
        for row in &mut study.services {
            (row.paths, row.modes, row.diverse) = (1, Vec::new(), None);
            row.year = Some(rng.random_range(2027..2030));
        }
        let tables = planned(&study);
        for (at, bill) in tables.summary.years.iter().enumerate() {
            for cable in &tables.summary.cables {
                let routes = tables.routes_in(bill.year);
                let crossing = routes.iter().filter(|route| route.cables.contains(&cable.cable));
                let load =
                    |channel| crossing.clone().filter(|route| route.channel == channel).count();
                assert_eq!(
                    cable.years[at].fibers as usize,
                    load(1).max(load(2)).max(1),
                    "seed {seed}"
                );
            }
        }
    }
}
