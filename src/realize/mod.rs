//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod coloring;
mod loops;

use crate::model::{EdgeId, Instance, Path, Plan};
use crate::network::{Link, LinkId, Network, Route};

pub(crate) use amplifiers::place_amplifiers;
use coloring::Coloring;
pub(crate) use loops::remove_loops;

/// The plan with these routes and no fiber that they do not need.
pub(crate) fn realize(instance: &Instance, network: &Network, routes: &[Route]) -> Plan {
    let services: Vec<usize> = instance.path_services().collect();
    let mut plan = Plan::default();
    // By link: its paths in order, and then in their place the fiber of each.
    let loads = network.loads(routes).into_iter();
    let mut users: Vec<Vec<u32>> = loads.map(|load| Vec::with_capacity(load as usize)).collect();
    for (path, route) in (0..).zip(routes) {
        route.links.iter().for_each(|link| users[link.index()].push(path));
    }
    let mut coloring = Coloring::new(instance.channels());
    for (link, users) in network.links.iter().zip(&mut users) {
        let ends =
            users.iter().map(|&path| (services[path as usize], routes[path as usize].channel));
        let (count, colors) = coloring.color(ends);
        let fibers = lay_fibers(instance, link, count, &mut plan.added);
        users.iter_mut().zip(colors).for_each(|(user, &color)| *user = fibers[color as usize].0);
    }
    let mut fibers: Vec<_> = users.iter().map(|fibers| fibers.iter().copied()).collect();
    let mut amplifiers = Vec::new();
    for (route, service) in routes.iter().zip(services) {
        let next = |link: &LinkId| fibers[link.index()].next().expect("each user has a fiber");
        let edges: Vec<_> = route.links.iter().map(next).map(EdgeId).collect();
        let originals =
            edges.iter().map(|&edge| &instance.edges()[plan.original_of(edge, instance).index()]);
        let source = instance.services()[service].source;
        amplifiers.clear();
        amplifiers.extend(place_amplifiers(source, originals, instance.reach()));
        // A clone has no room to spare.
        let amplifiers = amplifiers.clone();
        plan.paths.push(Path { channel: route.channel as u32, edges, amplifiers });
    }
    plan
}

/// At least `count` fibers of `link`, shortest first. Those it lacks are copies of its shortest edge.
fn lay_fibers(
    instance: &Instance,
    link: &Link,
    count: usize,
    added: &mut Vec<EdgeId>,
) -> Vec<EdgeId> {
    let mut originals = link.edges.clone();
    originals.sort_by_key(|edge| {
        let (length, limit) = (instance.edges()[edge.index()].length, instance.reach());
        u64::from(length.distance) * u64::from(limit.hops)
            + u64::from(length.hops) * u64::from(limit.distance)
    });
    let first_copy = instance.edges().len() + added.len();
    let copies = count.saturating_sub(originals.len());
    added.extend(std::iter::repeat_n(originals[0], copies));
    (first_copy..first_copy + copies).map(EdgeId::at).chain(originals).collect()
}
