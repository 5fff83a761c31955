//! The moves on networks small enough to know the best routes.

use rand::SeedableRng;

use super::*;
use crate::model::network::{Chains, LinkId, Network};
use crate::solving::route::LONGEST_CHAIN;
use crate::solving::search::testing::{Bench, ring};
use crate::solving::search::{Context, Problem};
use crate::{Config, Instance};

/// Links 0, 2 and 4 each begin a route of two links from node 0 to node 1. A pair and a service
/// with K = 3 go there, and the three between them each go along one of those links.
const THREE_WAYS: &str = "5 6 5 8 2 100 10
0 2 1 1\n2 1 1 1\n0 3 1 1\n3 1 1 1\n0 4 1 1\n4 1 1 1
0 1 2\n0 2 1\n0 3 1\n0 4 1\n0 1 3\n";

/// Runs `test` on a network where each link has one fiber and costs `bases`.
fn on_three_ways(bases: [u16; 6], test: impl for<'a> FnOnce(&mut Worker<'a>, &Guides<'a>)) {
    let instance = Instance::parse(THREE_WAYS.as_bytes()).unwrap();
    let (network, config) = (Network::new(&instance).unwrap(), Config::default());
    let mut problem = Problem::new(&instance, &network, &config);
    // As junctions, the middle nodes too are searched by the kernel.
    problem.chains = Chains::new(&network.graph, LONGEST_CHAIN, |_| true);
    let (mut state, mut rng) = (State::new(&problem), Rng::seed_from_u64(1));
    for (link, base) in problem.links().zip(bases) {
        state.edit_price(link, |price| {
            (price.base, price.full, price.conflict) = (base, 1, 50);
        });
    }
    let mut estimates = Estimates::new(&problem.chains, &network.graph);
    estimates.measure(|link| bases[link.index()], 1);
    let guides = Guides { estimates, heat: Heat::new(&problem, &mut rng), slot: 1.0 };
    test(&mut Worker::new(state, rng), &guides);
}

fn channels_and_first_links(routes: &[Route]) -> Vec<(usize, u32)> {
    let mut found: Vec<_> = routes.iter().map(|route| (route.channel, route.links[0].0)).collect();
    found.sort_unstable();
    found
}

#[test]
fn a_width_penalty_parts_a_pair_that_shares_a_lone_fiber() {
    on_three_ways([10, 10, 100, 100, 200, 200], |worker, guides| {
        let task = Task { service: 0, conflicts_only: false };
        worker.rip_up(task, guides);
        assert_eq!(channels_and_first_links(worker.routes_of(0)), [(0, 0), (0, 0)]);
        *worker.state.width_penalty_mut(LinkId(0)) = 500;
        worker.rip_up(task, guides);
        assert_eq!(channels_and_first_links(worker.routes_of(0)), [(0, 0), (0, 2)]);
    });
}

/// The price of all conflicts, counted from scratch.
fn conflict_price(state: &State<'_>) -> u32 {
    let of_link = |link| {
        let (prices, capacity) = (state.prices(), state.capacity(link));
        let slots = prices.uses(link).iter().zip(prices.penalties(link));
        let conflict = prices.link(link).conflict;
        let price = |(uses, penalty): (&u16, _)| {
            u32::from(uses.saturating_sub(capacity)) * u32::from(conflict + penalty)
        };
        slots.map(price).sum::<u32>()
    };
    state.problem.links().map(of_link).sum()
}

/// A worker with these routes, and with the fibers that `capacity` gives each link.
fn exchanging<'a>(
    context: &Context<'a>,
    routes: &[Route],
    capacity: impl Fn(&State<'_>, LinkId) -> u16,
) -> (Worker<'a>, Guides<'a>) {
    let (problem, mut rng) = (context.problem, Rng::seed_from_u64(1));
    let mut state = State::new(problem);
    problem.services().for_each(|service| state.replace(service, &routes[problem.paths(service)]));
    for link in problem.links() {
        let full = capacity(&state, link);
        state.edit_price(link, |price| (price.full, price.conflict) = (full, 50));
    }
    let estimates = Estimates::new(&problem.chains, &problem.network.graph);
    let guides = Guides { estimates, heat: Heat::new(problem, &mut rng), slot: 1.0 };
    (Worker::new(state, rng), guides)
}

#[test]
fn an_exchange_moves_the_path_in_its_way() {
    // Path 1 clashes with path 0. Channel 1 would do for it, but for path 2.
    ring(2, &[(0, 1, 1), (0, 2, 1), (1, 2, 1)]).run(1, |context, _| {
        let routes = [context.route(0, &[0]), context.route(0, &[0, 1]), context.route(1, &[1])];
        let (mut worker, guides) = exchanging(context, &routes, |_, _| 1);
        assert!(worker.exchange(1, &guides));
        let channels: Vec<_> = worker.state.routes().iter().map(|route| route.channel).collect();
        assert_eq!((channels, worker.changed), (vec![0, 1, 0], vec![1, 2]));
    });
}

#[test]
fn a_cold_exchange_lowers_the_price_of_conflicts_and_keeps_pairs_together() {
    Bench::new(include_str!("../../../../instances/small.txt")).run(1, |context, _| {
        let (problem, channels) = (context.problem, context.problem.channels() as u32);
        let (mut worker, guides) = exchanging(context, context.first_routes, |state, link| {
            state.usage(link).load.div_ceil(channels) as u16
        });
        let mut moved = 0;
        for path in 0..context.first_routes.len() {
            worker.state.edit_penalties(context.first_routes[path].links[0], |channel, _| {
                ((channel + path) % 40) as u16
            });
            let before = conflict_price(&worker.state);
            let has_moved = worker.exchange(path, &guides);
            assert_eq!(conflict_price(&worker.state).cmp(&before), false.cmp(&has_moved));
            moved += usize::from(has_moved);
        }
        assert!(moved > 10);
        let plan = crate::solving::realize::realize(
            problem.instance,
            problem.network,
            &crate::Rules::default(),
            worker.state.routes(),
        );
        assert_eq!(
            crate::check(problem.instance, &plan).unwrap().fibers,
            worker.state.estimate().amounts.fibers
        );
    });
}
