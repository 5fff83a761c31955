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

    /// The channels from which `width` adjacent ones are all in the set.
    #[inline]
    pub fn starts(mut self, width: usize) -> Self {
        let mut covered = 1;
        while covered < width {
            let shift = covered.min(width - covered).min(63);
            let above = |word: usize| self.0.get(word + 1).map_or(0, |next| next << (64 - shift));
            self = self & Self(std::array::from_fn(|word| self.0[word] >> shift | above(word)));
            covered += shift;
        }
        self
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

#[cfg(test)]
mod tests {
    use super::Channels;

    #[test]
    fn a_wide_path_starts_only_where_all_its_channels_are() {
        let set = Channels::<3>::of((0..2).chain(60..135).chain(189..192));
        for width in [1, 2, 3, 7, 75, 76] {
            let fits =
                |&first: &usize| (first..first + width).all(|one| one < 192 && set.contains(one));
            assert_eq!(set.starts(width), Channels::of((0..192).filter(fits)), "{width}");
        }
    }
}
