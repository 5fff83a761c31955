//! Which services a round rips up: one for each conflict, and a few others.

use rand::seq::SliceRandom;

use super::census::Census;
use super::volunteers::volunteers;
use crate::network::LinkId;
use crate::search::Rng;
use crate::search::crew::Task;
use crate::search::problem::Problem;
use crate::search::state::State;

pub(super) struct RipUp {
    tasks: Vec<Task>,
    round: u64,
    /// By service: the last round that ripped it up.
    last_round: Vec<u64>,
    /// Services whose turn to be refreshed has yet to come in this pass.
    waiting: Vec<usize>,
    threads: usize,
}

impl RipUp {
    pub fn new(problem: &Problem<'_>, threads: usize) -> Self {
        Self {
            tasks: Vec::new(),
            round: 0,
            last_round: vec![0; problem.services().len()],
            waiting: Vec::new(),
            threads,
        }
    }

    /// The next round, in random order. `too_wide` are the services that the last one left so.
    pub fn choose(
        &mut self,
        state: &mut State<'_>,
        census: &Census,
        too_wide: &[usize],
        rng: &mut Rng,
    ) -> &[Task] {
        let problem = state.problem;
        self.tasks.clear();
        self.round += 1;
        too_wide.iter().for_each(|&service| self.add(service, true));
        self.add_squeezed(state, &census.narrowed);
        let wide = self.tasks.len();
        let rest = |service: usize| self.round - self.last_round[service];
        for service in volunteers(state, census, &rest, self.threads, rng) {
            self.add(service, true);
        }
        // The others take up freed slots and shed detours, which frees more.
        for _ in 0..=(self.tasks.len() as f64 * problem.config.refresh_share) as usize {
            if self.waiting.is_empty() {
                self.waiting.extend(problem.services());
                self.waiting.shuffle(rng);
            }
            self.waiting.pop().into_iter().for_each(|service| self.add(service, false));
        }
        // The wide ones take longest, and at the end they would keep the other threads waiting.
        self.tasks[..wide].shuffle(rng);
        self.tasks[wide..].shuffle(rng);
        &self.tasks
    }

    /// The services that have become too wide for one of `links`.
    fn add_squeezed(&mut self, state: &mut State<'_>, links: &[LinkId]) {
        let problem = state.problem;
        let is_too_narrow = |link: &LinkId| state.usage(*link).widest > state.granted(*link);
        let links: Vec<_> = links.iter().copied().filter(is_too_narrow).collect();
        if links.is_empty() {
            return;
        }
        let paths = (0..problem.channels()).flat_map(|channel| state.suspects(channel, &links));
        let mut services: Vec<_> = paths.map(|path| problem.service_of[path]).collect();
        services.sort_unstable();
        // A pair that is too wide overloads its channel, and is found there.
        for paths in services.chunk_by(|a, b| a == b).filter(|paths| paths.len() > 1) {
            if problem.service(paths[0]).paths > 2 {
                state.open(paths[0]);
                if state.open_is_too_wide() {
                    self.add(paths[0], true);
                }
            }
        }
    }

    fn add(&mut self, service: usize, conflicts_only: bool) {
        if std::mem::replace(&mut self.last_round[service], self.round) != self.round {
            self.tasks.push(Task { service, conflicts_only });
        }
    }
}
