//! Ripping up a service and routing it again at the current prices.

mod flow;
mod fresh_pair;
mod pair;
mod path;
#[cfg(test)]
mod tests;

use rand::RngExt;

use super::Rng;
use super::crew::{Member, Task};
use super::heat::Heat;
use super::state::State;
use super::tally::{Move, Tally};
use crate::model::Cost;
use crate::network::Route;
use crate::route::{Estimates, FlowSearch, Request, Router};

/// What all threads read during a round.
pub(super) struct Guides<'a> {
    pub estimates: Estimates<'a>,
    pub heat: Heat,
    /// The chance of a `flow` move for a service that stays too wide.
    pub flow_chance: f64,
}

/// One thread's state and tools.
pub(super) struct Worker<'a> {
    pub state: State<'a>,
    pub tally: Tally,
    /// The services that a rip-up has left too wide for some link.
    pub too_wide: Vec<usize>,
    rng: Rng,
    router: Router<'a>,
    flows: FlowSearch<'a>,
    /// Scratch, by channel.
    start: Vec<u32>,
    quotes: Vec<u32>,
    spare: Route,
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
            flows: FlowSearch::new(graph),
            start: vec![0; problem.channels()],
            quotes: vec![0; problem.channels()],
            spare: Route::default(),
        }
    }

    fn reroute(&mut self, task: Task, guides: &Guides<'_>) -> bool {
        self.state.open(task.service);
        let paths = self.state.problem.paths(task.service);
        let is_due = |this: &Self, path: usize| !task.conflicts_only || this.is_in_conflict(path);
        let mut changed = false;
        if paths.len() == 2 {
            if paths.clone().any(|path| is_due(self, path)) {
                changed = self.counted(Move::Pair, |this| this.reroute_pair(task.service, guides));
            }
        } else {
            for path in paths {
                if is_due(self, path) {
                    changed |= self.counted(Move::Path, |this| this.reroute_path(path, guides));
                }
            }
            let mut is_too_wide = self.state.open_is_too_wide();
            if is_too_wide && self.rng.random_bool(guides.flow_chance) {
                changed |= self.counted(Move::Flow, |this| this.reroute_flow(task.service, guides));
                is_too_wide = self.state.open_is_too_wide();
            }
            if is_too_wide {
                self.too_wide.push(task.service);
            }
        }
        self.tally.routes += std::mem::take(&mut self.router.searches);
        changed
    }

    fn counted(&mut self, kind: Move, apply: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.state.added_fibers() as i64;
        let changed = apply(self);
        let saved = before - self.state.added_fibers() as i64;
        self.tally.count(kind, changed, saved * Cost::PER_FIBER as i64);
        changed
    }

    fn is_in_conflict(&self, path: usize) -> bool {
        let (state, route) = (&self.state, &self.state.routes()[path]);
        route.links.iter().any(|&link| {
            state.prices().uses(link)[route.channel].max(state.width(link)) > state.granted(link)
        })
    }

    fn request<'r>(state: &State<'_>, service: usize, start: &'r [u32], bound: u32) -> Request<'r> {
        let ends = state.problem.service(service);
        Request { ends: [ends.source, ends.target], start, bound, greed: state.problem.greed() }
    }
}

impl<'a> Member for Worker<'a> {
    type Guides = Guides<'a>;

    fn perform(&mut self, task: Task, guides: &Guides<'a>) -> bool {
        self.reroute(task, guides)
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
