//! The incremental state against counts made from scratch.

use rand::{RngExt, SeedableRng};

use super::{Slot, State};
use crate::model::Instance;
use crate::model::config::Config;
use crate::model::network::{Meeting, Network, Route};
use crate::solving::search::{Problem, Rng, plain_routes};

fn assert_recounts(state: &State<'_>) {
    let (problem, mut spectrum) = (state.problem, state.spectrum.clone());
    for link in problem.links() {
        let users = |path: &usize| state.routes[*path].links.contains(&link);
        let users: Vec<_> = (0..state.routes.len()).filter(users).collect();
        let usage = state.usage(link);
        for channel in 0..problem.channels() {
            let expected: Vec<_> = users
                .iter()
                .copied()
                .filter(|&path| state.routes[path].channel == channel)
                .collect();
            let mut found: Vec<_> = state.occupants(link, channel).collect();
            found.sort_unstable();
            assert_eq!(usize::from(state.prices.uses(link)[channel]), expected.len());
            assert_eq!(found, expected);
            let (price, penalty) = (state.prices.link(link), state.prices.penalties(link)[channel]);
            let room = price.full.wrapping_sub(expected.len() as u16) as i16;
            assert_eq!(
                *spectrum.slot_mut(link, channel),
                Slot { room, price: price.conflict + penalty }
            );
        }
        let widths = users
            .chunk_by(|&a, &b| problem.service_of[a] == problem.service_of[b])
            .map(|paths| paths.len() as u16);
        let uses = state.prices.uses(link).iter().copied();
        assert_eq!(usage.load as usize, users.len());
        assert_eq!(usage.fibers(), widths.clone().chain(uses.clone()).fold(usage.floor, u16::max));
        for capacity in 1..=usage.fibers() {
            let over = uses.clone().filter(|&uses| uses > capacity).count();
            assert_eq!(
                usage.conflicts(capacity, 1.0) as usize,
                over + widths.clone().filter(|&width| width > capacity).count()
            );
        }
    }
    assert!(state.prices.sums_are_exact());
    assert_eq!(state.estimate().amounts.fibers, problem.realize(state.routes()).cost().fibers);
}

#[test]
fn random_moves_and_their_undoing_keep_every_count_exact() {
    let instance = Instance::parse(include_bytes!("../../../../instances/small.txt")).unwrap();
    let (network, config) = (Network::new(&instance).unwrap(), Config::default());
    let problem = Problem::new(&instance, &network, &config);
    let (plain, mut rng) =
        (plain_routes(&instance, &network, problem.rules), Rng::seed_from_u64(1));
    let (mut state, mut meeting) = (State::new(&problem), Meeting::new(&network.graph));
    let restore = |state: &mut State<'_>| {
        problem
            .services()
            .for_each(|service| state.replace(service, &plain[problem.paths(service)]))
    };
    restore(&mut state);
    let (mut replica, usage_at_first) = (state.clone(), state.usage.clone());

    for step in 1..=2000 {
        let service = rng.random_range(problem.services());
        let link = crate::model::network::LinkId::at(rng.random_range(0..network.links.len()));
        let (ends, channel) = (problem.service(service), rng.random_range(0..problem.channels()));
        state.open(service);
        for path in problem.paths(service) {
            let shut = rng.random_range(0..7);
            let old = state.lift(path);
            state.holding(&old.links, |state| {
                assert!(step % 100 != 0 || state.prices.sums_are_exact())
            });
            let steps = meeting.connect(
                &network.graph,
                [ends.source, ends.target],
                |(_, link)| link.0 % 7 != shut,
                |_, _| false,
            );
            let links =
                steps.map_or(old.links.clone(), |steps| steps.iter().map(|step| step.1).collect());
            state.restore(path, old);
            match step % 3 {
                0 => state.retune(path, channel),
                1 => state.reroute(path, &Route { channel: state.routes[path].channel, links }),
                _ => state.reroute(path, &Route { channel, links }),
            }
        }
        state.edit_price(link, |price| {
            (price.base, price.full, price.conflict) = (1 + step % 90, 1 + step % 4, 3 * step);
            price.last = step % 7;
        });
        state.edit_penalties(link, |channel, old| old / 2 + channel as u16);
        if step % 200 == 0 {
            assert_recounts(&state);
        }
    }
    restore(&mut state);
    assert_recounts(&state);
    assert_eq!(state.usage, usage_at_first);

    replica.copy_prices(&state);
    assert_recounts(&replica);
    for (link, channel) in problem.links().zip((0..problem.channels()).cycle()) {
        assert_eq!(replica.prices.price(link, channel), state.prices.price(link, channel));
    }
}
