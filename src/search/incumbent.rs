//! The best plan so far. It lives outside the search, so it outlasts any failure there.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::Budget;
use super::problem::Problem;
use crate::model::{Cost, Plan};
use crate::network::Route;
use crate::realize::realize;

#[derive(Debug)]
pub(crate) struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget<'a>,
    best: Mutex<Best>,
    draft: Mutex<Draft>,
}

#[derive(Debug)]
struct Best {
    plan: Arc<Plan>,
    cost: Cost,
    /// Seconds since the start, and the cost from then on.
    history: Vec<(f64, Cost)>,
}

/// Routes with the fewest fibers so far. Making a plan of them is slow, so it is put off.
#[derive(Debug)]
struct Draft {
    routes: Vec<Route>,
    fibers: u64,
    is_new: bool,
    /// The budget's progress from which the next plan may be made.
    due: f64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem<'a>, budget: &'a Budget<'a>, plan: Plan) -> Self {
        let cost = plan.cost();
        let best = Best { plan: Arc::new(plan), cost, history: vec![(budget.seconds(), cost)] };
        let draft = Draft { routes: Vec::new(), fibers: cost.fibers, is_new: false, due: 0.0 };
        Self { problem, budget, best: Mutex::new(best), draft: Mutex::new(draft) }
    }

    pub fn best(&self) -> (Arc<Plan>, Cost) {
        let best = lock(&self.best);
        (Arc::clone(&best.plan), best.cost)
    }

    pub fn history(&self) -> Vec<(f64, Cost)> {
        lock(&self.best).history.clone()
    }

    /// The fewest added fibers so far.
    pub(super) fn fibers(&self) -> u64 {
        lock(&self.draft).fibers.min(self.best().1.fibers)
    }

    pub fn offer_plan(&self, cost: Cost, plan: impl FnOnce() -> Plan) {
        if cost.total() < self.best().1.total() {
            let plan = Arc::new(plan());
            let mut best = lock(&self.best);
            // Another thread may have come first.
            if cost.total() < best.cost.total() {
                (best.plan, best.cost) = (plan, cost);
                best.history.push((self.budget.seconds(), cost));
            }
        }
    }

    pub(super) fn offer_routes(&self, fibers: u64, routes: &[Route]) {
        let mut draft = lock(&self.draft);
        if fibers < draft.fibers {
            draft.is_new = false;
            routes.clone_into(&mut draft.routes);
            (draft.fibers, draft.is_new) = (fibers, true);
        }
        let is_due = self.budget.progress() >= draft.due;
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
        if std::mem::take(&mut draft.is_new) {
            let before = self.budget.progress();
            let plan = realize(self.problem.instance, self.problem.network, &draft.routes);
            self.offer_plan(plan.cost(), || plan);
            let now = self.budget.progress();
            draft.due = now
                + if self.budget.is_repeatable() { COUNTED_REST } else { REST * (now - before) };
        }
    }
}
