//! Channels for routes that are given: far quicker than a search, and rougher.

use crate::model::network::Route;
use crate::solving::search::crowding::least_window;
use crate::solving::search::state::State;

/// The `routes` of one service, each on the channel that it overloads least. One that has the
/// links of its present place gets that channel.
pub(super) fn fit_channels(state: &State<'_>, service: usize, routes: &[Route]) -> Vec<Route> {
    let mut fitted = routes.to_vec();
    let mut taken = vec![0u64; state.problem.channels()];
    let sharing_a_channel = if state.problem.is_pair(service) { 2 } else { 1 };
    let (problem, firsts) =
        (state.problem, state.problem.paths(service).step_by(sharing_a_channel));
    for (first, group) in firsts.zip(fitted.chunks_mut(sharing_a_channel)) {
        let mut crowding = taken.clone();
        for &link in group.iter().flat_map(|route| &route.links) {
            // Counted from the last place, so that full channels are put off too.
            let roomy = state.capacity(link).saturating_sub(2);
            for (sum, &uses) in crowding.iter_mut().zip(state.prices().uses(link)) {
                *sum += u64::from(uses.saturating_sub(roomy).min(100)).pow(3);
            }
            let reserved = &state.problem.network.link(link).reserved;
            reserved.iter().for_each(|&channel| crowding[usize::from(channel)] = u64::MAX / 2);
        }
        let sum = |window: &[u64]| window.iter().copied().fold(0, u64::saturating_add);
        let least = least_window(&crowding, problem.bandwidth(service), sum).start;
        let present = |(path, route): (usize, &Route)| {
            problem
                .present(path)
                .filter(|one| one.route.links == route.links)
                .map(|one| one.route.channel)
        };
        let own: Vec<_> = (first..).zip(&*group).map(present).collect();
        let channel = own.iter().find_map(|&own| own).unwrap_or(least);
        group.iter_mut().zip(own).for_each(|(route, own)| route.channel = own.unwrap_or(channel));
        let length = 4 * group[0].links.len() as u64;
        taken[problem.rules.channels(service, channel)].iter_mut().for_each(|sum| *sum += length);
    }
    fitted
}
