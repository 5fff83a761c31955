//! Coarse before fine: equal services are bundled, and a bundle takes a band of channels.
//!
//! That makes a far smaller instance of the same problem. Its plan, repeated on each channel of a
//! band, fills fibers to the brim, which services that are routed one by one never do.

mod coarse_rules;
mod commodities;
mod groups;
#[cfg(test)]
mod tests;
mod width;

use super::budget::Stage;
use super::context::Origin;
use super::context::WarmStart;
use super::update::Update;
use super::{Context, Incumbent, Problem, Rng, Tally, plain_routes};
use crate::model::network::Route;
use crate::model::{Instance, Plan, Rules};
use groups::Group;
use width::Width;

/// Flows are quick, unless there are thousands of bundles.
const FLOW_SHARE: f64 = 0.25;

/// Where every service is in a full bundle.
const MOST_SHARE: f64 = 0.97;

pub(super) struct Wavebands {
    groups: Vec<Group>,
    width: Width,
    /// One service for each bundle, group by group, and one channel for each band.
    coarse: Instance,
    rules: Rules,
}

impl Wavebands {
    /// `None` where too few services are alike.
    pub fn find(context: &Context<'_>) -> Option<Self> {
        let Context { problem, first_routes, warm, .. } = context;
        let can_bundle =
            |one| problem.is_independent(one) && problem.rules.service_terms(one).mode.is_none();
        if warm.is_some()
            || problem.config.waveband_share == 0.0
            || !problem.services().all(can_bundle)
        {
            return None;
        }
        let groups = groups::of_equal_services(problem, first_routes);
        let taken = coarse_rules::taken_channels(problem, &problem.network.loads(first_routes));
        let width = Width::choose(&groups, problem.channels(), &taken)?;
        let bundles = groups
            .iter()
            .flat_map(|group| std::iter::repeat_n(group, width.bundles(group, &groups)));
        let rules = coarse_rules::in_bands(
            problem.rules,
            width,
            bundles.clone().map(|group| group.members[0]),
        );
        let (fine, services) = (problem.instance, bundles.map(|group| group.service).collect());
        let edges = fine.edges().to_vec();
        let coarse = Instance::new(fine.node_count(), width.bands, fine.reach(), edges, services);
        Some(Self { coarse: coarse.ok()?, rules, groups, width })
    }

    /// Plans the bundles with `search`, and returns routes and fibers for the services themselves.
    pub fn plan(
        &self,
        context: &Context<'_>,
        stage: &Stage<'_>,
        rng: &mut Rng,
        search: impl FnOnce(&Context<'_>, &Stage<'_>, &mut Rng) -> Tally,
    ) -> (Vec<Route>, WarmStart, Tally) {
        // What the bundles leave out is all that the search of single services can improve.
        let share = context.problem.config.waveband_share;
        let stage = &stage.take(share + (MOST_SHARE - share).max(0.0) * self.width.fit());
        let network = context.problem.network.clone().carrying(&self.coarse, &self.rules);
        let network = network.expect("bundles have the ends of services");
        let mut routes = plain_routes(&self.coarse, &network, &self.rules);
        let (setting, is_late) =
            ((&self.coarse, &network, &self.rules), |share, _| stage.progress() > share);
        let problem = &Problem::under(setting, context.problem.config, &mut routes, &is_late);
        if self.width.bands == 1 {
            commodities::reroute(problem, &mut routes, &stage.take(FLOW_SHARE));
        }
        let listener = |update| match update {
            Update::Best(plan, ..) => self.offer(context, problem, &plan),
            Update::Stage(_) => context.incumbent.announce("wavebands"),
            Update::Rejected(_) => context.incumbent.tell(update),
        };
        let first = problem.realize(&routes);
        let incumbent = &Incumbent::new(problem, stage.budget, &listener, first);
        let coarse = Context { problem, incumbent, first_routes: &routes, ..*context };
        let tally = search(&coarse, stage, rng);
        incumbent.flush();

        let plan = incumbent.plan();
        let (routes, unplaced) = self.unbundle(context, &network.routes_of(&self.coarse, &plan));
        let mut fibers: Vec<_> = network.links.iter().map(|link| link.edges.len() as u16).collect();
        for link in plan.added.iter().filter_map(|&edge| network.link_of(edge)) {
            fibers[link.index()] = fibers[link.index()].saturating_add(1);
        }
        (routes, WarmStart { fibers, unplaced, origin: Origin::Wavebands }, tally)
    }

    /// A coarse plan is a plan for the services themselves, if every one of them has a place in it.
    fn offer(&self, context: &Context<'_>, coarse: &Problem<'_>, plan: &Plan) {
        let is_placed = |group: &Group| self.placed(group).len() == group.size();
        if self.groups.iter().all(is_placed) {
            let (routes, _) = self.unbundle(context, &coarse.network.routes_of(&self.coarse, plan));
            let plan = context.problem.realize(&routes);
            context.incumbent.offer_plan(context.problem.bill(&plan), || plan);
        }
    }

    /// The members of `group` that take the very routes of its bundles.
    fn placed<'g>(&self, group: &'g Group) -> &'g [usize] {
        let room = self.width.bundles(group, &self.groups) * self.width.channels;
        &group.members[..room.min(group.size())]
    }

    /// Routes for all paths, and the services that keep their first routes for want of a place.
    fn unbundle(&self, context: &Context<'_>, coarse: &[Route]) -> (Vec<Route>, Vec<usize>) {
        let (problem, width) = (context.problem, self.width.channels);
        let (mut routes, mut unplaced) = (context.first_routes.to_vec(), Vec::new());
        let mut rest = coarse;
        for group in &self.groups {
            let (paths, placed) = (group.service.paths as usize, self.placed(group));
            let bundles;
            (bundles, rest) = rest.split_at(paths * self.width.bundles(group, &self.groups));
            for (bundle, members) in bundles.chunks(paths).zip(placed.chunks(width)) {
                for (offset, &service) in members.iter().enumerate() {
                    for (route, band) in routes[problem.paths(service)].iter_mut().zip(bundle) {
                        route.clone_from(band);
                        route.channel = band.channel * width + offset;
                        if problem.service(service).source != group.service.source {
                            route.links.reverse();
                        }
                    }
                    // Bands may have no way within a limit that single channels can keep.
                    if !problem.allows(service, &routes[problem.paths(service)]) {
                        let paths = problem.paths(service);
                        routes[paths.clone()].clone_from_slice(&context.first_routes[paths]);
                        unplaced.push(service);
                    }
                }
            }
            unplaced.extend(&group.members[placed.len()..]);
        }
        (routes, unplaced)
    }
}
