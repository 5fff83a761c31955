//! Channels for routes that are given, with no regard to fibers: each takes the least crowded one.

use crate::model::network::{LinkId, Network, Route};

/// A reserved channel counts as having this many paths.
const RESERVED: f32 = 1e6;

pub(super) struct Crowding {
    /// The paths on each channel of each link.
    uses: Vec<f32>,
    /// By channel: the squares of those counts, summed along a route.
    sums: Vec<f32>,
}

impl Crowding {
    /// A network with only its lit paths.
    pub fn new(network: &Network, channels: usize) -> Self {
        let mut uses = vec![0.0; network.links.len() * channels];
        for (link, uses) in network.links.iter().zip(uses.chunks_mut(channels)) {
            link.lit.iter().for_each(|&channel| uses[usize::from(channel)] += 1.0);
            link.reserved.iter().for_each(|&channel| uses[usize::from(channel)] += RESERVED);
        }
        Self { uses, sums: vec![0.0; channels] }
    }

    /// Counts `route` as `paths` more on its channel.
    pub fn add(&mut self, route: &Route, paths: f32) {
        for link in &route.links {
            self.uses[link.index() * self.sums.len() + route.channel] += paths;
        }
    }

    /// Lays `paths` paths along `links`. Those of a pair get the same channel.
    pub fn lay(
        &mut self,
        links: &[LinkId],
        paths: usize,
        is_pair: bool,
    ) -> impl Iterator<Item = Route> {
        let channels = self.sums.len();
        self.sums.fill(0.0);
        for link in links {
            for (sum, &count) in self.sums.iter_mut().zip(&self.uses[link.index() * channels..]) {
                *sum += count * count;
            }
        }
        let mut channel = 0;
        (0..paths).map(move |path| {
            if !is_pair || path == 0 {
                // Positive floats sort as their bits do.
                channel =
                    (0..channels).min_by_key(|&channel| self.sums[channel].to_bits()).unwrap_or(0);
            }
            for link in links {
                let count = &mut self.uses[link.index() * channels + channel];
                self.sums[channel] += 2.0 * *count + 1.0;
                *count += 1.0;
            }
            Route { channel, links: links.to_vec() }
        })
    }
}
