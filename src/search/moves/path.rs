//! The `path` move: a new route and channel for one path, with its siblings in place.

use super::{Guides, Worker};

impl Worker<'_> {
    pub(super) fn reroute_path(&mut self, path: usize, guides: &Guides<'_>) -> bool {
        let route = self.state.lift(path);
        let Self { state, router, rng, spare: [spare, _], .. } = self;
        let service = state.problem.service_of[path];
        router.clear_surcharges();
        for &link in state.routes_of(service).iter().flat_map(|sibling| &sibling.links) {
            router.set_surcharge(link, state.width_price(link, state.width(link) + 1));
        }
        let start = guides.heat.draw(rng);
        let barred = state.problem.barred(service, state.routes_of(service));
        let found = state.holding(&state.claimed_by(service), |state| {
            let bound = match route.links[..] {
                [] => u32::MAX,
                _ => router.bound_to_replace(state.prices(), &route, start[route.channel]),
            };
            let request = Self::request(state, service, start, bound);
            router
                .find_avoiding(&barred, state.prices(), &guides.estimates, &request, spare)
                .is_some()
        });
        state.restore(path, route);
        if found {
            state.reroute(path, spare);
        }
        found
    }
}
