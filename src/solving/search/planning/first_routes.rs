//! Routes within each service's limits, or as near to that as can be found.

use fxhash::FxHashMap;

use super::disjoint::DisjointRoutes;
use super::fences::Surveyor;
use super::risks::{RiskId, Sharing};
use super::untangle::{Faults, Template, Untangler};
use super::{IsLate, Limits, Planning, links_of};
use crate::model::network::{LinkId, Network, Route, step_count};
use crate::model::{Disjoint, Instance, NodeId, Rules, Service, ServiceTerms};

/// The share of the time after which services are left as they are, so that there is a plan.
const LAST_CALL: f64 = 0.8;
/// Nearly all services need no more reroutes than this for each path.
const FIRST_TURNS: usize = 4;
/// The others, which may have no such routes at all, get this many. They share about half a
/// second's work, and this share of the time.
const MOST_TURNS: usize = 500;
const WORK_FOR_THE_STUBBORN: usize = 5_000_000;
const LAST_CALL_FOR_THE_STUBBORN: f64 = 0.3;
/// In nodes reached, about 0.1 s. This much is done however short the time is.
const LEAST_WORK: usize = 3_000_000;

type Setting<'a> = (&'a Instance, &'a Network, &'a Rules);

/// Mends `routes`. Returns each service's limits, and whether the time was too short.
pub(super) fn establish(
    setting @ (instance, _, rules): Setting<'_>,
    planning: &Planning,
    routes: &mut [Route],
    is_late: IsLate<'_>,
) -> (Vec<Limits>, bool) {
    let patience = Patience { is_late, steps: step_count(routes), has_run_out: false };
    let mut scout = Scout::new(setting, planning, patience);
    let (mut numbers, mut templates) = (FxHashMap::default(), Vec::new());
    let services = instance.services().iter().zip(instance.path_ranges()).enumerate();
    let template_of = services.map(|(number, (service, paths))| {
        let terms = rules.service_terms(number);
        let (plain, key) = (&routes[paths], (service.source, service.target, service.paths, terms));
        let template = *numbers.entry(key).or_insert_with(|| {
            templates.push(scout.draft(service, terms, plain));
            templates.len() - 1
        });
        scout.patience.steps += templates[template].routes.iter().map(Vec::len).sum::<usize>();
        scout.patience.steps -= step_count(plain);
        template
    });
    let template_of: Vec<usize> = template_of.collect();
    scout.untangle(&mut templates);
    let achieved: Vec<_> = templates.iter().map(|template| achieved(planning, template)).collect();

    let services = instance.path_ranges().zip(template_of).enumerate();
    let limits = services.map(|(number, (paths, template))| {
        let (Template { is_tied, routes: links, .. }, mut limits) =
            (&templates[template], achieved[template].clone());
        let (routes, unit) = (&mut routes[paths], if *is_tied { 2 } else { 1 });
        let are_fit = |routes: &[Route]| {
            let own = links_of(routes);
            own == *links
                || limits.fence.holds(&planning.distances, &own)
                    && limits
                        .sharing
                        .iter()
                        .all(|sharing| planning.risks.overrun(sharing, &own).is_empty())
        };
        let tune = |routes: &mut [Route]| {
            let units = routes.chunks_mut(unit).filter(|_| planning.has_reserved);
            units.fold(true, |all, unit| tune(setting, number, unit) & all)
        };
        if !(are_fit(routes) && tune(routes)) {
            routes.iter_mut().zip(links).for_each(|(route, links)| route.links.clone_from(links));
            limits.takes_reserved = !tune(routes);
        }
        limits
    });
    (limits.collect(), scout.patience.has_run_out)
}

/// The limits of `template`, widened until they hold its routes.
fn achieved(planning: &Planning, Template { fence, sharing, routes, .. }: &Template) -> Limits {
    let limits = Limits { fence: fence.clone(), sharing: sharing.clone(), ..Limits::default() };
    planning.widened(limits, routes)
}

/// Moves the routes of a `unit` of `service` off reserved channels, if any are open.
pub(super) fn tune(
    (instance, network, rules): Setting<'_>,
    service: usize,
    unit: &mut [Route],
) -> bool {
    let is_open = |&first: &usize| {
        unit.iter().all(|route| network.is_open(&route.links, rules.channels(service, first)))
    };
    // Each service starts elsewhere, which spreads the choices.
    let firsts = instance.channels() + 1 - rules.width(service) as usize;
    let mut choices =
        [unit[0].channel].into_iter().chain((0..firsts).map(|step| (service + step) % firsts));
    let Some(channel) = choices.find(is_open) else { return false };
    unit.iter_mut().for_each(|route| route.channel = channel);
    true
}

struct Scout<'a> {
    setting: Setting<'a>,
    planning: &'a Planning,
    surveyor: Surveyor<'a>,
    disjoint: DisjointRoutes<'a>,
    untangler: Untangler<'a>,
    /// By duct, and by whether candidates count: each node's part without it, if it parts any.
    parts: FxHashMap<(RiskId, bool), Option<Vec<NodeId>>>,
    /// Nodes reached here.
    visits: usize,
    patience: Patience<'a>,
}

struct Patience<'a> {
    is_late: IsLate<'a>,
    /// Those of the plan with the drafts so far. The other way around a ring can be far longer.
    steps: usize,
    has_run_out: bool,
}

impl Patience<'_> {
    fn runs_out(&mut self, work: usize, last_call: f64) -> bool {
        let runs_out = work > LEAST_WORK && (self.is_late)(last_call, self.steps);
        self.has_run_out |= runs_out;
        runs_out
    }
}

impl<'a> Scout<'a> {
    fn new(
        setting @ (instance, network, rules): Setting<'a>,
        planning: &'a Planning,
        patience: Patience<'a>,
    ) -> Self {
        Self {
            setting,
            planning,
            surveyor: Surveyor::new(instance, network, rules, &planning.distances),
            disjoint: DisjointRoutes::new(network, rules.disjoint == Disjoint::Site),
            untangler: Untangler::new(instance, network, planning),
            parts: FxHashMap::default(),
            visits: 0,
            patience,
        }
    }

    fn gives_up(&mut self, last_call: f64) -> bool {
        self.patience
            .runs_out(self.visits + self.disjoint.visits + self.untangler.effort, last_call)
    }

    /// What a flow and a shortest route can do for a service that has the `plain` routes.
    fn draft(&mut self, service: &Service, terms: &ServiceTerms, plain: &[Route]) -> Template {
        let ((_, network, rules), distances) = (self.setting, &self.planning.distances);
        let mut template = Template {
            service: *service,
            fence: self.surveyor.fence(terms),
            sharing: None,
            is_tied: rules.ties_channels(service.paths),
            bandwidth: terms.mode.map_or(1, |mode| mode.width as usize),
            routes: plain.iter().map(|route| route.links.clone()).collect(),
        };
        if !template.fence.holds(distances, &template.routes) && !self.gives_up(LAST_CALL) {
            let nearest = self.surveyor.nearest_miss(service, &template.fence);
            self.visits += network.graph.node_count();
            template.fence.stop_avoiding(&nearest);
            template.routes.fill(nearest);
        }
        if rules.disjoint == Disjoint::Fiber || service.paths == 1 {
            return template;
        }
        if self.gives_up(LAST_CALL) {
            // Routes that were given apart stay as far apart as they are.
            let strict =
                Sharing { per_cable: 1, per_site: 1, ..self.planning.risks.never_all(service) };
            template.sharing =
                plain.iter().any(|route| route.links != plain[0].links).then_some(strict);
            return template;
        }
        // A candidate adds nothing to the protection that is owed, unless there is no other way.
        let is_laid = |link: LinkId| !network.link(link).edges.is_empty();
        let over_laid = self.disjoint.find(service, is_laid);
        let counts_candidates = over_laid.is_none();
        let Some(apart) = over_laid.or_else(|| self.disjoint.find(service, |_| true)) else {
            return template;
        };
        let (sharing, mut routes) = (apart.sharing(&self.planning.risks, service), apart.routes);
        let sharing = self.excusing_ducts(sharing, service, &routes, counts_candidates);
        let fence = &template.fence;
        if routes.iter().flatten().any(|&link| fence.avoids(link)) {
            routes = self
                .disjoint
                .find(service, |link| !fence.avoids(link))
                .map_or(routes, |apart| apart.routes);
        }
        template.sharing = Some(sharing);
        if self.untangler.faults(&template, &template.routes) != Faults::default() {
            template.routes = routes;
        }
        template
    }

    /// Adds the ducts that separate the ends. Every route enters those, so all of `routes` do.
    fn excusing_ducts(
        &mut self,
        mut sharing: Sharing,
        service: &Service,
        routes: &[Vec<LinkId>],
        counts_candidates: bool,
    ) -> Sharing {
        let (risks, network) = (&self.planning.risks, self.setting.1);
        for duct in risks.overrun(&sharing, routes) {
            if !self.parts.contains_key(&(duct, counts_candidates)) && self.gives_up(LAST_CALL) {
                break;
            }
            let parts = self.parts.entry((duct, counts_candidates)).or_insert_with(|| {
                self.visits += network.graph.node_count();
                let counts = |link| counts_candidates || !network.link(link).edges.is_empty();
                let parts =
                    network.graph.component_roots(|link| counts(link) && !risks.holds(duct, link));
                let is_cut = |&link: &LinkId| {
                    let [a, b] = network.graph.ends(link);
                    counts(link) && parts[a.index()] != parts[b.index()]
                };
                risks.links_of(&[duct], &[]).iter().any(is_cut).then_some(parts)
            });
            if parts
                .as_ref()
                .is_some_and(|parts| parts[service.source.index()] != parts[service.target.index()])
            {
                sharing.excused.push(duct);
            }
        }
        sharing
    }

    /// Protection comes before length: what is still tangled at the end may be too long.
    fn untangle(&mut self, templates: &mut [Template]) {
        let mut tangled: Vec<_> = templates.iter_mut().collect();
        tangled.retain_mut(|one| {
            self.gives_up(LAST_CALL) || !self.negotiate(one, (FIRST_TURNS, usize::MAX), LAST_CALL)
        });
        let (share, last_call) =
            (WORK_FOR_THE_STUBBORN / tangled.len().max(1), LAST_CALL_FOR_THE_STUBBORN);
        for template in tangled {
            if self.gives_up(last_call) {
                return;
            }
            if !self.negotiate(template, (MOST_TURNS, share), last_call)
                && template.fence.limit.is_some()
            {
                // Routes of any length may meet what those within the limit miss.
                let limit = template.fence.limit.take();
                self.negotiate(template, (MOST_TURNS, share), last_call);
                template.fence.limit = limit;
            }
        }
    }

    /// Returns whether `template` is left with no faults.
    fn negotiate(
        &mut self,
        template: &mut Template,
        (turns, most_labels): (usize, usize),
        last_call: f64,
    ) -> bool {
        let visits = self.visits + self.disjoint.visits;
        let gives_up = |effort| self.patience.runs_out(visits + effort, last_call);
        self.untangler.run(template, turns, most_labels, gives_up)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Config;
    use crate::model::network::Grouping;
    use crate::solving::search::{Problem, plain_routes};

    #[test]
    fn routes_that_grow_count_against_the_time_to_finish_them() {
        const NODES: usize = 2500;
        const MOST_STEPS: usize = 4_000_000;
        let lines = |rest: &str| -> String {
            (0..NODES).map(|node| format!("{node} {} {rest}\n", (node + 1) % NODES)).collect()
        };
        let (edges, services) = (lines("1 1"), lines("2"));
        let ring = format!("{NODES} {NODES} {NODES} {} 8 9 9\n{edges}{services}", 2 * NODES);
        let instance = Instance::parse(ring.as_bytes()).unwrap();
        let rules = Rules { disjoint: Disjoint::Cable, ..Rules::default() };
        let network = Network::under(&instance, &rules, Grouping::Coarse).unwrap();
        let mut routes = plain_routes(&instance, &network, &rules);
        assert_eq!(step_count(&routes), 2 * NODES);

        let (config, is_late) = (Config::default(), |_, steps| steps > MOST_STEPS);
        let problem = Problem::under((&instance, &network, &rules), &config, &mut routes, &is_late);
        assert!(problem.was_hurried());
        assert!((MOST_STEPS..=MOST_STEPS + NODES).contains(&step_count(&routes)));
    }
}
