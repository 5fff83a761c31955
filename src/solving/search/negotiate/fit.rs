//! Channels for routes that are given: far quicker than a search, and rougher.

use crate::model::network::Route;
use crate::solving::search::state::State;

/// The `routes` of one service, each on the channel that it overloads least.
pub(super) fn fit_channels(state: &State<'_>, service: usize, routes: &[Route]) -> Vec<Route> {
    let mut fitted = routes.to_vec();
    let mut taken = vec![0u64; state.problem.channels()];
    let sharing_a_channel = if state.problem.is_pair(service) { 2 } else { 1 };
    for group in fitted.chunks_mut(sharing_a_channel) {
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
        let channel = (0..crowding.len()).min_by_key(|&channel| crowding[channel]).unwrap_or(0);
        group.iter_mut().for_each(|route| route.channel = channel);
        taken[channel] += 4 * group[0].links.len() as u64;
    }
    fitted
}
