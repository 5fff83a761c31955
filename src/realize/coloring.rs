//! The fibers of one link, by bipartite edge coloring.
//!
//! Each path on the link is an edge between its service and its channel, and a color is a fiber.
//! By König's theorem the largest degree is enough colors.

use std::ops::Range;

const NONE: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Coloring {
    channel_count: usize,
    color_count: usize,
    /// For each path: its channel, and the paths of its service.
    paths: Vec<(usize, Range<usize>)>,
    colors: Vec<u32>,
    /// The path that holds each color of each channel.
    holders: Vec<u32>,
    /// For each channel, a color below which none is free.
    first_free: Vec<usize>,
}

impl Coloring {
    pub fn new(channel_count: usize) -> Self {
        let (paths, colors, holders, first_free) = Default::default();
        Self { channel_count, color_count: 0, paths, colors, holders, first_free }
    }

    /// Colors `(service, channel)` pairs, given in the order of their services. Returns the number
    /// of colors and the color of each pair. Low colors are used most.
    pub fn color(&mut self, pairs: impl Iterator<Item = (usize, usize)>) -> (usize, &[u32]) {
        self.start(&pairs.collect::<Vec<_>>());
        for path in 0..self.paths.len() {
            let channel = self.paths[path].0;
            let free_at_channel =
                |this: &Self, color| this.holders[this.slot(channel, color)] == NONE;
            while !free_at_channel(self, self.first_free[channel]) {
                self.first_free[channel] += 1;
            }
            let first_free = self.first_free[channel];
            let free_at_service = |color: &usize| self.sibling_with(path, *color).is_none();
            let mut shared = (first_free..self.color_count).filter(free_at_service);
            let color = shared.find(|&color| free_at_channel(self, color)).unwrap_or_else(|| {
                let color =
                    (0..).find(|&color| self.sibling_with(path, color).is_none()).unwrap_or(0);
                self.swap_along_trail(channel, color, first_free);
                color
            });
            self.paint(path, color);
        }
        (self.color_count, &self.colors)
    }

    fn start(&mut self, pairs: &[(usize, usize)]) {
        let mut degrees = vec![0; self.channel_count];
        self.paths.clear();
        self.color_count = 0;
        for service in pairs.chunk_by(|a, b| a.0 == b.0) {
            let siblings = self.paths.len()..self.paths.len() + service.len();
            for &(_, channel) in service {
                degrees[channel] += 1;
                self.color_count = self.color_count.max(degrees[channel]).max(service.len());
                self.paths.push((channel, siblings.clone()));
            }
        }
        self.colors = vec![NONE; pairs.len()];
        self.holders = vec![NONE; self.channel_count * self.color_count];
        degrees.fill(0);
        self.first_free = degrees;
    }

    /// Frees `taken` at `channel` by swapping it with `free` along their alternating trail.
    fn swap_along_trail(&mut self, mut channel: usize, taken: usize, free: usize) {
        let mut trail = Vec::new();
        while self.holders[self.slot(channel, taken)] != NONE {
            let holder = self.holders[self.slot(channel, taken)];
            trail.push((holder as usize, free));
            let Some(sibling) = self.sibling_with(holder as usize, free) else { break };
            trail.push((sibling, taken));
            channel = self.paths[sibling].0;
        }
        for &(path, _) in &trail {
            let (channel, color) = (self.paths[path].0, self.colors[path] as usize);
            let slot = self.slot(channel, color);
            self.holders[slot] = NONE;
            self.first_free[channel] = self.first_free[channel].min(color);
        }
        for (path, color) in trail {
            self.paint(path, color);
        }
    }

    fn paint(&mut self, path: usize, color: usize) {
        let slot = self.slot(self.paths[path].0, color);
        self.holders[slot] = path as u32;
        self.colors[path] = color as u32;
    }

    fn sibling_with(&self, path: usize, color: usize) -> Option<usize> {
        self.paths[path].1.clone().find(|&sibling| self.colors[sibling] == color as u32)
    }

    fn slot(&self, channel: usize, color: usize) -> usize {
        channel * self.color_count + color
    }
}

#[cfg(test)]
mod tests {
    use fxhash::FxHashSet;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_largest_degree_is_enough_colors() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..500 {
            let (services, channels) = (rng.random_range(1..8), rng.random_range(1..8));
            let mut pairs: Vec<_> = (0..rng.random_range(1..60))
                .map(|_| (rng.random_range(0..services), rng.random_range(0..channels)))
                .collect();
            pairs.sort_by_key(|pair| pair.0);
            let mut coloring = Coloring::new(channels);
            let (count, colors) = coloring.color(pairs.iter().copied());

            let degree = |a: &(usize, usize)| {
                let at_service = pairs.iter().filter(|b| a.0 == b.0).count();
                at_service.max(pairs.iter().filter(|b| a.1 == b.1).count())
            };
            assert_eq!(Some(count), pairs.iter().map(degree).max());
            let mut taken = FxHashSet::default();
            for (&(service, channel), &color) in pairs.iter().zip(colors) {
                assert!((color as usize) < count);
                assert!(taken.insert(("service", service, color)));
                assert!(taken.insert(("channel", channel, color)));
            }
        }
    }
}
