//! What is left to plan beside what is kept, as an instance of its own.
//!
//! Its edges are the originals and then the laid fibers, so every fiber has the number that it has
//! in the whole plan. Its services are the new ones: a search cannot move a path that it never sees.

use std::borrow::Cow;
use std::time::Duration;

use super::bound::{Bound, BoundError, Effort, prove};
use crate::model::{Instance, Kept, LitSlot, Plan, Rules};

/// With nothing kept, all of the instance is growth.
#[derive(Debug)]
pub(crate) struct Growth<'a> {
    pub whole: &'a Instance,
    pub kept: Option<&'a Kept>,
    pub part: Cow<'a, Instance>,
}

impl<'a> Growth<'a> {
    pub fn new(whole: &'a Instance, kept: Option<&'a Kept>) -> Self {
        let part = kept.map_or(Cow::Borrowed(whole), |kept| {
            let new = kept.new_services().map(|service| whole.services()[service]);
            Cow::Owned(whole.with_copies(&kept.plan.added, new.collect()))
        });
        Self { whole, kept, part }
    }

    pub fn laid_fibers(&self) -> u64 {
        self.kept.map_or(0, |kept| kept.plan.added.len() as u64)
    }

    /// The `rules` of the whole instance as rules for the part, with the kept paths lit.
    pub fn rules<'r>(&self, rules: &'r Rules) -> Cow<'r, Rules> {
        let Some(Kept { plan, .. }) = self.kept else { return Cow::Borrowed(rules) };
        let mut of_part = rules.clone();
        let laid = plan.added.iter().filter_map(|edge| rules.terms.cable_of.get(edge.index()));
        of_part.terms.cable_of.extend(laid);
        for path in &plan.paths {
            of_part
                .terms
                .lit
                .extend(path.edges.iter().map(|&edge| LitSlot { edge, channel: path.channel }));
        }
        Cow::Owned(of_part)
    }

    /// What is kept, together with a plan for the part. `None` if that is already the whole plan.
    pub fn completed(&self, part: &Plan) -> Option<Plan> {
        let kept = self.kept?;
        let bought = part.added.iter().map(|&edge| kept.plan.original_of(edge, self.whole));
        let (mut paths, mut new_paths) = (Vec::new(), part.paths.iter().cloned());
        for (number, service) in self.whole.services().iter().enumerate() {
            match kept.paths(number) {
                [] => paths.extend(new_paths.by_ref().take(service.paths as usize)),
                lit => paths.extend_from_slice(lit),
            }
        }
        Some(Plan { added: kept.plan.added.iter().copied().chain(bought).collect(), paths })
    }

    /// Undoes [`Self::completed`], for a plan that has kept everything.
    pub fn part_of(&self, mut whole: Plan) -> Plan {
        if let Some(kept) = self.kept {
            let mut services = self.whole.path_services();
            whole.paths.retain(|_| services.next().is_some_and(|service| !kept.has(service)));
            whole.added.drain(..kept.plan.added.len());
        }
        whole
    }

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
        Bound {
            cost: part.cost.saturating_add(kept.total),
            fibers: part.fibers + kept.amounts.fibers,
            fiber_cost: part.fiber_cost.saturating_add(kept.fiber_cost),
            route_cost: part.route_cost.saturating_add(kept.total - kept.fiber_cost),
            ..part.clone().renumbered(&self.whole_numbers())
        }
    }

    /// By service of the part: its number in the whole instance.
    pub fn whole_numbers(&self) -> Vec<usize> {
        let is_new = |&service: &usize| self.kept.is_none_or(|kept| !kept.has(service));
        (0..self.whole.services().len()).filter(is_new).collect()
    }
}
