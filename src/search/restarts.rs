//! Restarts, for budgets longer than one cooling can use, and for threads that it cannot use.
//!
//! The budget is cut into legs, and each thread may have a lane: a negotiation of its own. After a
//! leg, all lanes go on from the best routes, reheated. They keep their penalties, their prices and
//! the cuts that they have learned. This is "go with the winners" (Aldous and Vazirani, 1994).

use rand::SeedableRng;

use super::budget::{Limit, Stage};
use super::negotiate::Negotiation;
use super::planning::Outlay;
use super::{Context, Rng, Tally, parallel};
use crate::network::Route;

/// A first leg, from the sketch, takes as long as this many later ones.
const FIRST_LEG: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Restarts {
    lanes: usize,
    legs: usize,
}

impl Restarts {
    /// One cooling, on all threads together.
    pub const NONE: Self = Self { lanes: 1, legs: 1 };

    /// A longer budget gives both more legs and longer ones.
    pub fn affordable(context: &Context<'_>, stage: &Stage<'_>) -> Self {
        let coolings = match context.problem.config.restart_passes {
            0 => 0.0,
            enough => passes(context, stage.length()) / enough as f64,
        };
        // Lanes would count iterations in an order that does not repeat.
        let has_lanes = coolings >= 1.0 && !stage.budget.is_repeatable();
        let lanes = if has_lanes { context.threads } else { 1 };
        Self { lanes, legs: (coolings.sqrt() as usize).max(1) }
    }

    /// `first_leg` starts the negotiation of a lane, and cools it once.
    pub fn run(
        self,
        context: &Context<'_>,
        stage: &Stage<'_>,
        rng: &mut Rng,
        first_leg: impl for<'c> Fn(&'c Context<'c>, &Stage<'_>, &mut Rng) -> Negotiation<'c> + Sync,
    ) -> Tally {
        let context = &Context { threads: context.threads / self.lanes, ..*context };
        let leg = &stage.take(FIRST_LEG as f64 / (FIRST_LEG + self.legs - 1) as f64);
        let rngs = (0..self.lanes).map(|_| Rng::from_rng(rng));
        let mut lanes = parallel::map(rngs, |mut rng| (first_leg(context, leg, &mut rng), rng));
        let mut winner: Option<(Outlay, Vec<Route>)> = None;
        for left in (1..self.legs).rev() {
            if stage.is_over() || context.fibers_are_least() {
                break;
            }
            let states = lanes.iter().map(|(negotiation, _)| negotiation.state());
            for state in states.filter(|state| state.is_complete()) {
                // The later of equals wins, so that the layout drifts where it cannot improve.
                if winner.as_ref().is_none_or(|(best, _)| state.outlay().total <= best.total) {
                    winner = Some((state.outlay(), state.routes().to_vec()));
                }
            }
            let routes = winner.as_ref().map_or(context.first_routes, |(_, routes)| routes);
            let leg = &stage.take(1.0 / left as f64);
            parallel::map(&mut lanes, |(negotiation, rng)| {
                negotiation.reheat(routes, leg);
                negotiation.anneal(leg, rng);
            });
        }
        lanes.iter().map(|(negotiation, _)| negotiation.tally()).sum()
    }
}

/// About how often one thread could reroute every service within `limit`. It is reckoned from the
/// instance rather than timed, so that a busy machine does not change the course of a search.
fn passes(context: &Context<'_>, limit: Limit) -> f64 {
    const SECONDS_PER_PATH: f64 = 2e-6;
    const SECONDS_PER_LINK: f64 = 0.3e-6;
    const SECONDS_PER_DISTANCE: f64 = 4e-9;
    let Context { problem, first_routes, .. } = context;
    let links: usize = first_routes.iter().map(|route| route.links.len()).sum();
    let routing = SECONDS_PER_PATH * first_routes.len() as f64 + SECONDS_PER_LINK * links as f64;
    let measuring = SECONDS_PER_DISTANCE * (problem.chains.graph.node_count() as f64).powi(2);
    match limit {
        Limit::Seconds(seconds) => seconds / (routing + measuring),
        Limit::Iterations(iterations) => iterations as f64 / problem.services().len() as f64,
    }
}
