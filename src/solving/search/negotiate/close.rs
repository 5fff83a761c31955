//! The `close` move: take away the fibers that look least needed.

use std::cmp::Reverse;

use rand::RngExt;

use super::capacities::Capacities;
use crate::model::network::LinkId;
use crate::solving::search::Rng;
use crate::solving::search::state::State;

/// The share of a link's slots that can be filled without much trouble.
const EASY_FILL: f32 = 0.97;
/// What any closing costs, in paths that have to move. It keeps thin fibers from always going first.
const FIXED_COST: f32 = 5.6;
/// The cost of a path that has to leave the link or a junction, and of a slot of penalties.
const DETOUR_COST: f32 = 1.35;
const PENALTY_COST: f32 = 0.054;
/// What each time that the link was bought back adds, as a share.
const PURCHASE_COST: f32 = 0.05;
/// Links of one chain are closed together if their loads differ by at most this share of a fiber.
const LIKE_LOAD: f32 = 0.1;
/// A candidate with more load than this, in fibers, stays built: it would never be bought back.
const THIN_CANDIDATE: f32 = 0.2;
/// Of the services that a closing squeezes, only the widest few are tried by a flow.
const MOST_FLOWS: usize = 4;

impl Capacities {
    /// Closes fibers until their paths make more than `room` conflicts. Returns their links.
    pub(super) fn close(
        &mut self,
        state: &mut State<'_>,
        mut room: f64,
        rng: &mut Rng,
    ) -> Vec<LinkId> {
        let noise = state.problem.config.close_noise as f32;
        let closable = state.problem.links().filter(|&link| is_closable(state, link));
        let mut candidates: Vec<_> = closable
            .map(|link| (self.closing_cost(state, link) * rng.random_range(1.0..=noise), link))
            .collect();
        // Positive floats sort as their bits do.
        candidates.sort_unstable_by_key(|candidate| candidate.0.to_bits());
        let mut closed = Vec::new();
        for (_, link) in candidates {
            let capacity = state.capacity(link);
            if !is_closable(state, link) || !self.layout.can_spare(link, capacity) {
                continue;
            }
            let (conflicts, before) = (state.usage(link).channels_at(capacity), closed.len());
            for mate in mates(state, link).collect::<Vec<_>>() {
                closed.extend(self.try_closing(state, mate).then_some(mate));
            }
            if closed.len() > before {
                room -= f64::from(f32::from(conflicts) / state.problem.mean_bandwidth()) + 1.0;
            }
            if room < 0.0 {
                break;
            }
        }
        closed
    }

    /// Takes a fiber from `link`, unless some wide service would then fit nowhere. It would search
    /// the whole network in every round until the fiber was bought back.
    fn try_closing(&mut self, state: &mut State<'_>, link: LinkId) -> bool {
        let (problem, capacity) = (state.problem, state.capacity(link));
        if !self.layout.can_spare(link, capacity) {
            return false;
        }
        self.set(state, link, capacity - 1);
        let squeezed = state.too_wide_for(link).into_iter().map(|service| problem.service(service));
        let mut wide: Vec<_> = squeezed.filter(|service| service.paths > 2).collect();
        wide.sort_by_key(|service| Reverse(service.paths));
        let all_fit = wide.into_iter().take(MOST_FLOWS).all(|service| self.layout.fits(service));
        if !all_fit {
            self.set(state, link, capacity);
        }
        all_fit
    }

    /// About the paths that would have trouble without the last fiber of `link`. It is lower if
    /// moving them saves several fibers, and higher if the link has had to be bought back.
    fn closing_cost(&self, state: &State<'_>, link: LinkId) -> f32 {
        let (usage, fewer) = (state.usage(link), state.capacity(link) - 1);
        let (config, channels) = (state.problem.config, state.problem.channels() as f32);
        let must_move =
            f32::from(usage.channels_at(fewer + 1)) / 2.0 + usage.services_above(fewer) as f32;
        let must_leave = (usage.load as f32 - f32::from(fewer) * channels * EASY_FILL).max(0.0);
        // A path through a junction takes two of its slots.
        let must_bypass = channels * state.shortage(link, -1) / 2.0;
        let penalties = state.prices().penalty_sum(link) as f32 / self.slot;
        let trouble = FIXED_COST * state.problem.mean_bandwidth()
            + must_move
            + DETOUR_COST * (must_leave + must_bypass)
            + PENALTY_COST * penalties;
        let history = 1.0 + PURCHASE_COST * self.records[link.index()].purchases as f32;
        let weight_on = |link| state.problem.level_weight(link, fewer + 1);
        let (weight, saved) = (weight_on(link), mates(state, link).map(weight_on).sum::<f32>());
        trouble * history
            / weight.powf(config.close_price_power as f32)
            / (saved / weight).powf(config.close_chain_power as f32)
    }
}

fn is_closable(state: &State<'_>, link: LinkId) -> bool {
    let usage = state.usage(link);
    let is_in_demand = usage.load as f32 > THIN_CANDIDATE * state.problem.channels() as f32;
    let keeps = usage.floor.max(u16::from(is_in_demand));
    state.capacity(link) > keeps && state.capacity(link) == usage.fibers()
}

/// The links of the same chain that carry much the same paths, and so can be closed with `link`.
fn mates(state: &State<'_>, link: LinkId) -> impl Iterator<Item = LinkId> {
    let (chains, capacity) = (&state.problem.chains, state.capacity(link));
    let most_load = state.usage(link).load + (state.problem.channels() as f32 * LIKE_LOAD) as u32;
    chains.links(chains.chain_of(link)).iter().copied().filter(move |&mate| {
        is_closable(state, mate)
            && state.capacity(mate) == capacity
            && state.usage(mate).load <= most_load
    })
}
