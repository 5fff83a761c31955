//! The channels that paths take on fibers.

use fxhash::FxHashMap;

use crate::model::{Channels, limits};

/// Channels of one fiber, counted from 0.
pub(crate) type Spectrum = Channels<{ limits::MAX_CHANNELS / 64 }>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fiber {
    pub cable: usize,
    /// From 1.
    pub number: u32,
}

/// The channels that are taken, in a bit for each. It is much quicker than a table of [`Holders`].
#[derive(Clone, Default)]
pub(crate) struct Taken(FxHashMap<Fiber, Spectrum>);

/// Who holds which channels.
#[derive(Default)]
pub(crate) struct Holders(FxHashMap<Fiber, Vec<(Spectrum, usize)>>);

impl Taken {
    pub fn is_free(&self, fiber: Fiber, spectrum: Spectrum) -> bool {
        self.0.get(&fiber).is_none_or(|&taken| (taken & spectrum).is_empty())
    }

    /// Returns whether all of `spectrum` was free.
    pub fn insert(&mut self, fiber: Fiber, spectrum: Spectrum) -> bool {
        let taken = self.0.entry(fiber).or_insert(Spectrum::NONE);
        (std::mem::replace(taken, *taken | spectrum) & spectrum).is_empty()
    }
}

impl Holders {
    pub fn insert(&mut self, fiber: Fiber, spectrum: Spectrum, holder: usize) {
        self.0.entry(fiber).or_default().push((spectrum, holder));
    }

    /// Those that hold any of `spectrum`.
    pub fn of(&self, fiber: Fiber, spectrum: Spectrum) -> impl Iterator<Item = usize> {
        let overlaps = move |(held, _): &&(Spectrum, usize)| !(*held & spectrum).is_empty();
        self.0.get(&fiber).into_iter().flatten().filter(overlaps).map(|&(_, holder)| holder)
    }
}
