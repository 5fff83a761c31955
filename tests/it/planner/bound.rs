//! A study's bound, where it can be worked out by hand.

use std::sync::atomic::AtomicBool;

use fiberplan::study::{Retire, Route, Study};

use super::{mesh, network, service, with_modes};

/// Never reached, so the clock plays no part.
const SECONDS: f64 = 600.0;

#[test]
fn a_bottleneck_shows_its_arithmetic() {
    let mut study = network("AB BC", 4, vec![service("AB", 4)]);
    study.cables[0].reserved = vec![4];
    study.lit = vec![Route::lit("old", 1, ["A", "B"], 1)];
    let bound = study.bound(SECONDS).unwrap();
    assert_eq!((bound.cost, bound.fibers, bound.is_cut_short), (1000.0, 1, false));
    let cut = &bound.bottlenecks[0];
    assert_eq!((&cut.cables[..], &cut.services[..]), (&["AB".into()][..], &["AB".into()][..]));
    assert_eq!([cut.paths, cut.channels, cut.lit, cut.free, cut.fibers], [4, 4, 1, 2, 1]);
}

#[test]
fn it_counts_the_least_spectrum_and_the_cheapest_equipment_of_the_allowed_modes() {
    let mut study = with_modes(network("AB BC", 4, vec![service("AC", 5)]), 40.0);
    let parts = |study: &Study| study.bound(SECONDS).map(|one| [one.fiber_cost, one.route_cost]);
    assert_eq!(parts(&study).unwrap(), [2000.0, 50.0]);
    study.services[0].modes = vec!["narrow".into()];
    assert_eq!(parts(&study).unwrap(), [2000.0, 250.0]);
    study.services[0].modes = vec!["wide".into()];
    assert_eq!(parts(&study).unwrap(), [4000.0, 50.0]);
    let cut = &study.bound(SECONDS).unwrap().bottlenecks[0];
    assert_eq!([cut.paths, cut.channels], [5, 10]);
}

#[test]
fn it_pays_for_a_move_or_for_the_fiber_that_the_move_would_save() {
    // The lit path takes the only way of the new one, and could go straight.
    let mut study = network("AB BC AC", 1, vec![service("AB", 1)]);
    study.lit = vec![Route::lit("old", 1, ["A", "B", "C"], 1)];
    for (price, least) in [(None, 1000.0), (Some(300.0), 300.0), (Some(5000.0), 1000.0)] {
        study.prices.path_move = price;
        assert_eq!(study.bound(SECONDS).unwrap().cost, least, "{price:?}");
    }
    study.cables[1].retire = Some(Retire::Now);
    assert_eq!(study.bound(SECONDS).unwrap().cost, 5000.0);
}

#[test]
fn a_second_leg_counts_beside_the_lit_one() {
    let mut study = network("AB", 2, vec![service("AB", 1)]);
    (study.services[0].paths, study.prices.edge) = (2, 7.0);
    study.lit = vec![Route::lit("AB", 1, ["A", "B"], 1)];
    assert_eq!(study.bound(SECONDS).unwrap().route_cost, 7.0);
}

#[test]
fn an_interrupt_leaves_a_lower_bound() {
    let study = mesh(4);
    let (early, late) = (study.bound_until(SECONDS, &AtomicBool::new(true)), study.bound(0.05));
    let (early, late) = (early.unwrap(), late.unwrap());
    assert!(early.is_cut_short && early.cost <= late.cost);
    assert!(study.bound(-1.0).unwrap_err().to_string().contains("seconds"));
}
