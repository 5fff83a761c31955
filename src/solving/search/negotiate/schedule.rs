//! Everything that changes along a cooling.
//!
//! Early, conflicts are cheap and many, and fibers are bought and closed freely: the layout is
//! fluid. Late, conflicts are dear and few, and a link must wait long for a fiber.

use crate::model::config::Config;
use crate::solving::search::Problem;
use crate::solving::search::budget::cool;

/// The progress at which no conflict is wanted any more. The rest is for the last ones.
const FINISH: f64 = 0.985;
/// Where prices differ fully, paths need longer to find the cheap place for a fiber, so the number
/// of conflicts falls as a power of the time that is this much higher.
const UNEVEN_COOLING: f64 = 1.25;

pub(super) struct Schedule<'a> {
    pub config: &'a Config,
    /// From 0 to 1.
    pub progress: f64,
    /// From 0 to 1, as is `haste`.
    unevenness: f64,
    haste: f64,
}

impl<'a> Schedule<'a> {
    pub fn new(problem: &Problem<'a>, progress: f64) -> Self {
        Self { config: problem.config, progress, unevenness: problem.unevenness(), haste: 0.0 }
    }

    /// A run with time for few rounds must push paths out of conflict harder in each.
    pub fn hurried(self, haste: f64) -> Self {
        Self { haste, ..self }
    }

    /// On the step by which penalties rise.
    pub fn penalty_factor(&self) -> f64 {
        self.config.hurried_factor.powf(self.haste)
    }

    /// In slots.
    pub fn temperature(&self) -> f64 {
        cool(self.config.temperature_start, self.config.temperature_end, self.progress)
    }

    /// In slots.
    pub fn conflict_price(&self) -> f64 {
        let Config { conflict_price_start: start, conflict_price_end: end, .. } = *self.config;
        cool((start * self.penalty_factor()).min(start.max(end)), end, self.progress)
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
        self.first_patience() * self.config.patience_growth.powf(self.progress)
    }

    /// That at the start of a cooling.
    pub fn first_patience(&self) -> f64 {
        self.config.patience * (1.0 + (self.config.uneven_patience - 1.0) * self.unevenness)
    }

    /// The conflicts for each link below which fibers are closed.
    pub fn close_target(&self) -> f64 {
        self.config.close_target
            * self.left().powf(self.config.close_cooling * UNEVEN_COOLING.powf(self.unevenness))
    }

    /// The share of the first conflicts that may stand on top of that.
    pub fn tolerance(&self) -> f64 {
        self.config.tolerance * self.left().powf(self.config.tolerance_cooling)
    }

    fn left(&self) -> f64 {
        (1.0 - self.progress / FINISH).max(0.0)
    }
}
