//! The room and the conflict price of every slot, channel by channel.
//!
//! The prices hold the same link by link, for searches across all channels. A move that works in
//! two channels finds these far closer together in memory.

use crate::model::network::LinkId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::solving::search) struct Slot {
    /// Capacity less paths: below 0 in a conflict.
    pub room: i16,
    /// What each path beyond the capacity pays, besides the link's base price.
    pub price: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::solving::search) struct Spectrum {
    links: usize,
    slots: Vec<Slot>,
}

impl Spectrum {
    pub fn new(links: usize, channels: usize) -> Self {
        Self { links, slots: vec![Slot::default(); links * channels] }
    }

    #[inline]
    pub fn slot_mut(&mut self, link: LinkId, channel: usize) -> &mut Slot {
        &mut self.slots[channel * self.links + link.index()]
    }

    /// The slots of `link`, by channel.
    #[inline]
    pub fn link_mut(&mut self, link: LinkId) -> impl Iterator<Item = &mut Slot> {
        self.slots[link.index()..].iter_mut().step_by(self.links)
    }

    /// The slots of two runs of `bandwidth` channels that do not overlap: by channel, then by link.
    #[inline]
    pub fn channels_mut(&mut self, firsts: [usize; 2], bandwidth: usize) -> [&mut [Slot]; 2] {
        let rows = firsts.map(|first| first * self.links..(first + bandwidth) * self.links);
        self.slots.get_disjoint_mut(rows).expect("the channels differ")
    }
}
