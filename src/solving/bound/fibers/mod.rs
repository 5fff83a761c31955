//! The bound on the fibers added to links that are not bridges.
//!
//! It is a linear program over the fibers of each link. They carry the demands, which may split,
//! they leave room for each service's paths side by side, and they meet a pool of cut inequalities.
//! Routes and cuts are generated as they are needed.

mod backbone;
mod certificate;
mod cuts;
mod flows;
mod links;
mod pool;
mod prices;
mod program;
mod single;
mod variable;

use std::ops::RangeInclusive;

use super::effort::Meter;
use crate::model::network::{Crossing, LinkId};
use cuts::Separator;
use links::Penalty;
use program::Program;

pub(super) use backbone::Backbone;
pub(super) use prices::FiberPrices;

/// The penalty of the augmented Lagrangian: how far a weight moves for a fiber of overload. It falls
/// as the budget runs out, which lets the weights converge.
const FIRST_PENALTY: f64 = 0.025;
const LAST_PENALTY: f64 = 0.012;
/// Without flows there are fewer unknowns, and longer steps pay.
const PENALTY_WITHOUT_FLOWS: f64 = 0.08;
/// The penalty of surcharges, against that of weights. It starts low: until a demand has found
/// enough routes, its surcharges can only overshoot.
const SURCHARGE_RATIO_PER_ROUND: f64 = 0.06;
const SURCHARGE_RATIO: RangeInclusive<f64> = 1e-6..=3.0;
/// Rounds of cuts alone come first. They are cheap, and give a short budget most of its bound.
const CUT_ROUNDS: u64 = 4;
/// In the next rounds the weights are so rough that a proof may do better without them.
const ROUGH_ROUNDS: u64 = 8;
/// The flows are dropped where the load is worth less than this share of the bound.
const IDLE_LOAD: f64 = 0.003;
/// The work of the search for cuts, against the rest of its round.
const SEPARATION_SHARE: f64 = 0.2;
/// However cheap the round, the search for cuts has the time to visit each link.
const LEAST_TICKS_PER_LINK: f64 = 2000.0;
/// A gain or a gap below this, in average fibers, is no reason to go on.
const NEGLIGIBLE: f64 = 0.05;
/// Cuts are found by chance, so a solved program still gets some rounds to find one: this many,
/// and one for each fiber of its bound up to the second figure.
const SOLVED_ROUNDS: [u64; 2] = [4, 100];
/// A program that is not solved gets this many rounds, one for each link up to the second figure,
/// and [`PATIENCE`] times those that its last gain took.
const UNSOLVED_ROUNDS: [u64; 2] = [30, 300];
const PATIENCE: u64 = 3;

pub(super) struct FiberBound<'a> {
    backbone: &'a Backbone,
    program: Program<'a>,
    separator: Separator<'a>,
    /// The best that was shown, in steps.
    proven: u128,
    rounds: u64,
    /// The last round that raised `proven`.
    last_gain: u64,
    /// Rounds in a row in which the program was solved and no new row was found.
    solved_rounds: u64,
}

impl<'a> FiberBound<'a> {
    /// Starts with the bounds that take little more than reading the input, whatever the budget.
    pub fn new(backbone: &'a Backbone, prices: FiberPrices, meter: &Meter) -> Self {
        let mut program = Program::new(backbone, prices);
        let mut separator = Separator::new(backbone);
        separator.around_each_node(&program.links, &mut program.pool, meter);
        let by_one_demand = single::least_cost(backbone, &program.prices, meter);
        let proven =
            by_one_demand.max(program.certify_rows(meter)).max(program.estimate_load(meter));
        Self { backbone, program, separator, proven, rounds: 0, last_gain: 0, solved_rounds: 0 }
    }

    /// The added fibers cost at least so many steps.
    pub fn steps(&self) -> u128 {
        self.proven
    }

    pub fn cost(&self) -> u64 {
        super::saturated(self.proven.saturating_mul(self.program.prices.step.into()))
    }

    /// Goes on until `share` of the budget is used, the bound is `enough`, or it stops rising. Even a
    /// bound that starts high enough gets one round, which finds cuts that explain it.
    pub fn improve(&mut self, meter: &Meter, share: f64, enough: u128) {
        while meter.share() < share.min(1.0)
            && (self.proven < enough || self.rounds == 0)
            && !self.converged()
        {
            let steps = self.round(meter);
            let gain = self.program.prices.to_relative(steps.saturating_sub(self.proven));
            self.rounds += 1;
            self.last_gain = if gain > NEGLIGIBLE { self.rounds } else { self.last_gain };
            self.proven = self.proven.max(steps);
        }
    }

    fn round(&mut self, meter: &Meter) -> u128 {
        let started = meter.ticks();
        self.program.sweep(self.penalty(meter), meter);
        let rough = self.rounds <= CUT_ROUNDS + ROUGH_ROUNDS || !self.program.has_flows();
        let by_rows = if rough { self.program.certify_rows(meter) } else { 0 };
        let by_all = if self.rounds == CUT_ROUNDS {
            self.program.place_demands(meter)
        } else {
            self.program.certify_and_reroute(meter)
        };
        let least = LEAST_TICKS_PER_LINK * self.program.links.count() as f64;
        self.add_rows(least.max(SEPARATION_SHARE * (meter.ticks() - started) as f64), meter);
        let Program { links, prices, .. } = &self.program;
        if !rough && links.value_of_load() < IDLE_LOAD * prices.to_relative(self.proven) {
            self.program.drop_flows();
        }
        by_rows.max(by_all)
    }

    fn penalty(&self, meter: &Meter) -> Penalty {
        let done = meter.share().min(1.0);
        let falling = FIRST_PENALTY + (LAST_PENALTY - FIRST_PENALTY) * done;
        let rounds = self.rounds.saturating_sub(CUT_ROUNDS) as f64;
        Penalty {
            per_cost: if self.program.has_flows() { falling } else { PENALTY_WITHOUT_FLOWS },
            surcharge_ratio: (SURCHARGE_RATIO_PER_ROUND * rounds)
                .clamp(*SURCHARGE_RATIO.start(), *SURCHARGE_RATIO.end()),
        }
    }

    fn add_rows(&mut self, ticks: f64, meter: &Meter) {
        let Program { prices, links, pool, .. } = &mut self.program;
        let known = pool.found;
        self.separator.separate(links, pool, ticks, meter);
        // The program's optimum is no higher than the cost of fibers that meet all its rows.
        let fibers = links.sufficient();
        let feasible = links.added(&fibers) + pool.shortfall(&fibers, &links.load);
        let is_solved = self.rounds > CUT_ROUNDS
            && pool.found == known
            && feasible < prices.to_relative(self.proven) + NEGLIGIBLE;
        self.solved_rounds = if is_solved { self.solved_rounds + 1 } else { 0 };
    }

    fn converged(&self) -> bool {
        let allowed = |[least, most_more]: [u64; 2], size: u64| least + size.min(most_more);
        let links = self.program.links.count() as u64;
        let fibers = self.program.prices.to_relative(self.proven) as u64;
        links == 0
            || self.solved_rounds > allowed(SOLVED_ROUNDS, fibers)
            || self.rounds > allowed(UNSOLVED_ROUNDS, links) + PATIENCE * self.last_gain
    }

    /// The links of the network, each with about the fibers that the program adds to it.
    pub fn expected(&self) -> impl Iterator<Item = (LinkId, u32)> {
        let Backbone { chains, floors, .. } = self.backbone;
        let links = self.program.links.sufficient().into_iter().zip(floors).zip(chains);
        links.flat_map(|((fibers, &floor), chain)| {
            chain.iter().map(move |&link| (link, (fibers.round() as u32).saturating_sub(floor)))
        })
    }

    /// The rows that say nothing of the load: links of the network, each as often as it counts,
    /// and the fibers that they lack.
    pub fn rows(&self) -> impl Iterator<Item = (Vec<LinkId>, u32)> {
        let rows = self.program.pool.rows.iter().filter(|row| !row.is_odd_cut());
        let first = |link: &LinkId| self.backbone.chains[link.index()][0];
        rows.map(move |row| (row.links.iter().map(first).collect(), row.lacking))
    }

    /// The narrow cuts seen that lack the most fibers, in links of the network.
    pub fn narrow_cuts(&self) -> impl Iterator<Item = (Vec<LinkId>, Crossing)> {
        let first = |link: &LinkId| self.backbone.chains[link.index()][0];
        (self.separator.narrow_cuts())
            .map(move |(links, traffic)| (links.iter().map(first).collect(), traffic))
    }
}
