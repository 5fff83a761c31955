//! Several tables of prices, all of which a route pays.

use super::Prices;
use crate::model::network::LinkId;

/// The most tables beside the main one.
pub(crate) const MOST_EXTRA_LAYERS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layers<'p> {
    /// Estimates are measured on this one.
    pub(super) main: &'p Prices<'p>,
    extra: [&'p Prices<'p>; MOST_EXTRA_LAYERS],
    count: usize,
    /// A path takes so many adjacent channels, and pays for each.
    pub(super) bandwidth: usize,
}

impl Prices<'_> {
    #[inline]
    pub fn alone(&self) -> Layers<'_> {
        Layers { main: self, extra: [self; MOST_EXTRA_LAYERS], count: 0, bandwidth: 1 }
    }
}

impl<'p> Layers<'p> {
    #[inline]
    pub fn and(mut self, more: &'p Prices<'p>) -> Self {
        self.extra[self.count] = more;
        Self { count: self.count + 1, ..self }
    }

    #[inline]
    pub fn for_bandwidth(self, bandwidth: usize) -> Self {
        Self { bandwidth, ..self }
    }

    #[inline]
    pub(super) fn extra(&self) -> &[&'p Prices<'p>] {
        &self.extra[..self.count]
    }

    #[inline]
    pub(super) fn price(&self, links: &[LinkId], channel: usize) -> u32 {
        let of_layer = |prices: &Prices<'_>| {
            let of_channel = |channel| {
                links.iter().map(|&link| u32::from(prices.price(link, channel))).sum::<u32>()
            };
            (channel..channel + self.bandwidth).map(of_channel).sum::<u32>()
        };
        of_layer(self.main) + self.extra().iter().copied().map(of_layer).sum::<u32>()
    }
}
