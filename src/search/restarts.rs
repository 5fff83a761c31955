//! Restarts, for budgets longer than one cooling can use, and for threads that it cannot use.
//!
//! The budget is cut into legs, and each thread may have a lane: a negotiation of its own. After a
//! leg, all lanes go on from the best routes, reheated. They keep their penalties, their prices and
//! the cuts that they have learned. This is "go with the winners" (Aldous and Vazirani, 1994).

use rand::SeedableRng;

use super::budget::Stage;
use super::negotiate::Negotiation;
use super::passes::passes;
use super::{Context, Rng, Tally, parallel};
use crate::model::Bill;
use crate::network::Route;

/// A first leg, from the sketch, takes as long as this many later ones.
const FIRST_LEG: usize = 2;
/// In links. A larger network has more fibers to question in a cooling, and rounds wide enough to
/// keep all threads busy, so it needs more passes in proportion.
const SMALL_NETWORK: f64 = 500.0;

/// A search that is stuck begins anew this often at most, and only in this first share of its stage.
const FRESH_STARTS: usize = 16;
const LAST_FRESH_START: f64 = 0.5;

/// Repeats a `search` that ends early and above the bound. Cuts then force each of its fibers, so
/// that none can be closed, but another sketch may lay them out better.
pub(super) fn while_stuck(
    context: &Context<'_>,
    stage: &Stage<'_>,
    mut search: impl FnMut(&Stage<'_>) -> Tally,
) -> Tally {
    let may_gain = |_: &usize| {
        context.warm.is_none()
            && !context.fibers_are_least()
            && !stage.is_over()
            && stage.progress() < LAST_FRESH_START
    };
    search(stage) + (0..FRESH_STARTS).take_while(may_gain).map(|_| search(&stage.take(1.0))).sum()
}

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
        let size = (context.problem.network.links.len() as f64 / SMALL_NETWORK).max(1.0);
        let coolings = match context.problem.config.restart_passes {
            0 => 0.0,
            enough => passes(context, stage) / (enough as f64 * size),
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
        let mut winner: Option<(Bill, Vec<Route>)> = None;
        for left in (1..self.legs).rev() {
            if stage.is_over() || context.fibers_are_least() {
                break;
            }
            for best in lanes.iter_mut().filter_map(|(negotiation, _)| negotiation.take_best()) {
                // The later of equals wins, so that the layout drifts where it cannot improve.
                if winner.as_ref().is_none_or(|winner| {
                    context.problem.rank(best.0) <= context.problem.rank(winner.0)
                }) {
                    winner = Some(best);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::ring;

    /// How often a search is run that takes this many of 100 iterations and saves no fiber.
    fn searches(services: usize, iterations: usize) -> usize {
        let mut count = 0;
        ring(20, &vec![(0, 1, 1); services]).run(100, |context, stage| {
            while_stuck(context, stage, |stage| {
                stage.spend(iterations);
                count += 1;
                Tally::default()
            });
        });
        count
    }

    #[test]
    fn a_search_that_ends_early_above_the_bound_begins_anew() {
        assert_eq!(searches(30, 20), 3);
        assert_eq!(searches(30, 0), 1 + FRESH_STARTS);
        assert_eq!(searches(30, 60), 1, "too little time is left");
        assert_eq!(searches(10, 20), 1, "no fiber is added");
    }
}
