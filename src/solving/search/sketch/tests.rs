//! Sketches on a ring of four links, whose first is the direct one.

use rand::SeedableRng;

use super::*;
use crate::Config;
use crate::model::Terms;
use crate::solving::search::testing::{Bench, ring};

/// The fibers by layer, then by edge.
fn sketched(bench: &Bench) -> Vec<[u16; 4]> {
    bench.run(20_000, |context, stage| {
        let (problem, rng) = (context.problem, &mut Rng::seed_from_u64(1));
        let mut layout = Layout::new(problem, Rng::from_rng(rng));
        let mut estimates = Estimates::new(&problem.chains, &problem.network.graph);
        let cycle = Cycle { stage: *stage, horizon: 1.0, haste: 0.0, is_short: false, best: None };
        let sketch = draw(context, &mut layout, &mut estimates, &cycle, rng);
        assert_eq!(problem.first_disallowed(&sketch.routes), None);
        let by_edge =
            |fibers: &Vec<u16>| [0, 1, 2, 3].map(|edge| fibers[context.link_of(edge).index()]);
        sketch.fibers.iter().map(by_edge).collect()
    })
}

#[test]
fn the_price_of_a_fiber_is_spread_over_its_slots_and_peaks_where_it_is_full() {
    let curve = Curve::new(100, &Config::default(), 0.0, 1.0);
    let third_fiber = curve.room(2)..curve.room(3);
    let paid: f32 = third_fiber.clone().map(|load| curve.slope(load, 1)).sum();
    assert!((paid / third_fiber.len() as f32 - 1.0).abs() < 0.1, "{paid}");
    assert!(curve.slope(curve.room(1), 1) > 10.0 * curve.slope(50, 1));
    assert!(curve.fill(curve.room(2)) < 2.0 && curve.fill(curve.room(2) + 1) >= 2.0);
}

#[test]
fn half_of_a_load_goes_the_long_way_round() {
    assert_eq!(sketched(&ring(20, &[(0, 1, 1); 30])), [[1; 4]]);
}

#[test]
fn a_wide_service_gets_its_fibers_where_they_are_fewest() {
    assert_eq!(sketched(&ring(20, &[(0, 1, 4)])), [[3, 1, 1, 1]]);
}

#[test]
fn load_goes_round_a_cable_that_is_dear_full_or_reserved() {
    let after = |edit: fn(&mut crate::model::CableTerms)| {
        let mut bench = ring(20, &[(0, 1, 1); 48]);
        edit(&mut bench.cables()[0]);
        sketched(&bench)
    };
    assert_eq!(after(|_| {}), [[2, 1, 1, 1]]);
    assert_eq!(after(|cable| cable.fiber_price = Some(20_000_000)), [[1, 2, 2, 2]]);
    assert_eq!(after(|cable| cable.most_added = Some(0)), [[1, 2, 2, 2]]);
    assert_eq!(after(|cable| cable.reserved = (0..20).collect())[0][1..], [3; 3]);
}

#[test]
fn a_candidate_is_built_only_if_it_pays() {
    for (build_price, fibers) in [(500_000, [1, 1, 1, 1]), (9_000_000, [0, 2, 2, 2])] {
        let mut bench = ring(20, &[(0, 1, 1); 30]);
        bench.cables()[0].build_price = Some(build_price);
        assert_eq!(sketched(&bench), [fibers]);
    }
}

#[test]
fn the_early_year_gets_only_the_fibers_that_it_needs() {
    let mut bench = ring(20, &[(0, 1, 1); 48]);
    bench.rules.terms.year_weights = vec![Terms::FULL_WEIGHT, Terms::FULL_WEIGHT / 2];
    bench.services()[28..].iter_mut().for_each(|service| service.year = 1);
    assert_eq!(sketched(&bench), [[1; 4], [2, 1, 1, 1]]);
}
