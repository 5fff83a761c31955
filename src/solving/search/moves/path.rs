//! The `path` move: a new route and channel for one path, with its siblings in place.

use super::stretch::Old;
use super::{Guides, Worker};
use crate::solving::search::state::State;

impl Worker<'_> {
    pub(super) fn reroute_path(&mut self, path: usize, guides: &Guides<'_>) -> bool {
        let stretch = self.choose_stretch(path);
        let route = self.state.lift(path);
        let Self { state, router, rng, found: new, .. } = self;
        let service = state.problem.service_of[path];
        router.clear_surcharges();
        for &link in state.routes_of(service).iter().flat_map(|sibling| &sibling.links) {
            router.set_surcharge(link, state.width_price(link, state.width(link) + 1));
        }
        let start = guides.heat.draw(state.problem.bandwidth(service), rng);
        let leaving = state.problem.leaving_price(path, &route, guides.slot);
        let (scope, shut) = (state.scope(state.routes_of(service)), state.shut_by(service));
        let search = |state: &State<'_>| {
            Self::find_better(
                (state, router, guides),
                (service, &scope),
                Old { route: &route, stretch, leaving },
                start,
                new,
            )
        };
        let found = state.holding(&state.claimed_by(service), |state| state.filling(&shut, search));
        state.restore(path, route);
        if found {
            state.reroute(path, new);
        }
        found
    }
}
