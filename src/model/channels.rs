//! A set of channels.

use std::ops::{BitAnd, BitOr, Sub};

/// Holds channels below `64 * WORDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Channels<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Channels<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);

    pub fn of(channels: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::NONE;
        channels.into_iter().for_each(|channel| set.set(channel, true));
        set
    }

    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn contains(self, channel: usize) -> bool {
        self.0[channel / 64] >> (channel % 64) & 1 == 1
    }

    pub fn set(&mut self, channel: usize, present: bool) {
        let word = &mut self.0[channel / 64];
        *word = *word & !(1 << (channel % 64)) | u64::from(present) << (channel % 64);
    }

    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(mut self) -> impl Iterator<Item = usize> + Clone {
        let mut word = 0;
        std::iter::from_fn(move || {
            while *self.0.get(word)? == 0 {
                word += 1;
            }
            let bit = self.0[word].trailing_zeros() as usize;
            self.0[word] &= self.0[word] - 1;
            Some(64 * word + bit)
        })
    }

    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| operation(self.0[word], other.0[word])))
    }
}

impl<const WORDS: usize> BitAnd for Channels<WORDS> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl<const WORDS: usize> BitOr for Channels<WORDS> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl<const WORDS: usize> Sub for Channels<WORDS> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}
