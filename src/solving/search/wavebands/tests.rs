//! Bundles on rings small enough to know the optimum.

use rand::SeedableRng;

use super::*;
use crate::model::{EdgeId, LitSlot};
use crate::solving::search::testing::{Bench, ring};

fn width(bench: &Bench) -> Option<usize> {
    bench.run(1000, |context, _| Some(Wavebands::find(context)?.width.channels))
}

#[test]
fn the_width_is_the_widest_that_the_groups_fill() {
    let groups = |a, b| [vec![(0, 2, 1); a], vec![(3, 1, 1); b]].concat();
    assert_eq!(width(&ring(24, &groups(48, 24))), Some(24));
    assert_eq!(width(&ring(24, &groups(36, 12))), Some(12));
    assert_eq!(width(&ring(24, &groups(47, 25))), Some(24));
    assert_eq!(width(&ring(24, &groups(2, 3))), None);
}

#[test]
fn services_on_one_pair_get_the_optimum_of_a_flow_in_either_direction() {
    // Five fibers' worth: the direct link needs three more, and the long way takes the fifth.
    let services = [vec![(0, 1, 1); 20], vec![(1, 0, 1); 17]].concat();
    ring(8, &services).run(1000, |context, stage| {
        let wavebands = Wavebands::find(context).unwrap();
        let rng = &mut Rng::seed_from_u64(1);
        let (_, warm, _) = wavebands.plan(context, stage, rng, |_, _, _| Tally::default());
        assert_eq!((context.added_fibers(), warm.unplaced.len()), (3, 0));
    });
}

#[test]
fn services_beyond_whole_bundles_are_fitted_in_afterwards() {
    let services = [vec![(0, 2, 2); 25], vec![(1, 3, 1); 47], vec![(0, 1, 1); 1]].concat();
    ring(24, &services).run(50_000, |context, stage| {
        let rng = &mut Rng::seed_from_u64(1);
        let wavebands = Wavebands::find(context).unwrap();
        let (routes, warm, _) = wavebands.plan(context, stage, rng, |_, _, _| Tally::default());
        assert_eq!(warm.unplaced.len(), 2);
        let problem = context.problem;
        assert!(crate::check(problem.instance, &problem.realize(&routes)).is_ok());
    });
}

#[test]
fn single_services_are_reheated_less_after_their_bundles() {
    ring(8, &[(0, 1, 1); 16]).run(1000, |context, stage| {
        let rng = &mut Rng::seed_from_u64(1);
        let wavebands = Wavebands::find(context).unwrap();
        let (routes, warm, _) = wavebands.plan(context, stage, rng, |_, _, _| Tally::default());
        let reheat = |warm| context.continuing(&routes, warm).reheat();
        let config = context.problem.config;
        assert_eq!(reheat(&warm), config.waveband_reheat);
        assert_eq!(reheat(WarmStart::FROM_PLAN), config.reheat);
    });
}

#[test]
fn the_flow_for_one_pair_follows_prices_and_lit_paths() {
    let added = |edit: fn(&mut Bench)| {
        let mut bench = ring(8, &[(0, 1, 1); 24]);
        edit(&mut bench);
        bench.run(1000, |context, stage| {
            let (wavebands, rng) = (Wavebands::find(context).unwrap(), &mut Rng::seed_from_u64(1));
            wavebands.plan(context, stage, rng, |_, _, _| Tally::default());
            let mut edges: Vec<_> =
                context.incumbent.plan().added.iter().map(|edge| edge.0).collect();
            edges.sort_unstable();
            edges
        })
    };
    assert_eq!(added(|_| {}), [0]);
    assert_eq!(added(|bench| bench.cables()[0].fiber_price = Some(4_000_000)), [1, 2, 3]);
    let light = |bench: &mut Bench| {
        bench.rules.terms.lit =
            (0..8).map(|channel| LitSlot { edge: EdgeId(0), channel }).collect();
    };
    assert_eq!(added(light), [0, 0]);
}
