//! The least that the fibers of a tiny instance cost, and the least that its routes do, by trying
//! everything.

use crate::model::{Instance, NodeId, PriceList, Reach, Service};
use crate::network::{LinkId, Network};

/// Every route of `service` that repeats no node, the shortest first.
fn all_routes(network: &Network, service: &Service) -> Vec<Vec<LinkId>> {
    fn extend(network: &Network, to: NodeId, visited: &[NodeId]) -> Vec<Vec<LinkId>> {
        if visited[0] == to {
            return vec![Vec::new()];
        }
        let onward = network.graph.arcs(visited[0]).iter().filter(|a| !visited.contains(&a.to));
        let through = onward.flat_map(|arc| {
            let rests = extend(network, to, &[&[arc.to], visited].concat());
            rests.into_iter().map(|rest| [vec![arc.link], rest].concat())
        });
        through.collect()
    }
    let mut routes = extend(network, service.target, &[service.source]);
    routes.sort_by_key(Vec::len);
    routes
}

/// Each path on its cheapest route, over every choice of parallel edges and of amplifiers.
pub(super) fn least_route_cost(instance: &Instance, network: &Network, prices: &PriceList) -> u128 {
    let fewest_amplifiers = |route: &[LinkId]| {
        let mut ways = vec![(0, Reach::default())];
        for &link in route {
            let amplified =
                ways.iter().map(|(count, _)| (count + 1, Reach::default())).min_by_key(|way| way.0);
            let edges = network.link(link).edges.iter().map(|edge| instance.edges()[edge.index()]);
            let extended = ways.iter().chain(&amplified).flat_map(|&(count, span)| {
                edges.clone().map(move |edge| (count, span.extended(edge.length, instance.reach())))
            });
            ways =
                extended.filter(|way| !way.1.1).map(|(count, (span, _))| (count, span)).collect();
        }
        ways.iter().map(|way| way.0).min().unwrap()
    };
    let cost = |route: &Vec<LinkId>| prices.of_routes(fewest_amplifiers(route), route.len() as u64);
    let cheapest = |service| all_routes(network, service).iter().map(cost).min().unwrap();
    instance.services().iter().map(|s| u128::from(cheapest(s)) * u128::from(s.paths)).sum()
}

/// Over every route and channel of every path.
pub(super) fn least_fiber_cost(instance: &Instance, network: &Network, prices: &PriceList) -> u128 {
    let price = |link| {
        let edges = network.link(link).edges.iter().map(|edge| &instance.edges()[edge.index()]);
        u128::from(edges.map(|edge| prices.of_copy(edge)).min().unwrap())
    };
    let services = instance.services();
    let mut search = Search {
        instance,
        routes: &services.iter().map(|service| all_routes(network, service)).collect::<Vec<_>>(),
        prices: network.graph.links().map(price).collect(),
        usage: vec![vec![0; instance.channels() + services.len()]; network.links.len()],
        best: u128::MAX,
    };
    let fibers: Vec<_> = network.links.iter().map(|link| link.edges.len()).collect();
    search.place(Turn::default(), &fibers, 0);
    search.best
}

/// The path to place next.
#[derive(Clone, Copy, Default)]
struct Turn {
    service: usize,
    path: u32,
    /// The route and the channel of the path before it.
    route: usize,
    channel: usize,
    channels_used: usize,
}

struct Search<'a> {
    instance: &'a Instance,
    routes: &'a [Vec<Vec<LinkId>>],
    prices: Vec<u128>,
    /// For each link, its paths on each channel and then of each service. It needs as many fibers
    /// as the largest, by König's theorem.
    usage: Vec<Vec<usize>>,
    best: u128,
}

impl Search<'_> {
    fn place(&mut self, turn: Turn, fibers: &[usize], cost: u128) {
        if cost >= self.best {
            return;
        }
        let Some(service) = self.instance.services().get(turn.service) else {
            self.best = cost;
            return;
        };
        if turn.path == service.paths {
            let next = Turn { service: turn.service + 1, path: 0, route: 0, ..turn };
            return self.place(next, fibers, cost);
        }
        let channels = match (service.paths, turn.path) {
            (2, 1) => turn.channel..turn.channel + 1,
            _ => 0..self.instance.channels().min(turn.channels_used + 1),
        };
        for (route, links) in self.routes[turn.service].iter().enumerate().skip(turn.route) {
            for channel in channels.clone() {
                let (mut fibers, mut cost) = (fibers.to_vec(), cost);
                let users = [channel, self.instance.channels() + turn.service];
                for link in links.iter().map(|link| link.index()) {
                    users.iter().for_each(|&user| self.usage[link][user] += 1);
                    if users.iter().any(|&user| self.usage[link][user] > fibers[link]) {
                        fibers[link] += 1;
                        cost += self.prices[link];
                    }
                }
                let channels_used = turn.channels_used.max(channel + 1);
                let next = Turn { path: turn.path + 1, route, channel, channels_used, ..turn };
                self.place(next, &fibers, cost);
                for link in links {
                    users.iter().for_each(|&user| self.usage[link.index()][user] -= 1);
                }
            }
        }
    }
}
