//! The `exchange` move: an ejection chain between two channels, with all routes fixed.
//!
//! A path in conflict moves to another channel. A path in its way there moves to the channel that
//! it left, a path in the way of that one follows the first, and so on. The cheapest beginning of
//! that chain is kept. This covers a trade of two paths, two against one, a pair against two single
//! paths, and short Kempe chains. One path at a time, each of those has to pass through a state with
//! a conflict on every link that the paths share.

use std::hint::select_unpredictable;

use rand::RngExt;

use super::{Guides, Worker};
use crate::model::network::{LinkId, Route};
use crate::solving::search::Rng;
use crate::solving::search::state::{Slot, State};

/// Scratch for the move. Paths move by units, each named by its first path.
#[derive(Debug, Default)]
pub(super) struct Exchange {
    /// By channel: how unpromising it is.
    scores: Vec<u16>,
    /// Scores in the high half, channels in the low half.
    ranking: Vec<u32>,
    chain: Vec<usize>,
    /// Links on which the chain has made a conflict, which may have gone since.
    contested: Vec<LinkId>,
    /// Of the present channel, and of all so far.
    best: Vec<usize>,
    chosen: Vec<usize>,
}

/// Two channels and their slots. The chain starts from the first.
struct Channels<'a> {
    numbers: [usize; 2],
    slots: [&'a mut [Slot]; 2],
}

/// In links. A longer path meets more others in any channel, so its chains seldom end well.
const SHORT_PATH: f64 = 12.0;

impl Worker<'_> {
    pub(super) fn tries_exchange(&mut self, path: usize) -> bool {
        let shortness = (SHORT_PATH / self.state.routes()[path].links.len() as f64).min(1.0);
        self.rng.random_bool(self.state.problem.config.exchange_share * shortness)
    }

    /// Tries chains that start with the unit of `path`. Notes the services that it moves.
    pub(super) fn exchange(&mut self, path: usize, guides: &Guides<'_>) -> bool {
        let Self { state, exchange, rng, changed, .. } = self;
        let (problem, own) = (state.problem, state.routes()[path].channel);
        let (unit, noise) = (problem.unit(path).start, guides.heat.draw(rng));
        let candidates = exchange.rank_channels(state, unit, rng);
        // Chains are chosen in the last year, and the most that the earlier ones can gain is this.
        let relief = relief_in_earlier_years(state, unit);
        let (mut least, mut other) = (noise[own] as i32, own);
        exchange.chosen.clear();
        for rank in 0..candidates {
            let numbers = [own, usize::from(exchange.ranking[rank] as u16)];
            let ceiling = least - noise[numbers[1]] as i32;
            let change = state.try_out(|state, spectrum| {
                let mut channels = Channels { numbers, slots: spectrum.channels_mut(numbers) };
                exchange.eject(state, &mut channels, unit, ceiling + relief, rng)
            });
            let Some(change) = change else { continue };
            let change = change + exchange.change_in_earlier_years(state, numbers);
            let may_move =
                |route: &Route| problem.is_open(&route.links, own + numbers[1] - route.channel);
            if change < ceiling
                && exchange.best.iter().flat_map(|&unit| routes(state, unit)).all(may_move)
            {
                (least, other) = (change + noise[numbers[1]] as i32, numbers[1]);
                std::mem::swap(&mut exchange.chosen, &mut exchange.best);
                if change < 0 {
                    break;
                }
            }
        }
        for &unit in &exchange.chosen {
            let channel = own + other - state.routes()[unit].channel;
            problem.unit(unit).for_each(|path| state.retune(path, channel));
            changed.push(problem.service_of[unit]);
        }
        !exchange.chosen.is_empty()
    }
}

/// The price of the conflicts that `unit` is in before the last year.
fn relief_in_earlier_years(state: &State<'_>, unit: usize) -> i32 {
    let mut relief = 0;
    for layer in state.earlier_with(state.problem.service_of[unit]) {
        for Route { channel, links } in routes(state, unit) {
            let prices = layer.prices();
            let contested =
                links.iter().filter(|&&link| prices.uses(link)[*channel] > layer.capacity(link));
            relief += contested
                .map(|&link| {
                    i32::from(prices.link(link).conflict + prices.penalties(link)[*channel])
                })
                .sum::<i32>();
        }
    }
    relief
}

impl Exchange {
    /// Puts first the other channels that are full on few links of `unit`, and above all have room
    /// where it is in conflict. Returns how many of them to try.
    fn rank_channels(&mut self, state: &State<'_>, unit: usize, rng: &mut Rng) -> usize {
        /// What a full link adds to a score, and a full link with the conflict.
        const BLOCKED: u16 = 16;
        const STILL_IN_CONFLICT: u16 = 5 * BLOCKED;
        let (problem, own) = (state.problem, state.routes()[unit].channel);
        self.scores.resize(problem.channels(), 0);
        rng.fill(&mut self.scores[..]);
        // Chance is worth up to four links, so that a path that is stuck tries all channels in time.
        self.scores.iter_mut().for_each(|score| *score %= 4 * BLOCKED);
        for &link in routes(state, unit).iter().flat_map(|route| &route.links) {
            let (uses, capacity) = (state.prices().uses(link), state.capacity(link));
            let weight = if uses[own] > capacity { STILL_IN_CONFLICT } else { BLOCKED };
            for (score, &uses) in self.scores.iter_mut().zip(uses) {
                *score = score.saturating_add(if uses >= capacity { weight } else { 0 });
            }
            if !problem.is_unlimited() {
                let reserved = &problem.network.link(link).reserved;
                reserved.iter().for_each(|&channel| self.scores[usize::from(channel)] = u16::MAX);
            }
        }
        self.ranking.clear();
        let keys =
            self.scores.iter().zip(0..).map(|(&score, channel)| u32::from(score) << 16 | channel);
        self.ranking.extend(keys);
        self.ranking.swap_remove(own);
        let count = problem.config.exchange_channels.min(self.ranking.len());
        if count < self.ranking.len() {
            self.ranking.select_nth_unstable(count);
        }
        count
    }

    /// Follows one chain from `unit`. If some beginning of it changes the price of all conflicts
    /// by less than `ceiling`, that becomes the best chain and its change is returned.
    fn eject(
        &mut self,
        state: &State<'_>,
        channels: &mut Channels<'_>,
        unit: usize,
        mut ceiling: i32,
        rng: &mut Rng,
    ) -> Option<i32> {
        let depth = state.problem.config.exchange_depth;
        self.contested.clear();
        let (mut change, mut next, mut best) = (0, Some(unit), None);
        while let Some(unit) = next {
            change += channels.flip(routes(state, unit), &mut self.contested);
            self.chain.push(unit);
            if change < ceiling {
                (ceiling, best) = (change, Some(change));
                self.best.clone_from(&self.chain);
            }
            if self.chain.len() >= depth {
                break;
            }
            // A step that makes things worse by more than one conflict seldom leads anywhere.
            let is_last = self.chain.len() + 1 == depth;
            next =
                self.cheapest_blocker(state, channels, rng).and_then(|(step, unit, conflict)| {
                    (change + step < ceiling || (!is_last && step <= conflict)).then_some(unit)
                });
        }
        self.chain.drain(..).for_each(|unit| channels.flip_back(routes(state, unit)));
        best
    }

    /// What the best chain between these channels does to the price of conflicts before the last year.
    fn change_in_earlier_years(&mut self, state: &mut State<'_>, numbers: [usize; 2]) -> i32 {
        let in_layer = |layer: &mut State<'_>| {
            layer.try_out(|layer, spectrum| {
                let mut channels = Channels { numbers, slots: spectrum.channels_mut(numbers) };
                // A unit of a later year has no links here.
                let units = || self.best.iter().map(|&unit| routes(layer, unit));
                let change: i32 =
                    units().map(|unit| channels.flip(unit, &mut self.contested)).sum();
                units().for_each(|unit| channels.flip_back(unit));
                change
            })
        };
        state.earlier_mut().iter_mut().map(in_layer).sum()
    }

    /// For a random conflict of the chain: the least change from moving one of its units, that
    /// unit, and the price of such a conflict.
    fn cheapest_blocker(
        &mut self,
        state: &State<'_>,
        channels: &Channels<'_>,
        rng: &mut Rng,
    ) -> Option<(i32, usize, i32)> {
        let (link, side) = loop {
            let count = Some(self.contested.len()).filter(|&count| count > 0)?;
            let link = self.contested.swap_remove(rng.random_range(0..count));
            if let Some(side) = channels.slots.iter().position(|row| row[link.index()].room < 0) {
                break (link, side);
            }
        };
        let units = state.occupants(link, channels.numbers[side]);
        let units = units.map(|path| state.problem.unit(path).start);
        let free = units.filter(|unit| !self.chain.contains(unit)).take(MOST_BLOCKERS);
        let (step, unit) = free.map(|unit| (channels.quote(routes(state, unit)), unit)).min()?;
        Some((step, unit, state.prices().link(link).conflict.into()))
    }
}

/// A link may have thousands of fibers, and a few paths are choice enough.
const MOST_BLOCKERS: usize = 16;

#[inline]
fn routes<'s>(state: &'s State<'_>, unit: usize) -> &'s [Route] {
    &state.routes()[state.problem.unit(unit)]
}

impl Channels<'_> {
    /// The slots of the channel that `routes` have in the state, then those of the other one.
    #[inline]
    fn sides(&mut self, routes: &[Route]) -> (&mut [Slot], &mut [Slot]) {
        let [first, second] = &mut self.slots;
        if routes[0].channel == self.numbers[0] { (first, second) } else { (second, first) }
    }

    /// What [`Self::flip`] would return, if the routes of a pair shared no link.
    #[inline]
    fn quote(&self, routes: &[Route]) -> i32 {
        let side = usize::from(routes[0].channel != self.numbers[0]);
        let (from, to) = (&self.slots[side], &self.slots[1 - side]);
        let links = routes.iter().flat_map(|route| &route.links);
        links.map(|link| change(from[link.index()], to[link.index()])).sum()
    }

    /// Moves `routes` to the other channel, and lists the links on which they are in conflict there.
    #[inline]
    fn flip(&mut self, routes: &[Route], contested: &mut Vec<LinkId>) -> i32 {
        let ((from, to), mut sum) = (self.sides(routes), 0);
        for route in routes {
            // Every link is written and few are kept: a branch here could not be predicted.
            let mut kept = contested.len();
            contested.extend_from_slice(&route.links);
            for &link in &route.links {
                let (from, to) = (&mut from[link.index()], &mut to[link.index()]);
                sum += change(*from, *to);
                (from.room, to.room) = (from.room + 1, to.room - 1);
                contested[kept] = link;
                kept += usize::from(to.room < 0);
            }
            contested.truncate(kept);
        }
        sum
    }

    #[inline]
    fn flip_back(&mut self, routes: &[Route]) {
        let (from, to) = self.sides(routes);
        routes.iter().flat_map(|route| &route.links).for_each(|link| {
            from[link.index()].room -= 1;
            to[link.index()].room += 1;
        });
    }
}

/// The change in the price of conflicts when a path leaves one slot for another.
#[inline(always)]
fn change(from: Slot, to: Slot) -> i32 {
    select_unpredictable(to.room <= 0, i32::from(to.price), 0)
        - select_unpredictable(from.room < 0, i32::from(from.price), 0)
}
