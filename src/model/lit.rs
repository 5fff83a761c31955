//! The slots that paths outside an instance have taken.

use super::limits::MAX_CHANNELS;
use super::{Channels, EdgeId};

/// One channel of one edge of the instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LitSlot {
    pub edge: EdgeId,
    pub channel: u32,
}

/// A set of slots, in a bit for each: a lit network may have millions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LitSlots {
    /// Up to the last edge that has any.
    by_edge: Vec<Channels<{ MAX_CHANNELS / 64 }>>,
}

impl LitSlots {
    pub fn count(&self) -> usize {
        self.by_edge.iter().map(|channels| channels.count()).sum()
    }

    /// In order.
    pub fn channels_of(&self, edge: EdgeId) -> impl Iterator<Item = usize> + use<> {
        self.by_edge.get(edge.index()).copied().unwrap_or(Channels::NONE).iter()
    }

    pub fn iter(&self) -> impl Iterator<Item = LitSlot> + Clone {
        (0..).map(EdgeId).zip(&self.by_edge).flat_map(|(edge, channels)| {
            channels.iter().map(move |channel| LitSlot { edge, channel: channel as u32 })
        })
    }
}

impl Extend<LitSlot> for LitSlots {
    fn extend<Slots: IntoIterator<Item = LitSlot>>(&mut self, slots: Slots) {
        for LitSlot { edge, channel } in slots {
            if edge.index() >= self.by_edge.len() {
                self.by_edge.resize(edge.index() + 1, Channels::NONE);
            }
            self.by_edge[edge.index()].set(channel as usize, true);
        }
    }
}

impl FromIterator<LitSlot> for LitSlots {
    fn from_iter<Slots: IntoIterator<Item = LitSlot>>(slots: Slots) -> Self {
        let mut set = Self::default();
        set.extend(slots);
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slots_come_back_in_order_and_once() {
        let slots = |pairs: &[(u32, u32)]| -> Vec<_> {
            pairs.iter().map(|&(edge, channel)| LitSlot { edge: EdgeId(edge), channel }).collect()
        };
        let set = LitSlots::from_iter(slots(&[(3, 511), (0, 64), (3, 0), (0, 63), (3, 0)]));
        assert_eq!(Vec::from_iter(set.iter()), slots(&[(0, 63), (0, 64), (3, 0), (3, 511)]));
        assert_eq!(set.count(), 4);
        assert_eq!([1, 3, 9].map(|edge| set.channels_of(EdgeId(edge)).count()), [0, 2, 0]);
    }
}
