//! Channels for routes that are given, with no regard to fibers: each takes the least crowded one.

use std::ops::Range;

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

    /// Counts `route` as `paths` more on the channels of its `bandwidth`.
    pub fn add(&mut self, route: &Route, bandwidth: usize, paths: f32) {
        for link in &route.links {
            let first = link.index() * self.sums.len() + route.channel;
            self.uses[first..first + bandwidth].iter_mut().for_each(|count| *count += paths);
        }
    }

    /// Lays `paths` paths of one `bandwidth` along `links`. Those of a pair get the same channel.
    pub fn lay(
        &mut self,
        links: &[LinkId],
        (paths, bandwidth): (usize, usize),
        is_pair: bool,
    ) -> impl Iterator<Item = Route> {
        let channels = self.sums.len();
        self.sums.fill(0.0);
        for link in links {
            for (sum, &count) in self.sums.iter_mut().zip(&self.uses[link.index() * channels..]) {
                *sum += count * count;
            }
        }
        let mut taken = 0..0;
        (0..paths).map(move |path| {
            if !is_pair || path == 0 {
                // Positive floats sort as their bits do.
                taken =
                    least_window(&self.sums, bandwidth, |sums| sums.iter().sum::<f32>().to_bits());
            }
            for channel in taken.clone() {
                for link in links {
                    let count = &mut self.uses[link.index() * channels + channel];
                    self.sums[channel] += 2.0 * *count + 1.0;
                    *count += 1.0;
                }
            }
            Route { channel: taken.start, links: links.to_vec() }
        })
    }
}

/// The first of the runs of `bandwidth` channels whose `figures` have the least `key`.
#[inline]
pub(super) fn least_window<T, Key: Ord>(
    figures: &[T],
    bandwidth: usize,
    key: impl Fn(&[T]) -> Key,
) -> Range<usize> {
    let windows = figures.windows(bandwidth).enumerate();
    let first = windows.min_by_key(|(_, window)| key(window)).map_or(0, |(first, _)| first);
    first..first + bandwidth
}
