//! Each link's base price: what a path there takes from the others, conflicts aside.

use crate::network::LinkId;
use crate::search::layout::Layout;
use crate::search::problem::Problem;
use crate::search::state::State;

/// The share of the way to its due price that a base price moves in one update.
const SMOOTHING: f32 = 0.3;
/// The sketch's price takes this share of the place of the price of scarcity.
const SKETCH_TRUST: f32 = 0.4;
/// The free slots, in fibers, over which scarcity falls by a factor of e.
const SCARCITY_SCALE: f32 = 0.28;
/// The used slots of a last fiber, in fibers, over which draining falls by a factor of e.
const DRAIN_SCALE: f32 = 0.4;
/// The share of a link's mean penalty that every path pays. Without it, paths flee conflicts by
/// detours that fill the very links that are short, and the conflicts multiply.
const PENALTY_SHARE: f32 = 0.7;

/// In slots, by link.
pub(super) struct Bases {
    pub prices: Vec<f32>,
    sketched: Option<Vec<f32>>,
    /// Units of price in a slot.
    slot: f32,
}

impl Bases {
    pub fn new(sketch_prices: &[f32], problem: &Problem<'_>, slot: f64) -> Self {
        let config = problem.config;
        let scaled = |price: &f32| {
            (config.idle_price + 0.75 * config.scarcity_price * f64::from(price.min(2.0))) as f32
        };
        let sketched: Vec<f32> = sketch_prices.iter().map(scaled).collect();
        let prices = problem.links().map(|link| problem.link_price(link, sketched[link.index()]));
        Self { prices: prices.collect(), sketched: Some(sketched), slot: slot as f32 }
    }

    /// Prices for routes that did not come from the sketch.
    pub fn start_over(&mut self, state: &State<'_>, layout: &Layout) {
        self.sketched = None;
        self.prices =
            state.problem.links().map(|link| self.due(state, layout, link, 1.0)).collect();
    }

    pub fn update(&mut self, state: &State<'_>, layout: &Layout, progress: f64) {
        for link in state.problem.links() {
            let due = self.due(state, layout, link, progress);
            let price = &mut self.prices[link.index()];
            *price += SMOOTHING * (due - *price);
        }
    }

    fn due(&self, state: &State<'_>, layout: &Layout, link: LinkId, progress: f64) -> f32 {
        let (problem, usage, granted) = (state.problem, state.usage(link), state.granted(link));
        let (config, channels) = (problem.config, problem.channels() as f32);
        let free = f32::from(granted) - usage.load as f32 / channels;

        let [a, b] = problem.network.graph.ends(link).map(|end| state.headroom(end, 0) / 2.0);
        let scarcity = (-free.min(a).min(b).max(0.0) / SCARCITY_SCALE).exp();
        let mut price = config.idle_price as f32 + config.scarcity_price as f32 * scarcity;
        if let Some(sketched) = &self.sketched {
            price += SKETCH_TRUST * (sketched[link.index()] - price);
        }
        if granted > usage.floor && layout.can_spare(link, granted) {
            let drain = config.drain_price * (1.0 - progress);
            price += drain as f32 * ((free.clamp(0.0, 1.0) - 1.0) / DRAIN_SCALE).exp();
        }
        let contest =
            PENALTY_SHARE * state.prices().penalty_sum(link) as f32 / channels / self.slot;
        problem.link_price(link, price) + contest
    }
}
