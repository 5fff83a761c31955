//! A new stretch for a route whose other links stay.

use std::ops::Range;

use super::{Estimates, Layers, Request, Router, Scope};
use crate::model::network::Route;

impl Router<'_> {
    /// [`Self::find_within`], for a route that differs from `old` only in its channel and `stretch`.
    pub fn find_stretch(
        &mut self,
        (old, stretch): (&Route, Range<usize>),
        scope: &Scope<'_>,
        (prices, estimates): (Layers<'_>, &Estimates<'_>),
        request: &Request<'_>,
        route: &mut Route,
    ) -> bool {
        let (head, tail) = (&old.links[..stretch.start], &old.links[stretch.end..]);
        let mut start = request.start.to_vec();
        self.add_prices(prices, head, &mut start);
        self.add_prices(prices, tail, &mut start);
        let common = start.iter().copied().min().unwrap_or(0);
        start.iter_mut().for_each(|price| *price -= common);
        let full = self.full;
        let from = head.iter().fold(request.ends[0], |node, &link| full.across(link, node));
        let to = tail.iter().rev().fold(request.ends[1], |node, &link| full.across(link, node));
        let inner = Request {
            ends: [from, to],
            start: &start,
            bound: request.bound.saturating_sub(common),
            ..*request
        };
        let found = self.find_within(scope, prices, estimates, &inner, route);
        if found {
            let walk = head.iter().chain(&route.links).chain(tail).copied();
            route.links = full.without_loops(request.ends[0], walk);
        }
        found
    }
}
