//! The counts that decide how many fibers a link needs.

use crate::model::limits::MAX_PATHS_PER_SERVICE;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::solving::search) struct Usage {
    /// Fibers that every plan has here.
    pub floor: u16,
    /// The slots that paths take on the link.
    pub load: u32,
    /// The most paths of one service, if that is 2 or more.
    pub widest: u16,
    /// A hash of the paths and their channels.
    pub signature: u32,
    /// Entry `k - 1`: the channels with `k` paths or more. It does not end in 0.
    levels: Vec<u16>,
    /// Entry `k`: the services with exactly `k` paths here, for `k` from 2.
    widths: [u32; MAX_PATHS_PER_SERVICE as usize + 1],
}

impl Usage {
    pub fn new(floor: u16) -> Self {
        Self {
            floor,
            load: 0,
            widest: 0,
            signature: 0,
            levels: Vec::new(),
            widths: Default::default(),
        }
    }

    /// The most paths on one channel.
    #[inline]
    pub fn top(&self) -> u16 {
        self.levels.len() as u16
    }

    #[inline]
    pub fn fibers(&self) -> u16 {
        self.floor.max(self.top()).max(self.widest)
    }

    /// The channels that have a path on fiber number `level`, counted from 1.
    #[inline]
    pub fn channels_at(&self, level: u16) -> u16 {
        self.levels.get(usize::from(level).wrapping_sub(1)).copied().unwrap_or(0)
    }

    /// The services with more than `level` paths here.
    pub fn services_above(&self, level: u16) -> u32 {
        self.widths.iter().skip(usize::from(level) + 1).sum()
    }

    /// About the paths, of this mean `bandwidth`, and the services that need more than `capacity` fibers.
    pub fn conflicts(&self, capacity: u16, bandwidth: f32) -> u32 {
        (f32::from(self.channels_at(capacity + 1)) / bandwidth).ceil() as u32
            + self.services_above(capacity)
    }

    /// Enters a path in the signature, or takes it out.
    #[inline]
    pub fn sign(&mut self, path: u32, channel: usize) {
        let mixed = (u64::from(path) << 10 | channel as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.signature ^= (mixed >> 32) as u32;
    }

    /// Counts a path that is the `level`-th on its channel and the `width`-th of its service.
    #[inline]
    pub fn add(&mut self, level: u16, width: u8) {
        self.load += 1;
        match self.levels.get_mut(usize::from(level) - 1) {
            Some(channels) => *channels += 1,
            None => self.levels.push(1),
        }
        if width > 1 {
            self.widths[usize::from(width)] += 1;
            self.widths[usize::from(width) - 1] -= u32::from(width > 2);
            self.widest = self.widest.max(u16::from(width));
        }
    }

    /// Undoes [`Self::add`].
    #[inline]
    pub fn remove(&mut self, level: u16, width: u8) {
        self.load -= 1;
        let channels = &mut self.levels[usize::from(level) - 1];
        *channels -= 1;
        if *channels == 0 {
            self.levels.pop();
        }
        if width > 1 {
            self.widths[usize::from(width)] -= 1;
            self.widths[usize::from(width) - 1] += u32::from(width > 2);
            if self.widths[usize::from(self.widest)] == 0 {
                self.widest = if width > 2 { u16::from(width) - 1 } else { 0 };
            }
        }
    }
}
