//! How many threads a search can afford.

use super::problem::Problem;
use crate::model::network::{Route, step_count};
use crate::solving::route::Estimates;

/// Each thread replays the changes of all others, so by default there are no more than this.
const MOST_BY_DEFAULT: usize = 8;
/// The judge's 512 MB, less room for the allocator's waste.
const BYTES: usize = 400_000_000;
/// What the replicas may take unless more threads are asked for.
const BYTES_FOR_DEFAULT_REPLICAS: usize = 150_000_000;
/// Copies of all routes outside the replicas: the first routes, the best plan with its amplifiers,
/// the draft of the next, and that plan in the making.
const SHARED_COPIES: usize = 7;

/// The CPUs that the process may use.
pub(crate) fn usable_cpus() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// As many as asked for, or one for each CPU; but fewer where their replicas would not fit.
pub(crate) fn thread_count(problem: &Problem<'_>, routes: &[Route]) -> usize {
    let copy = 50 * routes.len() + 4 * step_count(routes);
    let prices = problem.network.links.len() * (150 + 20 * problem.channels().next_multiple_of(32));
    // Routes under search have room to grow, and each slot lists its paths.
    // Threads that search apart each have their distances.
    let replica = 4 * copy + prices + Estimates::bytes(&problem.chains);
    let wanted = match problem.config.threads {
        0 => usable_cpus().min((BYTES_FOR_DEFAULT_REPLICAS / replica).clamp(2, MOST_BY_DEFAULT)),
        threads => threads,
    };
    match BYTES.checked_sub(SHARED_COPIES * copy) {
        Some(room) => wanted.min(room / replica).max(1),
        // Such a plan is beyond the contest's limits, and so is its promise of memory.
        None => wanted,
    }
}
