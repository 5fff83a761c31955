//! The `restore` move: a path goes back to its present place, which saves the price of its move.

use super::{Guides, Worker};
use crate::model::network::Route;

impl Worker<'_> {
    /// Whether the unit of `path` has places, and has left them.
    pub(super) fn has_moved(&self, path: usize) -> bool {
        let (problem, routes) = (self.state.problem, self.state.routes());
        problem.has_places()
            && problem.unit(path).all(|one| problem.present(one).is_some())
            && problem.unit(path).any(|one| !problem.stays(one, &routes[one]))
    }

    pub(super) fn restore(&mut self, path: usize, guides: &Guides<'_>) -> bool {
        let Self { state, router, .. } = self;
        let (problem, service) = (state.problem, state.problem.service_of[path]);
        let (unit, first) = (problem.unit(path), problem.paths(service).start);
        let (mut routes, mut saved) = (state.routes_of(service).to_vec(), 0u32);
        for (one, present) in unit.clone().filter_map(|one| Some((one, problem.present(one)?))) {
            if routes[one - first] != present.route {
                saved =
                    saved.saturating_add(problem.leaving_price(one, &present.route, guides.slot));
                routes[one - first].clone_from(&present.route);
            }
        }
        let (back, scope) = (&routes[unit.start - first..unit.end - first], state.scope([]));
        if !problem.allows(service, &routes) || !back.iter().all(|route| scope.holds(&route.links))
        {
            return false;
        }
        router.clear_surcharges();
        let old: Vec<_> = unit.clone().map(|one| state.lift(one)).collect();
        let price = |routes: &[Route]| -> u32 {
            routes.iter().map(|route| router.price(state.open_prices(), route)).sum()
        };
        let pays = price(back) <= price(&old).saturating_add(saved);
        unit.clone().zip(old).for_each(|(one, route)| state.restore(one, route));
        if pays {
            unit.zip(back).for_each(|(one, route)| state.reroute(one, route));
        }
        pays
    }
}
