//! The paths on each channel, for finding those that use one slot.

use crate::network::{LinkId, Route};

/// A Bloom filter of a route's links.
type Signature = [u64; 8];

#[derive(Clone, Debug)]
pub(super) struct Roster {
    /// For each channel, its paths and their signatures.
    channels: Vec<(Vec<u32>, Vec<Signature>)>,
    /// By path, its position on its channel.
    positions: Vec<u32>,
}

fn word_and_bits(link: LinkId) -> (usize, u64) {
    let hash = link.0.wrapping_mul(0x9e37_79b9) >> 17;
    (hash as usize >> 12, 1 << (hash % 64) | 1 << (hash / 64 % 64))
}

impl Roster {
    pub fn new(channels: usize, paths: usize) -> Self {
        Self { channels: vec![Default::default(); channels], positions: vec![0; paths] }
    }

    pub fn insert(&mut self, path: usize, route: &Route) {
        let mut signature = Signature::default();
        for (word, bits) in route.links.iter().copied().map(word_and_bits) {
            signature[word] |= bits;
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

    /// The paths on `channel` that use any of `links`, and a few that do not.
    pub fn suspects(&self, channel: usize, links: &[LinkId]) -> impl Iterator<Item = usize> {
        let wanted: Vec<_> = links.iter().copied().map(word_and_bits).collect();
        let matches = move |signature: &Signature| {
            wanted.iter().any(|&(word, bits)| signature[word] & bits == bits)
        };
        let (paths, signatures) = &self.channels[channel];
        let listed = paths.iter().zip(signatures);
        listed.filter(move |(_, signature)| matches(signature)).map(|(&path, _)| path as usize)
    }
}
