//! The price of load on a link when channels are ignored.
//!
//! Cost is a staircase in load, one step for each fiber. The curve is the slope of that staircase
//! with its steps rounded off. Wide steps give a convex problem; as they narrow, each link's load
//! comes to rest just under a whole number of fibers.

use crate::model::config::Config;
use crate::solving::search::budget::cool;

/// How far past a full fiber the price stays high, in fibers. This is what empties a thinly used
/// fiber.
const AFTER: f32 = 0.6;
/// The table covers loads from this many fibers under the capacity to as many over, and
/// repeats from there.
const SPAN: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Curve {
    channels: usize,
    /// A factor on the load, and fibers on top of it: room for the channels to fit.
    stretch: f32,
    spare: f32,
    /// The width of a step before the load that fills a fiber, in fibers.
    before: f32,
    /// In slots, by load.
    slopes: Vec<f32>,
}

impl Curve {
    pub fn new(channels: usize, config: &Config, unevenness: f64, progress: f64) -> Self {
        // Where prices differ, the negotiation buys a cheap fiber sooner than it closes a dear one.
        let margin = config.sketch_stretch * 0.5f64.powf(unevenness);
        let (stretch, spare) = (1.0 + margin as f32, config.sketch_spare as f32);
        let before =
            cool(config.sketch_softness_start, config.sketch_softness_end, progress) as f32;
        let step = |over: f32| {
            (if over < 0.0 { over / before } else { -over / AFTER }).exp() / (before + AFTER)
        };
        let slopes = (0..(2 * SPAN + 1) * channels).map(|load| {
            let over = (load as f32 + 0.5) / channels as f32 + spare - SPAN as f32;
            (0..3 * SPAN).map(|fiber| step(over - fiber as f32)).sum()
        });
        Self { stretch, channels, spare, before, slopes: slopes.collect() }
    }

    /// The fibers that `load` fills, the spare included.
    #[inline]
    pub fn fill(&self, load: u32) -> f32 {
        load as f32 * self.stretch / self.channels as f32 + self.spare
    }

    /// The most load that fills less than `fibers`.
    pub fn room(&self, fibers: usize) -> u32 {
        let filling = (fibers as f32 - self.spare) * self.channels as f32 / self.stretch;
        (filling.ceil() as u32).saturating_sub(1)
    }

    /// What one more path costs, in slots, on a link whose first `capacity` fibers are paid for.
    #[inline]
    pub fn slope(&self, load: u32, capacity: u32) -> f32 {
        let position = ((load as f32 * self.stretch) as usize + SPAN * self.channels)
            .saturating_sub(capacity as usize * self.channels);
        let repeated = || &self.slopes[2 * SPAN * self.channels + position % self.channels];
        *self.slopes.get(position).unwrap_or_else(repeated)
    }

    /// How much of fiber number `level` is paid for by `load`, from 0 to 1.
    pub fn paid(&self, load: u32, level: u16) -> f32 {
        let (over, width) = (self.fill(load) + 1.0 - f32::from(level), self.before + AFTER);
        match over < 0.0 {
            true => self.before / width * (over / self.before).exp(),
            false => 1.0 - AFTER / width * (-over / AFTER).exp(),
        }
    }
}
