//! Prices that steer paths out of conflict: a slot that stays contested grows dearer.

use super::census::Census;
use crate::route::MAX_LINK_PRICE;
use crate::search::Context;
use crate::search::budget::cool;
use crate::search::moves::Guides;
use crate::search::state::State;

/// Penalties decay by one part in this many at a time.
const DECAY_PARTS: u16 = 8;
const MAX_WIDTH_PENALTY: u32 = 16_000;

pub(super) struct Pricing {
    /// Units of price in a slot.
    slot: f64,
    threads: usize,
    /// By link, in slots: the sketch's price, and the smoothed base price.
    sketched: Vec<f32>,
    bases: Vec<f32>,
    decay_due: f64,
    warm: bool,
}

impl Pricing {
    pub fn new(context: &Context<'_>, sketched: &[f32]) -> Self {
        let sketched: Vec<f32> = sketched
            .iter()
            .map(|price| knob!("b0", 0.4) as f32 + knob!("binit", 2.3) as f32 * price.min(2.0))
            .collect();
        Self {
            slot: context.slot(),
            threads: context.threads,
            bases: sketched.clone(),
            sketched,
            decay_due: 0.0,
            warm: context.is_warm,
        }
    }

    /// Moves each base price toward what the link's free slots and its penalties call for.
    pub fn rebase(
        &mut self,
        state: &State<'_>,
        layout: &crate::search::layout::Layout,
        progress: f64,
    ) {
        let channels = state.problem.channels() as f32;
        for (link, (base, sketched)) in
            state.problem.links().zip(self.bases.iter_mut().zip(&self.sketched))
        {
            let free = (f32::from(state.granted(link)) - state.usage(link).load as f32 / channels)
                .max(0.0);
            let tail = if state.granted(link) > state.usage(link).floor
                && layout.can_spare(link, state.granted(link))
            {
                (1.0 - progress / knob!("tailend", 0.8)).max(0.0) as f32
                    * knob!("tail", 4.0) as f32
                    * ((free - 1.0).min(0.0) / knob!("tailw", 0.4) as f32).exp()
            } else {
                0.0
            };
            let room = state.problem.network.graph.ends(link).map(|n| {
                state.problem.headroom(n, |l| (u32::from(state.granted(l)), state.usage(l).load))
            });
            let free = if knob!("ppar", 2) > 0.0 {
                free.min((room[0].min(room[1]) / knob!("ppar", 2) as f32).max(0.0))
            } else {
                free
            };
            let scarcity = knob!("b0", 0.4) as f32
                + knob!("b1", 3.0) as f32 * (-free / knob!("b2", 0.28) as f32).exp();
            let penalty = state.prices().penalty_sum(link) as f32 / channels / self.slot as f32;
            let due = tail
                + scarcity
                + (if self.warm { 0.0 } else { knob!("kmix", 0.4) as f32 }) * (sketched - scarcity)
                + knob!("hbase", 0.7) as f32 * penalty;
            *base += knob!("ssmooth", 0.3) as f32 * (due - *base);
        }
    }

    /// Sets the tariffs and the temperature for this point of the schedule.
    pub fn publish(&self, state: &mut State<'_>, guides: &mut Guides<'_>, progress: f64) {
        let conflict = self.units(cool(knob!("conflict0", 3.0), knob!("conflict", 12.0), progress));
        for (link, &base) in state.problem.links().zip(&self.bases) {
            state.edit_tariff(link, |tariff| {
                (tariff.base, tariff.conflict) = (self.units(f64::from(base)), conflict)
            });
            let penalty = state.width_penalty_mut(link);
            *penalty = self.least_width_penalty().max(*penalty);
        }
        guides.heat.set(self.slot * cool(knob!("st0", 0.3), knob!("st1", 0.3), progress));
        guides.estimates.measure(|link| state.prices().tariff(link).base, self.threads);
    }

    /// Raises the penalty of each conflict, and lets all penalties fade.
    pub fn penalize(&mut self, state: &mut State<'_>, census: &Census, progress: f64) {
        let raise = self.units(cool(knob!("sraise0", 1.0), knob!("sraise", 1.2), progress));
        for &link in &census.overloaded {
            let granted = state.granted(link);
            state.edit_penalties(link, |uses, old| {
                if uses > granted { MAX_LINK_PRICE.min(old + raise) } else { old }
            });
            if state.usage(link).widest > granted {
                let penalty = state.width_penalty_mut(link);
                *penalty = MAX_WIDTH_PENALTY.min(*penalty + 4 * u32::from(raise));
            }
        }
        self.decay_due += knob!("sdecay", 0.003) * f64::from(DECAY_PARTS);
        if self.decay_due >= 1.0 {
            self.decay_due = 0.0;
            for link in state.problem.links() {
                if state.prices().penalty_sum(link) > 0 {
                    state.edit_penalties(link, |_, old| old - old.div_ceil(DECAY_PARTS));
                }
                let penalty = state.width_penalty_mut(link);
                *penalty =
                    self.least_width_penalty().max(*penalty - *penalty / u32::from(DECAY_PARTS));
            }
        }
    }

    fn least_width_penalty(&self) -> u32 {
        u32::from(self.units(knob!("wconf", 10.0)))
    }

    fn units(&self, slots: f64) -> u16 {
        ((slots * self.slot).round() as u16).clamp(1, MAX_LINK_PRICE)
    }
}
