//! The paths on each channel, for finding those that use one slot.

use crate::network::{LinkId, Route};

#[derive(Clone, Debug)]
pub(super) struct Roster {
    /// For each channel, its paths, and for each a bit for each of its links. Links share bits.
    channels: Vec<(Vec<u32>, Vec<[u64; 4]>)>,
    /// By path, its position on its channel.
    positions: Vec<u32>,
}

fn word_and_bit(link: LinkId) -> (usize, u64) {
    let hash = link.0.wrapping_mul(0x9e37_79b9) >> 24;
    (hash as usize / 64, 1 << (hash % 64))
}

impl Roster {
    pub fn new(channels: usize, paths: usize) -> Self {
        Self { channels: vec![Default::default(); channels], positions: vec![0; paths] }
    }

    pub fn insert(&mut self, path: usize, route: &Route) {
        let mut signature = [0; 4];
        for (word, bit) in route.links.iter().copied().map(word_and_bit) {
            signature[word] |= bit;
        }
        let (paths, signatures) = &mut self.channels[route.channel];
        self.positions[path] = paths.len() as u32;
        paths.push(path as u32);
        signatures.push(signature);
    }

    pub fn remove(&mut self, path: usize, route: &Route) {
        let ((paths, signatures), position) =
            (&mut self.channels[route.channel], self.positions[path]);
        paths.swap_remove(position as usize);
        signatures.swap_remove(position as usize);
        if let Some(&moved) = paths.get(position as usize) {
            self.positions[moved as usize] = position;
        }
    }

    /// The paths on `channel` that use `link`, and a few that do not.
    pub fn suspects(&self, link: LinkId, channel: usize) -> impl Iterator<Item = usize> {
        let ((word, bit), (paths, signatures)) = (word_and_bit(link), &self.channels[channel]);
        let listed = paths.iter().zip(signatures);
        listed
            .filter(move |(_, signature)| signature[word] & bit != 0)
            .map(|(&path, _)| path as usize)
    }
}
