//! The run's memory budget, which every stage asks before it copies routes or starts a thread.
//!
//! Sizes are reckoned from the instance rather than measured, so that runs repeat, and so that
//! other work in the same process does not change a search. Nearly all of a large run's memory is
//! copies of its routes, at 4 bytes a step: one link of one path.

use crate::model::config::Config;
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::network::{Chains, Network, Route, step_count};
use crate::solving::route::Estimates;

/// Each thread replays the changes of all others, so by default there are no more than this.
const MOST_THREADS_BY_DEFAULT: usize = 8;
/// What the replicas may take unless more threads are asked for.
const BYTES_FOR_DEFAULT_REPLICAS: usize = 150_000_000;
/// The judge allows 512 MB.
const CONTEST_MB: usize = 450;
/// The contest's most edges, paths and channels.
const CONTEST_SIZE: (usize, usize, usize) = (6000, 42_000, 120);
/// For the program, the instance, the bound and the allocator's waste.
const OVERHEAD: usize = 60_000_000;
/// What the address space holds besides: code that is never read, and the threads' stacks.
const UNTOUCHED: usize = 60_000_000;
/// Routes under search may grow by the first of these factors. Short ones, whose detours are long
/// in proportion, may grow up to the second, but by no more than so many steps.
const GROWTH: (f64, f64, f64) = (1.3, 3.0, 1.5e6);

/// The copies of all routes that are alive at the peak. A plan counts twice, for its amplifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Copies {
    shared: usize,
    per_thread: usize,
}

/// Shared are the first routes, a later stage's start, the best routes of all cycles, the next
/// plan's routes, the best plan (2) and the plan in the making (3). A thread has its routes, the
/// same by slot, a sketch, and the best of its cycle.
const WITH_INTERIM_PLANS: Copies = Copies { shared: 9, per_thread: 4 };
/// With one cycle, the only plan is made when the threads' copies are gone.
const WITH_ONE_PLAN: Copies = Copies { shared: 4, per_thread: 3 };

#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory {
    /// As many as asked for, or one for each CPU, but fewer where their replicas would not fit.
    pub threads: usize,
    /// Whether there is room to make a plan while a search is under way.
    pub allows_interim_plans: bool,
    /// A stage stops where its routes would have more steps, and the best plan so far stands.
    pub(super) most_steps: usize,
}

/// The CPUs that the process may use.
pub(crate) fn usable_cpus() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Memory {
    /// For a search that starts from `routes`, with a state for each of so many `layers`.
    pub(super) fn new(
        (network, chains): (&Network, &Chains),
        (channels, layers): (usize, usize),
        routes: &[Route],
        config: &Config,
    ) -> Self {
        let (links, steps) = (network.links.len(), step_count(routes));
        let (edges, paths, most_channels) = CONTEST_SIZE;
        let fits_contest = links <= edges
            && routes.len() <= paths
            && channels <= most_channels
            && steps <= (edges + CONTEST_MAX_ADDED as usize) * most_channels;
        let room = budget(config, fits_contest).saturating_sub(OVERHEAD);

        let headers = 50 * routes.len();
        let first = steps as f64;
        let grown = (first + GROWTH.2).clamp(GROWTH.0 * first, GROWTH.1 * first);
        let copy = headers + 4 * grown as usize;
        let prices = links * (150 + 20 * channels.next_multiple_of(32));
        let tables = layers * prices + Estimates::bytes(chains);
        let per_thread = |copies: Copies| copies.per_thread + 2 * (layers - 1);
        let replica = |copies| per_thread(copies) * copy + tables;
        let fitting = |copies: Copies| room.saturating_sub(copies.shared * copy) / replica(copies);

        let allows_interim_plans = fitting(WITH_INTERIM_PLANS) > 0;
        let copies = if allows_interim_plans { WITH_INTERIM_PLANS } else { WITH_ONE_PLAN };
        let by_default = BYTES_FOR_DEFAULT_REPLICAS / replica(copies).max(1);
        let wanted = match config.threads {
            0 => usable_cpus().min(by_default.clamp(2, MOST_THREADS_BY_DEFAULT)),
            threads => threads,
        };
        let threads = wanted.min(fitting(copies)).max(1);
        let largest_copy =
            room.saturating_sub(threads * tables) / (copies.shared + threads * per_thread(copies));
        Self { threads, allows_interim_plans, most_steps: largest_copy.saturating_sub(headers) / 4 }
    }
}

/// In bytes. An instance beyond the contest's limits is not held to the contest's memory.
fn budget(config: &Config, fits_contest: bool) -> usize {
    let megabytes = match config.memory_mb {
        0 if fits_contest => CONTEST_MB,
        0 => usize::MAX,
        megabytes => megabytes,
    };
    megabytes.saturating_mul(1 << 20).min(address_space().saturating_sub(UNTOUCHED))
}

/// What `ulimit -v` allows, in bytes.
fn address_space() -> usize {
    #[cfg(unix)]
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let limit = None::<u64>;
    limit.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Instance;
    use crate::model::network::LinkId;

    /// For eight threads and so many routes of 1,000 links.
    fn memory(routes: usize, memory_mb: usize) -> Memory {
        let network = Network::new(&Instance::parse(b"2 1 0 0 8 9 9  0 1 1 1").unwrap()).unwrap();
        let chains = Chains::new(&network.graph, 1, |_| false);
        let routes = vec![Route { channel: 0, links: vec![LinkId(0); 1000] }; routes];
        let config = Config { threads: 8, memory_mb, ..Config::default() };
        Memory::new((&network, &chains), (8, 1), &routes, &config)
    }

    #[test]
    fn long_routes_cost_threads_first_and_then_interim_plans() {
        let summary = |memory: Memory| (memory.threads, memory.allows_interim_plans);
        assert_eq!(summary(memory(100, 0)), (8, true));
        assert_eq!(summary(memory(3500, 0)), (2, true));
        assert_eq!(summary(memory(10_000, 0)), (1, false));
        assert!(memory(10_000, 0).most_steps > 11_000_000);
    }

    #[test]
    fn only_a_budget_that_is_given_holds_beyond_the_contests_limits() {
        assert_eq!(memory(11_000, 0).threads, 8);
        assert!(memory(11_000, 200).most_steps < 11_000_000);
    }
}
