//! The least that the fibers of a tiny instance cost, and the least that its routes do, by trying
//! everything. The checker judges protection.

use crate::check::unprotected;
use crate::model::{CableId, EdgeId, Instance, NodeId, Path, Plan, Reach, Rules, Terms};

pub(super) struct Exhaustive<'a> {
    instance: &'a Instance,
    rules: &'a Rules,
    cable_of: Vec<CableId>,
    /// By service: each choice of its K routes that meets its rules, the shortest first.
    choices: Vec<Vec<Vec<Vec<EdgeId>>>>,
}

impl<'a> Exhaustive<'a> {
    pub fn new(instance: &'a Instance, rules: &'a Rules) -> Self {
        let mut all =
            Self { instance, rules, cable_of: rules.cables(instance), choices: Vec::new() };
        all.choices = (0..instance.services().len()).map(|one| all.choices_of(one)).collect();
        all
    }

    /// The present value, with each service on its cheapest routes.
    pub fn route_cost(&self) -> Option<u64> {
        let mut payments = vec![0u64; self.rules.terms.years()];
        for (service, choices) in self.choices.iter().enumerate() {
            let price = |routes: &Vec<Vec<_>>| {
                routes.iter().map(|route| self.price_of(route)).fold(0, u64::saturating_add)
            };
            let payment = &mut payments[self.rules.service_terms(service).year];
            *payment = payment.saturating_add(choices.iter().map(price).min()?);
        }
        Some(self.rules.present_value(payments))
    }

    /// The fewest added fibers, and the least present value of any, unless no plan meets the rules.
    pub fn fibers(&self) -> Option<[u64; 2]> {
        let count = Search::least(self, &|_, _, _| 1)?;
        let value = Search::least(self, &|edge, nth, year| {
            let copies = (0..self.cable_of.len())
                .filter(|&other| self.cable_of[other] == self.cable_of[edge.index()]);
            let price = copies
                .map(|at| self.rules.price_of_added(self.instance, EdgeId::at(at), nth))
                .min();
            u128::from(price.unwrap()) * u128::from(self.rules.terms.weight(year))
        })?;
        Some([count, value / u128::from(Terms::FULL_WEIGHT)].map(crate::solving::bound::saturated))
    }

    fn choices_of(&self, number: usize) -> Vec<Vec<Vec<EdgeId>>> {
        let (service, terms) = (self.instance.services()[number], self.rules.service_terms(number));
        let mut routes = self.routes(&[service.source], service.target);
        routes.retain(|route| {
            let edges = || route.iter().map(|edge| self.instance.edges()[edge.index()]);
            let distance: u64 = edges().map(|edge| u64::from(edge.length.distance)).sum();
            terms.most_distance.is_none_or(|most| distance <= most)
                && route.iter().all(|&edge| self.can_carry(edge))
                && edges().flat_map(|edge| edge.ends).all(|end| !terms.avoided_nodes.contains(&end))
                && route
                    .iter()
                    .all(|edge| !terms.avoided_cables.contains(&self.cable_of[edge.index()]))
        });
        let mut choices = vec![(0, Vec::new())];
        for _ in 0..service.paths {
            let longer = choices.iter().flat_map(|(first, chosen)| {
                (*first..routes.len())
                    .map(|next| (next, [&chosen[..], &routes[next..=next]].concat()))
            });
            choices = longer.collect();
        }
        let alone = self.instance.with_copies(&[], vec![service]);
        let is_protected = |routes: &Vec<Vec<EdgeId>>| {
            let paths = routes.iter().map(|edges| Path { edges: edges.clone(), ..Path::default() });
            unprotected(&alone, &Plan { added: Vec::new(), paths: paths.collect() }, self.rules)
                .is_empty()
        };
        let mut choices: Vec<_> =
            choices.into_iter().map(|one| one.1).filter(is_protected).collect();
        choices.sort_by_key(|routes| routes.iter().map(Vec::len).sum::<usize>());
        choices
    }

    /// Whether a path could ever take the cable of `edge`.
    fn can_carry(&self, edge: EdgeId) -> bool {
        let (terms, cable_of) =
            (self.rules.cable_terms(edge), |edge: EdgeId| self.cable_of[edge.index()]);
        let fibers = self.cable_of.iter().filter(|&&other| other == cable_of(edge)).count();
        let is_free = |channel: u32| {
            let lit = self.rules.terms.lit.iter().filter(|lit| lit.channel == channel);
            !self.rules.is_candidate(edge)
                && lit.filter(|lit| cable_of(lit.edge) == cable_of(edge)).count() < fibers
        };
        let mut open = (0..self.instance.channels() as u32)
            .filter(|channel| !terms.reserved.contains(channel));
        open.any(|channel| terms.most_added != Some(0) || is_free(channel))
    }

    /// Those that go on from the first of `visited`, and repeat no node.
    fn routes(&self, visited: &[NodeId], to: NodeId) -> Vec<Vec<EdgeId>> {
        if visited[0] == to {
            return vec![Vec::new()];
        }
        let edges = (0..).map(EdgeId).zip(self.instance.edges());
        let onward =
            edges.filter(|(_, edge)| edge.ends.contains(&visited[0])).flat_map(|(id, edge)| {
                let next = edge.ends.into_iter().filter(|end| !visited.contains(end));
                let rests = next.flat_map(|next| self.routes(&[&[next], visited].concat(), to));
                rests.map(move |rest| [vec![id], rest].concat())
            });
        onward.collect()
    }

    /// Over every set of amplifiers: bit `i` puts one before edge `i`.
    fn price_of(&self, route: &[EdgeId]) -> u64 {
        let keeps_reach = |amplifiers: &u32| {
            let mut span = Reach::default();
            route.iter().enumerate().all(|(place, edge)| {
                let before = if amplifiers >> place & 1 == 1 { Reach::default() } else { span };
                let Reach { distance, hops } = self.instance.edges()[edge.index()].length;
                span = Reach { distance: before.distance + distance, hops: before.hops + hops };
                span.within(self.instance.reach())
            })
        };
        let fewest = (0..1 << route.len()).filter(keeps_reach).map(u32::count_ones).min().unwrap();
        let crossings = route.iter().map(|&edge| self.rules.crossing_price(edge));
        crossings.fold(self.rules.prices.of_routes(fewest.into(), 0), u64::saturating_add)
    }
}

/// The price of the `n`-th fiber that is added to the cable of an edge, in a year.
type Price<'a> = &'a dyn Fn(EdgeId, u32, usize) -> u128;

#[derive(Clone, Default)]
struct Cable {
    added: u32,
    /// By channel: the old fibers that are free in it, less the paths there.
    free: Vec<i32>,
    /// The old fibers with a free channel.
    usable: i32,
}

/// Over every route and channel of every path, year by year. By König's theorem, a cable needs
/// as many fibers as one channel or one service has paths on it.
struct Search<'a> {
    all: &'a Exhaustive<'a>,
    price: Price<'a>,
    cables: Vec<Cable>,
    best: u128,
    /// Whether channels that no path has taken yet can stand for each other.
    is_dark: bool,
}

impl<'a> Search<'a> {
    fn least(all: &'a Exhaustive, price: Price<'a>) -> Option<u128> {
        let Exhaustive { instance, rules, cable_of, .. } = all;
        let unlit = Cable { free: vec![0; instance.channels()], ..Cable::default() };
        let (mut cables, mut is_dark) = (vec![unlit; cable_of.len()], true);
        for edge in (0..cable_of.len()).map(EdgeId::at) {
            let (cable, mut has_room) = (&mut cables[cable_of[edge.index()].index()], false);
            for (channel, free) in (0..).zip(&mut cable.free) {
                let is_lit =
                    rules.terms.lit.iter().any(|lit| (lit.edge, lit.channel) == (edge, channel));
                let is_taken = is_lit || rules.cable_terms(edge).reserved.contains(&channel);
                let is_free = !is_taken && !rules.is_candidate(edge);
                (*free, has_room, is_dark) =
                    (*free + i32::from(is_free), has_room || is_free, is_dark && !is_taken);
            }
            cable.usable += i32::from(has_room);
        }
        let mut services: Vec<_> = (0..instance.services().len()).collect();
        services.sort_by_key(|&service| {
            (rules.service_terms(service).year, all.choices[service].len())
        });
        let mut search = Self { all, price, cables, best: u128::MAX, is_dark };
        if all.choices.iter().all(|choices| !choices.is_empty()) {
            search.place_services(&services, 0, 0);
        }
        Some(search.best).filter(|&best| best < u128::MAX)
    }

    fn place_services(&mut self, services: &[usize], channels_used: usize, cost: u128) {
        let Some(&service) = services.first() else { return self.best = cost };
        for routes in &self.all.choices[service] {
            self.place_path(services, routes, 0, (0, channels_used), cost);
        }
    }

    /// Places `routes[path]` of the first of `services`, after one on the channel `last`.
    fn place_path(
        &mut self,
        services: &[usize],
        routes: &[Vec<EdgeId>],
        path: usize,
        (last, channels_used): (usize, usize),
        cost: u128,
    ) {
        if cost >= self.best {
            return;
        }
        let Some(route) = routes.get(path) else {
            return self.place_services(&services[1..], channels_used, cost);
        };
        let Exhaustive { instance, rules, cable_of, .. } = self.all;
        let channels = match path == 1 && rules.ties_channels(routes.len() as u32) {
            true => last..last + 1,
            false if self.is_dark => 0..instance.channels().min(channels_used + 1),
            false => 0..instance.channels(),
        };
        let cable_of = |edge: &EdgeId| cable_of[edge.index()].index();
        for channel in channels {
            let (mut cost, mut bought) = (cost, Vec::new());
            for edge in route {
                let (cable, terms) = (&mut self.cables[cable_of(edge)], rules.cable_terms(*edge));
                let own = routes[..=path]
                    .iter()
                    .flatten()
                    .filter(|&other| cable_of(other) == cable_of(edge));
                cable.free[channel] -= 1;
                if (-cable.free[channel]).max(own.count() as i32 - cable.usable)
                    > cable.added as i32
                {
                    cable.added += 1;
                    bought.push(cable_of(edge));
                    cost = cost.saturating_add((self.price)(
                        *edge,
                        cable.added,
                        rules.service_terms(services[0]).year,
                    ));
                }
                if terms.reserved.contains(&(channel as u32))
                    || terms.most_added.is_some_and(|most| cable.added > most)
                {
                    cost = u128::MAX;
                }
            }
            self.place_path(
                services,
                routes,
                path + 1,
                (channel, channels_used.max(channel + 1)),
                cost,
            );
            route.iter().for_each(|edge| self.cables[cable_of(edge)].free[channel] += 1);
            bought.into_iter().for_each(|cable| self.cables[cable].added -= 1);
        }
    }
}
