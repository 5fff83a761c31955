//! A lower bound on what growth costs.

use std::time::Duration;

use super::Growth;
use crate::model::Rules;
use crate::solving::bound::{Bound, BoundError, Effort, prove};

impl Growth<'_> {
    /// What a plan for the part costs at least.
    pub fn prove(
        &self,
        rules: &Rules,
        effort: Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Bound, BoundError> {
        prove(&self.part, &self.rules(rules), effort, stop).map_err(|error| match error {
            BoundError::Disconnected { service, from, to } => {
                BoundError::Disconnected { service: self.whole_numbers()[service], from, to }
            }
            BoundError::Seconds(_) => error,
        })
    }

    /// What a whole plan costs at least, in about `time`. It ends early once `stop` returns true
    /// or more than `max_added` fibers are needed.
    pub fn prove_whole(
        &self,
        rules: &Rules,
        (time, max_added): (Duration, u64),
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Bound, BoundError> {
        let effort = Effort::time(time).capped(max_added.saturating_sub(self.laid_fibers()));
        Ok(self.whole_bound(&self.prove(rules, effort, stop)?, rules))
    }

    /// A bound for the part, with what is kept on top: no whole plan that keeps it costs less.
    pub fn whole_bound(&self, part: &Bound, rules: &Rules) -> Bound {
        let kept = self.kept.map(|kept| rules.bill(self.whole, &kept.plan)).unwrap_or_default();
        let numbers = self.whole_numbers();
        Bound {
            cost: part.cost.saturating_add(kept.total),
            fibers: part.fibers + kept.amounts.fibers,
            fiber_cost: part.fiber_cost.saturating_add(kept.fiber_cost),
            route_cost: part.route_cost.saturating_add(kept.total - kept.fiber_cost),
            ..part.clone().renumbered(|service| &numbers[service..=service])
        }
    }

    /// By service of the part: its number in the whole instance.
    pub fn whole_numbers(&self) -> Vec<usize> {
        let is_new = |&service: &usize| self.kept.is_none_or(|kept| !kept.has(service));
        (0..self.whole.services().len()).filter(is_new).collect()
    }
}
