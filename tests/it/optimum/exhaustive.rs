//! The true optimum of a tiny instance.

use fiberplan::{Edge, Instance, PriceList, Reach, Rules, Service};

use crate::common::cuts::is_protected;

/// Original edges, each standing for itself or a copy, and what their amplifiers and edges cost.
pub struct Route {
    edges: Vec<usize>,
    pub cost: u64,
}

/// All routes without a repeated node, cheapest first. A plan gains nothing from the others.
pub fn routes(instance: &Instance, prices: &PriceList, service: &Service) -> Vec<Route> {
    let (mut routes, mut open) = (Vec::new(), vec![(vec![service.source], Vec::new())]);
    while let Some((nodes, edges)) = open.pop() {
        let here = nodes[nodes.len() - 1];
        if here == service.target {
            routes.push(Route { cost: route_cost(instance, prices, &edges), edges });
            continue;
        }
        for (index, &Edge { ends: [a, b], .. }) in instance.edges().iter().enumerate() {
            let next = if a == here { b } else { a };
            if (a == here || b == here) && !nodes.contains(&next) {
                open.push(([&nodes[..], &[next]].concat(), [&edges[..], &[index]].concat()));
            }
        }
    }
    routes.sort_by_key(|route| route.cost);
    routes
}

/// Tries every set of amplifiers: bit `i` puts one before edge `i`.
fn route_cost(instance: &Instance, prices: &PriceList, edges: &[usize]) -> u64 {
    let keeps_reach = |amplifiers: &u32| {
        let mut span = Reach::default();
        edges.iter().enumerate().all(|(place, &edge)| {
            let before = if amplifiers >> place & 1 == 1 { Reach::default() } else { span };
            let Reach { distance, hops } = instance.edges()[edge].length;
            span = Reach { distance: before.distance + distance, hops: before.hops + hops };
            span.within(instance.reach())
        })
    };
    let fewest = (0..1 << edges.len()).filter(keeps_reach).map(u32::count_ones).min().unwrap();
    prices.amplifier * u64::from(fewest) + prices.edge * edges.len() as u64
}

/// Tries every route and channel for every path. By König's theorem, an edge and its copies
/// number the most paths that one channel or one service has on them.
pub struct Exhaustive<'a> {
    instance: &'a Instance,
    rules: &'a Rules,
    routes: &'a [Vec<Route>],
    /// The service of each path.
    owners: Vec<usize>,
    /// The route and the channel of the paths placed so far.
    placed: Vec<(usize, usize)>,
    /// For each edge, its paths on each channel and then of each service.
    counts: Vec<Vec<u64>>,
    best: u64,
}

impl Exhaustive<'_> {
    /// `u64::MAX` if no plan keeps the rules.
    pub fn optimum(instance: &Instance, rules: &Rules) -> u64 {
        let services = instance.services();
        let routes: Vec<_> =
            services.iter().map(|service| routes(instance, &rules.prices, service)).collect();
        let owners = (0..services.len()).flat_map(|s| vec![s; services[s].paths as usize]);
        let mut search = Exhaustive {
            instance,
            rules,
            routes: &routes,
            owners: owners.collect(),
            placed: Vec::new(),
            counts: vec![vec![0; instance.channels() + services.len()]; instance.edges().len()],
            best: u64::MAX,
        };
        search.place_the_rest(0);
        search.best
    }

    /// Whether the next path may take `route`. Protection is judged at a service's last path.
    fn may_take(&self, service: usize, route: &Route) -> bool {
        let placed = self.placed.iter().zip(&self.owners).filter(|&(_, &owner)| owner == service);
        let siblings = placed.map(|(&(sibling, _), _)| &self.routes[service][sibling]);
        let routes: Vec<_> = siblings.chain([route]).map(|route| route.edges.clone()).collect();
        let service = &self.instance.services()[service];
        routes.len() < service.paths as usize
            || is_protected(self.instance, self.rules, service, &routes)
    }

    fn place_the_rest(&mut self, route_costs: u64) {
        let path = self.placed.len();
        let copies = self.counts.iter().map(|counts| counts.iter().max().unwrap().max(&1) - 1);
        let PriceList { fiber, fiber_km, .. } = self.rules.prices;
        let price = |edge: &Edge| fiber + fiber_km * u64::from(edge.length.distance);
        let fibers = copies.zip(self.instance.edges()).map(|(copies, edge)| copies * price(edge));
        let to_come: u64 = self.owners[path..].iter().map(|&s| self.routes[s][0].cost).sum();
        let least = fibers.sum::<u64>() + route_costs + to_come;
        if least >= self.best {
            return;
        }
        let Some(&service) = self.owners.get(path) else {
            self.best = least;
            return;
        };
        // Siblings can be swapped, and so can channels that are still unused.
        let sibling = self.placed.last().filter(|_| self.owners[path - 1] == service).copied();
        let used = self.placed.iter().map(|&(_, channel)| channel + 1).max().unwrap_or(0);
        let channels = match sibling {
            Some((_, same)) if self.instance.services()[service].paths == 2 => same..same + 1,
            _ => 0..self.instance.channels().min(used + 1),
        };
        let first_route = sibling.map_or(0, |(route, _)| route);
        for (index, route) in self.routes[service].iter().enumerate().skip(first_route) {
            if !self.may_take(service, route) {
                continue;
            }
            for channel in channels.clone() {
                let columns = [channel, self.instance.channels() + service];
                let cells = || route.edges.iter().flat_map(|&edge| columns.map(|c| (edge, c)));
                cells().for_each(|(edge, column)| self.counts[edge][column] += 1);
                self.placed.push((index, channel));
                self.place_the_rest(route_costs + route.cost);
                self.placed.pop();
                cells().for_each(|(edge, column)| self.counts[edge][column] -= 1);
            }
        }
    }
}
