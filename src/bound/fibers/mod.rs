//! The bound on the fibers added to links that are not bridges.
//!
//! It is a linear program over the fibers of each link: they carry the demands, which may split,
//! and they meet a pool of cut inequalities. Routes and cuts are generated as they are needed.

mod backbone;
mod bundle;
mod certificate;
mod cuts;
mod flows;
mod links;
mod pool;
mod prices;
mod single;

use super::effort::Meter;
use crate::network::{Crossing, LinkId};
use certificate::Certificate;
use cuts::Separator;
use flows::Flows;
use links::Links;
use pool::Pool;

pub(super) use backbone::Backbone;
pub(super) use prices::FiberPrices;

/// Between two rounds of new routes and cuts.
const SWEEPS: u32 = 10;
/// How far a price moves for a fiber of overload. It falls as the budget runs out, which lets the
/// prices settle.
const FIRST_STIFFNESS: f64 = 0.06;
const LAST_STIFFNESS: f64 = 0.012;
/// The work of the first search for cuts.
const FIRST_STEPS_PER_LINK: u64 = 2000;
/// In these first rounds the link prices are so rough that a proof may do better without them.
const ROUGH_ROUNDS: u64 = 8;
/// A round that gains less, in average fibers, is no reason to go on.
const LEAST_GAIN: f64 = 0.01;

pub(super) struct FiberBound<'a> {
    backbone: &'a Backbone,
    prices: FiberPrices,
    links: Links,
    flows: Flows<'a>,
    pool: Pool<'a>,
    separator: Separator<'a>,
    /// The best that a certificate has shown, in steps.
    proven: u128,
    rounds: u64,
    /// The last round that raised `proven`.
    last_gain: u64,
    /// Rounds in a row in which the program was solved and no new row was found.
    settled_rounds: u64,
}

impl<'a> FiberBound<'a> {
    /// Starts with two quick bounds: by cuts alone, and by the routes with the fewest links.
    pub fn new(backbone: &'a Backbone, prices: FiberPrices, meter: &Meter) -> Self {
        let mut bound = Self {
            backbone,
            links: Links::new(backbone, &prices),
            flows: Flows::new(backbone, meter),
            pool: Pool::new(backbone),
            separator: Separator::new(backbone),
            proven: single::least_cost(backbone, &prices.steps, meter),
            prices,
            rounds: 0,
            last_gain: 0,
            settled_rounds: 0,
        };
        // With no fiber added yet, the violated cuts are also those that explain the bound best.
        bound.add_rows(FIRST_STEPS_PER_LINK * bound.links.count() as u64, meter);
        bound.certify_by_rows_alone(meter);
        let uniform = Certificate::new(backbone, &bound.prices, &bound.links.length, &[], meter);
        bound.record(uniform.steps(&bound.prices, bound.flows.volume(&uniform.weights, meter)));
        bound
    }

    /// The added fibers cost at least so many steps.
    pub fn steps(&self) -> u128 {
        self.proven
    }

    /// Goes on until `share` of the budget is used, the bound exceeds `cap`, or it stops rising.
    pub fn improve(&mut self, meter: &Meter, share: f64, cap: u128) {
        while meter.share() < share && self.proven <= cap && !self.converged() {
            let started = meter.steps();
            self.rounds += 1;
            if self.rounds == 1 {
                self.certify_and_reroute(meter);
                self.links.fibers = self.links.sufficient();
            }
            self.solve_a_little(meter);
            if self.rounds <= ROUGH_ROUNDS {
                self.certify_by_rows_alone(meter);
            }
            if !meter.spent() {
                self.certify_and_reroute(meter);
                self.add_rows(meter.steps() - started, meter);
            }
        }
    }

    /// Cuts are found by chance, so a larger problem gets more rounds to find one.
    fn converged(&self) -> bool {
        let links = self.links.count() as u64;
        links == 0
            || self.settled_rounds > 4 + (self.prices.to_relative(self.proven) as u64).min(100)
            || self.rounds > 30 + links.min(300) + 3 * self.last_gain
    }

    fn solve_a_little(&mut self, meter: &Meter) {
        let done = meter.share().min(1.0);
        self.links.set_stiffness(FIRST_STIFFNESS + (LAST_STIFFNESS - FIRST_STIFFNESS) * done);
        self.pool.start_round(&self.links, meter);
        for _ in (0..SWEEPS).take_while(|_| !meter.spent()) {
            self.pool.project(&mut self.links, meter);
            self.flows.balance(&mut self.links, meter);
            meter.charge(200 + 10 * self.links.count());
        }
    }

    /// One pass of shortest paths serves both.
    fn certify_and_reroute(&mut self, meter: &Meter) {
        let certificate = Certificate::new(
            self.backbone,
            &self.prices,
            &self.links.price,
            &self.pool.rows,
            meter,
        );
        let volume = self.flows.reroute(&certificate.weights, &mut self.links, meter);
        self.record(certificate.steps(&self.prices, volume));
    }

    fn certify_by_rows_alone(&mut self, meter: &Meter) {
        let no_prices = vec![0.0; self.links.count()];
        let certificate =
            Certificate::new(self.backbone, &self.prices, &no_prices, &self.pool.rows, meter);
        self.record(certificate.steps(&self.prices, 0));
    }

    fn record(&mut self, steps: u128) {
        if self.prices.to_relative(steps.saturating_sub(self.proven)) > LEAST_GAIN {
            self.last_gain = self.rounds;
        }
        self.proven = self.proven.max(steps);
    }

    fn add_rows(&mut self, steps: u64, meter: &Meter) {
        let (fibers, known) = (self.links.sufficient(), self.pool.found);
        self.separator.separate(&fibers, &mut self.pool, steps, meter);
        let enough = self.links.added(&fibers) + self.pool.shortfall(&fibers);
        let settled =
            self.pool.found == known && enough < self.prices.to_relative(self.proven) + 0.05;
        self.settled_rounds = if settled { self.settled_rounds + 1 } else { 0 };
    }

    /// The narrow cuts seen that lack the most fibers, in links of the network.
    pub fn narrow_cuts(&self) -> impl Iterator<Item = (Vec<LinkId>, Crossing)> {
        let first = |link: &LinkId| self.backbone.chains[link.index()][0];
        (self.separator.narrow_cuts())
            .map(move |(links, traffic)| (links.iter().map(first).collect(), traffic))
    }
}
