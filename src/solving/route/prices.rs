//! The price of every channel of every link, summed along chains for the kernel.

use fearless_simd::{Level, dispatch, prelude::*, u16x32};

use super::rows::{Block, Rows, load};
use crate::model::network::{Chains, LinkId};

/// These two keep a chain's sum within 16 bits, so it can be updated by differences.
pub(crate) const LONGEST_CHAIN: usize = 16;
pub(crate) const MAX_LINK_PRICE: u16 = u16::MAX / LONGEST_CHAIN as u16;

/// What a link charges for a channel, by the paths already on that channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LinkPrice {
    /// Paid by every path. At least 1.
    pub base: u16,
    /// With this many paths or more, a channel is full.
    pub full: u16,
    /// Paid on a full channel, together with that channel's penalty.
    pub conflict: u16,
    /// Paid for the last place on a channel. With `base`, at most [`MAX_LINK_PRICE`].
    pub last: u16,
}

impl LinkPrice {
    pub const fn flat(base: u16) -> Self {
        Self { base, full: u16::MAX, conflict: 0, last: 0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Prices<'a> {
    pub(super) chains: &'a Chains,
    pub(super) simd: Level,
    pub(super) channels: usize,
    pub(super) chain_rows: Rows,
    links: Vec<LinkPrice>,
    uses: Rows,
    penalties: Rows,
    /// [`MAX_LINK_PRICE`] for a reserved channel, else 0. `None` if there is no such channel.
    floors: Option<Rows>,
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
            links: vec![LinkPrice::flat(1); links],
            uses: Rows::new(links, channels, 0),
            penalties: Rows::new(links, channels, 0),
            floors: None,
        }
    }

    /// Gives a channel of `link` the highest price, whatever its uses.
    pub fn reserve(&mut self, link: LinkId, channel: usize) {
        let rise = MAX_LINK_PRICE - self.price(link, channel);
        *self.chain_sum(link, channel) += rise;
        let floors =
            self.floors.get_or_insert_with(|| Rows::new(self.links.len(), self.channels, 0));
        *floors.get_mut(link.index(), channel) = MAX_LINK_PRICE;
    }

    #[inline]
    fn is_reserved(&self, link: LinkId, channel: usize) -> bool {
        self.floors.as_ref().is_some_and(|floors| floors.get(link.index(), channel) > 0)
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

    pub fn penalty_sum(&self, link: LinkId) -> u32 {
        self.penalties(link).iter().map(|&penalty| u32::from(penalty)).sum()
    }

    #[inline]
    pub fn link(&self, link: LinkId) -> LinkPrice {
        self.links[link.index()]
    }

    #[inline]
    pub fn price(&self, link: LinkId, channel: usize) -> u16 {
        let LinkPrice { base, full, last, .. } = self.link(link);
        match full.saturating_sub(self.uses.get(link.index(), channel)) {
            _ if self.is_reserved(link, channel) => MAX_LINK_PRICE,
            0 => self.full_price(link, channel),
            1 => base + last,
            _ => base,
        }
    }

    /// Puts a path on a channel, and returns how many it has then.
    #[inline]
    pub fn add_use(&mut self, link: LinkId, channel: usize) -> u16 {
        let uses = self.uses.get_mut(link.index(), channel);
        *uses = uses.checked_add(1).expect("a link has fewer than 65,536 fibers");
        let uses = *uses;
        if let Some(rise) = self.rise_at(link, channel, uses) {
            let sum = self.chain_sum(link, channel);
            *sum = sum.wrapping_add(rise);
        }
        uses
    }

    /// Takes a path off a channel, and returns how many it had before.
    #[inline]
    pub fn remove_use(&mut self, link: LinkId, channel: usize) -> u16 {
        let uses = self.uses.get(link.index(), channel);
        *self.uses.get_mut(link.index(), channel) = uses - 1;
        if let Some(rise) = self.rise_at(link, channel, uses) {
            let sum = self.chain_sum(link, channel);
            *sum = sum.wrapping_sub(rise);
        }
        uses
    }

    /// What path number `uses` on a channel adds to its price, modulo 2^16.
    #[inline]
    fn rise_at(&self, link: LinkId, channel: usize, uses: u16) -> Option<u16> {
        let LinkPrice { base, full, last, .. } = self.link(link);
        match full.wrapping_sub(uses) {
            0 | 1 if self.is_reserved(link, channel) => None,
            0 => Some(self.full_price(link, channel).wrapping_sub(base + last)),
            1 => Some(last),
            _ => None,
        }
    }

    #[inline]
    pub fn set_penalty(&mut self, link: LinkId, channel: usize, penalty: u16) {
        let before = self.price(link, channel);
        *self.penalties.get_mut(link.index(), channel) = penalty;
        let rise = self.price(link, channel).wrapping_sub(before);
        let sum = self.chain_sum(link, channel);
        *sum = sum.wrapping_add(rise);
    }

    pub fn set_link(&mut self, link: LinkId, new: LinkPrice) {
        debug_assert!((1..=MAX_LINK_PRICE).contains(&new.base));
        let old = std::mem::replace(&mut self.links[link.index()], new);
        let sums = self.chain_rows.row_mut(self.chains.chain_of(link).index());
        if old.full == u16::MAX && new.full == u16::MAX && self.floors.is_none() {
            return sums
                .iter_mut()
                .flat_map(|block| &mut block.0)
                .for_each(|sum| *sum = *sum - old.base + new.base);
        }
        let rows = LinkRows::of(link, &self.uses, &self.penalties, &self.floors);
        dispatch!(self.simd, simd => for (block, sum) in sums.iter_mut().enumerate() {
            let rest = load(simd, sum) - rows.priced(simd, old, block);
            (rest + rows.priced(simd, new, block)).store_array(&mut sum.0);
        });
    }

    /// Moves the count at which the channels of `links` are full, but for those `spared`.
    pub fn shift_full(&mut self, links: &[LinkId], spared: &[LinkId], by: i16) {
        for &link in links.iter().filter(|link| !spared.contains(link)) {
            let price = self.link(link);
            self.set_link(link, LinkPrice { full: price.full.wrapping_add_signed(by), ..price });
        }
    }

    /// Adds the price of `links` to each lane of `sums`, saturating.
    pub(super) fn add_links(&self, links: &[LinkId], sums: &mut [Block]) {
        dispatch!(self.simd, simd => for &link in links {
            let rows = LinkRows::of(link, &self.uses, &self.penalties, &self.floors);
            for (block, sum) in sums.iter_mut().enumerate() {
                let price = rows.priced(simd, self.link(link), block);
                load(simd, sum).saturating_add(price).store_array(&mut sum.0);
            }
        });
    }

    #[inline]
    fn full_price(&self, link: LinkId, channel: usize) -> u16 {
        let (price, penalty) = (self.link(link), self.penalties.get(link.index(), channel));
        penalty.saturating_add(price.base).saturating_add(price.conflict).min(MAX_LINK_PRICE)
    }

    #[inline]
    fn chain_sum(&mut self, link: LinkId, channel: usize) -> &mut u16 {
        self.chain_rows.get_mut(self.chains.chain_of(link).index(), channel)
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

/// What the tables hold for one link.
struct LinkRows<'a> {
    uses: &'a [Block],
    penalties: &'a [Block],
    floors: Option<&'a [Block]>,
}

impl<'a> LinkRows<'a> {
    #[inline(always)]
    fn of(link: LinkId, uses: &'a Rows, penalties: &'a Rows, floors: &'a Option<Rows>) -> Self {
        let row = |rows: &'a Rows| rows.row(link.index());
        Self { uses: row(uses), penalties: row(penalties), floors: floors.as_ref().map(row) }
    }

    /// [`Prices::price`] for a block of channels.
    #[inline(always)]
    fn priced<S: Simd>(&self, simd: S, price: LinkPrice, block: usize) -> u16x32<S> {
        let (uses, penalties) = (load(simd, &self.uses[block]), load(simd, &self.penalties[block]));
        let full = penalties.saturating_add(price.base.saturating_add(price.conflict));
        let has_room = uses.simd_lt(price.full);
        let has_plenty = uses.simd_lt(price.full.saturating_sub(1));
        let [base, last] = [0, price.last].map(|extra| u16x32::splat(simd, price.base + extra));
        let priced = has_room.select(has_plenty.select(base, last), full.min(MAX_LINK_PRICE));
        match self.floors {
            Some(floors) => priced.max(load(simd, &floors[block])),
            None => priced,
        }
    }
}
