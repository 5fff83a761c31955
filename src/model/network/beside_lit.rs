//! The fibers of a link where some channels are lit, by paths that may not move.
//!
//! König's theorem does not hold there: two paths of one service may find their channels free on
//! the same fiber alone. So each service is matched with the fibers in turn, the widest first. One
//! that finds too few goes first in the next try.

use std::cmp::Reverse;

use crate::model::network::{LinkId, Network};

const MOST_TRIES: usize = 8;
/// A link with many paths gets fewer tries, so that a huge plan is made on time.
const PATHS_IN_ALL_TRIES: usize = 2048;
const NONE: u32 = u32::MAX;
/// Fibers in a word of a bit set.
const WORD: usize = u64::BITS as usize;

/// The link's own fibers come first, in the order of its edges.
#[derive(Clone)]
pub(crate) struct LitFibers {
    channels: usize,
    count: usize,
    /// By word of fibers, then by channel: the fibers on which it is free.
    free: Vec<u64>,
    /// For each channel, a word below which no fiber is free.
    first_open: Vec<usize>,
}

/// The fibers of one service's paths.
#[derive(Clone, Default)]
struct Matching {
    /// By path.
    channels: Vec<usize>,
    colors: Vec<u32>,
    /// The fibers that the search at hand has asked a sibling for.
    tried: Vec<u32>,
}

impl LitFibers {
    /// With dark fibers after the link's own, if `count` is more.
    pub fn new(network: &Network, link: LinkId, channels: usize, count: usize) -> Self {
        let lit = network.link(link).edges.iter().map(|&edge| network.lit_channels(edge));
        Self::lit_by(&lit.collect::<Vec<_>>(), channels, count)
    }

    fn lit_by(lit: &[&[u16]], channels: usize, count: usize) -> Self {
        let mut fibers =
            Self { channels, count: 0, free: Vec::new(), first_open: vec![0; channels] };
        fibers.grow_to(lit.len().max(count));
        for (fiber, lit) in (0..).zip(lit) {
            lit.iter().for_each(|&channel| fibers.light(fiber, channel.into()));
        }
        fibers
    }

    /// Does what `Coloring::color` does.
    pub fn color(mut self, pairs: &[(u32, u32)]) -> (usize, Vec<u32>) {
        let lit = |channel| self.count - self.free_in(channel).count();
        let mut loads: Vec<_> = (0..self.channels).map(lit).collect();
        pairs.iter().for_each(|&(_, channel)| loads[channel as usize] += 1);
        let mut end = 0;
        let mut services = Vec::from_iter(pairs.chunk_by(|a, b| a.0 == b.0).map(|paths| {
            end += paths.len();
            end - paths.len()..end
        }));
        services.sort_by_key(|paths| Reverse(paths.len()));
        let widest = services.first().map_or(0, |paths| paths.len());
        let least = loads.into_iter().fold(self.count.max(widest), usize::max);
        self.grow_to(least);

        let (mut best, mut matching) = ((usize::MAX, Vec::new()), Matching::default());
        for _ in 0..(PATHS_IN_ALL_TRIES / pairs.len().max(1)).clamp(1, MOST_TRIES) {
            let (mut fibers, mut colors, mut first_stuck) =
                (self.clone(), vec![0; pairs.len()], None);
            for (turn, paths) in services.iter().enumerate() {
                matching.start(pairs[paths.clone()].iter().map(|&(_, channel)| channel as usize));
                fibers.take(&mut matching);
                colors[paths.clone()].copy_from_slice(&matching.colors);
                first_stuck = first_stuck.or((fibers.count > least).then_some(turn));
            }
            if fibers.count < best.0 {
                best = (fibers.count, colors);
            }
            let Some(turn @ 1..) = first_stuck else { break };
            services[..=turn].rotate_right(1);
        }
        best
    }

    /// The channels in which one more path finds no fiber, beside `siblings` in these channels.
    pub fn shut_beside(&self, siblings: &[usize]) -> impl Iterator<Item = usize> {
        let mut matching = Matching::default();
        matching.start(siblings.iter().copied());
        (0..siblings.len()).for_each(|path| _ = self.seat(path, &mut matching));
        let can_be_had = |&fiber: &u32| {
            matching.holder(fiber).is_none_or(|path| {
                self.augment(path, &mut Matching { tried: vec![fiber], ..matching.clone() })
            })
        };
        let spare: Vec<_> = (0..self.count as u32).filter(can_be_had).collect();
        (0..self.channels)
            .filter(move |&channel| !spare.iter().any(|&fiber| self.is_free(fiber, channel)))
    }

    /// Adds dark fibers.
    fn grow_to(&mut self, count: usize) {
        self.free.resize(count.div_ceil(WORD) * self.channels, 0);
        for fiber in self.count..count {
            let words = &mut self.free[fiber / WORD * self.channels..][..self.channels];
            words.iter_mut().for_each(|word| *word |= 1 << (fiber % WORD));
        }
        self.count = count;
    }

    /// The word and the bit of a slot.
    fn slot(&self, fiber: u32, channel: usize) -> (usize, u64) {
        (fiber as usize / WORD * self.channels + channel, 1 << (fiber as usize % WORD))
    }

    fn is_free(&self, fiber: u32, channel: usize) -> bool {
        let (word, bit) = self.slot(fiber, channel);
        self.free[word] & bit != 0
    }

    fn light(&mut self, fiber: u32, channel: usize) {
        let (word, bit) = self.slot(fiber, channel);
        self.free[word] &= !bit;
        // The last word may still get fibers.
        let open = &mut self.first_open[channel];
        while *open < self.count / WORD && self.free[*open * self.channels + channel] == 0 {
            *open += 1;
        }
    }

    /// The fibers on which `channel` is free, in order.
    fn free_in(&self, channel: usize) -> impl Iterator<Item = u32> {
        (self.first_open[channel]..self.count.div_ceil(WORD)).flat_map(move |word| {
            let some = |bits: u64| Some(bits).filter(|&bits| bits != 0);
            let first = some(self.free[word * self.channels + channel]);
            std::iter::successors(first, move |&bits| some(bits & (bits - 1)))
                .map(move |bits| (word * WORD) as u32 + bits.trailing_zeros())
        })
    }

    /// A different fiber for each path, with new ones where none is left.
    fn take(&mut self, matching: &mut Matching) {
        for path in 0..matching.channels.len() {
            if !self.seat(path, matching) {
                matching.colors[path] = self.count as u32;
                self.grow_to(self.count + 1);
            }
        }
        let slots = matching.colors.iter().zip(&matching.channels);
        slots.for_each(|(&color, &channel)| self.light(color, channel));
    }

    fn seat(&self, path: usize, matching: &mut Matching) -> bool {
        matching.tried.clear();
        self.augment(path, matching)
    }

    /// Kuhn's step: finds `path` a fiber, if need be one that a sibling can give up.
    fn augment(&self, path: usize, matching: &mut Matching) -> bool {
        let channel = matching.channels[path];
        let unheld = self.free_in(channel).find(|color| !matching.colors.contains(color));
        let color = unheld.or_else(|| {
            self.free_in(channel).find(|&color| {
                let is_new = !matching.tried.contains(&color);
                matching.tried.extend(is_new.then_some(color));
                is_new && matching.holder(color).is_some_and(|other| self.augment(other, matching))
            })
        });
        color.inspect(|&color| matching.colors[path] = color).is_some()
    }
}

impl Matching {
    fn start(&mut self, channels: impl Iterator<Item = usize>) {
        self.channels.clear();
        self.channels.extend(channels);
        self.colors.clear();
        self.colors.resize(self.channels.len(), NONE);
    }

    fn holder(&self, fiber: u32) -> Option<usize> {
        self.colors.iter().position(|&held| held == fiber)
    }
}

#[cfg(test)]
mod tests {
    use fxhash::FxHashSet;
    use rand::{RngExt, SeedableRng};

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
    fn no_slot_and_no_fiber_of_a_service_is_taken_twice() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        // The larger links need several words of fibers.
        for fibers in [1, 3, 63, 64, 65, 200].into_iter().cycle().take(60) {
            let lit = (0..fibers).map(|_| (0..4).filter(|_| rng.random_bool(0.6)).collect());
            let lit: Vec<Vec<u16>> = lit.collect();
            let mut pairs: Vec<_> = (0..3 * fibers)
                .map(|_| (rng.random_range(0..fibers), rng.random_range(0..4)))
                .collect();
            pairs.sort_by_key(|pair| pair.0);
            let (count, colors) = color(&Vec::from_iter(lit.iter().map(Vec::as_slice)), &pairs);

            let mut taken = FxHashSet::default();
            for (fiber, lit) in (0..).zip(&lit) {
                taken.extend(lit.iter().map(|&channel| ("channel", u32::from(channel), fiber)));
            }
            for (&(service, channel), color) in pairs.iter().zip(colors) {
                assert!((color as usize) < count);
                assert!(taken.insert(("service", service, color)));
                assert!(taken.insert(("channel", channel, color)));
            }
        }
    }

    #[test]
    fn a_channel_is_shut_if_a_sibling_needs_its_only_fiber() {
        let shut = |sibling| {
            let fibers = LitFibers::lit_by(&[&[3], &[0, 1]], 4, 2);
            fibers.shut_beside(&[sibling]).collect::<Vec<_>>()
        };
        assert_eq!(shut(0), [0, 1]);
        assert!(shut(2).is_empty());
        assert_eq!(shut(3), [3]);
    }
}
