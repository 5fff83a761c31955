//! Diverse groups: services that run no risk in common, though their ends may differ.
//!
//! The first routes are parted by negotiation, as those of one service are. From then on a path
//! keeps off the risks of the group's other members, whose routes stand still while it moves.

use fxhash::{FxHashMap, FxHashSet};

use super::IsLate;
use super::fences::Surveyor;
use super::risks::RiskId;
use crate::model::Rules;
use crate::model::network::{LinkId, Route, step_count};
use crate::solving::route::Scope;
use crate::solving::search::problem::Problem;
use crate::solving::search::replicas::Task;

/// Passes over a group before its first routes are left as far apart as they came. Paths that have
/// a place take part only in the second half.
const MOST_PASSES: usize = 40;
/// The share of the time after which groups are left as they are, so that there is a plan.
const LAST_CALL: f64 = 0.85;

#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    services: Vec<usize>,
    /// The risks that the first routes could not be parted on.
    excused: Vec<RiskId>,
}

/// By their number.
pub(super) fn groups(rules: &Rules) -> FxHashMap<u32, Group> {
    let mut groups = FxHashMap::<_, Group>::default();
    for (service, terms) in rules.terms.services.iter().enumerate() {
        if let Some(member) = terms.diverse {
            groups.entry(member.group).or_default().services.push(service);
        }
    }
    groups
}

impl Problem<'_> {
    pub(in crate::solving::search) fn has_groups(&self) -> bool {
        !self.planning.groups.is_empty()
    }

    fn group_of(&self, service: usize) -> Option<&Group> {
        self.planning.groups.get(&self.rules.service_terms(service).diverse?.group)
    }

    /// The paths of the other members of the group of `service`.
    #[inline]
    pub(in crate::solving::search) fn rivals(&self, service: usize) -> impl Iterator<Item = usize> {
        let member = move |service: usize| self.rules.service_terms(service).diverse;
        let services = self.group_of(service).into_iter().flat_map(|group| &group.services);
        services
            .filter(move |&&one| member(one) != member(service))
            .flat_map(|&one| self.paths(one))
    }

    /// [`Self::scope`], also beside the routes of the service's [`rivals`](Self::rivals).
    #[inline]
    pub(in crate::solving::search) fn scope_among<'r>(
        &self,
        service: usize,
        siblings: impl IntoIterator<Item = &'r Route>,
        rivals: impl IntoIterator<Item = &'r Route>,
    ) -> Scope<'_> {
        let mut scope = self.scope(service, siblings);
        if self.group_of(service).is_some() {
            let taken = Vec::from_iter(self.taken_from(service, rivals));
            scope.barred = self.planning.risks.links_of(&taken, &scope.barred);
        }
        scope
    }

    /// Leaves tasks for one member of each group, so that no two threads move rivals at once.
    pub(in crate::solving::search) fn keep_one_member_each(&self, tasks: &mut Vec<Task>) {
        if self.has_groups() {
            let mut chosen = FxHashMap::default();
            tasks.retain(|task| {
                let member = self.rules.service_terms(task.service).diverse;
                member.is_none_or(|one| *chosen.entry(one.group).or_insert(one) == one)
            });
        }
    }

    /// The risks that `service` shares with a rival, and should not. `routes` are by path.
    pub(super) fn shared_with_rivals(&self, service: usize, routes: &[Route]) -> Vec<RiskId> {
        if self.group_of(service).is_none() {
            return Vec::new();
        }
        let mut taken = self.taken_from(service, self.rivals(service).map(|path| &routes[path]));
        let links = routes[self.paths(service)].iter().flat_map(|route| &route.links);
        links
            .flat_map(|&link| self.planning.risks.of(link))
            .filter_map(|risk| taken.take(risk))
            .collect()
    }

    /// The risks that `rivals` leave no room in for `service`. It cannot keep off its own ends.
    fn taken_from<'r>(
        &self,
        service: usize,
        rivals: impl IntoIterator<Item = &'r Route>,
    ) -> FxHashSet<RiskId> {
        let (risks, ends) = (&self.planning.risks, self.service(service));
        let links = rivals.into_iter().flat_map(|route| &route.links);
        let mut taken: FxHashSet<_> = links.flat_map(|&link| risks.of(link)).copied().collect();
        let own = [ends.source, ends.target].into_iter().filter_map(|end| risks.site(end));
        let excused = self.group_of(service).into_iter().flat_map(|group| &group.excused);
        own.chain(excused.copied()).for_each(|risk| _ = taken.remove(&risk));
        taken
    }

    /// Parts the first `routes` of each group, and excuses the risks that they still share.
    pub(in crate::solving::search) fn part_groups(
        &mut self,
        routes: &mut [Route],
        is_late: IsLate<'_>,
    ) {
        let (distances, steps) = (self.planning.distances.clone(), step_count(routes));
        let mut surveyor = Surveyor::new(self.instance, self.network, self.rules, &distances);
        for (number, Group { services, .. }) in self.planning.groups.clone() {
            let shared = self.part(&services, routes, &mut surveyor, &|| is_late(LAST_CALL, steps));
            self.planning.misses_a_limit |= !shared.is_empty();
            self.planning.groups.insert(number, Group { services, excused: shared });
        }
    }

    /// Leaves `services` with the routes that shared the fewest risks, and returns those risks.
    fn part(
        &self,
        services: &[usize],
        routes: &mut [Route],
        surveyor: &mut Surveyor<'_>,
        is_late: &dyn Fn() -> bool,
    ) -> Vec<RiskId> {
        let paths = || services.iter().flat_map(|&service| self.paths(service));
        let assess = |routes: &[Route]| {
            let shared =
                services.iter().flat_map(|&service| self.shared_with_rivals(service, routes));
            (Vec::from_iter(shared), Vec::from_iter(paths().map(|path| routes[path].clone())))
        };
        // By link: the conflicts that it has been part of.
        let (mut best, mut history) = (assess(routes), FxHashMap::<LinkId, u64>::default());
        for pass in 0..MOST_PASSES {
            if best.0.is_empty() || pass > 0 && is_late() {
                break;
            }
            for &service in services {
                let shared = self.shared_with_rivals(service, routes);
                for link in self.planning.risks.links_of(&shared, &[]) {
                    *history.entry(link).or_default() += 1;
                }
                let may_move = |&path: &usize| match self.present(path) {
                    Some(present) => present.price.is_finite() && pass >= MOST_PASSES / 2,
                    None => true,
                };
                for path in self.paths(service).filter(may_move).filter(|_| !shared.is_empty()) {
                    self.evade(path, routes, &history, surveyor);
                }
            }
            best = std::cmp::min_by_key(best, assess(routes), |(shared, _)| shared.len());
        }
        paths().zip(best.1).for_each(|(path, route)| routes[path] = route);
        best.0
    }

    /// Gives `path` the route that is least contested by its rivals, if its own limits allow that.
    fn evade(
        &self,
        path: usize,
        routes: &mut [Route],
        history: &FxHashMap<LinkId, u64>,
        surveyor: &mut Surveyor<'_>,
    ) {
        /// A link of a rival counts as so many old conflicts, and one that is barred as so many.
        const CONTESTED: u64 = 4;
        const BARRED: u64 = 1 << 12;
        let (service, paths) = (self.service_of[path], self.paths(self.service_of[path]));
        let siblings = paths.clone().filter(|&other| other != path).map(|other| &routes[other]);
        let barred = FxHashSet::from_iter(self.scope(service, siblings).barred);
        let rivals = self.rivals(service).map(|other| &routes[other]);
        let contested = FxHashSet::from_iter(self.scope_among(service, [], rivals).barred);
        let faults = |link: LinkId| match history.get(&link).copied().unwrap_or(0) {
            _ if barred.contains(&link) => BARRED,
            past if contested.contains(&link) => (CONTESTED * (1 + past)).min(BARRED / 2),
            past => past.min(BARRED / 8),
        };
        let mut own = routes[paths.clone()].to_vec();
        own[path - paths.start].links = surveyor.least_faulty(self.service(service), faults);
        let unit = self.unit(path);
        if unit.clone().all(|one| one == path || !self.stays(one, &routes[one])) {
            self.retune_to_open(
                service,
                &mut own[unit.start - paths.start..unit.end - paths.start],
            );
        }
        if self.allows(service, &own) {
            routes[paths].clone_from_slice(&own);
        }
    }
}
