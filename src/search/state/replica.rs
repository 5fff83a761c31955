//! Copies of the state, one a thread, that stay equal by replaying each other's changes.

use super::State;
use crate::network::Route;

impl State<'_> {
    /// Gives `service` these routes, and counts the change.
    pub fn replace(&mut self, service: usize, routes: &[Route]) {
        self.open(service);
        let differ = |this: &Self, path: usize, route: &Route| this.routes[path] != *route;
        for (path, route) in self.problem.paths(service).zip(routes) {
            if differ(self, path, route) {
                let mut buffer = self.lift(path);
                buffer.clone_from(route);
                self.lay(path, buffer);
            }
        }
        self.count_change(service);
    }

    pub fn count_change(&mut self, service: usize) {
        self.service_versions[service] += 1;
    }

    /// Copies what changed in `leader` while this replica was not at work.
    pub fn catch_up(&mut self, leader: &Self) {
        if self.pricing != leader.pricing {
            self.set_pricing(leader.pricing.clone());
        }
        for link in self.problem.network.graph.links() {
            let version = leader.link_versions[link.index()];
            if self.link_versions[link.index()] != version {
                self.edit_terms(link, |terms| *terms = leader.terms(link));
                let penalties = leader.prices.penalties(link);
                if self.prices.penalties(link) != penalties {
                    self.prices.map_penalties(link, |channel, _, _| penalties[channel]);
                }
                self.link_versions[link.index()] = version;
            }
        }
        for (service, &version) in leader.service_versions.iter().enumerate() {
            if self.service_versions[service] != version {
                self.replace(service, leader.routes_of(service));
                self.service_versions[service] = version;
            }
        }
    }
}
