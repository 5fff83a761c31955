//! Growth on a network that is already lit: what a new plan takes over from an old one.

mod bound;
mod check;
mod difference;
mod growth;
mod split;

use std::ops::Range;

use crate::check::check_with_max_added;
use crate::model::{EdgeId, Instance, NodeId, Path, Plan, Service};
pub use check::check_keeping;
pub(crate) use check::check_kept;
use difference::{Pairing, Renumbering, name_numbers};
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
        let Renumbering { nodes, edges } = Renumbering::new(old, instance)?;
        let matches = matches(old, instance, &nodes);
        let old_paths: Vec<_> = old.path_ranges().map(|range| &plan.paths[range]).collect();
        let new_edges = (instance.edges().len() - old.edges().len()) as u32;
        let renumbered =
            |edge: &EdgeId| *edges.get(edge.index()).unwrap_or(&EdgeId(edge.0 + new_edges));
        let mut kept = Self { gone: old.services().len(), ..Self::default() };
        kept.plan.added = plan.added.iter().map(renumbered).collect();
        for (service, matched) in instance.services().iter().zip(matches) {
            let first = kept.plan.paths.len();
            if let Some(matched) = matched {
                kept.gone -= 1;
                for path in old_paths[matched] {
                    let edges = path.edges.iter().map(renumbered).collect();
                    let amplifiers =
                        path.amplifiers.iter().map(|node| nodes[node.index()]).collect();
                    let mut path = Path { edges, amplifiers, ..*path };
                    if service.source != nodes[old.services()[matched].source.index()] {
                        path.edges.reverse();
                        path.amplifiers.reverse();
                    }
                    kept.plan.paths.push(path);
                }
            }
            kept.places.push(first..kept.plan.paths.len());
        }
        let mut pairs = old.edges().iter().zip(&edges);
        if pairs.any(|(before, now)| before.length != instance.edges()[now.index()].length) {
            kept.require_reach(instance)?;
        }
        Ok(kept)
    }

    /// A split link that has turned round may have its spare km at the other end.
    fn require_reach(&self, instance: &Instance) -> Result<(), String> {
        let services = instance.services().iter().enumerate().filter(|&(one, _)| self.has(one));
        let lit = instance.with_copies(&[], services.map(|(_, &service)| service).collect());
        let verdict = check_with_max_added(&lit, &self.plan, self.plan.added.len() as u64);
        verdict.map(drop).map_err(|_| {
            "a split link has turned round, and with its sections rounded anew a lit path misses \
             the reach; list its ends as before"
                .into()
        })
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

/// For each service of `new`, the service of `old` with the same ends and K, and the same name if
/// both have names. Equal services pair up in their order, and those in opposite directions only
/// when no others are left.
fn matches(old: &Instance, new: &Instance, nodes: &[NodeId]) -> Vec<Option<usize>> {
    let (before, now) = (old.services(), new.services());
    let names = name_numbers(&old.labels.services, &new.labels.services);
    let are_named = names.iter().all(|names| !names.is_empty());
    let mut pairing = Pairing::new(now.len(), before.len());
    for is_reversed in [false, true] {
        let key = |at: usize| {
            let Service { source, target, paths } = now[at];
            let ends = if is_reversed { [target, source] } else { [source, target] };
            (ends, paths, names[1].get(at).filter(|_| are_named))
        };
        pairing.pair(key, |at| {
            let ends = [before[at].source, before[at].target].map(|end| nodes[end.index()]);
            (ends, before[at].paths, names[0].get(at).filter(|_| are_named))
        });
    }
    pairing.partners
}
