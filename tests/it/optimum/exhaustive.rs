//! The true optimum of a tiny problem, by trying every route and channel for every path.

use std::ops::Range;

use super::routes::{self, Route};
use crate::common::cuts::{Protection, are_apart};
use crate::common::tiny::{Link, Tiny};

/// The present value of what is newly bought. It is infinite if no plan meets every rule.
pub fn optimum(tiny: &Tiny) -> f64 {
    let routes: Vec<_> = tiny.circuits.iter().map(|circuit| routes::all(tiny, circuit)).collect();
    let owed: Vec<_> =
        tiny.circuits.iter().map(|c| Protection::owed(tiny, c.ends, c.paths)).collect();
    let search = |circuits: Range<usize>, known: &[f64]| {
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
    /// The lowest that it takes.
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
            if !self.owed[circuit].admits(&all) || !self.keeps_apart(circuit, route) {
                continue;
            }
            for &channel in &channels {
                let taken = self.channels(circuit, channel);
                let mut reserved = route.links.iter().flat_map(|&link| &tiny.links[link].reserved);
                if taken.end > tiny.channels || reserved.any(|one| taken.contains(one)) {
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

    fn channels(&self, circuit: usize, lowest: usize) -> Range<usize> {
        lowest..lowest + self.tiny.circuits[circuit].optics.width
    }

    /// Whether `route` is far enough from the rivals of `circuit` that are placed.
    fn keeps_apart(&self, circuit: usize, route: &Route) -> bool {
        let own = &self.tiny.circuits[circuit];
        self.placed.iter().zip(&self.owners).all(|(&(index, _), &owner)| {
            let (other, theirs) = (&self.tiny.circuits[owner], &self.routes[owner][index]);
            !own.is_rival_of(other)
                || are_apart(self.tiny, [(own, &route.links), (other, &theirs.links)])
        })
    }

    /// Unless a path is wide, channels that nothing has touched can be swapped, so one stands for all.
    fn distinct_channels(&self) -> Vec<usize> {
        if self.tiny.circuits.iter().any(|circuit| circuit.optics.width > 1) {
            return (0..self.tiny.channels).collect();
        }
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
        let (number, crossings, link) = (link, &self.crossings[link], &self.tiny.links[link]);
        let had = crossings.last().map_or(link.fibers, |last| last.fibers);
        let users = |one: usize| {
            let takes =
                |other: &&Crossing| self.channels(other.circuit, other.channel).contains(&one);
            link.lit.iter().filter(|slot| slot[1] == one).count()
                + crossings.iter().filter(takes).count()
        };
        let on_channel = self.channels(circuit, channel).map(users).max().unwrap();
        let of_circuit = crossings.iter().filter(|other| other.circuit == circuit).count();
        let fibers = had.max(1 + on_channel.max(of_circuit));
        self.crossings[number].push(Crossing { circuit, channel, fibers });
        if fibers > had { self.tiny.circuits[circuit].weight * link.price_of(had) } else { 0.0 }
    }

    /// The least that is still to pay on `link`, over every fiber for each crossing that has not
    /// `taken` one yet.
    fn fiber_cost(&self, link: &Link, crossings: &[Crossing], taken: &mut Vec<usize>) -> f64 {
        let Some(&Crossing { circuit, channel, .. }) = crossings.get(taken.len()) else {
            return 0.0;
        };
        let laid = taken.iter().map(|fiber| fiber + 1).fold(link.fibers, usize::max);
        let (own, mut least) = (self.channels(circuit, channel), f64::INFINITY);
        let excludes = |other: &Crossing| {
            other.circuit == circuit
                || self.tiny.circuits[circuit].is_rival_of(&self.tiny.circuits[other.circuit])
                || self.channels(other.circuit, other.channel).any(|one| own.contains(&one))
        };
        for fiber in 0..=laid {
            let price = if fiber == laid {
                self.tiny.circuits[circuit].weight * link.price_of(fiber)
            } else {
                0.0
            };
            let mut others = crossings.iter().zip(&*taken).filter(|&(_, &other)| other == fiber);
            let is_taken = others.any(|(other, _)| excludes(other))
                || own.clone().any(|one| link.lit.contains(&[fiber, one]));
            if price < least && !is_taken {
                taken.push(fiber);
                least = least.min(price + self.fiber_cost(link, crossings, taken));
                taken.pop();
            }
        }
        least
    }
}
