//! What a plan for an instance takes over from an old plan.

mod renumbering;

use std::ops::Range;

use super::{EdgeId, Instance, Path, Plan};
use renumbering::Renumbering;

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

impl Kept {
    /// Finds `old`, for which `plan` is valid, in `instance`. Fails with the first way in which
    /// the networks differ, other than by growth.
    pub fn new(old: &Instance, plan: &Plan, instance: &Instance) -> Result<Self, String> {
        let Renumbering { nodes, edges, services } = Renumbering::new(old, instance)?;
        let new_edges = (instance.edges().len() - old.edges().len()) as u32;
        let renumbered =
            |edge: &EdgeId| *edges.get(edge.index()).unwrap_or(&EdgeId(edge.0 + new_edges));
        let mut paths = vec![Vec::new(); instance.services().len()];
        for ((before, range), now) in old.services().iter().zip(old.path_ranges()).zip(&services) {
            let &Some(now) = now else { continue };
            for path in &plan.paths[range] {
                let edges = path.edges.iter().map(renumbered).collect();
                let amplifiers = path.amplifiers.iter().map(|node| nodes[node.index()]).collect();
                let mut path = Path { edges, amplifiers, ..*path };
                if instance.services()[now].source != nodes[before.source.index()] {
                    path.edges.reverse();
                    path.amplifiers.reverse();
                }
                paths[now].push(path);
            }
        }
        let gone = services.iter().filter(|now| now.is_none()).count();
        Ok(Self { gone, ..Self::of(plan.added.iter().map(renumbered).collect(), paths) })
    }

    /// The part of a valid `plan` that is its first `laid` fibers and the services that `is_kept`.
    pub fn within(
        instance: &Instance,
        plan: &Plan,
        laid: usize,
        is_kept: impl Fn(usize) -> bool,
    ) -> Self {
        let paths = instance.path_ranges().enumerate().map(|(service, paths)| {
            if is_kept(service) { plan.paths[paths].to_vec() } else { Vec::new() }
        });
        Self::of(plan.added.iter().take(laid).copied().collect(), paths)
    }

    fn of(added: Vec<EdgeId>, by_service: impl IntoIterator<Item = Vec<Path>>) -> Self {
        let (mut paths, mut places) = (Vec::new(), Vec::new());
        for own in by_service {
            places.push(paths.len()..paths.len() + own.len());
            paths.extend(own);
        }
        Self { plan: Plan { added, paths }, places, gone: 0 }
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
}
