//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod coloring;

use crate::model::{EdgeId, Instance, Path, Plan};
use crate::network::{Link, Network, Route};

pub(crate) use amplifiers::place_amplifiers;
use coloring::Coloring;

/// The plan with these routes and no fiber that they do not need.
pub(crate) fn realize(instance: &Instance, network: &Network, routes: &[Route]) -> Plan {
    let services: Vec<usize> = instance.path_services().collect();
    let mut plan = Plan::default();
    let mut users = vec![Vec::new(); network.links.len()];
    for (path, route) in routes.iter().enumerate() {
        for (position, link) in route.links.iter().enumerate() {
            users[link.index()].push((path as u32, position as u32));
        }
        let edges = vec![EdgeId(0); route.links.len()];
        plan.paths.push(Path { channel: route.channel as u32, edges, amplifiers: Vec::new() });
    }
    let mut coloring = Coloring::new(instance.channels());
    for (link, users) in network.links.iter().zip(users) {
        let ends =
            users.iter().map(|&(path, _)| (services[path as usize], routes[path as usize].channel));
        let (count, colors) = coloring.color(ends);
        let fibers = lay_fibers(instance, link, count, &mut plan.added);
        for (&(path, position), &color) in users.iter().zip(colors) {
            plan.paths[path as usize].edges[position as usize] = fibers[color as usize];
        }
    }
    for (path, service) in services.into_iter().enumerate() {
        let edges = plan.paths[path].edges.iter();
        let originals =
            edges.map(|&edge| &instance.edges()[plan.original_of(edge, instance).index()]);
        let source = instance.services()[service].source;
        plan.paths[path].amplifiers =
            place_amplifiers(source, originals, instance.reach()).collect();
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
