//! When the bound gets its share of the budget.
//!
//! A proof takes one thread. Where the search has several, it runs beside them, and so fills the
//! gaps between their rounds: briefly at first, for an early end, and at length once the search has
//! good plans.

use std::time::Duration;

use crate::model::config::Config;
use crate::model::network::step_count;
use crate::solving::bound::Effort;
use crate::solving::search::Context;

/// Of the bound's time, for the first of two proofs.
const FIRST_SHARE: f64 = 0.15;
/// The progress at which the second begins.
const SECOND_START: f64 = 0.4;
/// Where the search has more time than it can use, it begins sooner and has this share of the run.
const WITH_TIME_TO_SPARE: (f64, f64) = (0.12, 0.6);
/// What a proof needs to come near its best, for each link of each first route.
const SECONDS_FOR_A_STEP: f64 = 6e-6;
/// For that need, the second proof may last this many times `bound_share` of a short run.
const LONGEST_STRETCH: f64 = 8.0;

/// For one proof before the search.
pub(super) fn all_at_once(config: &Config) -> Effort {
    /// About what a rip-up takes.
    const MICROSECONDS_PER_ITERATION: f64 = 20.0;
    match config.iterations {
        0 => of_the_run(config, config.bound_share),
        count => {
            Effort::work((count as f64 * MICROSECONDS_PER_ITERATION * config.bound_share) as u64)
        }
    }
}

/// For proofs beside a search: the effort of the first, and the progress at which the second
/// begins with its effort.
pub(super) fn alongside(context: &Context<'_>, has_time_to_spare: bool) -> (Effort, f64, Effort) {
    let config = context.problem.config;
    // As one thread more, it gets its share of their work in this time.
    let share = config.bound_share * (context.threads + 1) as f64;
    let needed = (SECONDS_FOR_A_STEP * step_count(context.first_routes) as f64 / config.seconds)
        .min(LONGEST_STRETCH * config.bound_share);
    let (start, second) = match has_time_to_spare && share > 0.0 {
        true => WITH_TIME_TO_SPARE,
        false => (SECOND_START, needed.max((1.0 - FIRST_SHARE) * share)),
    };
    (of_the_run(config, FIRST_SHARE * share), start, of_the_run(config, second))
}

fn of_the_run(config: &Config, share: f64) -> Effort {
    Effort::time(Duration::from_secs_f64(config.seconds * share.min(1.0)))
}
