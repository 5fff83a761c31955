//! Ripping up a service and routing it again at the current prices.

mod bands;
mod exchange;
mod pair;
mod path;
mod restore;
mod stretch;
#[cfg(test)]
mod tests;

use super::Rng;
use super::heat::Heat;
use super::replicas::{Replica, Task};
use super::state::State;
use super::tally::{Move, Tally};
use crate::model::network::Route;
use crate::solving::route::{Estimates, Request, Router};
use exchange::Exchange;

/// What all threads read during a round.
pub(super) struct Guides<'a> {
    pub estimates: Estimates<'a>,
    pub heat: Heat,
    /// Units of price in a slot.
    pub slot: f32,
}

/// One thread's state and tools.
pub(super) struct Worker<'a> {
    pub state: State<'a>,
    pub tally: Tally,
    /// The services that a rip-up has left too wide for some link.
    pub too_wide: Vec<usize>,
    rng: Rng,
    router: Router<'a>,
    exchange: Exchange,
    /// The services that the task under way has changed.
    changed: Vec<usize>,
    /// Scratch, by channel.
    start: Vec<u32>,
    /// Routes that are being found.
    spare: [Route; 2],
    found: Route,
}

impl<'a> Worker<'a> {
    pub fn new(state: State<'a>, rng: Rng) -> Self {
        let (problem, graph) = (state.problem, &state.problem.network.graph);
        Self {
            state,
            tally: Tally::default(),
            too_wide: Vec::new(),
            rng,
            router: Router::new(&problem.chains, graph, problem.channels()),
            exchange: Exchange::default(),
            changed: Vec::new(),
            start: vec![0; problem.channels()],
            spare: Default::default(),
            found: Route::default(),
        }
    }

    fn rip_up(&mut self, Task { service, conflicts_only }: Task, guides: &Guides<'_>) {
        let problem = self.state.problem;
        self.state.open(service);
        let paths = problem.paths(service);
        let is_pair = problem.is_pair(service);
        for path in paths.filter(|&path| problem.unit(path).start == path) {
            let is_stuck = |this: &Self| problem.unit(path).any(|path| this.is_in_conflict(path));
            let was_stuck = is_stuck(self);
            // Base prices only steer. Nobody pays them, so they cannot pay for a move.
            let is_held = || {
                problem.has_places()
                    && problem
                        .unit(path)
                        .all(|one| problem.leaving_price(one, &self.state.routes()[one], 1.0) > 0)
            };
            if !was_stuck && (conflicts_only || is_held()) {
                continue;
            }
            if self.has_moved(path) {
                let restored = self.restore(path, guides);
                self.tally.count_reroute(Move::Restore, restored, false);
                if restored {
                    self.changed.push(service);
                    continue;
                }
            }
            if was_stuck && self.tries_exchange(path) {
                let moved = self.exchange(path, guides);
                let is_resolved = moved && !is_stuck(self);
                self.tally.count_reroute(Move::Exchange, moved, is_resolved);
                if is_resolved {
                    continue;
                }
            }
            let (kind, rerouted) = match is_pair {
                true => (Move::Pair, self.reroute_pair(service, guides)),
                false => (Move::Path, self.reroute_path(path, guides)),
            };
            self.tally.count_reroute(kind, rerouted, was_stuck && rerouted && !is_stuck(self));
            self.changed.extend(rerouted.then_some(service));
        }
        if !is_pair && self.state.open_is_too_wide() {
            self.too_wide.push(service);
        }
        self.tally.routes += std::mem::take(&mut self.router.searches);
    }

    fn is_in_conflict(&self, path: usize) -> bool {
        let (state, route) = (&self.state, &self.state.routes()[path]);
        route.links.iter().any(|&link| state.is_in_conflict(link, route.channel))
    }

    fn request<'r>(state: &State<'_>, service: usize, start: &'r [u32], bound: u32) -> Request<'r> {
        let ends = state.problem.service(service);
        Request { ends: [ends.source, ends.target], start, bound, greed: state.problem.greed() }
    }
}

impl<'a> Replica for Worker<'a> {
    type Guides = Guides<'a>;

    fn perform(&mut self, task: Task, guides: &Guides<'a>, changed: &mut Vec<usize>) {
        self.rip_up(task, guides);
        self.changed.dedup();
        changed.append(&mut self.changed);
    }

    fn steps(&self) -> u64 {
        self.router.steps()
    }

    fn routes_of(&self, service: usize) -> &[Route] {
        self.state.routes_of(service)
    }

    fn replace(&mut self, service: usize, routes: &[Route]) {
        self.state.replace(service, routes);
    }

    fn copy_prices(&mut self, leader: &Self) {
        self.state.copy_prices(&leader.state);
    }
}
