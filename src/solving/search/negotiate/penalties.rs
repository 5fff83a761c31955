//! Prices that steer paths out of conflict: a slot that stays contested grows dearer.

use super::overloads::Overloads;
use crate::model::network::{LinkId, step_count};
use crate::solving::route::MAX_LINK_PRICE;
use crate::solving::search::Context;
use crate::solving::search::state::State;

/// Penalties fade by one part in this many at a time.
const DECAY_PARTS: u16 = 8;
/// A service that is too wide has few ways out, and they are long.
const WIDTH_STEPS: u32 = 8;
/// The links of a route and the channels that the step and the decay are stated for, and how far
/// others may scale the step.
const USUAL_ROUTE: f64 = 10.0;
const USUAL_CHANNELS: f64 = 100.0;
const STEP_SCALE: (f64, f64) = (0.15, 2.0);
/// A quarter of a label's range.
const MAX_WIDTH_PENALTY: u32 = 16_000;
/// Where prices differ fully, a link that gets a fiber loses only this share of the usual relief.
const UNEVEN_RELIEF: f64 = 0.7;
/// With fewer conflicts than this for each link, penalties fade more slowly in proportion. They
/// tell what each link's slots are worth, and the many short rounds at the end would erase that.
const BUSY: f64 = 0.1;

/// In units of price.
pub(super) struct Penalties {
    step: f64,
    /// The share of its penalties that a link loses when it gets a second fiber.
    relief: f32,
    least_for_width: u32,
    decay: f64,
    decay_due: f64,
}

impl Penalties {
    pub fn new(context: &Context<'_>, state: &mut State<'_>, slot: f64) -> Self {
        let Context { problem, first_routes, .. } = *context;
        let config = problem.config;
        let least_for_width = (config.width_price * slot).ceil() as u32;
        problem.links().for_each(|link| *state.width_penalty_mut(link) = least_for_width);
        // The way around a conflict costs more where routes are long, and a penalty shuts out more
        // of a link where channels are few.
        let breadth = |channels: usize| {
            (channels as f64 / f64::from(problem.mean_bandwidth()) / USUAL_CHANNELS).sqrt()
        };
        let links = step_count(first_routes);
        let length = (links as f64 / first_routes.len() as f64 / USUAL_ROUTE).sqrt();
        let scale = (length * breadth(problem.channels() - 1)).clamp(STEP_SCALE.0, STEP_SCALE.1);
        let step = config.penalty_step * scale * slot;
        let relief = (config.penalty_relief * UNEVEN_RELIEF.powf(problem.unevenness())) as f32;
        let decay = config.penalty_decay / breadth(problem.channels());
        Self { step, relief, least_for_width, decay, decay_due: 0.0 }
    }

    /// For another layout, in which they would mean nothing.
    pub fn forget(&self, state: &mut State<'_>) {
        for link in state.problem.links() {
            state.edit_penalties(link, |_, _| 0);
            *state.width_penalty_mut(link) = self.least_for_width;
        }
    }

    /// Relieves the links that have got a fiber, raises the penalty of each conflict by `factor`
    /// steps, and lets all penalties fade.
    pub fn update(&mut self, state: &mut State<'_>, overloads: &Overloads, factor: f64) {
        // Rounding must not switch the penalties off.
        let step =
            ((self.step * factor).round() as u16).clamp(u16::from(self.step > 0.0), MAX_LINK_PRICE);
        overloads.widened.iter().for_each(|&link| self.relieve(state, link));
        for &(link, channel) in &overloads.slots {
            let raised = state.prices().penalties(link)[channel] + step;
            state.set_penalty(link, channel, raised.min(MAX_LINK_PRICE));
        }
        for &link in &overloads.links {
            if state.usage(link).widest > state.capacity(link) {
                let penalty = state.width_penalty_mut(link);
                *penalty = MAX_WIDTH_PENALTY.min(*penalty + WIDTH_STEPS * u32::from(step));
            }
        }
        let per_link = f64::from(overloads.conflicts) / state.problem.network.links.len() as f64;
        self.decay_due += self.decay * (per_link / BUSY).min(1.0) * f64::from(DECAY_PARTS);
        if self.decay_due >= 1.0 {
            self.decay_due -= 1.0;
            self.fade(state);
        }
    }

    /// One fiber more means less to a link that has many. With full relief it would undercut the
    /// parallel corridors, draw their paths, and buy again without end.
    pub fn relieve(&self, state: &mut State<'_>, link: LinkId) {
        let kept = 1.0 - self.relief / (f32::from(state.capacity(link)) - 1.0).max(1.0).sqrt();
        state.edit_penalties(link, |_, old| (f32::from(old) * kept) as u16);
        // Width penalties would add up over the purchases, and keep wide services on detours.
        let penalty = state.width_penalty_mut(link);
        *penalty -= (penalty.saturating_sub(self.least_for_width) as f32 * self.relief) as u32;
    }

    fn fade(&self, state: &mut State<'_>) {
        for link in state.problem.links() {
            if state.prices().penalty_sum(link) > 0 {
                state.edit_penalties(link, |_, old| old - old.div_ceil(DECAY_PARTS));
            }
            let penalty = state.width_penalty_mut(link);
            *penalty = self.least_for_width.max(*penalty - *penalty / u32::from(DECAY_PARTS));
        }
    }
}
