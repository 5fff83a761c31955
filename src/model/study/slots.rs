//! The channels that paths take on fibers.

use fxhash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub cable: usize,
    pub fiber: u32,
    pub channel: u32,
}

/// A set of slots, in a bit for each. It is much quicker than a table of who holds them.
#[derive(Default)]
pub(crate) struct Taken(FxHashMap<(u32, u32, u32), u128>);

impl Taken {
    /// Returns whether `slot` was free.
    pub fn insert(&mut self, Slot { cable, fiber, channel }: Slot) -> bool {
        let band = self.0.entry((cable as u32, fiber, channel / u128::BITS)).or_default();
        let before = *band;
        *band |= 1 << (channel % u128::BITS);
        *band != before
    }
}
