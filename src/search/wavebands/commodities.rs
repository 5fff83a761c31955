//! With one band to a fiber, each path takes a fiber of its own. The paths between two nodes are
//! then a flow, and the cheapest one is the optimum for them while the other paths stay.

use crate::model::{Cost, Service};
use crate::network::{CheapestFlow, LinkId, Route};
use crate::search::budget::Stage;
use crate::search::problem::Problem;

/// Later passes hardly change anything.
const PASSES: usize = 3;

/// Reroutes each run of services with the same ends as one minimum-cost flow.
pub(super) fn reroute(problem: &Problem<'_>, routes: &mut [Route], stage: &Stage<'_>) {
    let (network, services) = (problem.network, problem.instance.services());
    let (mut search, mut loads) = (CheapestFlow::new(&network.graph), network.loads(routes));
    let ends = |service: &Service| [service.source, service.target];
    let commodities: Vec<_> = services.chunk_by(|a, b| ends(a) == ends(b)).collect();
    for _ in 0..PASSES.min(commodities.len()) {
        let mut rest = &mut *routes;
        for commodity in &commodities {
            let paths = commodity.iter().map(|service| service.paths).sum();
            let own;
            (own, rest) = rest.split_at_mut(paths as usize);
            own.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] -= 1);
            let price = |link: LinkId, count: u32| {
                let needs_a_fiber = loads[link.index()] + count > network.link(link).floor;
                1 + Cost::PER_FIBER * u64::from(needs_a_fiber)
            };
            let all = Service { paths, ..commodity[0] };
            let Some(flow) = search.routes(&all, price, || stage.is_over()) else {
                return;
            };
            own.iter_mut().zip(flow).for_each(|(route, links)| route.links = links);
            own.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] += 1);
        }
    }
}
