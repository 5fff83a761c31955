//! The annealing rule. Each channel starts with Gumbel noise, so the cheapest noisy route is a
//! Boltzmann draw among the channels' best routes: a dearer route is accepted the more readily,
//! the higher the temperature is against the prices.

use rand::RngExt;

use super::Rng;

/// Draws that the rows of noise are cut from.
const POOL: usize = 8192;

#[derive(Debug)]
pub(super) struct Heat {
    channels: usize,
    unit_noise: Vec<f32>,
    noise: Vec<u32>,
}

impl Heat {
    pub fn new(channels: usize, rng: &mut Rng) -> Self {
        let gumbel = |uniform: f32| (-uniform.ln()).ln();
        let lowest = gumbel(0.999);
        let draws = (0..POOL + channels).map(|_| gumbel(rng.random_range(1e-6..0.999)) - lowest);
        Self { channels, unit_noise: draws.collect(), noise: vec![0; POOL + channels] }
    }

    /// `temperature` is in units of price.
    pub fn set(&mut self, temperature: f64) {
        for (noise, unit) in self.noise.iter_mut().zip(&self.unit_noise) {
            *noise = (unit * temperature as f32) as u32;
        }
    }

    /// Noise for each channel.
    pub fn draw(&self, rng: &mut Rng) -> &[u32] {
        &self.noise[rng.random_range(0..POOL)..][..self.channels]
    }
}
