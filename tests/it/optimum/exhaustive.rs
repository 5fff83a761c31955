//! The true optimum of a tiny problem, by trying every route and channel for every path.

use super::routes::{self, Route};
use crate::common::cuts::Protection;
use crate::common::tiny::{Link, Tiny};

/// The present value of what is newly bought. It is infinite if no plan meets every rule.
pub fn optimum(tiny: &Tiny) -> f64 {
    let routes: Vec<_> = tiny.circuits.iter().map(|circuit| routes::all(tiny, circuit)).collect();
    let owed: Vec<_> =
        tiny.circuits.iter().map(|c| Protection::owed(tiny, c.ends, c.paths)).collect();
    let search = |circuits: std::ops::Range<usize>, known: &[f64]| {
        let mut search = Search {
            tiny,
            routes: &routes,
            owed: &owed,
            least_from: known,
            owners: circuits.flat_map(|c| vec![c; tiny.circuits[c].paths]).collect(),
            placed: Vec::new(),
            crossings: tiny.links.iter().map(|_| Vec::new()).collect(),
            best: f64::INFINITY,
        };
        search.place_the_rest(Spent::default());
        search.best
    };
    // The later circuits on their own are an easier problem, whose optimum prunes the harder one.
    let count = tiny.circuits.len();
    let mut least_from = vec![0.0; count + 1];
    for first in (0..count).rev() {
        least_from[first] = search(first..count, &least_from);
        if least_from[first].is_infinite() {
            return f64::INFINITY;
        }
    }
    least_from[0]
}

struct Search<'a> {
    tiny: &'a Tiny,
    routes: &'a [Vec<Route>],
    owed: &'a [Protection],
    /// By circuit: the optimum of it and all later ones.
    least_from: &'a [f64],
    /// The circuit of each path.
    owners: Vec<usize>,
    /// The route and the channel of the paths placed so far.
    placed: Vec<(usize, usize)>,
    /// By link, the earliest first.
    crossings: Vec<Vec<Crossing>>,
    best: f64,
}

#[derive(Clone, Copy)]
struct Crossing {
    circuit: usize,
    channel: usize,
    /// The link needs so many for this path and those before it: one for each path of a channel,
    /// and of a circuit. Around lit paths and over years it may need more.
    fibers: usize,
}

#[derive(Clone, Copy, Default)]
struct Spent {
    routes: f64,
    /// On the fibers that the crossings count.
    fibers: f64,
}

impl Search<'_> {
    fn place_the_rest(&mut self, spent: Spent) {
        let (tiny, path) = (self.tiny, self.placed.len());
        let cheapest =
            |&owner: &usize| self.routes[owner].first().map_or(f64::INFINITY, |r| r.cost);
        let to_come: f64 = self.owners[path..].iter().map(cheapest).sum();
        let later = path.checked_sub(1).map_or(0.0, |last| self.least_from[self.owners[last] + 1]);
        if spent.routes + later.max(spent.fibers + to_come) >= self.best {
            return;
        }
        let Some(&circuit) = self.owners.get(path) else {
            let links = tiny.links.iter().zip(&self.crossings);
            let fibers = links.map(|(link, all)| self.fiber_cost(link, all, &mut Vec::new()));
            self.best = self.best.min(spent.routes + fibers.sum::<f64>());
            return;
        };
        let routes = &self.routes[circuit];
        let siblings = self.placed[self.owners.partition_point(|&c| c < circuit)..].to_vec();
        let channels = match siblings[..] {
            [(_, same)] if tiny.same_channel && tiny.circuits[circuit].paths == 2 => vec![same],
            _ => self.distinct_channels(),
        };
        // Siblings can be swapped, so their routes are in order.
        for (index, route) in routes.iter().enumerate().skip(siblings.last().map_or(0, |s| s.0)) {
            let all: Vec<_> =
                siblings.iter().map(|&(other, _)| &routes[other]).chain([route]).collect();
            if !self.owed[circuit].admits(&all) {
                continue;
            }
            for &channel in &channels {
                if route.links.iter().any(|&link| tiny.links[link].reserved.contains(&channel)) {
                    continue;
                }
                let fibers: f64 =
                    route.links.iter().map(|&link| self.cross(link, circuit, channel)).sum();
                self.placed.push((index, channel));
                self.place_the_rest(Spent {
                    routes: spent.routes + route.cost,
                    fibers: spent.fibers + fibers,
                });
                self.placed.pop();
                route.links.iter().for_each(|&link| _ = self.crossings[link].pop());
            }
        }
    }

    /// Channels that nothing has touched can be swapped, so one stands for them all.
    fn distinct_channels(&self) -> Vec<usize> {
        let is_touched = |channel: &usize| {
            let is_on = |link: &Link| {
                link.reserved.contains(channel) || link.lit.iter().any(|slot| slot[1] == *channel)
            };
            self.placed.iter().any(|path| path.1 == *channel) || self.tiny.links.iter().any(is_on)
        };
        let untouched = (0..self.tiny.channels).find(|channel| !is_touched(channel));
        untouched.into_iter().chain((0..self.tiny.channels).filter(is_touched)).collect()
    }

    /// Gives the price of the fiber that this takes.
    fn cross(&mut self, link: usize, circuit: usize, channel: usize) -> f64 {
        let (crossings, link) = (&mut self.crossings[link], &self.tiny.links[link]);
        let had = crossings.last().map_or(link.fibers, |last| last.fibers);
        let lit = link.lit.iter().filter(|slot| slot[1] == channel).count();
        let on_channel = lit + crossings.iter().filter(|other| other.channel == channel).count();
        let of_circuit = crossings.iter().filter(|other| other.circuit == circuit).count();
        let fibers = had.max(1 + on_channel.max(of_circuit));
        crossings.push(Crossing { circuit, channel, fibers });
        if fibers > had { self.tiny.circuits[circuit].weight * link.price_of(had) } else { 0.0 }
    }

    /// The least that is still to pay on `link`, over every fiber for each crossing that has not
    /// `taken` one yet.
    fn fiber_cost(&self, link: &Link, crossings: &[Crossing], taken: &mut Vec<usize>) -> f64 {
        let Some(&Crossing { circuit, channel, .. }) = crossings.get(taken.len()) else {
            return 0.0;
        };
        let laid = taken.iter().map(|fiber| fiber + 1).fold(link.fibers, usize::max);
        let mut least = f64::INFINITY;
        for fiber in 0..=laid {
            let price = if fiber == laid {
                self.tiny.circuits[circuit].weight * link.price_of(fiber)
            } else {
                0.0
            };
            let mut others = crossings.iter().zip(&*taken).filter(|&(_, &other)| other == fiber);
            let is_taken =
                others.any(|(other, _)| other.circuit == circuit || other.channel == channel);
            if price < least && !is_taken && !link.lit.contains(&[fiber, channel]) {
                taken.push(fiber);
                least = least.min(price + self.fiber_cost(link, crossings, taken));
                taken.pop();
            }
        }
        least
    }
}
