//! The fibers of one link, by bipartite edge coloring.
//!
//! Each path on the link is an edge between its service and its channel, and a color is a fiber.
//! By König's theorem the largest degree is enough colors.

const NONE: u32 = u32::MAX;
/// Colors in a word of a bit set.
const WORD: usize = u64::BITS as usize;

#[derive(Debug, Default)]
pub(crate) struct Coloring {
    channel_count: usize,
    color_count: usize,
    /// The service and the channel of each path.
    paths: Vec<(u32, u32)>,
    colors: Vec<u32>,
    /// The colors taken at each channel, as a bit set, and the path that holds each.
    taken: Vec<u64>,
    holders: Vec<u32>,
    /// For each channel, a word of `taken` below which all are full.
    first_open: Vec<usize>,
    /// The colors of the service being colored, as a bit set.
    of_siblings: Vec<u64>,
}

impl Coloring {
    pub fn new(channel_count: usize) -> Self {
        Self { channel_count, ..Self::default() }
    }

    /// Colors `(service, channel)` pairs, given in the order of their services. Returns the number
    /// of colors and the color of each pair. Low colors are used most.
    pub fn color(&mut self, pairs: impl Iterator<Item = (u32, u32)>) -> (usize, &[u32]) {
        self.start(pairs);
        let mut first_sibling = 0;
        for path in 0..self.paths.len() {
            if self.paths[path].0 != self.paths[first_sibling].0 {
                self.forget_siblings(first_sibling..path);
                first_sibling = path;
            }
            let color = self.free_at_both(self.channel(path)).unwrap_or_else(|| {
                // The trail starts with a color that the service lacks, so it never reaches it.
                let color = first_clear(0, self.of_siblings.iter().copied());
                self.swap_along_trail(self.channel(path), color);
                color
            });
            self.paint(path, color);
            self.of_siblings[color / WORD] |= 1 << (color % WORD);
        }
        (self.color_count, &self.colors)
    }

    fn start(&mut self, pairs: impl Iterator<Item = (u32, u32)>) {
        self.paths.clear();
        self.paths.extend(pairs);
        let mut degrees = vec![0; self.channel_count];
        let (mut last, mut width, mut widest) = (NONE, 0, 0);
        for &(service, channel) in &self.paths {
            degrees[channel as usize] += 1;
            width = 1 + width * usize::from(service == last);
            (last, widest) = (service, widest.max(width));
        }
        self.color_count = degrees.into_iter().fold(widest, usize::max);
        let words = self.color_count.div_ceil(WORD);
        self.colors = vec![NONE; self.paths.len()];
        self.taken = vec![0; self.channel_count * words];
        self.holders = vec![NONE; self.channel_count * self.color_count];
        self.first_open = vec![0; self.channel_count];
        self.of_siblings = vec![0; words];
    }

    fn forget_siblings(&mut self, paths: std::ops::Range<usize>) {
        self.colors[paths].iter().for_each(|&color| self.of_siblings[color as usize / WORD] = 0);
    }

    /// The lowest color that neither `channel` nor the service being colored has.
    fn free_at_both(&mut self, channel: usize) -> Option<usize> {
        while self.taken_at(channel)[self.first_open[channel]] == u64::MAX {
            self.first_open[channel] += 1;
        }
        let first = self.first_open[channel];
        let words = self.taken_at(channel)[first..].iter().zip(&self.of_siblings[first..]);
        Some(first_clear(first, words.map(|(a, b)| a | b))).filter(|&free| free < self.color_count)
    }

    /// Frees `taken` at `channel` by swapping it with a free color along their alternating trail.
    #[cold]
    fn swap_along_trail(&mut self, mut channel: usize, taken: usize) {
        let free = first_clear(0, self.taken_at(channel).iter().copied());
        let mut trail = Vec::new();
        while self.holders[self.slot(channel, taken)] != NONE {
            let holder = self.holders[self.slot(channel, taken)] as usize;
            trail.push((holder, free));
            let Some(sibling) = self.sibling_with(holder, free) else { break };
            trail.push((sibling, taken));
            channel = self.channel(sibling);
        }
        trail.iter().for_each(|&(path, _)| self.strip(path));
        trail.into_iter().for_each(|(path, color)| self.paint(path, color));
    }

    fn paint(&mut self, path: usize, color: usize) {
        self.colors[path] = color as u32;
        self.hand_over(self.channel(path), color, path as u32);
    }

    fn strip(&mut self, path: usize) {
        let (channel, color) = (self.channel(path), self.colors[path] as usize);
        self.first_open[channel] = self.first_open[channel].min(color / WORD);
        self.hand_over(channel, color, NONE);
    }

    /// Gives a free color to `holder`, or a taken one to [`NONE`].
    fn hand_over(&mut self, channel: usize, color: usize, holder: u32) {
        let slot = self.slot(channel, color);
        self.holders[slot] = holder;
        self.taken[channel * self.of_siblings.len() + color / WORD] ^= 1 << (color % WORD);
    }

    fn sibling_with(&self, path: usize, color: usize) -> Option<usize> {
        let is_sibling = |other: &usize| self.paths[*other].0 == self.paths[path].0;
        let before = (0..path).rev().take_while(is_sibling);
        let mut siblings = before.chain((path..self.paths.len()).take_while(is_sibling));
        siblings.find(|&sibling| self.colors[sibling] == color as u32)
    }

    fn taken_at(&self, channel: usize) -> &[u64] {
        &self.taken[channel * self.of_siblings.len()..][..self.of_siblings.len()]
    }

    fn channel(&self, path: usize) -> usize {
        self.paths[path].1 as usize
    }

    fn slot(&self, channel: usize, color: usize) -> usize {
        channel * self.color_count + color
    }
}

/// The lowest color that is not in a bit set, given its `words` from number `first` on.
fn first_clear(first: usize, words: impl Iterator<Item = u64>) -> usize {
    let open = (first..).zip(words).find(|&(_, word)| word != u64::MAX);
    open.map_or(usize::MAX, |(number, word)| number * WORD + word.trailing_ones() as usize)
}

#[cfg(test)]
mod tests {
    use fxhash::FxHashSet;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_largest_degree_is_enough_colors() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        // The larger graphs need several words of colors.
        for most_paths in [60; 500].into_iter().chain([600; 40]) {
            let (services, channels) = (rng.random_range(1..8), rng.random_range(1..8));
            let mut pairs: Vec<(u32, u32)> = (0..rng.random_range(1..most_paths))
                .map(|_| (rng.random_range(0..services), rng.random_range(0..channels)))
                .collect();
            pairs.sort_by_key(|pair| pair.0);
            let mut coloring = Coloring::new(channels as usize);
            let (count, colors) = coloring.color(pairs.iter().copied());

            let degree = |a: &(u32, u32)| {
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
