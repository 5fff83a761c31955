//! The parameters. `configs/default.toml` is what `fiberplan config` prints for them.

use super::schema::parameters;
use crate::model::limits::CONTEST_MAX_ADDED;

parameters! {
    /// Wall time of the whole run, in seconds.
    seconds: f64 = 116.5, 0.001..=1e7;
    /// If not 0, stop after this many rip-ups instead of by the clock. The same seed and thread
    /// count then give the same plan.
    iterations: u64 = 0, 0..=1e18;
    /// Seeds every random choice.
    seed: u64 = 1, 0..=9e18;
    /// Search threads; 0 follows the CPUs that the process may use.
    threads: usize = 0, 0..=1024;
    /// The most edges a plan may add.
    max_added: u64 = CONTEST_MAX_ADDED, 0..=1e9;

    /// Share of the budget spent on a lower bound.
    bound_share: f64 = 0.03, 0.0..=0.03;
    /// Factor on the A* estimate: above 1, routes are found sooner and may be dearer.
    estimate_weight: f64 = 1.1, 0.0..=4.0;
    /// x
    flow_moves: u64 = 1, 0..=1;
    /// x
    fresh_pair_share: f64 = 0.5, 0.0..=1.0;
    /// x
    eject_share: f64 = 0.3, 0.0..=1.0;
    /// x
    rebuild_share: f64 = 0.2, 0.0..=1.0;
}
