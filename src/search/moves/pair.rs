//! The `pair` move, for K = 2: hold one route, and search for the other and for their channel.

use rand::RngExt;

use super::{Guides, Worker};
use crate::network::{LinkId, Route};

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
            changed = self.find_partner(service, &held.links, other, noise, &mut price, guides);
            held.channel = other.channel;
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

    /// Both routes anew, if they cost less than `bound`. This frees a pair whose routes fit no
    /// other channel.
    fn find_fresh_pair(
        &mut self,
        service: usize,
        noise: &[u32],
        mut bound: u32,
        guides: &Guides<'_>,
    ) -> Option<[Route; 2]> {
        // The cheaper route of a pair pays at most half.
        for (start, noise) in self.start.iter_mut().zip(noise) {
            *start = noise / 2;
        }
        let half = if bound == u32::MAX { bound } else { bound / 2 };
        let request = Self::request(&self.state, service, &self.start, half);
        let [mut held, mut other] = <[Route; 2]>::default();
        self.router.clear_surcharges();
        self.router.find(self.state.prices(), &guides.estimates, &request, &mut held)?;
        let found = self.find_partner(service, &held.links, &mut other, noise, &mut bound, guides);
        held.channel = other.channel;
        found.then_some([held, other])
    }

    /// Replaces `partner` if another brings the pair below both its own price and `price`, which
    /// is lowered to match.
    fn find_partner(
        &mut self,
        service: usize,
        held: &[LinkId],
        partner: &mut Route,
        noise: &[u32],
        price: &mut u32,
        guides: &Guides<'_>,
    ) -> bool {
        let Self { state, router, start, .. } = self;
        router.clear_surcharges();
        start.copy_from_slice(noise);
        router.add_prices(state.prices(), held, start);
        // Taking out what all channels pay keeps the labels small.
        let common = start.iter().copied().min().unwrap_or(0);
        start.iter_mut().for_each(|price| *price -= common);
        state.holding(held, |state| {
            if !partner.links.is_empty() {
                *price = common + start[partner.channel] + router.price(state.prices(), partner);
            }
            let request = Self::request(state, service, start, price.saturating_sub(common));
            let found = router.find(state.prices(), &guides.estimates, &request, partner);
            found.inspect(|rest| *price = common + rest).is_some()
        })
    }
}
