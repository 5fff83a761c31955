//! The plain plan: shortest routes on the least used channels. It is poor, but it is there at once.

use super::crowding::Crowding;
use crate::model::network::{Graph, LinkId, Meeting, Network, Route};
use crate::model::{Instance, NodeId, Rules};
use crate::solving::route::Distances;

/// Beyond this, a search for each service takes too long, and routes follow landmarks instead.
const MOST_NODE_VISITS: usize = 100_000_000;
const LANDMARK_DISTANCES: usize = 20_000_000;

pub(super) fn plain_routes(instance: &Instance, network: &Network, rules: &Rules) -> Vec<Route> {
    plain_routes_within(instance, network, rules, u64::MAX)
        .expect("no routes exceed an endless supply")
}

/// Gives up if even the shortest routes take more than `most_slots`, and then returns how many they
/// take. They are not kept: such routes can fill gigabytes.
pub(crate) fn plain_routes_within(
    instance: &Instance,
    network: &Network,
    rules: &Rules,
    most_slots: u64,
) -> Result<Vec<Route>, u64> {
    let graph = &network.graph;
    let mut meeting = Meeting::new(graph);
    let is_huge = graph.node_count() * instance.services().len() > MOST_NODE_VISITS;
    let landmarks = is_huge.then(|| hop_table(graph, LANDMARK_DISTANCES));
    let mut crowding = Crowding::new(network, instance.channels());
    let mut routes = Vec::with_capacity(instance.path_count());
    let mut slots = 0;
    for (path, service) in instance.path_services().enumerate().take(rules.terms.places.len()) {
        let present = rules.place(path).and_then(|place| network.route_at(place));
        present.inspect(|route| crowding.add(route, rules.width(service) as usize, 1.0));
    }
    for (number, (service, paths)) in
        instance.services().iter().zip(instance.path_ranges()).enumerate()
    {
        let (bandwidth, is_pair) =
            (rules.width(number) as usize, rules.ties_channels(service.paths));
        let present =
            paths.clone().filter_map(|path| Some((path, network.route_at(rules.place(path)?)?)));
        let present: Vec<_> = present.collect();
        if present.len() == paths.len() {
            routes.extend(present.into_iter().map(|(_, route)| route));
            continue;
        }
        let ends = [service.source, service.target];
        let by_landmark = landmarks.as_ref().and_then(|table| via_landmark(graph, table, ends));
        let links = by_landmark.unwrap_or_else(|| {
            let steps = meeting.connect(graph, ends, |_| true, |_, _| false);
            let steps = steps.expect("the ends of every service are connected");
            steps.iter().map(|&(_, link)| link).collect()
        });
        slots += u64::from(service.paths) * links.len() as u64;
        // Routes by landmark are not the shortest, so they prove nothing.
        if slots > most_slots && !is_huge {
            continue;
        }
        let first = routes.len();
        routes.extend(crowding.lay(&links, (paths.len(), bandwidth), is_pair));
        for (path, route) in present {
            let tied = routes[first..].iter_mut().filter(|_| is_pair);
            tied.for_each(|sibling| sibling.channel = route.channel);
            routes[first + path - paths.start] = route;
        }
    }
    if routes.len() == instance.path_count() { Ok(routes) } else { Err(slots) }
}

fn hop_table(graph: &Graph, budget: usize) -> Distances {
    let mut table = Distances::new(graph, budget);
    table.measure(graph, &vec![1; graph.link_count()], 1);
    table
}

/// Walks from both ends toward the landmark nearest the target, until they meet. It takes as long
/// as the route is. `None` if that landmark is out of the table's range.
fn via_landmark(graph: &Graph, table: &Distances, mut ends: [NodeId; 2]) -> Option<Vec<LinkId>> {
    let from_landmark = table.toward(ends[1]).from_landmark;
    let hops = |node: NodeId| from_landmark[node.index()];
    let mut halves = [Vec::new(), Vec::new()];
    while ends[0] != ends[1] {
        let side = usize::from(hops(ends[1]) > hops(ends[0]));
        let arc = graph.arcs(ends[side]).iter().find(|arc| hops(arc.to) < hops(ends[side]))?;
        halves[side].push(arc.link);
        ends[side] = arc.to;
    }
    let [mut links, rest] = halves;
    links.extend(rest.into_iter().rev());
    Some(links)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routes_by_landmark_join_their_ends_without_loops() {
        let instance = Instance::parse(include_bytes!("../../../instances/medium.txt")).unwrap();
        let graph = Network::new(&instance).unwrap().graph;
        let table = hop_table(&graph, 10 * graph.node_count());
        for service in instance.services() {
            let links = via_landmark(&graph, &table, [service.source, service.target]).unwrap();
            let end = links.iter().fold(service.source, |node, &link| graph.across(link, node));
            assert_eq!(end, service.target);
            assert_eq!(graph.without_loops(service.source, links.iter().copied()), links);
        }
    }
}
