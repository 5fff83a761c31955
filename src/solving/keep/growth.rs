//! What is left to plan, as an instance of its own.
//!
//! Its edges are the originals and then the laid fibers, so every fiber has the number that it has
//! in the whole plan. Its services are the new ones: a search cannot move a path that it never sees.

use std::borrow::Cow;

use super::Kept;
use crate::model::{Instance, LitSlot, Plan, Rules};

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
}
