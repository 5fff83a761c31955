//! The negotiation, and the rules that buy and close fibers, on a ring of four links.

use rand::SeedableRng;

use super::capacities::Capacities;
use super::overloads::Overloads;
use super::penalties::Penalties;
use super::*;
use crate::model::Terms;
use crate::model::network::Route;
use crate::solving::search::WarmStart;
use crate::solving::search::layout::Layout;
use crate::solving::search::restarts::Cycle;
use crate::solving::search::testing::ring;

/// A state with one route for each path, and capacities of `fibers` by edge.
fn with_capacities<'a>(
    context: &Context<'a>,
    routes: &[Route],
    fibers: [u16; 4],
) -> (State<'a>, Capacities) {
    let (problem, mut state) = (context.problem, State::new(context.problem));
    problem.services().for_each(|service| state.replace(service, &routes[problem.paths(service)]));
    let mut capacities =
        Capacities::new(problem, Layout::new(problem, Rng::seed_from_u64(1)), 10.0);
    (0..)
        .zip(fibers)
        .for_each(|(edge, fibers)| capacities.set(&mut state, context.link_of(edge), fibers));
    (state, capacities)
}

/// The capacities by edge after `rounds` in which no path moves.
fn revised(
    context: &Context<'_>,
    (state, capacities): &mut (State<'_>, Capacities),
    progress: f64,
    rounds: usize,
) -> [u16; 4] {
    let (mut overloads, rng) = (Overloads::default(), &mut Rng::seed_from_u64(1));
    let schedule = Schedule::new(context.problem, progress);
    for _ in 0..rounds {
        overloads.count(state);
        capacities.revise(state, &mut overloads, &schedule, rng);
    }
    [0, 1, 2, 3].map(|edge| state.capacity(context.link_of(edge)))
}

#[test]
fn a_congested_link_buys_a_fiber_when_its_patience_ends() {
    let mut bench = ring(2, &[(0, 1, 1); 2]);
    (bench.config.patience, bench.config.parity_weight) = (100.0, 0.0);
    bench.run(1, |context, _| {
        let both = &mut with_capacities(context, &vec![context.route(0, &[0]); 2], [1; 4]);
        assert_eq!(revised(context, both, 0.0, 100), [1; 4]);
        let rounds = (0..100).position(|_| revised(context, both, 0.0, 1) == [2, 1, 1, 1]);
        assert!(rounds.is_some());
    });
}

#[test]
fn a_purchase_takes_less_of_the_penalties_off_a_link_with_many_fibers() {
    for (fibers, left) in [(1, 370), (9, 790)] {
        let paths = usize::from(fibers) + 1;
        let mut bench = ring(2, &vec![(0, 1, 1); paths]);
        (bench.config.width_price, bench.config.penalty_decay) = (5.0, 0.0);
        bench.run(1, |context, _| {
            let routes = vec![context.route(0, &[0]); paths];
            let (state, capacities) = &mut with_capacities(context, &routes, [fibers, 1, 1, 1]);
            let (link, mut penalties) = (context.link_of(0), Penalties::new(context, state, 10.0));
            state.set_penalty(link, 0, 1001);
            *state.width_penalty_mut(link) = 50 + 1001;

            let mut overloads = Overloads::default();
            overloads.count(state);
            capacities.quota = 1.0;
            let schedule = Schedule::new(context.problem, 0.0);
            capacities.buy(
                state,
                &mut overloads,
                &schedule,
                &buy::Urgency { tolerated: 1.0, pace: 0.0 },
            );
            penalties.update(state, &overloads, 1.0);

            assert_eq!(state.capacity(link), fibers + 1);
            assert_eq!(state.prices().penalties(link)[0], left);
            assert_eq!(*state.width_penalty_mut(link), 50 + 371);
        });
    }
}

#[test]
fn penalties_fade_only_while_there_are_conflicts() {
    let mut bench = ring(2, &[(0, 1, 1)]);
    bench.config.penalty_decay = 0.1;
    bench.run(1, |context, _| {
        let (state, _) = &mut with_capacities(context, &[context.route(0, &[0])], [1; 4]);
        let (link, mut penalties) = (context.link_of(2), Penalties::new(context, state, 10.0));
        state.set_penalty(link, 0, 800);
        let mut after_a_round = |conflicts| {
            penalties.update(state, &Overloads { conflicts, ..Overloads::default() }, 1.0);
            state.prices().penalties(link)[0]
        };
        assert_eq!(after_a_round(0), 800);
        assert_eq!(after_a_round(1), 700);
    });
}

#[test]
fn at_the_end_no_conflict_is_tolerated() {
    ring(2, &[(0, 1, 1); 2]).run(1, |context, _| {
        let both = &mut with_capacities(context, &vec![context.route(0, &[0]); 2], [1; 4]);
        both.1.begin_cooling(0.999);
        assert!((0..10).any(|_| revised(context, both, 0.999, 1) == [2, 1, 1, 1]));
    });
}

#[test]
fn the_fiber_with_the_fewest_paths_is_closed_first_and_an_unused_one_at_once() {
    let services = [vec![(0, 1, 1); 32], vec![(2, 3, 1); 2]].concat();
    let mut bench = ring(16, &services);
    bench.config.close_target = 0.0;
    bench.run(1, |context, _| {
        let full = (0..32).map(|path| context.route(path / 2, &[0]));
        let routes: Vec<_> = full.chain(vec![context.route(0, &[2]); 2]).collect();
        assert_eq!(
            revised(context, &mut with_capacities(context, &routes, [2, 3, 2, 1]), 0.0, 1),
            [2, 1, 1, 1]
        );
    });
}

#[test]
fn a_fiber_that_a_wide_service_needs_is_not_closed() {
    ring(4, &[(0, 1, 3)]).run(1000, |context, _| {
        let routes = [context.route(0, &[0]), context.route(1, &[0]), context.route(2, &[3, 2, 1])];
        let short = &mut with_capacities(context, &routes, [2, 1, 1, 1]);
        assert_eq!(revised(context, short, 0.0, 20), [2, 1, 1, 1]);
    });
}

#[test]
fn the_greedy_plan_fills_the_fibers_of_the_sketch() {
    ring(20, &[(0, 1, 1); 30]).run(3000, |context, stage| {
        let rng = &mut Rng::seed_from_u64(1);
        let mut negotiation = Negotiation::new(context, rng);
        negotiation.seed(
            &Cycle { stage: *stage, horizon: 1.0, haste: 0.0, is_short: false, best: None },
            rng,
        );
        assert!(negotiation.state().is_complete());
        assert_eq!(negotiation.state().estimate().amounts.fibers, 0);
    });
}

#[test]
fn a_negotiation_from_a_poor_plan_fills_every_slot() {
    // Four paths on the direct link and four around it, or else one more fiber for each four.
    for (services, fibers) in [(8, 0), (9, 1), (12, 1), (13, 2)] {
        let mut bench = ring(4, &vec![(0, 1, 1); services]);
        bench.config.sketch_share = 0.0;
        bench.run(20_000, |context, stage| {
            let rng = &mut Rng::seed_from_u64(1);
            let warm = &context.continuing(context.first_routes, WarmStart::FROM_PLAN);
            let mut negotiation = Negotiation::new(warm, rng);
            negotiation.seed(
                &Cycle {
                    stage: *stage,
                    horizon: 1.0,
                    haste: 0.0,
                    is_short: false,
                    best: Some(context.first_routes),
                },
                rng,
            );
            negotiation.anneal(stage, rng);
            assert_eq!(context.added_fibers(), fibers, "{services} services");
        });
    }
}

#[test]
fn early_paths_leave_the_added_fiber_to_the_late_ones() {
    // Eight paths fit without it, but only if four of them go the long way round.
    let mut bench = ring(4, &[(0, 1, 1); 12]);
    bench.rules.terms.year_weights = vec![Terms::FULL_WEIGHT, Terms::FULL_WEIGHT / 2];
    bench.services()[8..].iter_mut().for_each(|service| service.year = 1);
    bench.run(20_000, |context, stage| {
        let rng = &mut Rng::seed_from_u64(1);
        let mut negotiation = Negotiation::new(context, rng);
        negotiation.seed(
            &Cycle { stage: *stage, horizon: 1.0, haste: 0.0, is_short: false, best: None },
            rng,
        );
        negotiation.anneal(stage, rng);
        assert_eq!((context.added_fibers(), context.incumbent.bill().fiber_cost), (1, 500_000));
    });
}
