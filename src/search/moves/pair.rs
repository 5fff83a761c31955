//! The `pair` move, for K = 2: hold one route, and search for the other and for their channel.

use rand::RngExt;

use super::{Guides, Worker};
use crate::network::{LinkId, Route};

/// A pair on a lone fiber overloads its channel too, so it pays only this share of a width price.
const WIDTH_SHARE: f32 = 0.4;

impl Worker<'_> {
    pub(super) fn reroute_pair(&mut self, service: usize, guides: &Guides<'_>) -> bool {
        let paths = self.state.problem.paths(service);
        let conflicts = [0, 1].map(|side| self.is_in_conflict(paths.start + side));
        // The route that is held comes first.
        let first = if conflicts[0] == conflicts[1] {
            self.rng.random_range(0..2)
        } else {
            usize::from(conflicts[0])
        };
        let mut pair = [first, 1 - first].map(|side| self.state.lift(paths.start + side));
        let noise = guides.heat.draw(&mut self.rng);
        let is_new = pair[0].links.is_empty();
        let mut changed = false;
        let mut price = u32::MAX;
        if !is_new {
            let [held, other] = &mut pair;
            self.start_with(&held.links, noise);
            changed = self.find_partner(service, held, other, &mut price, guides);
        }
        let is_stuck = !changed && conflicts.contains(&true);
        let retries = is_stuck && self.rng.random_bool(self.state.problem.config.fresh_pair_share);
        if (is_new || retries)
            && let Some(fresh) = self.find_fresh_pair(service, noise, price, guides)
        {
            (pair, changed) = (fresh, true);
        }
        for (side, route) in [first, 1 - first].into_iter().zip(pair) {
            self.state.lay(paths.start + side, route);
        }
        changed
    }

    /// Makes each channel start at its noise plus the price of `links` there.
    pub(super) fn start_with(&mut self, links: &[LinkId], noise: &[u32]) {
        self.router.clear_surcharges();
        self.start.copy_from_slice(noise);
        self.router.add_prices(self.state.prices(), links, &mut self.start);
    }

    /// Replaces `partner`, and moves `held` to its channel, if that brings the pair below both its
    /// own price and `price`. Those include the start prices, and `price` is lowered to the least.
    pub(super) fn find_partner(
        &mut self,
        service: usize,
        held: &mut Route,
        partner: &mut Route,
        price: &mut u32,
        guides: &Guides<'_>,
    ) -> bool {
        let Self { state, router, start, .. } = self;
        // Taking out what all channels pay keeps the labels small.
        let common = start.iter().copied().min().unwrap_or(0);
        start.iter_mut().for_each(|price| *price -= common);
        // Slot penalties alone would only chase such a pair from channel to channel.
        for &link in &held.links {
            router.set_surcharge(link, (WIDTH_SHARE * state.width_price(link, 2) as f32) as u32);
        }
        let barred = state.problem.barred(service, [&*held]);
        let found = state.holding(&held.links, |state| {
            if !partner.links.is_empty() {
                let own = router.bound_to_replace(state.prices(), partner, start[partner.channel]);
                *price = (common + own).min(*price);
            }
            let request = Self::request(state, service, start, price.saturating_sub(common));
            router.find_avoiding(&barred, state.prices(), &guides.estimates, &request, partner)
        });
        held.channel = partner.channel;
        found.inspect(|rest| *price = common + rest).is_some()
    }
}
