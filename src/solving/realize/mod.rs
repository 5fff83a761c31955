//! From routes to a plan: fibers for each path, then amplifiers.

mod amplifiers;
mod fibers;
mod loops;

use crate::model::network::{Link, LinkId, Network, Route};
use crate::model::{EdgeId, Instance, Path, Plan, Rules};

pub(crate) use amplifiers::amplify;
use amplifiers::place_amplifiers;
pub(crate) use fibers::{FiberChoice, User};
pub(crate) use loops::remove_loops;

/// The plan with these routes and no fiber that they do not need.
pub(crate) fn realize(
    instance: &Instance,
    network: &Network,
    rules: &Rules,
    routes: &[Route],
) -> Plan {
    // Every link looks its paths up here, so the table is kept small.
    let user = |(path, (service, route))| User::new(network, rules, [path, service], route);
    let paths: Vec<_> = instance.path_services().zip(routes).enumerate().map(user).collect();
    let mut plan = Plan::default();
    // Low colors are used most, and go to the paths that come first.
    let mut order: Vec<u32> = (0..routes.len() as u32).collect();
    order.sort_by_key(|&path| rules.service_terms(paths[path as usize].service as usize).year);
    // By link: its paths in that order, and then in their place the fiber of each.
    let loads = network.loads(routes).into_iter();
    let mut users: Vec<Vec<u32>> = loads.map(|load| Vec::with_capacity(load as usize)).collect();
    for &path in &order {
        routes[path as usize].links.iter().for_each(|link| users[link.index()].push(path));
    }
    let (mut choice, mut colors) = (FiberChoice::new(instance, network, rules), Vec::new());
    let is_any_order = rules.terms.years() <= 1 && !choice.needs_intervals();
    for ((id, link), users) in network.graph.links().zip(&network.links).zip(&mut users) {
        let count = choice.choose(id, users.iter().map(|&path| paths[path as usize]), &mut colors);
        let copies = lay_copies(instance, link, count, &mut plan.added);
        let mut fibers: Vec<_> = link.edges.iter().copied().chain(copies).collect();
        // A copy is of the shortest edge, so it gets the most paths, unless it can be bought later.
        if link.lit.is_empty() && is_any_order {
            fibers.rotate_left(link.edges.len());
        }
        users.iter_mut().zip(&colors).for_each(|(user, &color)| *user = fibers[color as usize].0);
    }
    let mut fibers: Vec<_> = users.iter().map(|fibers| fibers.iter().copied()).collect();
    let mut amplifiers = Vec::new();
    plan.paths.resize_with(routes.len(), Path::default);
    for path in order.into_iter().map(|path| path as usize) {
        let (route, User { service, stays, .. }) = (&routes[path], paths[path]);
        let next = |link: &LinkId| fibers[link.index()].next().expect("each user has a fiber");
        let edges: Vec<_> = route.links.iter().map(next).map(EdgeId).collect();
        let originals =
            edges.iter().map(|&edge| &instance.edges()[plan.original_of(edge, instance).index()]);
        amplify((instance, rules), [path, service as usize], originals, stays, &mut amplifiers);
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
