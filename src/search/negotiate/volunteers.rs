//! Which of the paths on an overloaded slot should leave it. One is enough.

use rand::{RngExt, SeedableRng};

use super::census::Census;
use crate::network::LinkId;
use crate::search::state::State;
use crate::search::{Rng, parallel};

/// With fewer slots than this for it, starting a thread takes longer than it saves.
const SLOTS_WORTH_A_THREAD: usize = 32;

/// The highest bid leaves.
#[derive(Clone, Copy, Debug, Default)]
struct Volunteer {
    bid: f32,
    service: usize,
}

/// A service for each overloaded slot. `rest` tells the rounds since a service's last rip-up.
pub(super) fn volunteers(
    state: &State<'_>,
    census: &Census,
    rest: &(impl Fn(usize) -> u64 + Sync),
    threads: usize,
    rng: &mut Rng,
) -> Vec<usize> {
    let slots = overloaded_slots(state, census);
    let share = slots.len().div_ceil(threads).max(SLOTS_WORTH_A_THREAD);
    let parts = slots.chunks(share).map(|part| (part, Rng::from_rng(rng)));
    parallel::map(parts, |(part, mut rng)| auction(state, part, rest, &mut rng)).concat()
}

/// The channel and the link of each, by channel.
fn overloaded_slots(state: &State<'_>, census: &Census) -> Vec<(usize, LinkId)> {
    let mut slots = Vec::new();
    for &link in &census.overloaded {
        let (uses, granted) = (state.prices().uses(link).iter().enumerate(), state.granted(link));
        slots.extend(uses.filter(|&(_, &uses)| uses > granted).map(|(channel, _)| (channel, link)));
    }
    slots.sort_unstable();
    slots
}

fn auction(
    state: &State<'_>,
    slots: &[(usize, LinkId)],
    rest: impl Fn(usize) -> u64,
    rng: &mut Rng,
) -> Vec<usize> {
    const NOT_ON_OFFER: u32 = u32::MAX;
    let problem = state.problem;
    let mut best = vec![Volunteer::default(); slots.len()];
    // By link: its position in `slots`, for the channel at hand.
    let mut positions = vec![NOT_ON_OFFER; problem.network.links.len()];
    let mut numbers = 0..;
    for same_channel in slots.chunk_by(|a, b| a.0 == b.0) {
        let links: Vec<_> = same_channel.iter().map(|slot| slot.1).collect();
        links.iter().zip(&mut numbers).for_each(|(link, number)| positions[link.index()] = number);
        for path in state.suspects(same_channel[0].0, &links) {
            // A path that has just been tried would fail again; a long one is slow and seldom fits.
            let service = problem.service_of[path];
            let length = problem.links_in_channel(path, state.routes()) as f32;
            let bid = match rest(service) {
                0 => f32::MAX, // It is ripped up anyway.
                rounds => rounds as f32 * rng.random_range(1.0..2.0) / length,
            };
            for link in &state.routes()[path].links {
                let rival = best.get_mut(positions[link.index()] as usize);
                if let Some(rival) = rival.filter(|rival| rival.bid < bid) {
                    *rival = Volunteer { bid, service };
                }
            }
        }
        links.iter().for_each(|link| positions[link.index()] = NOT_ON_OFFER);
    }
    best.into_iter().map(|volunteer| volunteer.service).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Network;
    use crate::search::{Problem, plain_routes};
    use crate::{Config, Instance};

    #[test]
    fn each_overloaded_slot_gets_one_of_its_own_services() {
        let instance = Instance::parse(include_bytes!("../../../instances/medium.txt")).unwrap();
        let (network, config) = (Network::new(&instance).unwrap(), Config::default());
        let (problem, routes) =
            (Problem::new(&instance, &network, &config), plain_routes(&instance, &network));
        let (mut state, mut census) = (State::new(&problem), Census::default());
        problem
            .services()
            .for_each(|service| state.replace(service, &routes[problem.paths(service)]));
        problem.links().for_each(|link| state.edit_tariff(link, |tariff| tariff.full = 1));
        census.take(&state);
        let slots = overloaded_slots(&state, &census);
        assert!(slots.len() > 3 * SLOTS_WORTH_A_THREAD);
        for threads in [1, 3] {
            let chosen = volunteers(&state, &census, &|_| 1, threads, &mut Rng::seed_from_u64(1));
            assert_eq!(chosen.len(), slots.len());
            for (service, (channel, link)) in chosen.into_iter().zip(&slots) {
                let mut routes = state.routes_of(service).iter();
                assert!(
                    routes.any(|route| route.channel == *channel && route.links.contains(link))
                );
            }
        }
    }
}
