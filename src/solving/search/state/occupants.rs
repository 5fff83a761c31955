//! The paths on each channel of each link.

use crate::model::network::LinkId;

/// How many paths each channel has is counted elsewhere, and passed in as `count`.
#[derive(Clone, Debug)]
pub(super) struct Occupants {
    channels: usize,
    links: Vec<Table>,
}

/// A row of `places` paths for each channel.
#[derive(Clone, Debug, Default)]
struct Table {
    places: usize,
    paths: Vec<u32>,
}

impl Occupants {
    /// From this number on, a path takes a place, but is none of the search's and cannot be moved.
    pub const FIXED: u32 = 1 << 31;

    pub fn new(links: usize, channels: usize) -> Self {
        Self { channels, links: vec![Table::default(); links] }
    }

    #[inline]
    pub fn get(&self, link: LinkId, channel: usize, count: u16) -> impl Iterator<Item = usize> {
        let table = &self.links[link.index()];
        let row = &table.paths[channel * table.places..][..usize::from(count)];
        row.iter().filter(|&&path| path < Self::FIXED).map(|&path| path as usize)
    }

    /// `count` includes `path`.
    #[inline]
    pub fn insert(&mut self, link: LinkId, channel: usize, count: u16, path: u32) {
        let (table, count) = (&mut self.links[link.index()], usize::from(count));
        if count > table.places {
            table.widen(self.channels, count + 1 + count / 8);
        }
        table.paths[channel * table.places + count - 1] = path;
    }

    /// `count` includes `path`.
    #[inline]
    pub fn remove(&mut self, link: LinkId, channel: usize, count: u16, path: u32) {
        let table = &mut self.links[link.index()];
        let row = &mut table.paths[channel * table.places..][..usize::from(count)];
        let last = row[row.len() - 1];
        row.iter_mut().for_each(|entry| *entry = if *entry == path { last } else { *entry });
    }
}

impl Table {
    #[cold]
    fn widen(&mut self, channels: usize, places: usize) {
        let mut paths = vec![0; channels * places];
        for (new, old) in paths.chunks_mut(places).zip(self.paths.chunks(self.places.max(1))) {
            new[..old.len()].copy_from_slice(old);
        }
        *self = Self { places, paths };
    }
}
