//! For a budget too short to route every service by prices: the widest services take two routes.
//!
//! In the plain plan a service has all its paths on one route, so a link needs as many fibers as the
//! widest service that crosses it. Two routes halve that, and the widest come first, so the plan
//! gains wherever this stops. A part of a pass in random order would gain next to nothing.

use std::cmp::Reverse;

use super::Context;
use super::budget::Stage;
use super::crowding::Crowding;
use super::passes::passes;
use super::planning::DisjointRoutes;
use crate::model::Service;
use crate::model::network::{Route, step_count};

/// With fewer passes than this, the sketch and the greedy plan may not get through all services.
const HURRIED: f64 = 8.0;

/// Offers the spread routes as a plan, and returns them. `None` if there is time for better, or
/// if they save nothing.
pub(super) fn if_hurried(context: &Context<'_>, stage: &Stage<'_>) -> Option<Vec<Route>> {
    let is_hurried = !stage.budget.is_repeatable() && passes(context, stage) < HURRIED;
    let has_room = context.problem.memory.allows_interim_plans;
    (is_hurried && has_room && context.warm.is_none() && !stage.is_over())
        .then(|| spread(context, stage))?
}

fn spread(context: &Context<'_>, stage: &Stage<'_>) -> Option<Vec<Route>> {
    let Context { problem, incumbent, first_routes, .. } = *context;
    let is_bunched = |&service: &usize| {
        let routes = &first_routes[problem.paths(service)];
        routes.len() > 2
            && problem.is_independent(service)
            && routes.iter().all(|route| route.links == routes[0].links)
    };
    let mut services: Vec<_> = problem.services().filter(is_bunched).collect();
    services.sort_by_key(|&service| Reverse(problem.service(service).paths));
    services.first()?;
    incumbent.announce("spread");
    let (mut routes, mut disjoint) =
        (first_routes.to_vec(), DisjointRoutes::new(problem.network, false));
    let mut crowding = Crowding::new(problem.network, problem.channels());
    for (route, &service) in routes.iter().zip(&problem.service_of) {
        crowding.add(route, problem.bandwidth(service), 1.0);
    }
    let mut steps = step_count(&routes);
    for service in services.into_iter().take_while(|_| !stage.is_over()) {
        let (own, bandwidth) = (&mut routes[problem.paths(service)], problem.bandwidth(service));
        own.iter().for_each(|route| crowding.add(route, bandwidth, -1.0));
        let ways = disjoint.routes(&Service { paths: 2, ..*problem.service(service) });
        let halves = own.chunks(own.len().div_ceil(2)).zip(&ways);
        let mut spread = Vec::new();
        halves.for_each(|(half, links)| {
            spread.extend(crowding.lay(links, (half.len(), bandwidth), false))
        });
        // The other way round a ring can be far longer.
        let grown = steps + step_count(&spread) - step_count(own);
        if grown <= problem.memory.most_steps && problem.allows(service, &spread) {
            steps = grown;
            own.clone_from_slice(&spread);
        } else {
            spread.iter().for_each(|route| crowding.add(route, bandwidth, -1.0));
            own.iter().for_each(|route| crowding.add(route, bandwidth, 1.0));
        }
    }
    drop(crowding);
    let plan = problem.realize(&routes);
    let bill = problem.bill(&plan);
    let is_better = incumbent.is_bettered_by(bill);
    incumbent.offer_plan(bill, || plan);
    is_better.then_some(routes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solving::search::testing::ring;

    #[test]
    fn a_wide_service_on_a_ring_takes_both_ways_round() {
        ring(8, &[(0, 2, 6)]).run(1, |context, stage| {
            assert_eq!(context.added_fibers(), 2 * 5);
            spread(context, stage).unwrap();
            assert_eq!(context.added_fibers(), 4 * 2);
        });
    }
}
