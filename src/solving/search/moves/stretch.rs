//! Rerouting only the stretch of a long path around its conflicts, which is far quicker.

use std::ops::Range;

use rand::RngExt;

use super::{Guides, Worker};
use crate::model::network::Route;
use crate::solving::route::{Router, Scope};
use crate::solving::search::state::State;

/// The links on either side of the conflicts that a stretch has too.
const MARGIN: Range<usize> = 3..11;
/// With a stretch that is more than this share of its route, little would be saved.
const MOST_SHARE: f32 = 0.7;

/// The route that a search is to better.
pub(super) struct Old<'r> {
    pub route: &'r Route,
    /// The part of it that may change, if not all.
    pub stretch: Option<Range<usize>>,
    /// What another route must save, for the price of a move.
    pub leaving: u32,
}

impl Worker<'_> {
    /// For a `path` that is yet to be lifted.
    pub(super) fn choose_stretch(&mut self, path: usize) -> Option<Range<usize>> {
        let (state, Route { channel, links }) = (&self.state, &self.state.routes()[path]);
        if links.len() <= MARGIN.end || !self.rng.random_bool(state.problem.config.stretch_share) {
            return None;
        }
        let is_in_conflict = |&link: &_| state.is_in_conflict(link, *channel);
        let (first, last) =
            (links.iter().position(is_in_conflict)?, links.iter().rposition(is_in_conflict)?);
        let [before, after] = [(); 2].map(|()| self.rng.random_range(MARGIN));
        let stretch = first.saturating_sub(before)..links.len().min(last + 1 + after);
        ((stretch.len() as f32) < MOST_SHARE * links.len() as f32).then_some(stretch)
    }

    /// Looks for a route for the open `service` that is cheaper than the `old` one, if that is laid.
    pub(super) fn find_better(
        (state, router, guides): (&State<'_>, &mut Router<'_>, &Guides<'_>),
        (service, scope): (usize, &Scope<'_>),
        Old { route: old, stretch, leaving }: Old<'_>,
        start: &[u32],
        new: &mut Route,
    ) -> bool {
        let (prices, estimates) = (state.open_prices(), &guides.estimates);
        let bound = match old.links[..] {
            [] => u32::MAX,
            _ => router.bound_to_replace(prices, old, start[old.channel]).saturating_sub(leaving),
        };
        if bound == 0 {
            return false;
        }
        let request = &Self::request(state, service, start, bound);
        let found = match stretch.filter(|_| scope.most_distance.is_none()) {
            Some(stretch) => {
                router.find_stretch((old, stretch), scope, (prices, estimates), request, new)
            }
            None => router.find_within(scope, prices, estimates, request, new),
        };
        found && state.problem.is_open(service, &new.links, new.channel)
    }
}
