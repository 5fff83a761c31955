//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod beside_lit;
mod coloring;
mod loops;

use crate::model::{EdgeId, Instance, Path, Plan, Rules};
use crate::network::{Link, LinkId, Network, Route};

pub(crate) use amplifiers::place_amplifiers;
pub(crate) use beside_lit::LitFibers;
pub(crate) use coloring::Coloring;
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
    // By link: its paths in order, and then in their place the fiber of each.
    let loads = network.loads(routes).into_iter();
    let mut users: Vec<Vec<u32>> = loads.map(|load| Vec::with_capacity(load as usize)).collect();
    for (path, route) in (0..).zip(routes) {
        route.links.iter().for_each(|link| users[link.index()].push(path));
    }
    let mut coloring = Coloring::new(instance.channels());
    let year_of = |(service, _): (u32, u32)| rules.service_terms(service as usize).year;
    for ((id, link), users) in network.graph.links().zip(&network.links).zip(&mut users) {
        // Low colors are used most, and go to the paths that come first.
        let mut order = Vec::new();
        if rules.terms.years() > 1 {
            order.extend(0..users.len());
            order.sort_by_key(|&user| year_of(ends[users[user] as usize]));
        }
        let nth = |turn: usize| order.get(turn).copied().unwrap_or(turn);
        let ends = (0..users.len()).map(|turn| ends[users[nth(turn)] as usize]);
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
        if link.lit.is_empty() && order.is_empty() {
            fibers.rotate_left(link.edges.len());
        }
        colors
            .iter()
            .enumerate()
            .for_each(|(turn, &color)| users[nth(turn)] = fibers[color as usize].0);
    }
    let mut fibers: Vec<_> = users.iter().map(|fibers| fibers.iter().copied()).collect();
    let mut amplifiers = Vec::new();
    for (route, service) in routes.iter().zip(instance.path_services()) {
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
