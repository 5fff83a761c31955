//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod loops;

use crate::model::network::{Coloring, Link, LinkId, LitFibers, Network, Route};
use crate::model::{EdgeId, Instance, Path, Plan, Rules};

pub(crate) use amplifiers::place_amplifiers;
pub(crate) use loops::remove_loops;

/// The plan with these routes and no fiber that they do not need.
pub(crate) fn realize(
    instance: &Instance,
    network: &Network,
    rules: &Rules,
    routes: &[Route],
) -> Plan {
    // Every link looks its paths up here, so the table is kept small.
    let ends: Vec<_> = (instance.path_services().zip(routes))
        .map(|(service, route)| (service as u32, route.channel as u32))
        .collect();
    let mut plan = Plan::default();
    // Low colors are used most, and go to the paths that come first.
    let mut order: Vec<u32> = (0..routes.len() as u32).collect();
    order.sort_by_key(|&path| rules.service_terms(ends[path as usize].0 as usize).year);
    // By link: its paths in that order, and then in their place the fiber of each.
    let loads = network.loads(routes).into_iter();
    let mut users: Vec<Vec<u32>> = loads.map(|load| Vec::with_capacity(load as usize)).collect();
    for &path in &order {
        routes[path as usize].links.iter().for_each(|link| users[link.index()].push(path));
    }
    let mut coloring = Coloring::new(instance.channels());
    for ((id, link), users) in network.graph.links().zip(&network.links).zip(&mut users) {
        let ends = users.iter().map(|&path| ends[path as usize]);
        let beside_lit;
        let (count, colors) = if link.lit.is_empty() {
            coloring.color(ends)
        } else {
            beside_lit = LitFibers::new(network, id, instance.channels(), 0)
                .color(&ends.collect::<Vec<_>>());
            (beside_lit.0, &beside_lit.1[..])
        };
        let copies = lay_copies(instance, link, count, &mut plan.added);
        let mut fibers: Vec<_> = link.edges.iter().copied().chain(copies).collect();
        // A copy is of the shortest edge, so it gets the most paths, unless it can be bought later.
        if link.lit.is_empty() && rules.terms.years() <= 1 {
            fibers.rotate_left(link.edges.len());
        }
        users.iter_mut().zip(colors).for_each(|(user, &color)| *user = fibers[color as usize].0);
    }
    let mut fibers: Vec<_> = users.iter().map(|fibers| fibers.iter().copied()).collect();
    let mut amplifiers = Vec::new();
    plan.paths.resize_with(routes.len(), Path::default);
    for path in order.into_iter().map(|path| path as usize) {
        let (route, service) = (&routes[path], ends[path].0 as usize);
        let next = |link: &LinkId| fibers[link.index()].next().expect("each user has a fiber");
        let edges: Vec<_> = route.links.iter().map(next).map(EdgeId).collect();
        let originals =
            edges.iter().map(|&edge| &instance.edges()[plan.original_of(edge, instance).index()]);
        let source = instance.services()[service].source;
        amplifiers.clear();
        amplifiers.extend(place_amplifiers(source, originals, instance.reach()));
        // A clone has no room to spare.
        let amplifiers = amplifiers.clone();
        plan.paths[path] = Path { channel: route.channel as u32, edges, amplifiers };
    }
    plan
}

/// Adds the fibers that `link` lacks to have `count`.
fn lay_copies(
    instance: &Instance,
    link: &Link,
    count: usize,
    added: &mut Vec<EdgeId>,
) -> impl Iterator<Item = EdgeId> + use<> {
    let first_copy = instance.edges().len() + added.len();
    let copies = count.saturating_sub(link.edges.len());
    added.extend(std::iter::repeat_n(link.copied, copies));
    (first_copy..first_copy + copies).map(EdgeId::at)
}
