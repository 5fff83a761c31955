//! The best plan so far. Only a plan that passes the check takes its place.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::Budget;
use super::problem::Problem;
use super::update::{Listener, Update};
use crate::check::check_own;
use crate::model::network::Route;
use crate::model::{Bill, Plan};

pub(crate) struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    listener: Listener<'a>,
    best: Mutex<(Arc<Plan>, Bill)>,
    draft: Mutex<Draft>,
}

/// The routes with the lowest estimate so far. Making a plan of them is slow, so it is put off.
#[derive(Debug, Default)]
struct Draft {
    /// Empty once a plan was made of them.
    routes: Vec<Route>,
    estimate: Option<Bill>,
    /// The budget's progress from which the next plan may be made.
    due: f64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Problem<'_> {
    /// Lower is better. Fibers that find no room, and then those above the cap, count before any
    /// cost. Where prices tie, fewer moves win, then shorter routes if the rules ask for that, and
    /// then the contest's prices.
    pub(super) fn rank(&self, bill: Bill) -> impl Ord + Copy + use<> {
        (
            bill.overfull,
            self.excess(bill),
            bill.total,
            bill.moves,
            bill.route_distance,
            bill.amounts.total(),
        )
    }

    /// The added fibers above the cap.
    pub(super) fn excess(&self, bill: Bill) -> u64 {
        bill.amounts.fibers.saturating_sub(self.config.max_added)
    }
}

impl<'a> Incumbent<'a> {
    /// `plan` has passed [`check_own`], and is within the limits of `problem`.
    pub fn new(
        problem: &'a Problem<'a>,
        budget: &'a Budget,
        listener: Listener<'a>,
        plan: Plan,
    ) -> Self {
        let (bill, plan) = (problem.bill(&plan), Arc::new(plan));
        listener(Update::Best(Arc::clone(&plan), bill, budget.seconds()));
        Self { problem, budget, listener, best: Mutex::new((plan, bill)), draft: Mutex::default() }
    }

    pub fn plan(&self) -> Arc<Plan> {
        Arc::clone(&lock(&self.best).0)
    }

    /// Those of the best plan.
    pub(super) fn routes(&self) -> Vec<Route> {
        self.flush();
        self.problem.network.routes_of(self.problem.instance, &self.plan())
    }

    pub fn bill(&self) -> Bill {
        lock(&self.best).1
    }

    /// The plan's bill, or the estimate for better routes that are yet to become one.
    pub(super) fn prospect(&self) -> Bill {
        let draft = lock(&self.draft);
        let pending = draft.estimate.filter(|_| !draft.routes.is_empty());
        pending.filter(|&estimate| self.is_bettered_by(estimate)).unwrap_or_else(|| self.bill())
    }

    pub fn is_over_cap(&self) -> bool {
        self.problem.excess(self.prospect()) > 0
    }

    pub(super) fn is_bettered_by(&self, bill: Bill) -> bool {
        self.problem.rank(bill) < self.problem.rank(self.bill())
    }

    pub fn announce(&self, stage: &'static str) {
        self.tell(Update::Stage(stage));
    }

    pub(super) fn tell(&self, update: Update) {
        (self.listener)(update);
    }

    /// Takes `plan`, which is expected to have this `bill`, if it is better and passes the check.
    pub fn offer_plan(&self, bill: Bill, plan: impl FnOnce() -> Plan) {
        if !self.is_bettered_by(bill) {
            return;
        }
        let plan = plan();
        if let Err(why) = self.check(&plan) {
            return (self.listener)(Update::Rejected(why));
        }
        let (bill, mut best) = (self.problem.bill(&plan), lock(&self.best));
        // Another thread may have come first.
        if self.problem.rank(bill) < self.problem.rank(best.1) {
            *best = (Arc::new(plan), bill);
            (self.listener)(Update::Best(Arc::clone(&best.0), bill, self.budget.seconds()));
        }
    }

    fn check(&self, plan: &Plan) -> Result<(), String> {
        check_own(self.problem.instance, plan, self.problem.rules)?;
        let lost = self.problem.first_out_of_limits(plan);
        lost.map_or(Ok(()), |service| Err(format!("service {service} has left its limits")))
    }

    pub(super) fn offer_routes(&self, estimate: Bill, routes: &[Route]) {
        let (problem, mut draft) = (self.problem, lock(&self.draft));
        // Amplifiers are only reckoned, but the fibers alone may be too dear.
        let may_be_better = self.is_bettered_by(Bill { total: estimate.fiber_cost, ..estimate });
        if may_be_better
            && draft.estimate.is_none_or(|least| problem.rank(estimate) < problem.rank(least))
        {
            routes.clone_into(&mut draft.routes);
            draft.estimate = Some(estimate);
        }
        if problem.excess(estimate) == 0 && problem.excess(self.bill()) > 0 {
            draft.due = 0.0;
        }
    }

    /// Lets the next [`Self::flush_if_due`] make a plan, however recent the last one is.
    pub(super) fn make_due(&self) {
        lock(&self.draft).due = 0.0;
    }

    /// [`Self::flush`], so seldom that it takes little of the time, and only where there is room.
    pub(super) fn flush_if_due(&self) {
        // Another thread may be making a plan, and need not be waited for.
        let is_due = |draft: MutexGuard<'_, Draft>| {
            !draft.routes.is_empty() && self.budget.progress() >= draft.due
        };
        if self.problem.memory.allows_interim_plans && self.draft.try_lock().is_ok_and(is_due) {
            self.flush();
        }
    }

    /// Makes a plan of the best routes, if that has not been done.
    pub fn flush(&self) {
        /// The wait before the next plan, in multiples of the time that this one took.
        const REST: f64 = 150.0;
        /// The same as a share of the budget, where the clock must not be read.
        const COUNTED_REST: f64 = 0.1;
        let mut draft = lock(&self.draft);
        let routes = std::mem::take(&mut draft.routes);
        if routes.is_empty() {
            return;
        }
        let before = self.budget.progress();
        let plan = self.problem.realize(&routes);
        drop(routes);
        let bill = self.problem.bill(&plan);
        self.offer_plan(bill, || plan);
        // Routes that were rejected, or took more fibers than was counted, must not keep others out.
        let is_as_counted = |estimate: &Bill| estimate.amounts.fibers >= bill.amounts.fibers;
        draft.estimate =
            draft.estimate.filter(|estimate| is_as_counted(estimate) && !self.is_bettered_by(bill));
        let now = self.budget.progress();
        draft.due =
            now + if self.budget.is_repeatable() { COUNTED_REST } else { REST * (now - before) };
    }
}
