//! Which services a round rips up: all that are in conflict, and a few others.

use rand::seq::SliceRandom;

use super::census::Census;
use crate::network::LinkId;
use crate::search::Rng;
use crate::search::crew::Task;
use crate::search::problem::Problem;
use crate::search::state::State;

/// With more conflicts than this, reading every route is quicker than looking up each slot.
const LOOKUPS_PER_CHANNEL: usize = 20;

pub(super) struct RipUp {
    tasks: Vec<Task>,
    /// By service: whether it is in `tasks`.
    chosen: Vec<bool>,
    /// Services whose turn to be refreshed has yet to come in this pass.
    waiting: Vec<usize>,
    /// By link: whether some service is too wide for it.
    too_narrow: Vec<bool>,
}

impl RipUp {
    pub fn new(problem: &Problem<'_>) -> Self {
        let (chosen, too_narrow) =
            (vec![false; problem.services().len()], vec![false; problem.network.links.len()]);
        Self { tasks: Vec::new(), chosen, waiting: Vec::new(), too_narrow }
    }

    /// The next round, in random order.
    pub fn choose(&mut self, state: &mut State<'_>, census: &Census, rng: &mut Rng) -> &[Task] {
        let problem = state.problem;
        let last_round: Vec<usize> = self.tasks.drain(..).map(|task| task.service).collect();
        last_round.iter().for_each(|&service| self.chosen[service] = false);
        self.add_overloading(state, census);
        match census.narrowed {
            true => self.add_too_wide(state, census, problem.services()),
            false => self.add_too_wide(state, census, last_round.into_iter()),
        }
        // The others take up freed slots and shed detours, which frees more.
        for _ in 0..=(self.tasks.len() as f64 * problem.config.refresh_share) as usize {
            if self.waiting.is_empty() {
                self.waiting.extend(problem.services());
                self.waiting.shuffle(rng);
            }
            self.waiting.pop().into_iter().for_each(|service| self.add(service, false));
        }
        self.tasks.shuffle(rng);
        &self.tasks
    }

    /// The services with a path on an overloaded slot.
    fn add_overloading(&mut self, state: &State<'_>, census: &Census) {
        let problem = state.problem;
        if census.conflicts as usize > LOOKUPS_PER_CHANNEL * problem.channels() {
            for (route, &service) in state.routes().iter().zip(&problem.service_of) {
                let overloads =
                    |&link: &LinkId| state.prices().uses(link)[route.channel] > state.granted(link);
                if route.links.iter().any(overloads) {
                    self.add(service, true);
                }
            }
            return;
        }
        for &link in &census.overloaded {
            let granted = state.granted(link);
            for (channel, _) in
                state.prices().uses(link).iter().enumerate().filter(|&(_, &uses)| uses > granted)
            {
                state
                    .users(link, channel)
                    .for_each(|path| self.add(problem.service_of[path], true));
            }
        }
    }

    fn add_too_wide(
        &mut self,
        state: &mut State<'_>,
        census: &Census,
        suspects: impl Iterator<Item = usize>,
    ) {
        let mut any = false;
        for &link in &census.overloaded {
            self.too_narrow[link.index()] = state.usage(link).widest > state.granted(link);
            any |= self.too_narrow[link.index()];
        }
        if !any {
            return;
        }
        // A pair that is too wide overloads its channel, so it is chosen already.
        for service in suspects.filter(|&service| state.problem.service(service).paths > 2) {
            if state
                .routes_of(service)
                .iter()
                .flat_map(|route| &route.links)
                .any(|link| self.too_narrow[link.index()])
            {
                state.open(service);
                if state.open_is_too_wide() {
                    self.add(service, true);
                }
            }
        }
        census.overloaded.iter().for_each(|link| self.too_narrow[link.index()] = false);
    }

    fn add(&mut self, service: usize, conflicts_only: bool) {
        if !std::mem::replace(&mut self.chosen[service], true) {
            self.tasks.push(Task { service, conflicts_only });
        }
    }
}
