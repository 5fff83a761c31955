//! Everything that changes along a cooling.
//!
//! Early, conflicts are cheap and many, and fibers are bought and closed freely: the layout is
//! fluid. Late, conflicts are dear and few, and a link must wait long for a fiber.

use crate::model::config::Config;
use crate::solving::search::Problem;
use crate::solving::search::budget::cool;

/// The progress at which no conflict is wanted any more. The rest is for the last ones.
const FINISH: f64 = 0.985;
/// Where prices differ, paths need longer to find the cheap place for a fiber. Patience grows by
/// this times their spread, up to this factor.
const FOR_UNEVEN_PRICES: (f64, f64) = (4.0, 2.5);

pub(super) struct Schedule<'a> {
    pub config: &'a Config,
    /// From 0 to 1.
    pub progress: f64,
    /// The factor on the configured patience.
    caution: f64,
}

impl<'a> Schedule<'a> {
    pub fn new(problem: &Problem<'a>, progress: f64) -> Self {
        let caution = (1.0 + FOR_UNEVEN_PRICES.0 * problem.price_spread()).min(FOR_UNEVEN_PRICES.1);
        Self { config: problem.config, progress, caution }
    }

    /// In slots.
    pub fn temperature(&self) -> f64 {
        cool(self.config.temperature_start, self.config.temperature_end, self.progress)
    }

    /// In slots.
    pub fn conflict_price(&self) -> f64 {
        cool(self.config.conflict_price_start, self.config.conflict_price_end, self.progress)
    }

    /// What a fiber weighs that a link has no room for, in mean fibers.
    pub fn ceiling_weight(&self) -> f64 {
        cool(4.0, 32.0, self.progress)
    }

    /// In slots.
    pub fn drain_price(&self) -> f64 {
        self.config.drain_price * (1.0 - self.config.drain_fade * self.progress)
    }

    /// In rounds.
    pub fn patience(&self) -> f64 {
        self.config.patience * self.config.patience_growth.powf(self.progress) * self.caution
    }

    /// That at the start of a cooling.
    pub fn first_patience(&self) -> f64 {
        self.config.patience * self.caution
    }

    /// The conflicts for each link below which fibers are closed.
    pub fn close_target(&self) -> f64 {
        self.config.close_target * self.left().powf(self.config.close_cooling)
    }

    /// The share of the first conflicts that may stand on top of that.
    pub fn tolerance(&self) -> f64 {
        self.config.tolerance * self.left().powf(self.config.tolerance_cooling)
    }

    fn left(&self) -> f64 {
        (1.0 - self.progress / FINISH).max(0.0)
    }
}
