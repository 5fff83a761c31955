//! The price of every channel of every link, summed along chains for the kernel.

use fearless_simd::{Level, dispatch};

use super::rows::Rows;
use crate::network::{Chains, LinkId};

/// These two keep a chain's sum within 16 bits, so it can be updated by differences.
pub(crate) const LONGEST_CHAIN: usize = 16;
pub(crate) const MAX_LINK_PRICE: u16 = u16::MAX / LONGEST_CHAIN as u16;

/// What a link charges for a channel, by the paths already on that channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tariff {
    /// With this many paths or more, the channel is full.
    pub full: u16,
    /// The price with room for three or more paths, for two, for one, and for none. A full
    /// channel adds its own penalty. All are at least 1.
    pub steps: [u16; 4],
}

impl Tariff {
    #[inline(always)]
    fn price(self, uses: u16, penalty: u16) -> u16 {
        let room = self.full.saturating_sub(uses);
        let [ample, two, one, none] = self.steps;
        let loose = if room == 2 { two } else { ample };
        let tight = if room == 1 { one } else { none.saturating_add(penalty) };
        (if room < 2 { tight } else { loose }).min(MAX_LINK_PRICE)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Prices<'a> {
    pub(super) chains: &'a Chains,
    pub(super) simd: Level,
    pub(super) channels: usize,
    pub(super) chain_rows: Rows,
    tariffs: Vec<Tariff>,
    uses: Rows,
    penalties: Rows,
}

impl<'a> Prices<'a> {
    /// An empty network where every link costs 1.
    pub fn new(chains: &'a Chains, links: usize, channels: usize) -> Self {
        let mut chain_rows = Rows::new(chains.graph.link_count(), channels, 0);
        for chain in chains.graph.links() {
            chain_rows.lanes_mut(chain.index()).fill(chains.links(chain).len() as u16);
        }
        Self {
            chains,
            simd: Level::new(),
            channels,
            chain_rows,
            tariffs: vec![Tariff { full: 0, steps: [1; 4] }; links],
            uses: Rows::new(links, channels, 0),
            penalties: Rows::new(links, channels, 0),
        }
    }

    /// The paths on each channel of `link`.
    #[inline]
    pub fn uses(&self, link: LinkId) -> &[u16] {
        &self.uses.lanes(link.index())[..self.channels]
    }

    #[inline]
    pub fn penalties(&self, link: LinkId) -> &[u16] {
        &self.penalties.lanes(link.index())[..self.channels]
    }

    #[inline]
    pub fn tariff(&self, link: LinkId) -> Tariff {
        self.tariffs[link.index()]
    }

    #[inline]
    pub fn price(&self, link: LinkId, channel: usize) -> u16 {
        let (tariff, row) = (self.tariff(link), link.index());
        let uses = self.uses.get(row, channel);
        tariff.price(uses, if uses < tariff.full { 0 } else { self.penalties.get(row, channel) })
    }

    #[inline]
    pub fn set_uses(&mut self, link: LinkId, channel: usize, uses: u16) {
        let before = self.price(link, channel);
        *self.uses.get_mut(link.index(), channel) = uses;
        let after = self.price(link, channel);
        if after != before {
            let sum = self.chain_rows.get_mut(self.chains.chain_of(link).index(), channel);
            *sum = *sum - before + after;
        }
    }

    /// Replaces each penalty of `link` by `new(channel, uses, old)`.
    pub fn map_penalties(&mut self, link: LinkId, new: impl Fn(usize, u16, u16) -> u16) {
        let tariff = self.tariff(link);
        self.set_tariff(link, Tariff { full: u16::MAX, ..tariff });
        let penalties = &mut self.penalties.lanes_mut(link.index())[..self.channels];
        for (channel, (penalty, &uses)) in penalties.iter_mut().zip(self.uses.lanes(link.index())).enumerate() {
            *penalty = new(channel, uses, *penalty);
        }
        self.set_tariff(link, tariff);
    }

    pub fn set_tariff(&mut self, link: LinkId, new: Tariff) {
        let old = std::mem::replace(&mut self.tariffs[link.index()], new);
        let sums = self.chain_rows.row_mut(self.chains.chain_of(link).index());
        let (uses, penalties) = (self.uses.row(link.index()), self.penalties.row(link.index()));
        dispatch!(self.simd, simd => super::kernel::retariff(simd, sums, uses, penalties, old, new));
    }

    /// Adds the price of `links` to each lane of `sums`, saturating.
    pub(super) fn add_links(&self, links: &[LinkId], sums: &mut [super::rows::Block]) {
        dispatch!(self.simd, simd => for &link in links {
            let (uses, penalties) = (self.uses.row(link.index()), self.penalties.row(link.index()));
            super::kernel::add_prices(simd, sums, uses, penalties, self.tariff(link));
        });
    }

    /// Whether every chain's row is the sum of its links' prices.
    #[cfg(test)]
    pub fn sums_are_exact(&self) -> bool {
        self.chains.graph.links().all(|chain| {
            (0..self.channels).all(|channel| {
                let prices = self.chains.links(chain).iter().map(|&link| self.price(link, channel));
                prices.sum::<u16>() == self.chain_rows.get(chain.index(), channel)
            })
        })
    }
}
