//! The parameters. `configs/default.toml` is what `fiberplan config` prints for them.
//!
//! Prices are in slots: one slot is one channel of one fiber.

use crate::model::config::schema::parameters;
use crate::model::limits::CONTEST_MAX_ADDED;

parameters! {
    "The run" {
        /// The wall time of the whole run, in seconds.
        seconds: f64 = 116.5, 0.001..=1e7;
        /// If this is not 0, the run stops after this many rip-ups and ignores the clock. The same
        /// seed and thread count then give the same plan.
        iterations: u64 = 0, 0..=1e18;
        /// The seed of every random choice.
        seed: u64 = 1, 0..=9e18;
        /// The number of search threads. With 0, it follows the CPUs that the process may use.
        threads: usize = 0, 0..=1024;
        /// The memory that the run plans to stay within, in MB. With 0, that is 450 for an instance
        /// within the contest's limits, and unlimited for a larger one.
        memory_mb: usize = 0, 0..=1e9;
        /// The most edges that a plan may add.
        max_added: u64 = CONTEST_MAX_ADDED, 0..=1e9;
    }

    "Lower bound" {
        /// The share of the work that is spent on the lower bound. The bound gets more if the
        /// search has time to spare.
        bound_share: f64 = 0.03, 0.0..=0.5;
    }

    "Wavebands" {
        /// The share of the search that is spent on bundles of equal services, where there are
        /// many. It grows where the bundles are full. With 0, nothing is bundled.
        waveband_share: f64 = 0.5, 0.0..=0.95;
        /// The last share of the cooling schedule, which single services go through after their
        /// bundles are placed. A larger share undoes the tight packing of the bundles.
        waveband_reheat: f64 = 0.05, 0.0..=1.0;
    }

    "Sketch" {
        /// The share of a search that is spent on the sketch, which chooses the fibers of each link
        /// and ignores channels. It grows where services with many paths decide the fiber count.
        sketch_share: f64 = 0.08, 0.0..=0.9;
        /// The room that the sketch leaves free on each link so that the channels can fit, in
        /// fibers.
        sketch_spare: f64 = 0.03, 0.0..=0.9;
        /// The share of each link's load that the sketch leaves free, on top of `sketch_spare`.
        sketch_stretch: f64 = 0.06, 0.0..=1.0;
        /// How far below a full fiber a link's price starts to rise when the sketch begins, in
        /// fibers.
        sketch_softness_start: f64 = 0.2, 0.01..=1.0;
        /// How far below a full fiber a link's price starts to rise when the sketch ends, in
        /// fibers.
        sketch_softness_end: f64 = 0.07, 0.01..=1.0;
        /// A factor on the time that is spent laying out fibers for services with many paths. With
        /// 0, the routes alone decide those fibers.
        layout_effort: f64 = 1.2, 0.0..=100.0;
        /// The temperature of that layout when the sketch begins, in fibers.
        layout_temperature_start: f64 = 0.2, 0.001..=2.0;
        /// The temperature of that layout when the sketch ends, in fibers.
        layout_temperature_end: f64 = 0.04, 0.001..=2.0;
    }

    "Negotiation: cooling" {
        /// The temperature at the start: the noise on the price of a route, in slots, by which a
        /// dearer route can be accepted.
        temperature_start: f64 = 0.1, 0.0..=20.0;
        /// The temperature at the end, in slots. It is above the start, and the search still cools:
        /// what counts is the temperature over the price of a conflict, and that price rises
        /// fivefold. With the defaults, the ratio falls from 0.11 to 0.02.
        temperature_end: f64 = 0.12, 0.0..=20.0;
        /// The price of a conflict at the start, in slots. A conflict is a path on a channel that
        /// is already full.
        conflict_price_start: f64 = 0.95, 0.1..=100.0;
        /// The price of a conflict at the end, in slots. Its rise from `conflict_price_start` is
        /// what cools the search.
        conflict_price_end: f64 = 5.2, 0.1..=100.0;
        /// What each round in conflict adds to a channel's penalty on a link, in slots. The value
        /// holds for routes of 10 links and 100 channels, and the step grows with both.
        penalty_step: f64 = 0.42, 0.0..=50.0;
        /// The share of the penalties that fades in a round with many conflicts. The value holds
        /// for 100 channels, and more fades with fewer channels.
        penalty_decay: f64 = 0.0007, 0.0..=0.1;
        /// The share of a link's mean penalty that every path on the link pays.
        penalty_share: f64 = 1.0, 0.0..=5.0;
        /// The share of its penalties that a link loses when it gets a second fiber. It is less for
        /// later fibers.
        penalty_relief: f64 = 0.63, 0.0..=1.0;
        /// The factor on `conflict_price_start` and `penalty_step` while the run has had time for
        /// 15 passes over all services or fewer. It falls to 1 at 100 passes.
        hurried_factor: f64 = 2.7, 1.0..=20.0;
        /// The price of each path that a service has on a link beyond the number of its fibers, in
        /// slots.
        width_price: f64 = 18.0, 0.1..=100.0;
    }

    "Negotiation: prices of links" {
        /// The price of a link with plenty of room, in slots.
        idle_price: f64 = 0.2, 0.01..=20.0;
        /// What a link with no room costs on top of `idle_price`, in slots.
        scarcity_price: f64 = 3.9, 0.0..=20.0;
        /// The free room over which `scarcity_price` falls by a factor of e, in fibers.
        scarcity_width: f64 = 0.21, 0.01..=5.0;
        /// The price that drives paths off an almost empty added fiber at the start, in slots.
        drain_price: f64 = 4.9, 0.0..=20.0;
        /// The load of that fiber over which `drain_price` falls by a factor of e, in fibers.
        drain_width: f64 = 0.7, 0.01..=5.0;
        /// The share of `drain_price` that is gone by the end.
        drain_fade: f64 = 0.86, 0.0..=1.0;
        /// The price of a channel's last free place on a link, in slots. It keeps many channels
        /// open for long routes.
        last_place_price: f64 = 0.2, 0.0..=20.0;
        /// What a path of several channels pays for starting off a multiple of its width, in slots
        /// for each channel. Paths that are aligned leave no slivers between them.
        misalignment_price: f64 = 1.0, 0.0..=20.0;
        /// A node with an odd number of fibers cannot use all their slots. This is how much that
        /// loss counts, from not at all (0) to fully (1).
        parity_weight: f64 = 1.0, 0.0..=1.0;
        /// A junction with less free room than this, in fibers, counts as short when fibers are
        /// removed and bought.
        junction_headroom: f64 = 0.18, 0.0..=1.0;
    }

    "Negotiation: removing and buying fibers" {
        /// Added fibers are removed while there are fewer than this many conflicts for each link.
        /// The target falls to 0 by the end.
        close_target: f64 = 0.22, 0.0..=10.0;
        /// `close_target` falls as this power of the share of time that is left.
        close_cooling: f64 = 1.35, 0.1..=20.0;
        /// The rounds between two removals.
        close_interval: u64 = 6, 1..=1000;
        /// The trouble of removing each fiber is multiplied by a random factor up to this, so that
        /// every fiber is questioned in time.
        close_noise: f64 = 1.67, 1.0..=20.0;
        /// A removal that saves several fibers along a chain is preferred by this power of their
        /// number.
        close_chain_power: f64 = 0.36, 0.0..=2.0;
        /// The share of the greedy plan's conflicts that may stand before fibers are bought. It
        /// falls to 0 by the end.
        tolerance: f64 = 0.25, 0.0..=1.0;
        /// `tolerance` falls as this power of the share of time that is left.
        tolerance_cooling: f64 = 4.0, 0.1..=20.0;
        /// A link that has had a conflict for about this many rounds gets a fiber, however few
        /// conflicts there are. This is the value at the start.
        patience: f64 = 100.0, 1.0..=1e6;
        /// The factor by which `patience` has grown at the end.
        patience_growth: f64 = 4.3, 1.0..=1000.0;
    }

    "Negotiation: uneven prices and years" {
        /// The factor on `patience` where fibers differ in price as much as those priced by km.
        uneven_patience: f64 = 2.5, 0.1..=100.0;
        /// A dear fiber is removed sooner than a cheap one, by this power of its price.
        close_price_power: f64 = 0.6, 0.0..=2.0;
        /// A dear fiber is bought later than a cheap one, by this power of its price.
        buy_price_power: f64 = 0.6, 0.0..=2.0;
        /// The price of room on a link grows as this power of the price of its fibers.
        scarcity_price_power: f64 = 0.85, 0.0..=2.0;
        /// The factor on the weight of the years before the last. With 1, each weighs its share of
        /// the present value.
        year_emphasis: f64 = 1.3, 1.0..=20.0;
        /// The share of `close_target` that holds in the years before the last.
        early_years_target: f64 = 0.4, 0.0..=2.0;
    }

    "Negotiation: moves" {
        /// A factor on the estimate of the A* search. Above 1, routes are found sooner and may be
        /// dearer.
        estimate_weight: f64 = 1.05, 0.0..=4.0;
        /// How many other services are rerouted in a round, for each one that is in conflict.
        refresh_share: f64 = 0.12, 0.0..=10.0;
        /// The chance that a long path in conflict is rerouted only in the stretch around its
        /// conflicts.
        stretch_share: f64 = 0.3, 0.0..=1.0;
        /// The chance that a path in conflict first tries to trade channels with others, on
        /// unchanged routes. It is lower for a path of more than 12 links.
        exchange_share: f64 = 0.6, 0.0..=1.0;
        /// The number of channels that an exchange tries.
        exchange_channels: usize = 5, 1..=512;
        /// The most paths or pairs that an exchange moves.
        exchange_depth: usize = 4, 1..=100;
    }

    "Restarts" {
        /// The share of each cycle that tries to move whole corridors of fibers, in a network of up
        /// to 25 links. It falls in proportion in a larger one.
        corridor_share: f64 = 0.5, 0.0..=0.95;
        /// The share of the search that goes to short starts from scratch, where fibers differ in
        /// price and the budget allows at least three.
        starts_share: f64 = 0.5, 0.0..=0.95;
        /// If the budget allows this many passes over all services, each thread gets a search of
        /// its own. Above 500 links, more passes are needed in proportion. With several times as
        /// many, the searches restart from the best plan. With 0, all threads share one cooling,
        /// and there is no good plan until it ends.
        restart_passes: u64 = 1000, 0..=1e9;
        /// The last share of the cooling schedule, which a restart or a search from a given plan
        /// goes through again.
        reheat: f64 = 0.85, 0.0..=1.0;
        /// The same for the short cycles at the start of a run.
        short_reheat: f64 = 0.6, 0.0..=1.0;
    }

    "Polish" {
        /// The share of the budget that is kept for saving amplifiers and edges at the end.
        polish_share: f64 = 0.02, 0.0..=1.0;
        /// The share of the polishing moves that push other paths out of the way.
        eject_share: f64 = 0.3, 0.0..=1.0;
        /// The share of the polishing moves that reroute whole services.
        rebuild_share: f64 = 0.2, 0.0..=1.0;
    }
}

impl Config {
    /// The parameters that move the cost most. `fiberplan config` prints them before the stages.
    pub(crate) const MAIN: &[&str] = &[
        "estimate_weight",
        "scarcity_price",
        "scarcity_width",
        "drain_price",
        "close_cooling",
        "penalty_step",
        "patience",
    ];
}
