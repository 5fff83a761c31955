//! Services that can travel together: those with equal ends, K and terms.

use std::cmp::Reverse;

use fxhash::FxHashMap;

use crate::model::network::{Route, step_count};
use crate::model::{Service, lower_first};
use crate::solving::search::problem::Problem;

#[derive(Clone, Debug)]
pub(super) struct Group {
    /// That of the first member. The others may run the other way.
    pub service: Service,
    pub members: Vec<usize>,
    /// The slots that one member takes.
    pub slots: usize,
}

impl Group {
    pub fn size(&self) -> usize {
        self.members.len()
    }
}

/// Each service is in one group, and the largest comes first. `routes` tell how long they are.
pub(super) fn of_equal_services(problem: &Problem<'_>, routes: &[Route]) -> Vec<Group> {
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for index in problem.services() {
        let service = *problem.service(index);
        let ends = lower_first([service.source, service.target]);
        let key = (ends, service.paths, problem.rules.service_terms(index));
        let number = *numbers.entry(key).or_insert_with(|| {
            let slots = step_count(&routes[problem.paths(index)]);
            groups.push(Group { service, members: Vec::new(), slots });
            groups.len() - 1
        });
        groups[number].members.push(index);
    }
    groups.sort_by_key(|group| Reverse(group.size()));
    groups
}
