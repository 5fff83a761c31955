//! Each link's base price: what a path there takes from the others, conflicts aside.

use super::schedule::Schedule;
use crate::model::network::LinkId;
use crate::solving::search::layout::Layout;
use crate::solving::search::problem::Problem;
use crate::solving::search::state::State;

/// The share of the way to its due price that a base price moves in one update. With more, paths
/// swing between corridors.
const SMOOTHING: f32 = 0.3;

/// In slots, by link.
pub(super) struct BasePrices {
    pub prices: Vec<f32>,
    /// Units of price in a slot.
    slot: f32,
}

impl BasePrices {
    pub fn new(slot: f64) -> Self {
        Self { prices: Vec::new(), slot: slot as f32 }
    }

    pub fn start_from_sketch(&mut self, problem: &Problem<'_>, sketched: &[f32]) {
        /// The sketch's price of a link that is full, and its highest that counts.
        const FULL: f32 = 4.0 / 3.0;
        const MOST: f32 = 2.0;
        let (idle, scarce) =
            (problem.config.idle_price as f32, problem.config.scarcity_price as f32);
        let price = |(link, price): (_, &f32)| {
            problem.link_price(link, idle + scarce * price.min(MOST) / FULL)
        };
        self.prices = problem.links().zip(sketched).map(price).collect();
    }

    pub fn start_from_routes(
        &mut self,
        state: &State<'_>,
        layout: &Layout,
        schedule: &Schedule<'_>,
    ) {
        self.prices =
            state.problem.links().map(|link| self.due(state, layout, link, schedule)).collect();
    }

    pub fn update(&mut self, state: &State<'_>, layout: &Layout, schedule: &Schedule<'_>) {
        for link in state.problem.links() {
            let due = self.due(state, layout, link, schedule);
            let price = &mut self.prices[link.index()];
            *price += SMOOTHING * (due - *price);
        }
    }

    fn due(
        &self,
        state: &State<'_>,
        layout: &Layout,
        link: LinkId,
        schedule: &Schedule<'_>,
    ) -> f32 {
        let (problem, usage, capacity) = (state.problem, state.usage(link), state.capacity(link));
        let (config, channels) = (problem.config, problem.channels() as f32);
        let open = 1.0 - problem.network.link(link).reserved.len() as f32 / channels;
        let free = f32::from(capacity) * open - usage.load as f32 / channels;

        // A path through a node takes two of its slots.
        let [a, b] = problem.network.graph.ends(link).map(|end| state.headroom(end, 0) / 2.0);
        let scarcity = (-free.min(a).min(b).max(0.0) / config.scarcity_width as f32).exp();
        let mut price = config.idle_price as f32 + config.scarcity_price as f32 * scarcity;
        if capacity > usage.floor && layout.can_spare(link, capacity) {
            let used = 1.0 - free.clamp(0.0, 1.0);
            price += schedule.drain_price() as f32 * (-used / config.drain_width as f32).exp();
        }
        // Every path pays the mean penalty. Otherwise paths flee conflicts by detours that fill the
        // very links that are short, and the conflicts multiply.
        let mean_penalty = state.prices().penalty_sum(link) as f32 / channels / self.slot;
        if problem.unevenness() > 0.0 {
            price *= problem.fiber_weight(link).powf(config.scarcity_price_power as f32 - 1.0);
        }
        problem.link_price(link, price) + config.penalty_share as f32 * mean_penalty
    }
}
