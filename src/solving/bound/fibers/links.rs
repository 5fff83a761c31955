//! The state of the linear program on each link, and the steps that couple flows and rows.
//!
//! This is the alternating direction method of multipliers: the rows move the fibers, the flows
//! move the loads, and a link's multipliers move until the two agree.

use super::backbone::Backbone;
use super::prices::FiberPrices;
use super::variable::Variable;

/// A link that is cheaper than this, in average fibers, still has the penalty of this cost.
const LEAST_PENALIZED_COST: f64 = 0.1;

/// The step of the unused capacity against that of the fibers. It has less far to go.
const UNUSED_STEP_SIZE: f64 = 0.4;

/// How far the multipliers move in one sweep.
#[derive(Clone, Copy)]
pub(super) struct Penalty {
    /// A weight, for each fiber of overload on a link of average cost.
    pub per_cost: f64,
    /// A surcharge, for each path too many, against that.
    pub surcharge_ratio: f64,
}

/// Loads are counted in fibers: P paths make 1.
pub(super) struct Links {
    /// What one more fiber costs.
    pub cost: Vec<f64>,
    pub load: Vec<f64>,
    /// At least the floor.
    pub fibers: Vec<Variable>,
    /// The capacity that odd cuts leave unused.
    pub unused: Vec<Variable>,
    /// The multiplier of `load <= fibers - unused`.
    pub weight: Vec<f64>,
    /// The demands' own multipliers on the link.
    pub surcharges: Vec<Surcharges>,
    /// How far the weight moves for each fiber of overload.
    penalty: Vec<f64>,
    surcharge_ratio: f64,
    previous_weight: Vec<f64>,
    previous_surcharge: Vec<f64>,
}

/// The surcharges on a link. In the sums, each service counts 1 / P.
#[derive(Clone, Copy, Default)]
pub(super) struct Surcharges {
    pub total: f32,
    pub payers: f32,
    /// The most paths that one service has here, if it has more than one.
    pub most_paths: f32,
}

/// What the flows need to know of a link during one sweep.
#[derive(Clone, Copy)]
pub(super) struct LinkView {
    /// The weight that it would have at its present load, if that could be negative.
    pub trial_weight: f32,
    pub penalty: f32,
    pub fibers: f32,
    /// How far a surcharge moves for each path that a service has beyond the fibers.
    pub surcharge_penalty: f32,
}

impl Links {
    pub fn new(backbone: &Backbone, prices: &FiberPrices) -> Self {
        let cost = prices.relative();
        let at_least = |&floor: &u32| Variable { least: floor.into(), ..Variable::default() };
        Self {
            load: backbone.fixed_load(),
            fibers: backbone.floors.iter().map(at_least).collect(),
            unused: vec![Variable::default(); cost.len()],
            weight: vec![0.0; cost.len()],
            surcharges: vec![Surcharges::default(); cost.len()],
            penalty: vec![1.0; cost.len()],
            surcharge_ratio: 0.0,
            previous_weight: vec![0.0; cost.len()],
            previous_surcharge: vec![0.0; cost.len()],
            cost,
        }
    }

    pub fn count(&self) -> usize {
        self.cost.len()
    }

    pub fn set_penalty(&mut self, Penalty { per_cost, surcharge_ratio }: Penalty) {
        self.surcharge_ratio = surcharge_ratio;
        for link in 0..self.count() {
            self.penalty[link] = per_cost * self.cost[link].max(LEAST_PENALIZED_COST);
            self.fibers[link].step_size = self.fiber_step_size(link);
            self.unused[link].step_size = UNUSED_STEP_SIZE / self.penalty[link];
        }
    }

    /// The more multipliers pull at a link's fibers, the shorter their step must be.
    fn fiber_step_size(&self, link: usize) -> f64 {
        let payers = f64::from(self.surcharges[link].payers);
        1.0 / (self.penalty[link] * (1.0 + self.surcharge_ratio * payers))
    }

    /// The fibers that carry the present flows and meet the rows as well as `fibers` does.
    pub fn sufficient(&self) -> Vec<f64> {
        let for_flows = |link: usize| self.load[link].max(self.surcharges[link].most_paths.into());
        (0..self.count()).map(|link| self.fibers[link].value().max(for_flows(link))).collect()
    }

    /// The fibers that carry the present load, whatever the width of its services.
    pub fn carrying(&self) -> Vec<f64> {
        self.fibers.iter().zip(&self.load).map(|(fibers, load)| fibers.value().max(*load)).collect()
    }

    /// Gives each link the fibers for its load, and a first weight by how full that makes it.
    pub fn fit_to_load(&mut self) {
        for (link, fibers) in self.fibers.iter_mut().enumerate() {
            fibers.wanted = fibers.value().max(self.load[link]);
            self.weight[link] =
                self.cost[link] * (self.load[link] / fibers.wanted.max(f64::MIN_POSITIVE)).sqrt();
        }
        self.previous_weight.clone_from(&self.weight);
    }

    pub fn unload(&mut self, backbone: &Backbone) {
        self.load = backbone.fixed_load();
        let Self { weight, previous_weight, previous_surcharge, .. } = self;
        [weight, previous_weight, previous_surcharge].into_iter().for_each(|v| v.fill(0.0));
        self.surcharges.fill(Surcharges::default());
    }

    /// What the load pays under the weights: the most that it adds to the bound.
    pub fn value_of_load(&self) -> f64 {
        self.weight.iter().zip(&self.load).map(|(weight, load)| weight * load).sum()
    }

    /// What `fibers` would cost beyond the floors.
    pub fn added(&self, fibers: &[f64]) -> f64 {
        (0..self.count()).map(|l| self.cost[l] * (fibers[l] - self.fibers[l].least)).sum()
    }

    /// Moves the variables by the multipliers, extrapolated one sweep ahead.
    pub fn advance(&mut self) {
        for link in 0..self.count() {
            let weight = 2.0 * self.weight[link] - self.previous_weight[link];
            let total = f64::from(self.surcharges[link].total);
            let surcharge =
                2.0 * total - std::mem::replace(&mut self.previous_surcharge[link], total);
            // Rows count on the step not to grow during a round.
            self.fibers[link].step_size =
                self.fibers[link].step_size.min(self.fiber_step_size(link));
            self.fibers[link].advance(weight + surcharge - self.cost[link]);
            self.unused[link].advance(-weight);
        }
    }

    pub fn views(&self) -> Vec<LinkView> {
        let view = |link: usize| LinkView {
            trial_weight: self.trial_weight(link) as f32,
            penalty: self.penalty[link] as f32,
            fibers: self.fibers[link].value() as f32,
            surcharge_penalty: (self.surcharge_ratio * self.penalty[link]) as f32,
        };
        (0..self.count()).map(view).collect()
    }

    pub fn update_weights(&mut self) {
        for link in 0..self.count() {
            let weight = self.trial_weight(link).max(0.0);
            self.previous_weight[link] = std::mem::replace(&mut self.weight[link], weight);
        }
    }

    /// For each link, the share of its multipliers that its cost can pay.
    pub fn fit(&self) -> Vec<f64> {
        let weight = |link: usize| self.weight[link].max(self.unused[link].paid);
        self.fit_with(|link| weight(link) + f64::from(self.surcharges[link].total))
    }

    /// [`Self::fit`] without weights and surcharges.
    pub fn fit_of_rows(&self) -> Vec<f64> {
        self.fit_with(|_| 0.0)
    }

    fn fit_with(&self, for_flows: impl Fn(usize) -> f64) -> Vec<f64> {
        let asked = |link: usize| (self.fibers[link].paid + for_flows(link)).max(f64::MIN_POSITIVE);
        (0..self.count()).map(|link| (self.cost[link] / asked(link)).min(1.0)).collect()
    }

    fn trial_weight(&self, link: usize) -> f64 {
        let usable = self.fibers[link].value() - self.unused[link].value();
        self.weight[link] + self.penalty[link] * (self.load[link] - usable)
    }
}
