//! The parameters. `configs/default.toml` is what `fiberplan config` prints for them.
//!
//! Prices are in slots: one slot is one channel of one fiber.

use crate::model::config::schema::parameters;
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

    /// Share of the work spent on a lower bound. It gets more if the search has time to spare.
    bound_share: f64 = 0.03, 0.0..=0.03;
    /// Share of a search spent on the sketch. It grows where wide services set the fiber count.
    sketch_share: f64 = 0.08, 0.0..=0.9;
    /// Share of the budget kept for amplifiers and edges.
    polish_share: f64 = 0.02, 0.0..=1.0;
    /// Share of the search spent on bundles of equal services, where there are many. It grows where
    /// the bundles are full. 0 never bundles.
    waveband_share: f64 = 0.5, 0.0..=0.95;
    /// Share of the cooling schedule that single services go through after their bundles. More heat
    /// melts the bundles' packing.
    waveband_reheat: f64 = 0.05, 0.0..=1.0;
    /// A budget that allows this many passes over all services gives each thread a search of its own.
    /// Beyond 500 links it takes more in proportion. With several times as many, they restart from
    /// the best. 0 means one cooling on all threads, with no good plan until it ends.
    restart_passes: u64 = 1000, 0..=1e9;
    /// Share of the cooling schedule that a restart, or a search from a given plan, goes through again.
    reheat: f64 = 0.85, 0.0..=1.0;

    /// Fibers that the sketch leaves free on each link, so that the channels can fit.
    sketch_spare: f64 = 0.03, 0.0..=0.9;
    /// Share of each link's load that the sketch leaves free on top of that.
    sketch_stretch: f64 = 0.06, 0.0..=1.0;
    /// How far below a full fiber the sketch's price starts to rise, in fibers, at first.
    sketch_softness_start: f64 = 0.2, 0.01..=1.0;
    /// The same at the end of the sketch.
    sketch_softness_end: f64 = 0.07, 0.01..=1.0;
    /// Factor on the time spent laying out fibers for wide services. 0 leaves that to the routes.
    layout_effort: f64 = 1.2, 0.0..=100.0;
    /// Temperature of that layout at first, in fibers.
    layout_temperature_start: f64 = 0.2, 0.001..=2.0;
    /// The same at the end of the sketch.
    layout_temperature_end: f64 = 0.04, 0.001..=2.0;

    /// Temperature at which a dearer route is accepted, at first, in slots (channels of a fiber).
    temperature_start: f64 = 0.1, 0.0..=20.0;
    /// The same at the end.
    temperature_end: f64 = 0.12, 0.0..=20.0;
    /// Price of a channel that is already full, at first, in slots.
    conflict_price_start: f64 = 0.95, 0.1..=100.0;
    /// The same at the end.
    conflict_price_end: f64 = 5.2, 0.1..=100.0;
    /// What a round in conflict adds to that channel's price, in slots. This is for routes of 10 links
    /// and 100 channels; it grows with both.
    penalty_step: f64 = 0.42, 0.0..=50.0;
    /// Share of those penalties that fades in a round with many conflicts. This is for 100
    /// channels; it is more with fewer.
    penalty_decay: f64 = 0.0007, 0.0..=0.1;
    /// Share of a link's mean penalty that every path there pays.
    penalty_share: f64 = 1.0, 0.0..=5.0;
    /// Price of each path of a service beyond a link's fibers, in slots.
    width_price: f64 = 18.0, 0.1..=100.0;
    /// Price of the last place on a channel, in slots. It keeps many channels open.
    last_place_price: f64 = 0.2, 0.0..=20.0;
    /// Price of a link with plenty of room, in slots.
    idle_price: f64 = 0.2, 0.01..=20.0;
    /// What a link with no room costs on top of that, in slots.
    scarcity_price: f64 = 3.9, 0.0..=20.0;
    /// The free room, in fibers, over which that price falls by a factor of e.
    scarcity_width: f64 = 0.21, 0.01..=5.0;
    /// Price that drives paths off an almost empty added fiber, at first, in slots.
    drain_price: f64 = 4.9, 0.0..=20.0;
    /// The load of that fiber, in fibers, over which that price falls by a factor of e.
    drain_width: f64 = 0.7, 0.01..=5.0;
    /// Share of that price that has gone by the end.
    drain_fade: f64 = 0.86, 0.0..=1.0;
    /// How much the slots lost at nodes with an odd number of fibers count: 0 not at all, 1 fully.
    parity_weight: f64 = 1.0, 0.0..=1.0;
    /// Fibers are closed while the conflicts number under this many a link. It cools to 0.
    close_target: f64 = 0.22, 0.0..=10.0;
    /// That target falls as this power of the time left.
    close_cooling: f64 = 1.35, 0.1..=20.0;
    /// Share of the greedy plan's conflicts that are borne without buying fibers. It cools to 0.
    tolerance: f64 = 0.25, 0.0..=1.0;
    /// That share falls as this power of the time left.
    tolerance_cooling: f64 = 4.0, 0.1..=20.0;
    /// About the rounds for which a link must have a conflict before it gets a fiber anyway, at first.
    patience: f64 = 100.0, 1.0..=1e6;
    /// Factor by which that patience has grown at the end.
    patience_growth: f64 = 4.3, 1.0..=1000.0;
    /// Other services rerouted in a round, for each one in conflict.
    refresh_share: f64 = 0.12, 0.0..=10.0;
    /// Factor on the A* estimate: above 1, routes are found sooner and may be dearer.
    estimate_weight: f64 = 1.05, 0.0..=4.0;
    /// Chance that a long path in conflict is rerouted only in the stretch around its conflicts.
    stretch_share: f64 = 0.3, 0.0..=1.0;
    /// Chance that a path in conflict first tries to trade channels with others, routes fixed.
    /// It is less for a path of more than 12 links.
    exchange_share: f64 = 0.6, 0.0..=1.0;
    /// Channels that such an exchange tries.
    exchange_channels: usize = 5, 1..=512;
    /// The most paths or pairs that it moves.
    exchange_depth: usize = 4, 1..=100;

    /// Share of the polishing moves that push other paths out of the way.
    eject_share: f64 = 0.3, 0.0..=1.0;
    /// Share of the polishing moves that rebuild whole services.
    rebuild_share: f64 = 0.2, 0.0..=1.0;

    /// Retired: it has no effect.
    flow_share: f64 = 0.0, 0.0..=1.0;
    /// Retired: it has no effect.
    fresh_pair_share: f64 = 0.0, 0.0..=1.0;
}

impl Config {
    /// A note for each retired key that asks for a move that there is not.
    pub(crate) fn retired_notes(&self) -> impl Iterator<Item = String> + use<> {
        let keys = [("flow_share", self.flow_share), ("fresh_pair_share", self.fresh_pair_share)];
        let asked = keys.into_iter().filter(|&(_, share)| share > 0.0);
        asked.map(|(key, _)| format!("`{key}` is retired and has no effect"))
    }
}
