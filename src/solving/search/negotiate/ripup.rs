//! Which services a round rips up: one for each conflict, and a few others.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::overloads::Overloads;
use crate::model::network::LinkId;
use crate::solving::search::Rng;
use crate::solving::search::problem::Problem;
use crate::solving::search::replicas::Task;
use crate::solving::search::state::State;

pub(super) struct RipUp {
    tasks: Vec<Task>,
    round: u64,
    /// By service: the last round that ripped it up.
    last_round: Vec<u64>,
    /// Services whose turn to be refreshed has yet to come in this pass.
    waiting: Vec<usize>,
}

impl RipUp {
    pub fn new(problem: &Problem<'_>) -> Self {
        Self {
            tasks: Vec::new(),
            round: 0,
            last_round: vec![0; problem.services().len()],
            waiting: Vec::new(),
        }
    }

    /// The next round, in random order. `too_wide` are the services that the last one left so.
    pub fn choose<'o>(
        &mut self,
        state: &State<'_>,
        by_layer: impl Iterator<Item = &'o Overloads> + Clone,
        too_wide: &[usize],
        rng: &mut Rng,
    ) -> &[Task] {
        let problem = state.problem;
        self.tasks.clear();
        self.round += 1;
        too_wide.iter().for_each(|&service| self.add(service, true));
        let layers =
            by_layer.enumerate().map(|(number, overloads)| (state.nth_layer(number), overloads));
        layers.clone().for_each(|(layer, overloads)| self.add_squeezed(layer, &overloads.narrowed));
        let wide = self.tasks.len();
        for (layer, overloads) in layers {
            for &(link, channel) in &overloads.slots {
                self.add_one_of(state, layer.occupants(link, channel), rng);
            }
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
        problem.keep_one_member_each(&mut self.tasks);
        &self.tasks
    }

    /// One of the `paths` on an overloaded slot is enough. One that has just been tried would fail
    /// again, and a long one is slow and seldom fits.
    fn add_one_of(&mut self, state: &State<'_>, paths: impl Iterator<Item = usize>, rng: &mut Rng) {
        let mut best = (0.0, 0);
        for path in paths {
            let service = state.problem.service_of[path];
            let rest = self.round - self.last_round[service];
            if rest == 0 {
                return;
            }
            let length = state.problem.links_in_channel(path, state.routes());
            let leaving = state.problem.leaving_price(path, &state.routes()[path], 1.0);
            let score = rest as f32 * rng.random_range(1.0..2.0) / (length as f32 + leaving as f32);
            if score > best.0 {
                best = (score, service);
            }
        }
        if best.0 > 0.0 {
            self.add(best.1, true);
        }
    }

    /// The services that have become too wide for one of `links`.
    fn add_squeezed(&mut self, state: &State<'_>, links: &[LinkId]) {
        let services = links.iter().flat_map(|&link| state.too_wide_for(link));
        // A pair that is too wide overloads its channel, and is found there.
        services
            .filter(|&service| !state.problem.is_pair(service))
            .for_each(|service| self.add(service, true));
    }

    fn add(&mut self, service: usize, conflicts_only: bool) {
        if std::mem::replace(&mut self.last_round[service], self.round) != self.round {
            self.tasks.push(Task { service, conflicts_only });
        }
    }
}
