//! The best plan so far. Only a plan that passes the check takes its place.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::Budget;
use super::news::{Listener, News};
use super::problem::Problem;
use crate::check::check_own;
use crate::model::{Cost, Plan};
use crate::network::Route;
use crate::realize::realize;

pub(crate) struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    listener: Listener<'a>,
    best: Mutex<(Arc<Plan>, Cost)>,
    draft: Mutex<Draft>,
}

/// Routes with the fewest fibers so far. Making a plan of them is slow, so it is put off.
#[derive(Debug)]
struct Draft {
    /// Empty once a plan was made of them.
    routes: Vec<Route>,
    fibers: u64,
    /// The budget's progress from which the next plan may be made.
    due: f64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Incumbent<'a> {
    /// `plan` has passed [`check_own`].
    pub fn new(
        problem: &'a Problem<'a>,
        budget: &'a Budget,
        listener: Listener<'a>,
        plan: Plan,
    ) -> Self {
        let (cost, plan) = (plan.cost(), Arc::new(plan));
        listener(News::Best(Arc::clone(&plan), cost, budget.seconds()));
        let draft = Mutex::new(Draft { routes: Vec::new(), fibers: cost.fibers, due: 0.0 });
        Self { problem, budget, listener, best: Mutex::new((plan, cost)), draft }
    }

    pub fn plan(&self) -> Arc<Plan> {
        Arc::clone(&lock(&self.best).0)
    }

    pub fn cost(&self) -> Cost {
        lock(&self.best).1
    }

    /// The fewest added fibers so far.
    pub fn fibers(&self) -> u64 {
        lock(&self.draft).fibers.min(self.cost().fibers)
    }

    pub fn is_over_cap(&self) -> bool {
        self.fibers() > self.problem.config.max_added
    }

    pub fn announce(&self, stage: &'static str) {
        (self.listener)(News::Stage(stage));
    }

    /// Takes `plan`, which is expected to cost `cost`, if it is better and passes the check.
    pub fn offer_plan(&self, cost: Cost, plan: impl FnOnce() -> Plan) {
        if !self.is_better(cost, self.cost()) {
            return;
        }
        let plan = plan();
        match check_own(self.problem.instance, &plan) {
            Err(why) => (self.listener)(News::Rejected(why)),
            Ok(cost) => {
                let mut best = lock(&self.best);
                // Another thread may have come first.
                if self.is_better(cost, best.1) {
                    *best = (Arc::new(plan), cost);
                    (self.listener)(News::Best(Arc::clone(&best.0), cost, self.budget.seconds()));
                }
            }
        }
    }

    /// Fibers above the cap count before any cost.
    fn is_better(&self, cost: Cost, than: Cost) -> bool {
        let cap = self.problem.config.max_added;
        let rank = |cost: Cost| (cost.fibers > cap, cost.total());
        rank(cost) < rank(than)
    }

    pub(super) fn offer_routes(&self, fibers: u64, routes: &[Route]) {
        let mut draft = lock(&self.draft);
        if fibers < draft.fibers {
            routes.clone_into(&mut draft.routes);
            draft.fibers = fibers;
        }
        let cap = self.problem.config.max_added;
        let gets_under_cap = fibers <= cap && self.cost().fibers > cap;
        let is_due = gets_under_cap || self.budget.progress() >= draft.due;
        drop(draft);
        if is_due {
            self.settle();
        }
    }

    /// Makes a plan of the best routes, if that has not been done.
    pub fn settle(&self) {
        /// The wait before the next plan, in multiples of the time that this one took.
        const REST: f64 = 150.0;
        /// The same as a share of the budget, where the clock must not be read.
        const COUNTED_REST: f64 = 0.1;
        let mut draft = lock(&self.draft);
        let routes = std::mem::take(&mut draft.routes);
        if !routes.is_empty() {
            let before = self.budget.progress();
            let plan = realize(self.problem.instance, self.problem.network, &routes);
            drop(routes);
            self.offer_plan(plan.cost(), || plan);
            // Routes whose plan was rejected must not keep others out.
            draft.fibers = self.cost().fibers;
            let now = self.budget.progress();
            draft.due = now
                + if self.budget.is_repeatable() { COUNTED_REST } else { REST * (now - before) };
        }
    }
}
