//! The `exchange` move: an ejection chain between two channels, with all routes fixed.
//!
//! A path in conflict moves to another channel. A path in its way there moves to the channel that
//! it left, a path in the way of that one follows the first, and so on. The cheapest beginning of
//! that chain is kept. This covers a trade of two paths, two against one, a pair against two single
//! paths, and short Kempe chains. One path at a time, each of those has to pass through a state with
//! a conflict on every link that the paths share.
//!
//! A wide path does the same with two bands of its own width, and the paths that lie inside them.

use rand::RngExt;

use super::bands::{Bands, Trial, Unit};
use super::{Guides, Worker};
use crate::model::network::Route;
use crate::solving::search::Rng;
use crate::solving::search::state::State;

/// Scratch for the move. Paths move by units, each named by its first path.
#[derive(Debug, Default)]
pub(super) struct Exchange {
    /// By channel: how unpromising it is.
    scores: Vec<u16>,
    /// Scores in the high half, channels in the low half.
    ranking: Vec<u32>,
    chain: Vec<usize>,
    /// Places of a band at which the chain has made a conflict, which may have gone since.
    contested: Vec<u32>,
    /// Of the present channel, and of all so far.
    best: Vec<usize>,
    chosen: Vec<usize>,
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
        let (unit, width) = (problem.unit(path).start, problem.bandwidth(problem.service_of[path]));
        if !may_move(state, unit) {
            return false;
        }
        let noise = guides.heat.draw(width, rng);
        let candidates = exchange.rank_channels(state, unit, rng);
        // Chains are chosen in the last year, and the most that the earlier ones can gain is this.
        let relief = relief_in_earlier_years(state, unit);
        let (mut least, mut chosen) = (noise[own] as i32, Bands { firsts: [own; 2], width });
        exchange.chosen.clear();
        for rank in 0..candidates {
            let other = usize::from(exchange.ranking[rank] as u16);
            let (bands, ceiling) =
                (Bands { firsts: [own, other], width }, least - noise[other] as i32);
            let change = state.try_out(|state, spectrum| {
                exchange.eject(
                    state,
                    &mut Trial::new(state, spectrum, bands),
                    unit,
                    ceiling + relief,
                    rng,
                )
            });
            let Some(change) = change else { continue };
            let change = change + exchange.change_in_earlier_years(state, bands);
            let is_open = |&unit: &usize| {
                let is_open = |route: &Route| {
                    problem.is_open(
                        problem.service_of[unit],
                        &route.links,
                        bands.across(route.channel),
                    )
                };
                Unit::of(state, unit).routes.iter().all(is_open)
            };
            if change < ceiling && exchange.best.iter().all(is_open) {
                (least, chosen) = (change + noise[other] as i32, bands);
                std::mem::swap(&mut exchange.chosen, &mut exchange.best);
                if change < 0 {
                    break;
                }
            }
        }
        for &unit in &exchange.chosen {
            let channel = chosen.across(state.routes()[unit].channel);
            problem.unit(unit).for_each(|path| state.retune(path, channel));
            changed.push(problem.service_of[unit]);
        }
        !exchange.chosen.is_empty()
    }
}

/// A chain counts no prices of moves, so it leaves alone the paths that would pay one.
#[inline]
fn may_move(state: &State<'_>, unit: usize) -> bool {
    let problem = state.problem;
    !problem.has_places()
        || problem
            .unit(unit)
            .all(|path| problem.leaving_price(path, &state.routes()[path], 1.0) == 0)
}

/// The price of the conflicts that `unit` is in before the last year.
fn relief_in_earlier_years(state: &State<'_>, unit: usize) -> i32 {
    let mut relief = 0;
    for layer in state.earlier_with(state.problem.service_of[unit]) {
        for Route { channel, links } in Unit::of(state, unit).routes {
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
    relief * state.problem.bandwidth(state.problem.service_of[unit]) as i32
}

impl Exchange {
    /// Puts first the other channels that are full on few links of `unit`, and above all have room
    /// where it is in conflict. Returns how many of them to try.
    fn rank_channels(&mut self, state: &State<'_>, unit: usize, rng: &mut Rng) -> usize {
        /// What a full link adds to a score, and a full link with the conflict.
        const BLOCKED: u16 = 16;
        const STILL_IN_CONFLICT: u16 = 5 * BLOCKED;
        let (problem, own) = (state.problem, state.routes()[unit].channel);
        let taken = problem.channels_of(unit, own);
        self.scores.resize(problem.channels(), 0);
        rng.fill(&mut self.scores[..]);
        // Chance is worth up to four links, so that a path that is stuck tries all channels in time.
        self.scores.iter_mut().for_each(|score| *score %= 4 * BLOCKED);
        for &link in Unit::of(state, unit).routes.iter().flat_map(|route| &route.links) {
            let (uses, capacity) = (state.prices().uses(link), state.capacity(link));
            let weight = if uses[taken.clone()].iter().any(|&uses| uses > capacity) {
                STILL_IN_CONFLICT
            } else {
                BLOCKED
            };
            for (score, &uses) in self.scores.iter_mut().zip(uses) {
                *score = score.saturating_add(if uses >= capacity { weight } else { 0 });
            }
            if !problem.is_unlimited() {
                let reserved = &problem.network.link(link).reserved;
                reserved.iter().for_each(|&channel| self.scores[usize::from(channel)] = u16::MAX);
            }
        }
        self.ranking.clear();
        let key = |score: u16, channel: usize| u32::from(score) << 16 | channel as u32;
        if taken.len() == 1 {
            self.ranking
                .extend(self.scores.iter().zip(0..).map(|(&score, first)| key(score, first)));
            self.ranking.swap_remove(own);
        } else {
            let sum = |window: &[u16]| window.iter().copied().fold(0, u16::saturating_add);
            let windows = self.scores.windows(taken.len()).zip(0..).step_by(taken.len());
            let apart = windows.filter(|&(_, first)| own.abs_diff(first) >= taken.len());
            self.ranking.extend(apart.map(|(window, first)| key(sum(window), first)));
        }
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
        trial: &mut Trial<'_>,
        unit: usize,
        mut ceiling: i32,
        rng: &mut Rng,
    ) -> Option<i32> {
        let depth = state.problem.config.exchange_depth;
        self.contested.clear();
        let (mut change, mut next, mut best) = (0, Some(unit), None);
        while let Some(unit) = next {
            change += trial.flip(Unit::of(state, unit), &mut self.contested);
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
            next = self.cheapest_blocker(state, trial, rng).and_then(|(step, unit, conflict)| {
                (change + step < ceiling || (!is_last && step <= conflict)).then_some(unit)
            });
        }
        self.chain.drain(..).for_each(|unit| trial.flip_back(Unit::of(state, unit)));
        best
    }

    /// What the best chain between these bands does to the price of conflicts before the last year.
    fn change_in_earlier_years(&mut self, state: &mut State<'_>, bands: Bands) -> i32 {
        let in_layer = |layer: &mut State<'_>| {
            layer.try_out(|layer, spectrum| {
                let mut trial = Trial::new(layer, spectrum, bands);
                let units = || self.best.iter().map(|&unit| Unit::of(layer, unit));
                let change: i32 = units().map(|unit| trial.flip(unit, &mut self.contested)).sum();
                units().for_each(|unit| trial.flip_back(unit));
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
        trial: &Trial<'_>,
        rng: &mut Rng,
    ) -> Option<(i32, usize, i32)> {
        let (link, channel) = loop {
            let count = Some(self.contested.len()).filter(|&count| count > 0)?;
            let place = self.contested.swap_remove(rng.random_range(0..count));
            if let Some(conflict) = trial.conflict_at(place) {
                break conflict;
            }
        };
        let units = state.occupants(link, channel).map(|path| state.problem.unit(path).start);
        let is_free = |&unit: &usize| {
            !self.chain.contains(&unit)
                && trial.bands.holds(Unit::of(state, unit))
                && may_move(state, unit)
        };
        let free = units.filter(is_free).take(MOST_BLOCKERS);
        let (step, unit) = free.map(|unit| (trial.quote(Unit::of(state, unit)), unit)).min()?;
        Some((step, unit, i32::from(state.prices().link(link).conflict) * trial.bands.width as i32))
    }
}

/// A link may have thousands of fibers, and a few paths are choice enough.
const MOST_BLOCKERS: usize = 16;
