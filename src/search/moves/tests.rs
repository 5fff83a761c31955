//! The moves on networks small enough to know the best routes.

use rand::SeedableRng;

use super::*;
use crate::network::{Chains, LinkId, Network};
use crate::route::LONGEST_CHAIN;
use crate::search::Problem;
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
        state.edit_tariff(link, |tariff| {
            (tariff.base, tariff.full, tariff.conflict) = (base, 1, 50);
        });
    }
    let mut estimates = Estimates::new(&problem.chains, &network.graph);
    estimates.measure(|link| bases[link.index()], 1);
    let guides = Guides { estimates, heat: Heat::new(2, &mut rng), flow_chance: 0.0 };
    test(&mut Worker::new(state, rng), &guides);
}

fn channels_and_first_links(routes: &[Route]) -> Vec<(usize, u32)> {
    let mut found: Vec<_> = routes.iter().map(|route| (route.channel, route.links[0].0)).collect();
    found.sort_unstable();
    found
}

#[test]
fn a_fresh_pair_takes_the_channel_that_suits_both_routes() {
    on_three_ways([100, 100, 102, 102, 104, 104], |worker, guides| {
        // Channel 0 has only the cheapest route free, and channel 1 the other two.
        for (service, channel, link) in [(1, 1, 0), (2, 0, 2), (3, 0, 4)] {
            worker.replace(service, &[Route { channel, links: vec![LinkId(link)] }]);
        }
        worker.state.open(0);
        let pair = worker.find_fresh_pair(0, &[0, 0], u32::MAX, guides).unwrap();
        assert_eq!(channels_and_first_links(&pair), [(1, 2), (1, 4)]);
        assert_eq!(worker.find_fresh_pair(0, &[0, 0], 2 * (102 + 104), guides), None);
    });
}

#[test]
fn a_width_penalty_parts_a_pair_that_shares_a_lone_fiber() {
    on_three_ways([10, 10, 100, 100, 200, 200], |worker, guides| {
        let task = Task { service: 0, conflicts_only: false };
        worker.perform(task, guides);
        assert_eq!(channels_and_first_links(worker.routes_of(0)), [(0, 0), (0, 0)]);
        *worker.state.width_penalty_mut(LinkId(0)) = 500;
        assert!(worker.perform(task, guides));
        assert_eq!(channels_and_first_links(worker.routes_of(0)), [(0, 0), (0, 2)]);
    });
}

#[test]
fn a_flow_spreads_a_wide_service_over_the_fibers_there_are() {
    on_three_ways([10, 10, 100, 100, 200, 200], |worker, guides| {
        let shortest = Route { channel: 0, links: vec![LinkId(0), LinkId(1)] };
        worker.replace(4, &vec![shortest; 3]);
        for link in worker.state.problem.links() {
            *worker.state.width_penalty_mut(link) = 2000;
        }
        assert!(worker.state.open_is_too_wide());
        assert!(worker.reroute_flow(4, guides));
        assert_eq!(worker.state.added_fibers(), 0);
    });
}
