//! The parameters. `configs/default.toml` is what `fiberplan config` prints for them.
//!
//! Prices are in slots: one slot is one channel of one fiber.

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
    /// Share of a search spent on the sketch. It grows where wide services set the fiber count.
    sketch_share: f64 = 0.15, 0.0..=0.9;
    /// Share of the budget kept for amplifiers and edges.
    polish_share: f64 = 0.02, 0.0..=1.0;
    /// A budget that allows several times this many passes over all services is split among
    /// independent searches. 0 never splits it.
    restart_passes: u64 = 500, 0..=1e9;

    /// Fibers that the sketch leaves free on each link, so that the channels can fit.
    sketch_spare: f64 = 0.03, 0.0..=0.9;
    /// Share of each link's load that the sketch leaves free on top of that.
    sketch_stretch: f64 = 0.06, 0.0..=1.0;
    /// How far below a full fiber the sketch's price starts to rise, in fibers, at first.
    sketch_softness_start: f64 = 0.2, 0.01..=1.0;
    /// The same at the end of the sketch.
    sketch_softness_end: f64 = 0.07, 0.01..=1.0;
    /// Factor on the time spent laying out fibers for wide services. 0 leaves that to the routes.
    layout_effort: f64 = 1.0, 0.0..=100.0;
    /// Temperature of that layout at first, in fibers.
    layout_temperature_start: f64 = 0.2, 0.001..=2.0;
    /// The same at the end of the sketch.
    layout_temperature_end: f64 = 0.04, 0.001..=2.0;

    /// Temperature at which a dearer route is accepted, at first, in slots (channels of a fiber).
    temperature_start: f64 = 0.3, 0.0..=20.0;
    /// The same at the end.
    temperature_end: f64 = 0.15, 0.0..=20.0;
    /// Price of a channel that is already full, at first, in slots.
    conflict_price_start: f64 = 1.5, 0.1..=100.0;
    /// The same at the end.
    conflict_price_end: f64 = 8.0, 0.1..=100.0;
    /// What a round in conflict adds to that channel's price, in slots. This is for routes of 10 links
    /// and 100 channels; it grows with both.
    penalty_step: f64 = 1.1, 0.0..=50.0;
    /// Share of those penalties that fades in a round, with 100 channels. It is more with fewer.
    penalty_decay: f64 = 0.001, 0.0..=0.1;
    /// Price of each path of a service beyond a link's fibers, in slots.
    width_price: f64 = 20.0, 0.1..=100.0;
    /// Price of the last place on a channel, in slots. It keeps many channels open.
    last_place_price: f64 = 0.2, 0.0..=20.0;
    /// Price of a link with plenty of room, in slots.
    idle_price: f64 = 0.35, 0.01..=20.0;
    /// What a link with no room costs on top of that, in slots.
    scarcity_price: f64 = 2.3, 0.0..=20.0;
    /// Price that drives paths off an almost empty added fiber, at first, in slots.
    drain_price: f64 = 3.0, 0.0..=20.0;
    /// How much the slots lost at nodes with an odd number of fibers count: 0 not at all, 1 fully.
    parity_weight: f64 = 1.0, 0.0..=1.0;
    /// Fibers are closed while the conflicts number under this many a link. It cools to 0.
    close_target: f64 = 0.15, 0.0..=10.0;
    /// Share of the greedy plan's conflicts that are borne without buying fibers. It cools to 0.
    tolerance: f64 = 0.6, 0.0..=1.0;
    /// About the rounds for which a link must have a conflict before it gets a fiber anyway.
    patience: f64 = 300.0, 1.0..=1e6;
    /// Other services rerouted in a round, for each one in conflict.
    refresh_share: f64 = 0.1, 0.0..=10.0;
    /// Factor on the A* estimate: above 1, routes are found sooner and may be dearer.
    estimate_weight: f64 = 1.1, 0.0..=4.0;
    /// Chance that a service that stays too wide for a link is rerouted whole, as a flow,
    /// late in a search. Its gain is within the noise.
    flow_share: f64 = 0.0, 0.0..=1.0;
    /// Chance that a pair (K = 2) that stays in conflict looks for two new routes.
    fresh_pair_share: f64 = 0.7, 0.0..=1.0;

    /// Share of the polishing moves that push other paths out of the way.
    eject_share: f64 = 0.3, 0.0..=1.0;
    /// Share of the polishing moves that rebuild whole services.
    rebuild_share: f64 = 0.2, 0.0..=1.0;
}
