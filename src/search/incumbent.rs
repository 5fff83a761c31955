//! The best plan so far. Only a plan that passes the check takes its place.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::Budget;
use super::news::{Listener, News};
use super::planning::Outlay;
use super::problem::Problem;
use crate::check::check_own;
use crate::model::{Bill, Plan};
use crate::network::Route;
use crate::realize::realize;

pub(crate) struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    listener: Listener<'a>,
    best: Mutex<Best>,
    draft: Mutex<Draft>,
}

struct Best {
    plan: Arc<Plan>,
    bill: Bill,
    outlay: Outlay,
}

/// Routes with the least outlay so far. Making a plan of them is slow, so it is put off.
#[derive(Debug)]
struct Draft {
    /// Empty once a plan was made of them.
    routes: Vec<Route>,
    outlay: Outlay,
    /// The budget's progress from which the next plan may be made.
    due: f64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Incumbent<'a> {
    /// `plan` has passed [`check_own`], and is protected as `problem` asks.
    pub fn new(
        problem: &'a Problem<'a>,
        budget: &'a Budget,
        listener: Listener<'a>,
        plan: Plan,
    ) -> Self {
        let (bill, outlay, plan) = (problem.bill(&plan), problem.outlay_of(&plan), Arc::new(plan));
        listener(News::Best(Arc::clone(&plan), bill, budget.seconds()));
        let draft = Mutex::new(Draft { routes: Vec::new(), outlay, due: 0.0 });
        Self { problem, budget, listener, best: Mutex::new(Best { plan, bill, outlay }), draft }
    }

    pub fn plan(&self) -> Arc<Plan> {
        Arc::clone(&lock(&self.best).plan)
    }

    /// Those of the best plan.
    pub(super) fn routes(&self) -> Vec<Route> {
        self.settle();
        self.problem.network.routes_of(self.problem.instance, &self.plan())
    }

    pub fn bill(&self) -> Bill {
        lock(&self.best).bill
    }

    /// The least so far, of a plan or of routes that are yet to become one.
    pub(super) fn outlay(&self) -> Outlay {
        let draft = lock(&self.draft).outlay;
        let best = lock(&self.best).outlay;
        if self.is_less(draft, best) { draft } else { best }
    }

    pub fn is_over_cap(&self) -> bool {
        self.outlay().fibers > self.problem.config.max_added
    }

    pub fn announce(&self, stage: &'static str) {
        self.tell(News::Stage(stage));
    }

    pub(super) fn tell(&self, news: News) {
        (self.listener)(news);
    }

    /// Takes `plan`, which is expected to have this `bill`, if it is better and passes the check.
    pub fn offer_plan(&self, bill: Bill, plan: impl FnOnce() -> Plan) {
        if !self.is_better(bill, self.bill()) {
            return;
        }
        let plan = plan();
        if let Err(why) = self.check(&plan) {
            return (self.listener)(News::Rejected(why));
        }
        let (bill, outlay) = (self.problem.bill(&plan), self.problem.outlay_of(&plan));
        let mut best = lock(&self.best);
        // Another thread may have come first.
        if self.is_better(bill, best.bill) {
            *best = Best { plan: Arc::new(plan), bill, outlay };
            (self.listener)(News::Best(Arc::clone(&best.plan), bill, self.budget.seconds()));
        }
    }

    fn check(&self, plan: &Plan) -> Result<(), String> {
        check_own(self.problem.instance, plan)?;
        let unprotected = self.problem.first_unprotected(plan);
        unprotected.map_or(Ok(()), |service| Err(format!("service {service} lost its protection")))
    }

    /// Fibers above the cap count before any cost. Where prices tie, the contest's decide.
    fn is_better(&self, bill: Bill, than: Bill) -> bool {
        let rank =
            |bill: Bill| (self.excess(bill.amounts.fibers), bill.total, bill.amounts.total());
        rank(bill) < rank(than)
    }

    fn is_less(&self, outlay: Outlay, than: Outlay) -> bool {
        let rank = |outlay: Outlay| (self.excess(outlay.fibers), outlay.total, outlay.fibers);
        rank(outlay) < rank(than)
    }

    fn excess(&self, fibers: u64) -> u64 {
        fibers.saturating_sub(self.problem.config.max_added)
    }

    pub(super) fn offer_routes(&self, outlay: Outlay, routes: &[Route]) {
        let mut draft = lock(&self.draft);
        if self.is_less(outlay, draft.outlay) {
            routes.clone_into(&mut draft.routes);
            draft.outlay = outlay;
        }
        let gets_under_cap =
            self.excess(outlay.fibers) == 0 && self.excess(self.bill().amounts.fibers) > 0;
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
            self.offer_plan(self.problem.bill(&plan), || plan);
            // Routes whose plan was rejected must not keep others out.
            draft.outlay = lock(&self.best).outlay;
            let now = self.budget.progress();
            draft.due = now
                + if self.budget.is_repeatable() { COUNTED_REST } else { REST * (now - before) };
        }
    }
}
