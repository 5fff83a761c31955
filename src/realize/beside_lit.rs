//! The fibers of a link where some channels are lit, by paths that may not move.
//!
//! König's theorem does not hold there: two paths of one service may find their channels free on
//! the same fiber alone. So each service is matched with the fibers in turn, the widest first. One
//! that finds too few goes first in the next try.

use std::cmp::Reverse;

use crate::network::{LinkId, Network};

const TRIES: usize = 8;
const NONE: u32 = u32::MAX;

/// The link's own fibers come first, in the order of its edges.
#[derive(Clone)]
pub(crate) struct LitFibers {
    channels: usize,
    /// By fiber, then by channel.
    is_taken: Vec<bool>,
    /// For each channel, a fiber below which none is free.
    first_free: Vec<u32>,
}

impl LitFibers {
    /// With dark fibers after the link's own, if `count` is more.
    pub fn new(network: &Network, link: LinkId, channels: usize, count: usize) -> Self {
        let lit = network.link(link).edges.iter().map(|&edge| network.lit_channels(edge));
        Self::lit_by(&lit.collect::<Vec<_>>(), channels, count)
    }

    pub fn lit_by(lit: &[&[u16]], channels: usize, count: usize) -> Self {
        let mut is_taken = vec![false; lit.len().max(count) * channels];
        for (row, lit) in is_taken.chunks_mut(channels).zip(lit) {
            lit.iter().for_each(|&channel| row[usize::from(channel)] = true);
        }
        Self { channels, is_taken, first_free: vec![0; channels] }
    }

    /// Does what `Coloring::color` does.
    pub fn color(mut self, pairs: &[(u32, u32)]) -> (usize, Vec<u32>) {
        let mut loads = vec![0; self.channels];
        let lit = (0..self.is_taken.len()).filter(|&slot| self.is_taken[slot]);
        lit.for_each(|slot| loads[slot % self.channels] += 1);
        pairs.iter().for_each(|&(_, channel)| loads[channel as usize] += 1);
        let paths: Vec<usize> = (0..pairs.len()).collect();
        let mut services: Vec<_> = paths.chunk_by(|&a, &b| pairs[a].0 == pairs[b].0).collect();
        services.sort_by_key(|paths| Reverse(paths.len()));
        let widest = services.first().map_or(0, |paths| paths.len());
        let least = loads.into_iter().fold(self.count().max(widest), usize::max);
        self.is_taken.resize(least * self.channels, false);

        let mut best = (usize::MAX, Vec::new());
        for _ in 0..TRIES {
            let (mut fibers, mut colors, mut first_stuck) =
                (self.clone(), vec![0; pairs.len()], None);
            for (turn, paths) in services.iter().enumerate() {
                let channels: Vec<_> = paths.iter().map(|&path| pairs[path].1 as usize).collect();
                paths
                    .iter()
                    .zip(fibers.take(&channels))
                    .for_each(|(&path, color)| colors[path] = color);
                first_stuck = first_stuck.or((fibers.count() > least).then_some(turn));
            }
            if fibers.count() < best.0 {
                best = (fibers.count(), colors);
            }
            let Some(turn @ 1..) = first_stuck else { break };
            services[..=turn].rotate_right(1);
        }
        best
    }

    /// The channels in which one more path finds no fiber, beside `siblings` in these channels.
    pub fn shut_beside(&mut self, siblings: &[usize]) -> impl Iterator<Item = usize> {
        let mut colors = vec![NONE; siblings.len()];
        (0..siblings.len())
            .for_each(|path| _ = self.augment(path, siblings, &mut colors, &mut Vec::new()));
        let can_be_had = |&fiber: &u32| {
            let holder = colors.iter().position(|&held| held == fiber);
            holder.is_none_or(|path| {
                self.augment(path, siblings, &mut colors.clone(), &mut vec![fiber])
            })
        };
        let spare: Vec<_> = (0..self.count() as u32).filter(can_be_had).collect();
        (0..self.channels)
            .filter(move |&channel| spare.iter().all(|&fiber| self.is_taken(fiber, channel)))
    }

    fn count(&self) -> usize {
        self.is_taken.len() / self.channels
    }

    fn is_taken(&self, fiber: u32, channel: usize) -> bool {
        self.is_taken.get(fiber as usize * self.channels + channel) == Some(&true)
    }

    /// A different fiber for each of `channels`, with new ones where none is left.
    fn take(&mut self, channels: &[usize]) -> Vec<u32> {
        let mut colors = vec![NONE; channels.len()];
        for path in 0..channels.len() {
            if !self.augment(path, channels, &mut colors, &mut Vec::new()) {
                colors[path] = self.count() as u32;
                self.is_taken.resize(self.is_taken.len() + self.channels, false);
            }
        }
        for (&color, &channel) in colors.iter().zip(channels) {
            self.is_taken[color as usize * self.channels + channel] = true;
            while self.is_taken(self.first_free[channel], channel) {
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
        for color in self.first_free[channel]..self.count() as u32 {
            if self.is_taken(color, channel) || tried.contains(&color) {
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

    fn color(lit: &[&[u16]], pairs: &[(u32, u32)]) -> (usize, Vec<u32>) {
        LitFibers::lit_by(lit, 4, 0).color(pairs)
    }

    #[test]
    fn a_sibling_gives_way_and_a_fiber_is_added_only_if_none_can() {
        // Channel 1 is free on the first fiber alone.
        assert_eq!(color(&[&[], &[1]], &[(0, 0), (0, 1)]), (2, vec![1, 0]));
        assert_eq!(color(&[&[], &[0, 1]], &[(0, 0), (0, 1)]), (3, vec![0, 2]));
        // A lone path leaves the choice to a wider service.
        assert_eq!(color(&[&[1], &[]], &[(0, 0), (1, 0), (1, 1)]), (2, vec![1, 0, 1]));
    }

    #[test]
    fn the_service_with_less_choice_goes_first() {
        let pairs = [(0, 0), (0, 1), (1, 0), (1, 2)];
        assert_eq!(color(&[&[], &[2]], &pairs), (2, vec![0, 1, 1, 0]));
        assert_eq!(color(&[&[2], &[]], &pairs).0, 2);
        assert_eq!(color(&[&[], &[2]], &[(0, 1), (0, 0), (1, 0), (1, 2)]).0, 2);
    }

    #[test]
    fn a_channel_is_shut_if_a_sibling_needs_its_only_fiber() {
        let shut = |sibling| {
            let mut fibers = LitFibers::lit_by(&[&[3], &[0, 1]], 4, 2);
            fibers.shut_beside(&[sibling]).collect::<Vec<_>>()
        };
        assert_eq!(shut(0), [0, 1]);
        assert!(shut(2).is_empty());
        assert_eq!(shut(3), [3]);
    }
}
