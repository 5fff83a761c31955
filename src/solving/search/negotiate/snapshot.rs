//! A copy of a negotiation's routes, capacities and penalties, to return to.

use super::Negotiation;
use crate::model::network::Route;

#[derive(Default)]
pub(super) struct Snapshot {
    routes: Vec<Route>,
    /// By layer, then by link.
    pub capacities: Vec<Vec<u16>>,
    /// By layer, then by link and channel.
    penalties: Vec<Vec<u16>>,
}

impl Negotiation<'_> {
    pub(super) fn save(&self, saved: &mut Snapshot) {
        let links = || self.context.problem.links();
        self.state().routes().clone_into(&mut saved.routes);
        saved.capacities.resize(self.controllers.len(), Vec::new());
        saved.penalties.resize(self.controllers.len(), Vec::new());
        let layers = saved.capacities.iter_mut().zip(&mut saved.penalties);
        for (number, (capacities, penalties)) in layers.enumerate() {
            let state = self.state().nth_layer(number);
            *capacities = links().map(|link| state.capacity(link)).collect();
            penalties.clear();
            links().for_each(|link| penalties.extend_from_slice(state.prices().penalties(link)));
        }
    }

    pub(super) fn restore(&mut self, saved: &Snapshot) {
        let problem = self.context.problem;
        self.take_routes(&saved.routes);
        let mut layers = saved.capacities.iter().zip(&saved.penalties);
        self.in_each_layer(|controller, state| {
            let (capacities, penalties) = layers.next().expect("a snapshot has every layer");
            controller.set_capacities(state, |_, link| capacities[link.index()]);
            for (link, penalties) in problem.links().zip(penalties.chunks(problem.channels())) {
                if state.prices().penalties(link) != penalties {
                    state.edit_penalties(link, |channel, _| penalties[channel]);
                }
            }
        });
    }

    /// `routes` are by path.
    pub(super) fn take_routes(&mut self, routes: &[Route]) {
        let problem = self.context.problem;
        for service in problem.services() {
            let own = &routes[problem.paths(service)];
            if self.state().routes_of(service) != own {
                self.replicas.replace(service, own);
            }
        }
    }

    /// What the capacities and the routes cost, as if there were no conflict.
    pub(super) fn cost_of_layout(&self) -> f64 {
        self.state().estimate_with(|layer, link| layer.capacity(link)).total as f64
    }

    /// The mean price of the added fibers that the routes need.
    pub(super) fn mean_fiber_price(&self) -> f64 {
        let bill = self.state().estimate();
        bill.fiber_cost as f64 / bill.amounts.fibers.max(1) as f64
    }
}
