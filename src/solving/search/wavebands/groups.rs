//! Services that can travel together: those with equal K and terms, and with equal or neighboring ends.

use std::cmp::Reverse;

use fxhash::FxHashMap;

use crate::model::network::{Graph, Route, step_count};
use crate::model::{NodeId, Service};
use crate::solving::search::budget::Stage;
use crate::solving::search::problem::Problem;

/// A service joins a group if their ends lie, in all, at most this share of its route apart.
const NEAR: f64 = 0.15;
/// In links from each end. Wider circles cost much to search, and their routes seldom agree.
const MOST_DISTANCE: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Group {
    /// The ends that most members have, and K.
    pub service: Service,
    /// A member, whose terms all of `equal` have.
    pub first: usize,
    /// The members with those very ends, in either order.
    pub equal: Vec<usize>,
    pub neighbors: Vec<usize>,
    /// The slots that one member takes.
    pub slots: usize,
    /// The slots that the neighbors take between their own ends and the group's.
    pub stray_slots: usize,
}

impl Group {
    pub fn size(&self) -> usize {
        self.equal.len() + self.neighbors.len()
    }
}

/// Groups of equal services, with the smaller ones joined to larger ones nearby.
pub(super) fn with_neighbors(
    problem: &Problem<'_>,
    mut groups: Vec<Group>,
    stage: &Stage<'_>,
) -> Vec<Group> {
    let graph = &problem.network.graph;
    let mut ending_at = vec![Vec::new(); graph.node_count()];
    for (index, Group { service, .. }) in groups.iter().enumerate() {
        ending_at[service.source.index()].push((index, service.target));
        ending_at[service.target.index()].push((index, service.source));
    }
    // Lone services that are merely near each other have too little in common to start a group.
    for center in (0..groups.len()).take_while(|_| !stage.is_over()) {
        let Group { service, slots, .. } = groups[center];
        let paths = service.paths as usize;
        let radius = ((NEAR * (slots / paths) as f64) as usize).min(MOST_DISTANCE);
        if groups[center].equal.len() < 2 || radius == 0 {
            continue;
        }
        let around_target = distances(graph, service.target, radius);
        for (node, first) in distances(graph, service.source, radius) {
            for &(other, end) in ending_at[node.index()].iter().filter(|entry| entry.0 > center) {
                let apart = around_target.get(&end).map(|second| first + second);
                let apart = apart.filter(|&apart| apart <= radius);
                if let Some(apart) = apart.filter(|_| groups[other].service.paths == service.paths)
                {
                    let members = std::mem::take(&mut groups[other].equal);
                    groups[center].stray_slots += members.len() * paths * apart;
                    groups[center].neighbors.extend(members);
                }
            }
        }
    }
    groups.retain(|group| group.size() > 0);
    groups
}

/// Each service is in one group, and the largest comes first. `routes` tell how long they are.
pub(super) fn of_equal_services(problem: &Problem<'_>, routes: &[Route]) -> Vec<Group> {
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for index in problem.services() {
        let service = *problem.service(index);
        let key = (service.source.min(service.target), service.source.max(service.target));
        let number = *numbers
            .entry((key, service.paths, problem.rules.service_terms(index)))
            .or_insert_with(|| {
                let slots = step_count(&routes[problem.paths(index)]);
                let (equal, neighbors) = Default::default();
                groups.push(Group {
                    service,
                    first: index,
                    equal,
                    neighbors,
                    slots,
                    stray_slots: 0,
                });
                groups.len() - 1
            });
        groups[number].equal.push(index);
    }
    groups.sort_by_key(|group| Reverse(group.size()));
    groups
}

/// The nodes at most `radius` links from `center`, and how far each is.
fn distances(graph: &Graph, center: NodeId, radius: usize) -> FxHashMap<NodeId, usize> {
    let (mut found, mut ring) = (FxHashMap::from_iter([(center, 0)]), vec![center]);
    for distance in 1..=radius {
        let next = ring.iter().flat_map(|&node| graph.arcs(node)).map(|arc| arc.to);
        ring = next.filter(|node| !found.contains_key(node)).collect();
        ring.retain(|&node| found.insert(node, distance).is_none());
    }
    found
}
