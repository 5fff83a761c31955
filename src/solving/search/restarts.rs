//! The budget in cycles, each of which ends with a plan. That makes the search good at any moment.
//!
//! The first cycles are short and follow each other closely, so that the best plan is never far
//! behind the search. Two long ones follow. Where the budget is longer than one cooling can
//! use, equal cycles follow, and each thread may have an island: a negotiation of its own. After a cycle,
//! all islands go on from the best routes. They keep their penalties, their prices and the cuts that
//! they have learned. This is "go with the winners" (Aldous and Vazirani, 1994).

use rand::SeedableRng;

use super::budget::{Budget, Stage};
use super::context::Origin;
use super::negotiate::Negotiation;
use super::passes::passes;
use super::{Context, Rng, Tally};
use crate::model::Bill;
use crate::model::network::Route;
use crate::model::parallel;

/// A first cycle, from the sketch, takes as long as this many later ones.
const FIRST_CYCLE: usize = 2;
/// Where the growing cycles end, as shares of the stage, and the passes that each needs to be of use.
const EARLY_ENDS: [(f64, f64); 2] = [(0.124, 12.0), (0.37, 100.0)];
/// Before the first of those come up to this many short cycles. Each ends this many times as late
/// as the one before, and the first needs this many passes.
const SHORT_CYCLES: (i32, f64, f64) = (7, 1.28, 6.0);
/// A run is fully hurried with time for the first of these many passes, and not at all with the second.
const HURRIED_PASSES: (f64, f64) = (15.0, 100.0);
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

/// How many times `stage` is as long as one cooling can use.
fn coolings(context: &Context<'_>, stage: &Stage<'_>) -> f64 {
    let size = (context.problem.network.links.len() as f64 / SMALL_NETWORK).max(1.0);
    passes(context, stage) / (context.problem.config.restart_passes.max(1) as f64 * size)
}

/// Whether the budget is so long that its last part will hardly find anything.
pub(crate) fn has_time_to_spare(context: &Context<'_>, budget: &Budget) -> bool {
    const AMPLE_COOLINGS: f64 = 8.0;
    context.problem.config.restart_passes > 0 && coolings(context, &budget.rest()) >= AMPLE_COOLINGS
}

/// The share of `stage` for a short run of a search that has no plan until it ends, if it is long
/// enough to spare one.
pub(super) fn trial_share(context: &Context<'_>, stage: &Stage<'_>) -> Option<f64> {
    let (share, least) = EARLY_ENDS[0];
    (share * passes(context, stage) >= least).then_some(share)
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Restarts {
    islands: usize,
    /// Of the cycles, as shares of the stage.
    ends: Vec<f64>,
    /// The end of the first cycle that is as long as any.
    grown_at: f64,
}

/// One cooling's part of the budget.
pub(super) struct Cycle<'a> {
    pub stage: Stage<'a>,
    /// The time that builds on its sketch, in multiples of its own.
    pub horizon: f64,
    /// From 0 to 1: how few passes there are from the start of the search to the end of this cycle.
    pub haste: f64,
    /// Whether it is one of the early ones that only cool the best routes again.
    pub is_short: bool,
    /// The best routes so far, unless nothing has been searched yet.
    pub best: Option<&'a [Route]>,
}

impl Restarts {
    /// One cooling, on all threads together.
    pub fn none() -> Self {
        Self { islands: 1, ends: vec![1.0], grown_at: 1.0 }
    }

    /// A longer budget gives both more cycles and longer ones.
    pub fn affordable(context: &Context<'_>, stage: &Stage<'_>) -> Self {
        if context.problem.config.restart_passes == 0
            || !context.problem.memory.allows_interim_plans
        {
            return Self::none();
        }
        let (passes, coolings) = (passes(context, stage), coolings(context, stage));
        // Islands would count iterations in an order that does not repeat.
        let has_islands = coolings >= 1.0 && !stage.budget.is_repeatable();
        let parts = FIRST_CYCLE + (coolings.sqrt() as usize).max(1) - 1;
        let grown_at = FIRST_CYCLE as f64 / parts as f64;
        // Given routes are a plan already, and short cycles would not better them.
        let skipped = match context.warm.map(|warm| warm.origin) {
            None => 0,
            Some(Origin::Plan) => EARLY_ENDS.len() - 1,
            Some(Origin::Wavebands) => EARLY_ENDS.len(),
        };
        let is_of_use = |&(end, least): &(f64, f64)| end * passes >= least && 2.0 * end < grown_at;
        let (count, ratio, least) = SHORT_CYCLES;
        let short = (1..=count).rev().map(|before| (EARLY_ENDS[0].0 / ratio.powi(before), least));
        let short = short.filter(|_| skipped == 0 && is_of_use(&EARLY_ENDS[0]));
        let early = short.chain(EARLY_ENDS.into_iter().skip(skipped)).filter(is_of_use);
        let equal = (FIRST_CYCLE..=parts).map(|part| part as f64 / parts as f64);
        let ends = early.map(|(end, _)| end).chain(equal).collect();
        Self { islands: if has_islands { context.threads } else { 1 }, ends, grown_at }
    }

    /// Has each island `run_cycle` for each cycle.
    pub fn run(
        self,
        context: &Context<'_>,
        stage: &Stage<'_>,
        rng: &mut Rng,
        run_cycle: impl Fn(&mut Negotiation<'_>, &Cycle<'_>, &mut Rng) + Sync,
    ) -> Tally {
        let (problem, context) =
            (context.problem, &Context { threads: context.threads / self.islands, ..*context });
        // Given routes have had their time, and harder prices would only shake them.
        let passes = if context.warm.is_some() { f64::INFINITY } else { passes(context, stage) };
        let rngs = (0..self.islands).map(|_| Rng::from_rng(rng));
        let mut islands = parallel::map(rngs, |mut rng| (Negotiation::new(context, &mut rng), rng));
        let (mut winner, mut start): (Option<(Bill, Vec<Route>)>, _) = (None, 0.0);
        for end in
            self.ends.into_iter().take_while(|_| !stage.is_over() && !context.fibers_are_least())
        {
            let is_short = end < self.grown_at && end < 1.5 * start;
            match is_short {
                true => context.incumbent.make_due(),
                false if winner.is_some() => context.incumbent.flush(),
                false => {}
            }
            let given = context.warm.map(|_| context.first_routes);
            let cycle = &Cycle {
                stage: stage.take((end - start) / (1.0 - start)),
                haste: ((HURRIED_PASSES.1 / (end * passes)).ln()
                    / (HURRIED_PASSES.1 / HURRIED_PASSES.0).ln())
                .clamp(0.0, 1.0),
                is_short,
                horizon: ((self.grown_at - start) / (end - start)).max(1.0),
                best: winner.as_ref().map(|(_, routes)| &routes[..]).or(given),
            };
            parallel::map(&mut islands, |(negotiation, rng)| run_cycle(negotiation, cycle, rng));
            for best in islands.iter_mut().filter_map(|(negotiation, _)| negotiation.take_best()) {
                // The later of equals wins, so that the layout drifts where it cannot improve.
                if winner
                    .as_ref()
                    .is_none_or(|winner| problem.rank(best.0) <= problem.rank(winner.0))
                {
                    winner = Some(best);
                }
            }
            start = end;
        }
        let tally = islands.into_iter().map(|(negotiation, _)| negotiation.tally()).sum();
        // The islands are gone, which leaves room for the plan.
        drop(winner);
        context.incumbent.flush();
        tally
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solving::search::WarmStart;
    use crate::solving::search::testing::ring;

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

    /// The ends of the cycles, in percent, in a budget of so many passes.
    fn ends(passes: u64, warm: Option<&WarmStart>) -> Vec<u32> {
        ring(20, &[(0, 1, 1); 10]).run(10 * passes, |context, stage| {
            let ends = Restarts::affordable(&Context { warm, ..*context }, stage).ends;
            ends.iter().map(|end| (100.0 * end).round() as u32).collect()
        })
    }

    #[test]
    fn cycles_grow_until_they_are_as_long_as_a_cooling_can_use() {
        assert_eq!(ends(40, None), [100]);
        assert_eq!(ends(100, None), [8, 10, 12, 100]);
        assert_eq!(ends(500, None), [2, 3, 4, 5, 6, 8, 10, 12, 37, 100]);
        assert_eq!(ends(9000, None)[7..], [12, 50, 75, 100]);
        assert_eq!(ends(500, Some(WarmStart::FROM_PLAN)), [37, 100]);
    }

    #[test]
    fn a_search_that_ends_early_above_the_bound_begins_anew() {
        assert_eq!(searches(30, 20), 3);
        assert_eq!(searches(30, 0), 1 + FRESH_STARTS);
        assert_eq!(searches(30, 60), 1, "too little time is left");
        assert_eq!(searches(10, 20), 1, "no fiber is added");
    }
}
