//! The annealing rule. Each channel starts with Gumbel noise, so the cheapest noisy route is a
//! Boltzmann draw among the channels' best routes: a dearer route is accepted the more readily,
//! the higher the temperature is against the prices.

use rand::RngExt;

use super::Rng;
use super::problem::Problem;

/// Draws that the rows of noise are cut from.
const POOL: usize = 8192;

#[derive(Debug)]
pub(super) struct Heat {
    channels: usize,
    /// In slots for each channel of a path.
    misalignment_price: f64,
    unit_noise: Vec<f32>,
    /// By bandwidth. Empty for one that no path has.
    noise: Vec<Vec<u32>>,
}

impl Heat {
    pub fn new(problem: &Problem<'_>, rng: &mut Rng) -> Self {
        let (gumbel, channels) = (|uniform: f32| (-uniform.ln()).ln(), problem.channels());
        let lowest = gumbel(0.999);
        let draws = (0..POOL + channels).map(|_| gumbel(rng.random_range(1e-6..0.999)) - lowest);
        let mut noise = vec![Vec::new(); channels + 1];
        problem.services().for_each(|one| noise[problem.bandwidth(one)].resize(POOL + channels, 0));
        let misalignment_price = problem.config.misalignment_price;
        Self { channels, misalignment_price, unit_noise: draws.collect(), noise }
    }

    /// `temperature` is in slots, and a `slot` in units of price.
    pub fn set(&mut self, temperature: f64, slot: f64) {
        for (bandwidth, pool) in self.noise.iter_mut().enumerate() {
            let scale = slot * bandwidth as f64;
            for (channel, (noise, unit)) in pool.iter_mut().zip(&self.unit_noise).enumerate() {
                let misalignment =
                    if channel % bandwidth == 0 { 0.0 } else { self.misalignment_price };
                *noise =
                    (unit * (scale * temperature) as f32) as u32 + (scale * misalignment) as u32;
            }
        }
    }

    /// What a path of this `bandwidth` pays for starting in each channel.
    pub fn draw(&self, bandwidth: usize, rng: &mut Rng) -> &[u32] {
        let first = rng.random_range(0..POOL);
        &self.noise[bandwidth][first - first % bandwidth..][..self.channels]
    }
}
