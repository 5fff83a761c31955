//! The fibers of a link where some channels are lit, by paths that may not move.
//!
//! König's theorem does not hold there: two paths of one service may find their channels free on
//! the same fiber alone. So each service is matched with the fibers in turn, the widest first.

use std::cmp::Reverse;

use fxhash::FxHashSet;

/// Does what `Coloring::color` does. The first colors are fibers that have these channels `lit`.
pub(super) fn color_beside_lit(
    lit: &[&[u16]],
    channels: usize,
    pairs: &[(usize, usize)],
) -> (usize, Vec<u32>) {
    let slots = (0..).zip(lit).flat_map(|(color, lit)| lit.iter().map(move |&c| (color, c.into())));
    let mut fibers =
        Fibers { count: lit.len() as u32, taken: slots.collect(), first_free: vec![0; channels] };
    let mut loads = vec![0; channels];
    let all_channels =
        fibers.taken.iter().map(|slot| slot.1).chain(pairs.iter().map(|pair| pair.1));
    all_channels.for_each(|channel| loads[channel] += 1);
    fibers.count = loads.into_iter().fold(fibers.count, u32::max);

    let mut colors = vec![0; pairs.len()];
    let paths: Vec<usize> = (0..pairs.len()).collect();
    let mut services: Vec<_> = paths.chunk_by(|&a, &b| pairs[a].0 == pairs[b].0).collect();
    services.sort_by_key(|paths| Reverse(paths.len()));
    for paths in services {
        let channels: Vec<usize> = paths.iter().map(|&path| pairs[path].1).collect();
        for (&path, color) in paths.iter().zip(fibers.take(&channels)) {
            colors[path] = color;
        }
    }
    (fibers.count as usize, colors)
}

struct Fibers {
    count: u32,
    /// Colors and channels.
    taken: FxHashSet<(u32, usize)>,
    /// For each channel, a color below which none is free.
    first_free: Vec<u32>,
}

impl Fibers {
    /// A different fiber for each of `channels`, with new ones where none is left.
    fn take(&mut self, channels: &[usize]) -> Vec<u32> {
        let mut colors = Vec::new();
        for path in 0..channels.len() {
            colors.push(u32::MAX);
            if !self.augment(path, channels, &mut colors, &mut Vec::new()) {
                colors[path] = self.count;
                self.count += 1;
            }
        }
        for (&color, &channel) in colors.iter().zip(channels) {
            self.taken.insert((color, channel));
            while self.taken.contains(&(self.first_free[channel], channel)) {
                self.first_free[channel] += 1;
            }
        }
        colors
    }

    /// Kuhn's step: finds `path` a fiber, if need be one that a sibling can give up.
    fn augment(
        &self,
        path: usize,
        channels: &[usize],
        colors: &mut [u32],
        tried: &mut Vec<u32>,
    ) -> bool {
        let channel = channels[path];
        for color in self.first_free[channel]..self.count {
            if self.taken.contains(&(color, channel)) || tried.contains(&color) {
                continue;
            }
            tried.push(color);
            let sibling = colors.iter().position(|&held| held == color);
            if sibling.is_none_or(|sibling| self.augment(sibling, channels, colors, tried)) {
                colors[path] = color;
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sibling_gives_way_and_a_fiber_is_added_only_if_none_can() {
        // Channel 1 is free on the first fiber alone.
        assert_eq!(color_beside_lit(&[&[], &[1]], 3, &[(0, 0), (0, 1)]), (2, vec![1, 0]));
        assert_eq!(color_beside_lit(&[&[], &[0, 1]], 3, &[(0, 0), (0, 1)]), (3, vec![0, 2]));
        // A lone path leaves the choice to a wider service.
        let pairs = [(0, 0), (1, 0), (1, 1)];
        assert_eq!(color_beside_lit(&[&[1], &[]], 3, &pairs), (2, vec![1, 0, 1]));
    }
}
