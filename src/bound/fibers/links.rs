//! The state of the linear program on each link, and the steps that couple flows and cuts.
//!
//! This is the alternating direction method of multipliers: the cuts and the flows each keep their
//! own view of the fibers, and a link's price moves until the two agree.

use super::backbone::Backbone;
use super::prices::FiberPrices;

/// A link that is cheaper than this, in average fibers, is still as stiff.
const LEAST_STIFF_COST: f64 = 0.1;

/// Loads are counted in fibers: P paths make 1.
pub(super) struct Links {
    pub length: Vec<f64>,
    pub floor: Vec<f64>,
    pub load: Vec<f64>,
    /// The fibers that the cuts ask for, at least the floor.
    pub fibers: Vec<f64>,
    /// The multiplier of `load <= fibers`.
    pub price: Vec<f64>,
    /// The multipliers of all the cuts through the link, summed.
    pub cut_price: Vec<f64>,
    /// How far the price moves for each fiber of overload.
    pub stiffness: Vec<f64>,
    previous_price: Vec<f64>,
}

impl Links {
    pub fn new(backbone: &Backbone, prices: &FiberPrices) -> Self {
        let length = prices.relative();
        let floor: Vec<f64> = backbone.floors.iter().copied().map(f64::from).collect();
        Self {
            load: vec![0.0; length.len()],
            cut_price: vec![0.0; length.len()],
            fibers: floor.clone(),
            price: length.clone(),
            previous_price: length.clone(),
            stiffness: vec![1.0; length.len()],
            length,
            floor,
        }
    }

    pub fn count(&self) -> usize {
        self.length.len()
    }

    pub fn set_stiffness(&mut self, per_length: f64) {
        for (stiffness, length) in self.stiffness.iter_mut().zip(&self.length) {
            *stiffness = per_length * length.max(LEAST_STIFF_COST);
        }
    }

    /// The fibers that carry the present load and meet the cuts as well as `fibers` does.
    pub fn sufficient(&self) -> Vec<f64> {
        self.fibers.iter().zip(&self.load).map(|(fibers, load)| fibers.max(*load)).collect()
    }

    /// What `fibers` would cost beyond the floors.
    pub fn added(&self, fibers: &[f64]) -> f64 {
        (0..self.count()).map(|link| self.length[link] * (fibers[link] - self.floor[link])).sum()
    }

    /// The fibers that each link would have at the present prices, if it had no floor.
    pub fn wanted(&self) -> Vec<f64> {
        let wanted = |link: usize| {
            let price = 2.0 * self.price[link] - self.previous_price[link];
            let profit = price + self.cut_price[link] - self.length[link];
            self.fibers[link] + profit / self.stiffness[link]
        };
        (0..self.count()).map(wanted).collect()
    }

    pub fn set_fibers(&mut self, wanted: &[f64]) {
        for (link, wanted) in wanted.iter().enumerate() {
            self.fibers[link] = wanted.max(self.floor[link]);
        }
    }

    /// The price that each link would have at its present load, if it could be negative.
    pub fn pressures(&self) -> Vec<f64> {
        let overload = |link: usize| self.load[link] - self.fibers[link];
        (0..self.count()).map(|l| self.price[l] + self.stiffness[l] * overload(l)).collect()
    }

    pub fn set_prices(&mut self, pressures: &[f64]) {
        std::mem::swap(&mut self.price, &mut self.previous_price);
        for (price, pressure) in self.price.iter_mut().zip(pressures) {
            *price = pressure.max(0.0);
        }
    }
}
