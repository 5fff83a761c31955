//! What one more fiber costs on each link, in the three scales that a proof needs.

use super::backbone::Backbone;
use crate::model::network::LinkId;
use crate::solving::bound::distances::FAR;
use crate::solving::bound::greatest_common_divisor;

/// The units of an average fiber, at most. That is fine enough, and leaves room for surcharges.
const MOST_UNITS: u128 = 1 << 20;

/// A full link gets no fiber, so any price is true of it. It has this many times the highest.
const FULL_LINK_FACTOR: u128 = 4;

/// Prices are counted in steps: the greatest amount that divides them all. Under one price for all
/// fibers, a step is a fiber.
#[derive(Clone)]
pub(in crate::solving::bound) struct FiberPrices {
    /// The price of a step.
    pub step: u64,
    /// Whether a step is a fiber on every link that can have one.
    pub counts_fibers: bool,
    /// For each link of the backbone, the steps that one more fiber on its whole chain costs.
    steps: Vec<u128>,
    /// The steps of an average fiber, at least 1.
    average: f64,
    /// A certificate counts in units, so that all its weights together stay below [`FAR`].
    /// `units.0` of them make `units.1` steps.
    units: (u128, u128),
}

impl FiberPrices {
    /// A full link has no price.
    pub fn new(backbone: &Backbone, price_of: impl Fn(LinkId) -> Option<u64>) -> Self {
        let links = || backbone.chains.iter().flatten();
        let step = links().filter_map(|&link| price_of(link)).fold(0, greatest_common_divisor);
        // Where all fibers are free, the steps still count them.
        let open = |&link| price_of(link).map(|price| price.checked_div(step).unwrap_or(1).into());
        let highest = links().filter_map(open).max().unwrap_or(1);
        let steps_of = |link| open(link).unwrap_or(FULL_LINK_FACTOR * highest);
        let steps: Vec<u128> =
            backbone.chains.iter().map(|chain| chain.iter().map(steps_of).sum()).collect();
        let fibers = links().count().max(1);
        let total = steps.iter().sum::<u128>().max(1);
        let available =
            (u128::from(FAR) - 1 - steps.len() as u128).min(MOST_UNITS * fibers as u128);
        Self {
            step,
            counts_fibers: links().filter_map(open).all(|steps: u128| steps == 1),
            average: (total as f64 / fibers as f64).max(1.0),
            units: ((available / total).max(1), total.div_ceil(available)),
            steps,
        }
    }

    /// The price of each link in average fibers, the scale of the linear program.
    pub(super) fn relative(&self) -> Vec<f64> {
        self.steps.iter().map(|&steps| steps as f64 / self.average).collect()
    }

    /// So many steps, in average fibers.
    pub(super) fn to_relative(&self, steps: u128) -> f64 {
        steps as f64 / self.average
    }

    /// The price of each link in a certificate's units, rounded down.
    pub(super) fn in_units(&self) -> Vec<u32> {
        self.steps.iter().map(|steps| (steps * self.units.0 / self.units.1) as u32).collect()
    }

    /// The units of an average fiber.
    pub(super) fn units_per_fiber(&self) -> f64 {
        self.average * self.units.0 as f64 / self.units.1 as f64
    }

    /// The whole steps that cost at least `units / divisor`.
    pub(super) fn steps_for(&self, units: u128, divisor: u128) -> u128 {
        units.saturating_mul(self.units.1).div_ceil(self.units.0 * divisor)
    }
}
