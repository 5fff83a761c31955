//! Growth on a network that is already lit: what a new plan takes over from an old one.

mod bound;
mod check;
mod difference;
mod growth;

use std::collections::VecDeque;
use std::ops::Range;

use fxhash::FxHashMap;

use crate::model::{EdgeId, Instance, NodeId, Path, Plan, Service};
pub use check::check_keeping;
pub(crate) use check::check_kept;
use difference::first_difference;
pub(crate) use growth::Growth;

/// The part of a plan that was there before, numbered as in the new instance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kept {
    /// The laid fibers, and the paths of the kept services in the new instance's order.
    pub plan: Plan,
    /// By service of the new instance: where its paths are in `plan`. Empty for a new service.
    places: Vec<Range<usize>>,
    /// The old services that the new instance lacks.
    pub gone: usize,
}

/// Where a plan departs from what it should keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moved {
    /// The laid fiber at this position of the added edges.
    Fiber(usize),
    Path {
        index: usize,
        service: usize,
    },
}

impl Kept {
    /// Matches the services of `instance` with those of `old`, for which `plan` is valid. Fails
    /// with the first way in which the networks differ, other than by growth.
    pub fn new(old: &Instance, plan: &Plan, instance: &Instance) -> Result<Self, String> {
        first_difference(old, instance).map_or(Ok(()), Err)?;
        let old_paths: Vec<_> = old.path_ranges().map(|range| &plan.paths[range]).collect();
        let new_edges = (instance.edges().len() - old.edges().len()) as u32;
        let renumbered = |&edge: &EdgeId| match edge.index() < old.edges().len() {
            true => edge,
            false => EdgeId(edge.0 + new_edges),
        };
        let mut kept = Self { gone: old.services().len(), ..Self::default() };
        kept.plan.added.clone_from(&plan.added);
        for (service, matched) in instance.services().iter().zip(matches(old, instance)) {
            let first = kept.plan.paths.len();
            if let Some(matched) = matched {
                kept.gone -= 1;
                for path in old_paths[matched] {
                    let edges = path.edges.iter().map(renumbered).collect();
                    let mut path = Path { edges, amplifiers: path.amplifiers.clone(), ..*path };
                    if service.source != old.services()[matched].source {
                        path.edges.reverse();
                        path.amplifiers.reverse();
                    }
                    kept.plan.paths.push(path);
                }
            }
            kept.places.push(first..kept.plan.paths.len());
        }
        Ok(kept)
    }

    /// The part of a valid `plan` that is its first `laid` fibers and the services that `is_kept`.
    pub fn within(
        instance: &Instance,
        plan: &Plan,
        laid: usize,
        is_kept: impl Fn(usize) -> bool,
    ) -> Self {
        let mut kept = Self::default();
        kept.plan.added.extend(plan.added.iter().take(laid));
        for (service, paths) in instance.path_ranges().enumerate() {
            let first = kept.plan.paths.len();
            kept.plan.paths.extend_from_slice(if is_kept(service) {
                &plan.paths[paths]
            } else {
                &[]
            });
            kept.places.push(first..kept.plan.paths.len());
        }
        kept
    }

    /// The paths that `service` keeps; none if it is new.
    pub fn paths(&self, service: usize) -> &[Path] {
        self.places.get(service).map_or(&[], |place| &self.plan.paths[place.clone()])
    }

    pub fn has(&self, service: usize) -> bool {
        !self.paths(service).is_empty()
    }

    /// The services that have no paths yet.
    pub fn new_services(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&service| !self.has(service))
    }

    /// The first thing that a valid `plan` has not kept.
    pub fn first_moved(&self, instance: &Instance, plan: &Plan) -> Option<Moved> {
        let mut laid = self.plan.added.iter().enumerate();
        let fiber = laid.position(|(place, laid)| plan.added.get(place) != Some(laid));
        let path = instance.path_ranges().enumerate().find_map(|(service, places)| {
            let mut paths = places.zip(self.paths(service));
            let (index, _) = paths.find(|&(index, kept)| plan.paths[index] != *kept)?;
            Some(Moved::Path { index, service })
        });
        fiber.map(Moved::Fiber).or(path)
    }
}

impl std::fmt::Display for Moved {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Fiber(place) => write!(f, "added edge {} is not the laid fiber", place + 1),
            Self::Path { service, .. } => write!(f, "service {service}: a lit path has changed"),
        }
    }
}

/// For each service of `new`, the service of `old` with the same ends and K. Equal services pair
/// up in their order, and those in opposite directions only when no others are left.
fn matches(old: &Instance, new: &Instance) -> Vec<Option<usize>> {
    let mut unmatched = FxHashMap::<([NodeId; 2], u32), VecDeque<usize>>::default();
    for (number, &Service { source, target, paths }) in old.services().iter().enumerate() {
        unmatched.entry(([source, target], paths)).or_default().push_back(number);
    }
    let mut matches = vec![None; new.services().len()];
    for is_reversed in [false, true] {
        for (matched, &Service { source, target, paths }) in matches.iter_mut().zip(new.services())
        {
            let ends = if is_reversed { [target, source] } else { [source, target] };
            *matched = matched.or_else(|| unmatched.get_mut(&(ends, paths))?.pop_front());
        }
    }
    matches
}
