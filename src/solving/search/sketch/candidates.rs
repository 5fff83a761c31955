//! Which candidate cables to build.
//!
//! A path cannot tell whether a cable pays: that depends on all that would take it. So each is
//! opened or shut on trial, all routes adapt, and the cheaper sketch stays. Its steps are widely
//! rounded, which makes the comparison far less noisy than one of whole fibers.

use rand::seq::SliceRandom;

use super::{Sketcher, terms};
use crate::model::network::LinkId;
use crate::solving::search::Rng;
use crate::solving::search::budget::Stage;
use crate::solving::search::replicas::Task;

/// Passes for the routes to adapt after a change.
const PASSES_PER_TRIAL: usize = 4;
/// Rounds of trials. The later ones mostly confirm the first.
const MOST_ROUNDS: usize = 4;

impl Sketcher<'_, '_> {
    /// Starts from those that the routes take, while they share the build prices.
    pub(super) fn choose_candidates(&mut self, stage: &Stage<'_>, rng: &mut Rng) {
        let problem = self.context.problem;
        let mut candidates: Vec<_> =
            problem.links().filter(|&link| problem.network.link(link).edges.is_empty()).collect();
        if candidates.is_empty() {
            return;
        }
        self.reroute_all(stage, rng);
        let loads = &self.replicas.leader_ref().loads;
        self.open = Some(problem.links().map(|link| loads.counted(link) > 0).collect());
        let mut least = self.reroute_all(stage, rng);
        for _ in 0..MOST_ROUNDS {
            let before = least;
            candidates.shuffle(rng);
            for &link in candidates.iter().take_while(|_| !stage.is_over()) {
                let routes = self.replicas.leader_ref().routes.clone();
                self.toggle(link);
                let cost = self.reroute_all(stage, rng);
                if cost < least {
                    least = cost;
                } else {
                    self.toggle(link);
                    problem.services().for_each(|service| {
                        self.replicas.replace(service, &routes[problem.paths(service)])
                    });
                }
            }
            if least == before {
                break;
            }
        }
    }

    fn toggle(&mut self, link: LinkId) {
        self.open.iter_mut().for_each(|open| open[link.index()] ^= true);
    }

    /// Returns the cost that the routes come to, in slots.
    fn reroute_all(&mut self, stage: &Stage<'_>, rng: &mut Rng) -> f64 {
        let problem = self.context.problem;
        for _ in 0..PASSES_PER_TRIAL {
            self.set_terms(terms(self.context, self.layout, &self.open, 0.0));
            self.replicas.perform(&Task::for_all(problem, rng), self.estimates, stage, || {});
        }
        let drafter = self.replicas.leader_ref();
        let layers = problem.layers().iter().enumerate();
        layers
            .map(|(number, layer)| {
                layer.share * drafter.nth_layer(number).rounded_cost(&drafter.terms)
            })
            .sum()
    }
}
