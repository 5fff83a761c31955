//! Changes to the state's prices: for good, for one search, and from a leader.

use super::{Slot, State};
use crate::model::network::LinkId;
use crate::solving::route::LinkPrice;

impl State<'_> {
    /// Runs `search` with prices as if a lifted route held a place on every channel of `links`.
    pub fn holding<T>(&mut self, links: &[LinkId], search: impl FnOnce(&mut Self) -> T) -> T {
        if links.is_empty() {
            return search(self);
        }
        let path = self.problem.paths(self.open).start;
        let mut unheld = Vec::new();
        self.in_each_layer(path, |layer| {
            // A candidate with no capacity has no place to hold.
            unheld.push(
                links.iter().copied().filter(|&link| layer.capacity(link) == 0).collect::<Vec<_>>(),
            );
            layer.prices.shift_full(links, &unheld[unheld.len() - 1], -1);
        });
        let result = search(self);
        let mut unheld = unheld.iter();
        self.in_each_layer(path, |layer| {
            layer.prices.shift_full(links, unheld.next().map_or(&[], Vec::as_slice), 1)
        });
        result
    }

    /// Runs `search` with prices as if `slots` were full.
    pub fn filling<T>(&mut self, slots: &[(LinkId, usize)], search: impl FnOnce(&Self) -> T) -> T {
        let mut added = Vec::new();
        for &(link, channel) in slots {
            while self.prices.uses(link)[channel] < self.capacity(link) {
                self.prices.add_use(link, channel);
                added.push((link, channel));
            }
        }
        let result = search(self);
        added.into_iter().for_each(|(link, channel)| _ = self.prices.remove_use(link, channel));
        result
    }

    pub fn edit_price(&mut self, link: LinkId, edit: impl FnOnce(&mut LinkPrice)) {
        let old = self.prices.link(link);
        let mut price = old;
        edit(&mut price);
        if price != old {
            self.prices.set_link(link, price);
            if (price.full, price.conflict) != (old.full, old.conflict) {
                self.update_spectrum(link);
            }
            self.price_versions[link.index()] += 1;
        }
    }

    #[inline]
    pub fn set_penalty(&mut self, link: LinkId, channel: usize, penalty: u16) {
        self.prices.set_penalty(link, channel, penalty);
        self.spectrum.slot_mut(link, channel).price = self.prices.link(link).conflict + penalty;
        self.price_versions[link.index()] += 1;
    }

    /// Replaces each penalty of `link` by `new(channel, old)`.
    pub fn edit_penalties(&mut self, link: LinkId, new: impl Fn(usize, u16) -> u16) {
        for channel in 0..self.problem.channels() {
            let old = self.prices.penalties(link)[channel];
            if new(channel, old) != old {
                self.set_penalty(link, channel, new(channel, old));
            }
        }
    }

    fn update_spectrum(&mut self, link: LinkId) {
        let LinkPrice { full, conflict, .. } = self.prices.link(link);
        let counts = self.prices.uses(link).iter().zip(self.prices.penalties(link));
        for (slot, (&uses, &penalty)) in self.spectrum.link_mut(link).zip(counts) {
            *slot = Slot { room: full.wrapping_sub(uses) as i16, price: conflict + penalty };
        }
    }

    pub fn width_penalty_mut(&mut self, link: LinkId) -> &mut u32 {
        &mut self.width_penalties[link.index()]
    }

    /// Takes over the prices and penalties of a state that this one is a replica of.
    pub fn copy_prices(&mut self, leader: &Self) {
        self.width_penalties.clone_from(&leader.width_penalties);
        self.set_stand_ins(&leader.stand_ins);
        self.earlier
            .iter_mut()
            .zip(&leader.earlier)
            .for_each(|(own, leader)| own.copy_prices(leader));
        for link in self.problem.links() {
            let version = leader.price_versions[link.index()];
            if self.price_versions[link.index()] != version {
                let penalties = leader.prices.penalties(link);
                self.edit_penalties(link, |channel, _| penalties[channel]);
                self.edit_price(link, |price| *price = leader.prices.link(link));
                self.price_versions[link.index()] = version;
            }
        }
    }
}
