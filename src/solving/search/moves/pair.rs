//! The `pair` move, for K = 2: hold one route, and search for the other and for their channel.

use std::ops::Range;

use rand::RngExt;

use super::stretch::Old;
use super::{Guides, Worker};
use crate::model::network::{LinkId, Route};

/// A pair on a lone fiber overloads its channel too, so it pays only this share of a width price.
const WIDTH_SHARE: f32 = 0.4;
/// Above the price of any route, with room in 32 bits to add one.
const PINNED: u32 = 1 << 30;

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
        let paths = [first, 1 - first].map(|side| paths.start + side);
        let stretch = self.choose_stretch(paths[1]).filter(|_| !conflicts[first]);
        let (old, mut pair) =
            (paths.map(|path| self.state.lift(path)), std::mem::take(&mut self.spare));
        pair.clone_from_slice(&old);
        let noise = guides.heat.draw(self.state.problem.bandwidth(service), &mut self.rng);
        let changed = if pair[0].links.is_empty() {
            self.find_first_pair(service, &mut pair, noise, guides)
        } else {
            let [held, other] = &mut pair;
            self.start_with(&held.links, noise);
            let [retuning, leaving] = [0, 1]
                .map(|side| self.state.problem.leaving_price(paths[side], &old[side], guides.slot));
            if retuning > 0 {
                let others = self
                    .start
                    .iter_mut()
                    .enumerate()
                    .filter(|&(channel, _)| channel != held.channel);
                others.for_each(|(_, start)| *start += retuning.min(PINNED));
            }
            self.find_partner(service, held, (other, stretch, leaving), guides)
        };
        paths.into_iter().zip(old).for_each(|(path, route)| self.state.restore(path, route));
        if changed {
            paths.into_iter().zip(&pair).for_each(|(path, route)| self.state.reroute(path, route));
        }
        self.spare = pair;
        changed
    }

    /// For a pair that has no routes yet: the cheapest route, and then the best partner for it.
    fn find_first_pair(
        &mut self,
        service: usize,
        [first, second]: &mut [Route; 2],
        noise: &[u32],
        guides: &Guides<'_>,
    ) -> bool {
        self.start_with(&[], noise);
        let (scope, prices) = (self.state.scope([]), self.state.open_prices());
        let request = Self::request(&self.state, service, &self.start, u32::MAX);
        if !self.router.find_within(&scope, prices, &guides.estimates, &request, first) {
            return false;
        }
        self.start_with(&first.links, noise);
        self.find_partner(service, first, (second, None, 0), guides)
    }

    /// Makes each channel start at its noise plus the price of `links` there.
    fn start_with(&mut self, links: &[LinkId], noise: &[u32]) {
        self.router.clear_surcharges();
        self.start.copy_from_slice(noise);
        self.router.add_prices(self.state.open_prices(), links, &mut self.start);
    }

    /// Replaces `partner`, and moves `held` to its channel, if that brings the pair below its own
    /// price, the start prices included.
    fn find_partner(
        &mut self,
        service: usize,
        held: &mut Route,
        (partner, stretch, leaving): (&mut Route, Option<Range<usize>>, u32),
        guides: &Guides<'_>,
    ) -> bool {
        let Self { state, router, start, found: new, .. } = self;
        // Taking out what all channels pay keeps the labels small.
        let common = start.iter().copied().min().unwrap_or(0);
        start.iter_mut().for_each(|price| *price -= common);
        // Slot penalties alone would only chase such a pair from channel to channel.
        for &link in &held.links {
            router.set_surcharge(link, (WIDTH_SHARE * state.width_price(link, 2) as f32) as u32);
        }
        let (problem, scope) = (state.problem, state.scope([&*held]));
        let found = state.holding(&held.links, |state| {
            Self::find_better(
                (state, router, guides),
                (service, &scope),
                Old { route: partner, stretch, leaving },
                start,
                new,
            )
        }) && problem.is_open(service, &held.links, new.channel);
        if found {
            std::mem::swap(partner, new);
            held.channel = partner.channel;
        }
        found
    }
}
