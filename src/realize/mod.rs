//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod beside_lit;
mod coloring;
mod loops;

use crate::model::{EdgeId, Instance, Path, Plan};
use crate::network::{Link, LinkId, Network, Route};

pub(crate) use amplifiers::place_amplifiers;
use beside_lit::color_beside_lit;
use coloring::Coloring;
pub(crate) use loops::remove_loops;

/// The plan with these routes and no fiber that they do not need.
pub(crate) fn realize(instance: &Instance, network: &Network, routes: &[Route]) -> Plan {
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
    for (link, users) in network.links.iter().zip(&mut users) {
        let ends = users.iter().map(|&path| ends[path as usize]);
        let mut originals = link.edges.clone();
        originals
            .sort_by_key(|edge| instance.edges()[edge.index()].length.share_of(instance.reach()));
        if link.lit.is_empty() {
            let (count, colors) = coloring.color(ends);
            // Low colors are used most, and a copy is of the shortest edge.
            let copies = lay_copies(instance, link, count, &mut plan.added);
            assign(users, colors, copies.chain(originals).collect());
        } else {
            let lit: Vec<_> = originals.iter().map(|&edge| network.lit_channels(edge)).collect();
            let ends: Vec<_> = ends.map(|ends| (ends.0 as usize, ends.1 as usize)).collect();
            let (count, colors) = color_beside_lit(&lit, instance.channels(), &ends);
            let copies = lay_copies(instance, link, count, &mut plan.added);
            assign(users, &colors, originals.into_iter().chain(copies).collect());
        }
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

/// Puts in each user's place the fiber of its color.
fn assign(users: &mut [u32], colors: &[u32], fibers: Vec<EdgeId>) {
    users.iter_mut().zip(colors).for_each(|(user, &color)| *user = fibers[color as usize].0);
}
