//! The same for studies, under random mixes of all the limits, with modes and with changes.
//!
//! `SEEDS=17` tries one study and prints it, and `SEEDS=0..5000` tries many. `LIMITS=avoid,years`
//! leaves out the other limits.

mod audit;
mod draw;
mod explain;

use std::ops::Range;

use fiberplan::Config;
use fiberplan::study::{Outcome, PlanError, Route, Study, Tables};

use super::{CASES, SECONDS, exhaustive};
use crate::common::tiny::{Decisions, Tiny};
use audit::audit;
use draw::{Kind, LIMITS, tiny_study};

#[derive(PartialEq)]
enum Finding {
    Optimal,
    Dearer(String),
    Impossible,
}

fn seeds(count: u64) -> Range<u64> {
    let Ok(text) = std::env::var("SEEDS") else { return 0..count };
    let numbers: Vec<u64> = text.split("..").map(|number| number.parse().unwrap()).collect();
    numbers[0]..*numbers.get(1).unwrap_or(&(numbers[0] + 1))
}

fn is_wanted(limit: &str) -> bool {
    std::env::var("LIMITS").map_or(true, |names| names.split(',').any(|name| name == limit))
}

fn optimum_of(study: &Study) -> f64 {
    optimum_where(study, |_| {})
}

/// Over all modes and moves, after a `change` to the problem.
fn optimum_where(study: &Study, change: impl Fn(&mut Tiny)) -> f64 {
    let optimum = |decisions: &Decisions| {
        let mut tiny = Tiny::of_study(study, decisions);
        change(&mut tiny);
        exhaustive::optimum(&tiny)
    };
    Decisions::all(study).iter().map(optimum).fold(f64::INFINITY, f64::min)
}

/// By more than the rounding of a present value.
fn exceeds(a: f64, b: f64) -> bool {
    a > b + 0.011
}

fn judge(study: &Study, outcome: Result<Outcome, PlanError>) -> Result<Finding, String> {
    let optimum = optimum_of(study);
    let outcome = match outcome {
        Err(PlanError::Input(_)) if optimum.is_infinite() => return Ok(Finding::Impossible),
        outcome => outcome.map_err(|error| format!("refused: {error}"))?,
    };
    // The limit is never reached, so the clock plays no part.
    let alone = study.bound(SECONDS).unwrap();
    if exceeds(alone.cost, optimum) || alone.is_impossible && optimum.is_finite() {
        return Err(format!("the optimum is {optimum}, but: {alone:?}"));
    }
    let Tables { routes, summary, .. } = &outcome.tables;
    if let Some(remark) = outcome.remarks.first() {
        return Err(format!("the search went wrong: {remark:?}"));
    }
    if !summary.is_met() {
        let misses: Vec<_> = summary.misses.iter().map(|miss| &miss.message).collect();
        return match optimum.is_finite() {
            true => Err(format!("it can be met at {optimum}, but: {misses:?}")),
            false => Ok(Finding::Impossible),
        };
    }
    let (cost, bound) = (
        audit(study, routes).map_err(|why| format!("it passes for met, but: {why}"))?,
        summary.bound,
    );
    if exceeds(cost, summary.cost) || exceeds(summary.cost, cost) {
        return Err(format!("its routes cost {cost}, and its summary says {}", summary.cost));
    }
    if exceeds(bound, optimum) || exceeds(optimum, cost) {
        return Err(format!("the optimum {optimum} is not between bound {bound} and cost {cost}"));
    }
    let dearer = || Finding::Dearer(format!("{cost} for {optimum}"));
    Ok(if exceeds(cost, optimum) { dearer() } else { Finding::Optimal })
}

fn show(study: &Study, sheet: &[Route]) {
    let Study { channels, reach, max_hops, discount, disjoint, same_channel, prices, .. } = study;
    println!("{channels} channels, reach {reach} km and {max_hops} hops, discount {discount}");
    println!("{disjoint:?}, same channel: {same_channel}, {prices:?}");
    study.modes.iter().for_each(|mode| println!("{mode:?}"));
    study.lit.iter().for_each(|path| println!("{path:?}"));
    study.cables.iter().for_each(|cable| println!("{cable:?}"));
    study.services.iter().for_each(|service| println!("{service:?}"));
    for Route { service, circuit, state, channel, cables, fibers, amplifiers, .. } in sheet {
        println!("{service} {circuit} {state:?}: {channel} {cables:?} {fibers:?} {amplifiers:?}");
    }
}

#[test]
fn a_study_is_met_whenever_it_can_be_and_mostly_at_its_optimum() {
    hold_against_optima(Kind::Plain);
}

#[test]
fn so_is_one_with_widths_and_a_choice_of_modes() {
    hold_against_optima(Kind::Modes);
}

#[test]
fn so_is_one_with_moves_retired_cables_and_diverse_groups() {
    hold_against_optima(Kind::Changes);
}

fn hold_against_optima(kind: Kind) {
    let config = Config::from_toml("iterations = 5000\nthreads = 1").unwrap();
    let (mut faults, mut dearer, mut optimal) = (Vec::new(), Vec::new(), 0);
    for seed in seeds(CASES) {
        let (study, limits) = tiny_study(kind, seed, is_wanted);
        let outcome = study.plan(&config);
        if seeds(CASES).count() == 1 {
            show(&study, outcome.as_ref().map_or(&study.lit, |outcome| &outcome.tables.routes));
        }
        let case = |what| format!("SEEDS={seed} {limits:?}: {what}");
        match judge(&study, outcome) {
            Ok(Finding::Optimal) => optimal += 1,
            Ok(Finding::Dearer(costs)) => dearer.push(case(costs)),
            Ok(Finding::Impossible) => {}
            Err(fault) => faults.push(case(fault)),
        }
    }
    println!("{optimal} are optimal, and {} dearer:\n{}", dearer.len(), dearer.join("\n"));
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(optimal >= 19 * dearer.len(), "fewer than 95% are optimal");
}

#[test]
fn every_limit_changes_the_optimum_of_some_study_and_most_studies_can_be_met() {
    let optima: Vec<_> =
        (0..CASES).map(|seed| optimum_of(&tiny_study(Kind::Plain, seed, |_| true).0)).collect();
    for (name, _) in LIMITS {
        let without = |seed| optimum_of(&tiny_study(Kind::Plain, seed, |other| other != name).0);
        let changed = (0..CASES).zip(&optima).filter(|&(seed, &optimum)| without(seed) != optimum);
        assert_eq!(changed.take(5).count(), 5, "{name}");
    }
    let impossible = optima.iter().filter(|optimum| optimum.is_infinite()).count();
    assert!((optima.len() / 20..optima.len() / 2).contains(&impossible), "{impossible}");
}
