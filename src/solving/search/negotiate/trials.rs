//! The `corridor` move: another layout on trial, which is undone unless the paths fit it and it pays.
//!
//! A cooling moves one fiber at a time and never looks back. A trial changes a whole corridor at
//! once, negotiates on those fixed capacities, and is priced exactly, in every year. In an early
//! year's layer it puts purchases off, by rerouting that year's paths.

use fxhash::FxHashMap;
use rand::RngExt;

use super::capacities::is_at_ceiling;
use super::corridor::{Proposal, Proposer};
use super::snapshot::Snapshot;
use super::{Negotiation, Rounds};
use crate::model::network::LinkId;
use crate::solving::search::budget::{Stage, cool};
use crate::solving::search::tally::Move;
use crate::solving::search::{Problem, Rng};

/// In links. A trial takes longer in a larger network, and one corridor is less of its cost.
const SMALL_NETWORK: f64 = 25.0;
/// Trials that get less of a cycle than this find nothing.
const LEAST_SHARE: f64 = 0.04;
/// The point of the cooling schedule whose prices hold during a trial.
const PRICES_AS_AT: f64 = 0.9;
/// The temperature at which a dearer layout is accepted, at first and at the end, in mean fibers.
const TEMPERATURE: (f64, f64) = (0.3, 0.05);
/// Proposals drawn for a trial. The one that has been tried least is taken.
const DRAWS: usize = 8;
/// The trials end after so many draws in a row that gave no proposal.
const MOST_BLANKS: usize = 100;
/// The most fibers that a trial buys where conflicts stay.
const MOST_PURCHASES: usize = 5;
/// A trial has stalled after half a pass with no new low in its conflicts, within these bounds.
const STALL: (usize, usize) = (60, 200);
/// With this many conflicts left it waits twice as long, and longer with fewer.
const NEARLY_THERE: f64 = 8.0;

/// The part of a cycle that goes to trials.
pub(in crate::solving::search) fn share(problem: &Problem<'_>) -> f64 {
    let smallness = (SMALL_NETWORK / problem.network.links.len() as f64).min(1.0);
    let share = problem.config.corridor_share * smallness;
    if share >= LEAST_SHARE && problem.memory.allows_interim_plans { share } else { 0.0 }
}

/// The conflicts of each layer and link, summed over the rounds of a negotiation.
type Congestion = FxHashMap<(usize, LinkId), u32>;

impl<'a> Negotiation<'a> {
    /// Anneals the layout of the last cooling's best routes until `stage` ends.
    pub fn move_corridors(&mut self, stage: &Stage<'_>, rng: &mut Rng) {
        let problem = self.context.problem;
        let Some((_, routes)) = self.best.clone().filter(|_| !stage.is_over()) else { return };
        self.take_routes(&routes);
        let (mut rounds, mut saved) = (Rounds::new(problem), Snapshot::default());
        rounds.misfits.mark(&mut self.replicas.leader().state);
        self.fit_capacities();
        self.save(&mut saved);
        let (mut cost, fiber_price) = (self.cost_of_layout(), self.mean_fiber_price());
        let (mut tries, mut blanks) = (FxHashMap::<u64, u32>::default(), 0);
        while !stage.is_over() && !self.context.fibers_are_least() && blanks < MOST_BLANKS {
            let layer = rng.random_range(0..self.controllers.len());
            let temperature = fiber_price * cool(TEMPERATURE.0, TEMPERATURE.1, stage.progress());
            let slack = -temperature * rng.random::<f64>().ln();
            let Some(proposal) = self.propose(layer, slack, &mut tries, rng) else {
                blanks += 1;
                continue;
            };
            blanks = 0;
            for (links, change) in [(&proposal.removed, -1), (&proposal.added, 1)] {
                links.iter().for_each(|&link| self.change_capacity((layer, link), change));
            }
            let limit = cost + slack * problem.layers()[layer].share;
            let is_accepted = self.try_layout(&proposal, limit, &mut rounds, stage, rng);
            let before = cost;
            if is_accepted {
                self.keep_best(self.offer_routes());
                self.save(&mut saved);
                cost = self.cost_of_layout();
            } else {
                self.restore(&saved);
            }
            self.tally.count(Move::Corridor, is_accepted, (before - cost) as i64);
            // A trial with no conflict rips nothing up, and the stage must end all the same.
            stage.spend(usize::from(!stage.is_over()));
        }
        self.replicas.leader().state.set_stand_ins(&[]);
    }

    /// A proposal for `layer` that costs no more than `slack`.
    fn propose(
        &self,
        layer: usize,
        slack: f64,
        tries: &mut FxHashMap<u64, u32>,
        rng: &mut Rng,
    ) -> Option<Proposal> {
        let layout = &self.controllers[layer].capacities.layout;
        let proposer = Proposer { state: self.state().nth_layer(layer), layout };
        let key = |proposal: &Proposal| fxhash::hash64(&(layer, proposal));
        let proposal = (0..DRAWS)
            .filter_map(|_| proposer.draw(rng))
            .filter(|proposal| proposer.price(proposal) <= slack)
            .min_by_key(|proposal| tries.get(&key(proposal)).copied())?;
        *tries.entry(key(&proposal)).or_default() += 1;
        Some(proposal)
    }

    /// Whether the paths come to fit a layout that costs no more than `limit`.
    fn try_layout(
        &mut self,
        proposal: &Proposal,
        limit: f64,
        rounds: &mut Rounds<'a>,
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) -> bool {
        for _ in 0..=MOST_PURCHASES {
            let Err(congestion) = self.resolve_conflicts(rounds, stage, rng) else {
                self.fit_capacities();
                return self.cost_of_layout() <= limit;
            };
            let money = limit - self.cost_of_layout();
            let offers = congestion.into_iter().filter_map(|(place, conflicts)| {
                let price = self.price_of_a_fiber(place).filter(|&price| price <= money)?;
                let merit = f64::from(conflicts)
                    / (1.0 + price).powf(self.context.problem.config.buy_price_power);
                (!proposal.removed.contains(&place.1)).then_some((merit, place))
            });
            let Some((_, place)) = offers.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            self.change_capacity(place, 1);
        }
        false
    }

    /// Negotiates on fixed capacities until no conflict is left, or their number stops falling.
    fn resolve_conflicts(
        &mut self,
        rounds: &mut Rounds<'a>,
        stage: &Stage<'_>,
        rng: &mut Rng,
    ) -> Result<(), Congestion> {
        let schedule = &self.schedule(PRICES_AS_AT);
        self.in_each_layer(|controller, state| {
            controller.base_prices.start_from_routes(state, &controller.capacities.layout, schedule)
        });
        self.publish_prices(schedule);
        let stall = (self.context.problem.services().len() / 2).clamp(STALL.0, STALL.1) as f64;
        let (mut congestion, mut fewest, mut fruitless) = (Congestion::default(), u32::MAX, 0);
        while !stage.is_over() {
            self.count_overloads(rounds);
            self.context.trace(stage, || self.sample(schedule, &mut rounds.acceptance));
            let conflicts = self.controllers.iter().map(|one| one.overloads.conflicts).sum();
            if conflicts == 0 {
                return Ok(());
            }
            let is_first_round = fewest == u32::MAX;
            if conflicts < fewest {
                (fewest, fruitless) = (conflicts, 0);
            }
            if fruitless as f64 > stall * (1.0 + NEARLY_THERE / f64::from(fewest)) {
                break;
            }
            self.in_each_layer(|controller, state| {
                if is_first_round {
                    controller.overloads.narrowed.extend(&controller.overloads.links);
                }
                controller.raise_penalties(state, schedule);
            });
            for (layer, controller) in self.controllers.iter().enumerate() {
                for &link in &controller.overloads.links {
                    let state = self.state().nth_layer(layer);
                    *congestion.entry((layer, link)).or_default() +=
                        state.usage(link).conflicts(state.capacity(link), 1.0);
                }
            }
            fruitless += self.reroute(rounds, schedule, stage, rng);
        }
        Err(congestion)
    }

    /// The present value of one more fiber on a link from a layer on, if there is room for it.
    fn price_of_a_fiber(&self, (first, link): (usize, LinkId)) -> Option<f64> {
        let (problem, state) = (self.context.problem, self.state().nth_layer(first));
        let level = state.capacity(link) + 1;
        let layers = problem.layers().iter().enumerate().skip(first);
        let lacking =
            layers.filter(|&(number, _)| self.state().nth_layer(number).capacity(link) < level);
        let share: f64 = lacking.map(|(_, layer)| layer.share).sum();
        (!is_at_ceiling(state, link)).then(|| share * problem.level_price(link, level) as f64)
    }

    /// What is bought stays, so earlier layers then have no more fibers, and later ones no fewer.
    fn change_capacity(&mut self, (layer, link): (usize, LinkId), change: i16) {
        let fibers = self.state().nth_layer(layer).capacity(link).wrapping_add_signed(change);
        for (number, controller) in self.controllers.iter_mut().enumerate() {
            let state = self.replicas.leader().state.nth_layer_mut(number);
            let old = state.capacity(link);
            if fibers < old && number <= layer {
                controller.capacities.set(state, link, fibers);
            } else if fibers > old && number >= layer {
                controller.capacities.set(state, link, fibers);
                controller.penalties.relieve(state, link);
            }
        }
    }

    fn fit_capacities(&mut self) {
        self.in_each_layer(|controller, state| {
            controller.set_capacities(state, |state, link| state.usage(link).fibers())
        });
    }
}
