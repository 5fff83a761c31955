//! What sets the fibers and the prices of one layer, between the rounds of rerouting.

use rand::SeedableRng;

use super::base_prices::BasePrices;
use super::capacities::{Capacities, is_at_ceiling};
use super::overloads::Overloads;
use super::penalties::Penalties;
use super::schedule::Schedule;
use crate::model::network::LinkId;
use crate::solving::route::MAX_LINK_PRICE;
use crate::solving::search::layout::Layout;
use crate::solving::search::state::State;
use crate::solving::search::{Context, Rng};

/// The factor on the conflicts of a candidate that is not built. All its channels are free, so at
/// the usual price it would draw paths until it is bought, whatever the sketch has found.
const SHUT_CANDIDATE: f64 = 4.0;

pub(super) struct Controller {
    pub overloads: Overloads,
    pub capacities: Capacities,
    pub penalties: Penalties,
    pub base_prices: BasePrices,
    /// Units of price in a slot of this layer.
    pub slot: f64,
}

impl Controller {
    pub fn new(context: &Context<'_>, state: &mut State<'_>, slot: f64, rng: &mut Rng) -> Self {
        let layout = Layout::new(context.problem, Rng::from_rng(rng));
        Self {
            overloads: Overloads::default(),
            capacities: Capacities::new(context.problem, layout, slot),
            penalties: Penalties::new(context, state, slot),
            base_prices: BasePrices::new(slot),
            slot,
        }
    }

    pub fn set_capacities(
        &mut self,
        state: &mut State<'_>,
        fibers: impl Fn(&State<'_>, LinkId) -> u16,
    ) {
        for link in state.problem.links() {
            self.capacities.set(state, link, fibers(state, link));
        }
    }

    /// Closes and buys fibers, and raises the penalties of the overloads that are left.
    pub fn revise(&mut self, state: &mut State<'_>, schedule: &Schedule<'_>, rng: &mut Rng) {
        self.capacities.revise(state, &mut self.overloads, schedule, rng);
        self.raise_penalties(state, schedule);
    }

    pub fn raise_penalties(&mut self, state: &mut State<'_>, schedule: &Schedule<'_>) {
        self.overloads.list_slots(state);
        self.penalties.update(state, &self.overloads, schedule.penalty_factor());
    }

    /// Sets the links' prices for this point of the schedule.
    pub fn publish_prices(&self, state: &mut State<'_>, schedule: &Schedule<'_>) {
        let (problem, conflict) = (state.problem, schedule.conflict_price());
        let units = |slots: f64| ((slots * self.slot).round() as u16).clamp(1, MAX_LINK_PRICE);
        for (link, &base) in problem.links().zip(&self.base_prices.prices) {
            let weight = f64::from(problem.fiber_weight(link));
            let last = (problem.config.last_place_price * weight * self.slot).round() as u16;
            let next_fiber = match state.capacity(link) {
                _ if is_at_ceiling(state, link) => schedule.ceiling_weight(),
                0 if problem.is_last(state.layer) => {
                    SHUT_CANDIDATE * f64::from(problem.level_weight(link, 1))
                }
                capacity => problem.level_weight(link, capacity + 1).into(),
            };
            state.edit_price(link, |price| {
                price.base = units(base.into());
                // On a lone fiber every place is the last, and charging it would only blunt A*.
                price.last = last.min(MAX_LINK_PRICE - price.base) * u16::from(price.full > 1);
                price.conflict = units(conflict * next_fiber) + price.last;
            });
        }
    }
}
